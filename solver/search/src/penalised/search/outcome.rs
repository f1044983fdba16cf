//! The current solution in the problem's own numbers, for the next slice.

use syncroute_model::Plan;

use super::Search;
use crate::penalised::{PenalisedOutcome, PenalisedSolution};
use crate::route::{Graph, Node, Totals};

impl<const RICH: bool> Search<'_, RICH> {
    /// Where it stands. If it `wants_feasible`, it first goes back to the latest feasible plan.
    pub(in crate::penalised) fn standing(&mut self, wants_feasible: bool) -> PenalisedOutcome {
        if wants_feasible && !self.network.accepts(&self.routes) {
            self.latest.restore(&mut self.network, &mut self.routes);
        }
        let Self { network, routes, weights, unassigned, .. } = &*self;
        let used = || routes.all.iter().enumerate().filter(|(_, route)| !route.is_empty());
        let left_out = || routes.unassigned.iter().copied();
        let costs = used().map(|(index, route)| {
            network.price(index, weights.by_route[index], [Totals::default(), route.totals])
        });
        let cost: f64 =
            costs.chain(left_out().map(|node| unassigned.of(node))).map(f64::from).sum();
        // A visit's start on its route keeps the links as well as its target does.
        let start = |node: Node| {
            let departure = routes.spot(node).map(|spot| routes.stop(spot).head.time.departure);
            let start =
                departure.map_or(network.links.target(node), |it| it - network.site(node).duration);
            (network.visit(node), network.scales.in_problem_time(start))
        };
        let current = PenalisedSolution {
            plan: Plan::new(used().map(|(index, route)| network.route(index, route.visits()))),
            weights: used().map(|(index, _)| weights.in_problem_units(index)).collect(),
            unassigned: left_out().map(|node| network.visit(node)).collect(),
            unassigned_penalties: unassigned
                .in_problem_units(used().flat_map(|it| it.1.visits()).chain(left_out())),
            starts: (0..network.links.len())
                .map(|number| start(network.links.node(number)))
                .collect(),
        };
        let (current_cost, is_feasible) =
            (cost / network.scales.length.factor, network.accepts(routes));
        PenalisedOutcome { best: None, current, current_cost, is_feasible, iterations: 0 }
    }
}
