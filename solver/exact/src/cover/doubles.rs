//! Leaves each visit on just one of the chosen routes, at least cost.
//!
//! Each route is a path through its own stops that may skip those that another route has too.
//! Where travel is not metric a skip can make a route late; that path is then forbidden, and the
//! program solved again.

use syncroute_lp::{BinaryProgram, Column};
use syncroute_model::{Plan, Route, Stop};

use super::prices::Prices;

const MOST_ROUNDS: usize = 50;
const MOST_NODES: u32 = 500;

/// An arc that a route may use. It is one column of the program.
struct Arc {
    route: usize,
    /// `None` is the route's end.
    to: Option<usize>,
}

/// `None` if no way was found that keeps every route feasible.
pub(super) fn remove(prices: &Prices, routes: &[&Route], stop: &Stop) -> Option<Plan> {
    let mut times_served = vec![0_u32; prices.problem.visits.len()];
    routes.iter().flat_map(|route| &route.visits).for_each(|&visit| times_served[visit] += 1);
    if times_served.iter().all(|&times| times == 1) {
        return Some(Plan::new(routes.iter().copied().cloned()));
    }
    let (mut program, arcs) = model(prices, routes, &times_served);
    for _ in 0..MOST_ROUNDS {
        let chosen = program.solve(stop).ok()?;
        let (mut kept, rows) = (Vec::new(), program.rows.len());
        // Columns are in order of route, then of position.
        for path in chosen.chunk_by(|&a, &b| arcs[a].route == arcs[b].route) {
            let visits = path.iter().filter_map(|&arc| arcs[arc].to).collect();
            let route = Route { vehicle: routes[arcs[path[0]].route].vehicle, visits };
            if !prices.is_feasible(&route) {
                let row = program.rows.len();
                program.rows.push(0.0..=(path.len() - 1) as f64);
                path.iter().for_each(|&arc| program.columns[arc].entries.push((row, 1.0)));
            }
            kept.push(route);
        }
        if program.rows.len() == rows {
            return Some(Plan::new(kept));
        }
    }
    None
}

/// One row for each visit says that it is entered once, and one for each route's start and stops
/// keeps the path whole.
fn model(prices: &Prices, routes: &[&Route], times_served: &[u32]) -> (BinaryProgram, Vec<Arc>) {
    let (mut program, mut arcs) = (BinaryProgram::default(), Vec::new());
    program.rows = vec![1.0..=1.0; times_served.len()];
    program.most_nodes = Some(MOST_NODES);
    let vehicle_cost = if prices.problem.objective.fleet_first {
        1.0 + 2.0 * routes.iter().map(|route| prices.route(route)).sum::<f64>()
    } else {
        0.0
    };
    for (index, route) in routes.iter().enumerate() {
        let visits = route.visits.iter().copied().map(Some);
        let stops: Vec<_> = [None].into_iter().chain(visits).chain([None]).collect();
        let first_row = program.rows.len();
        program.rows.push(1.0..=1.0);
        program.rows.extend(route.visits.iter().map(|_| 0.0..=0.0));
        for (tail, &from) in stops.iter().enumerate() {
            for (head, &to) in stops.iter().enumerate().skip(tail + 1) {
                let mut entries = vec![(first_row + tail, 1.0)];
                entries.extend(to.into_iter().flat_map(|to| [(to, 1.0), (first_row + head, -1.0)]));
                let opening = if from.is_none() && to.is_some() { vehicle_cost } else { 0.0 };
                let cost = opening + prices.step(route.vehicle, from, to);
                program.columns.push(Column::new(cost, entries));
                arcs.push(Arc { route: index, to });
                if to.is_some_and(|to| times_served[to] == 1) {
                    break;
                }
            }
        }
    }
    (program, arcs)
}
