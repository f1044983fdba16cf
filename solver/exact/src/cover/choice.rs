//! Chooses routes so that each visit is on at least one.

use std::ops::RangeInclusive;

use syncroute_lp::{BinaryProgram, Column, LinearProgram};
use syncroute_model::{Route, Stop, Verdict};

use super::prices::Prices;

/// The 0-1 program gets the routes with the lowest reduced costs: this many, and one per visit.
const SHORTLIST: usize = 500;
const MOST_NODES: u32 = 500;
/// Allows for HiGHS's tolerances when reduced costs rule routes out.
const COST_MARGIN: f64 = 1e-3;

/// Rows are the visits, then the kinds of vehicle, then the whole fleet.
pub(super) struct Candidates<'a> {
    prices: &'a Prices<'a>,
    /// The incumbent's come first.
    routes: Vec<&'a Route>,
    columns: Vec<Column>,
    /// How many routes the incumbent has, if it is complete.
    incumbent: Option<usize>,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(prices: &'a Prices<'a>, incumbent: &'a Verdict, others: &'a [Route]) -> Self {
        let (visits, kinds) = (prices.problem.visits.len(), prices.problem.vehicles.len());
        let others = others.iter().filter(|route| is_simple(route) && prices.is_feasible(route));
        let routes: Vec<_> = incumbent.plan.routes.iter().chain(others).collect();
        let column = |route: &&Route| {
            let rows = route.visits.iter().copied().chain([visits + route.vehicle, visits + kinds]);
            Column::new(prices.route(route), rows.map(|row| (row, 1.0)).collect())
        };
        Self {
            prices,
            columns: routes.iter().map(column).collect(),
            routes,
            incumbent: incumbent.is_complete().then_some(incumbent.plan.routes.len()),
        }
    }

    /// The cheapest cover found that has at most `most_routes`.
    pub(super) fn choose(&self, most_routes: usize, stop: &Stop) -> Option<Vec<&'a Route>> {
        let problem = self.prices.problem;
        let rows: Vec<_> = (problem.visits.iter().map(|_| 1.0..=f64::INFINITY))
            .chain(problem.vehicles.iter().map(|vehicle| f64::NEG_INFINITY..=vehicle.count as f64))
            .chain([f64::NEG_INFINITY..=most_routes as f64])
            .collect();
        let start = self.incumbent.filter(|&routes| routes <= most_routes);
        let shortlist = self.shortlist(&rows, start, stop)?;
        let mut program = BinaryProgram::default();
        program.rows = rows;
        program.columns = shortlist.iter().map(|&index| self.columns[index].clone()).collect();
        program.start = start.map(|routes| (0..routes).collect());
        program.most_nodes = Some(MOST_NODES);
        let chosen = program.solve(stop).ok()?;
        Some(chosen.into_iter().map(|column| self.routes[shortlist[column]]).collect())
    }

    /// The `start` routes of the incumbent, then those that the relaxation finds most promising.
    /// `None` if it shows that there is no cover.
    fn shortlist(
        &self,
        rows: &[RangeInclusive<f64>],
        start: Option<usize>,
        stop: &Stop,
    ) -> Option<Vec<usize>> {
        let mut relaxation = LinearProgram::new(rows.iter().cloned()).ok()?;
        relaxation.add_columns(&self.columns).ok()?;
        let optimum = relaxation.solve(stop).ok()?;
        let cost_of = |routes: usize| self.columns[..routes].iter().map(|column| column.cost).sum();
        let gap = start.map_or(f64::INFINITY, cost_of) - optimum.objective;
        let reduced = |column: &Column| {
            column.cost - column.entries.iter().map(|&(row, _)| optimum.duals[row]).sum::<f64>()
        };
        let kept = start.unwrap_or(0);
        let mut ranked: Vec<_> = (self.columns.iter().map(reduced).zip(0..).skip(kept))
            .filter(|&(reduced, _)| reduced <= gap + COST_MARGIN)
            .collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.truncate(SHORTLIST + self.prices.problem.visits.len());
        Some((0..kept).chain(ranked.into_iter().map(|(_, index)| index)).collect())
    }
}

fn is_simple(route: &Route) -> bool {
    let mut visits = route.visits.clone();
    visits.sort_unstable();
    !visits.is_empty() && visits.windows(2).all(|pair| pair[0] != pair[1])
}
