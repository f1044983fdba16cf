//! Makes a solution feasible where penalties have not: its infeasible routes give up visits, and the
//! ejection pool finds room for them. That room may be far off, where a ruin would never reach it.

use super::network::Network;
use crate::Effort;
use crate::eliminate::{Typical, complete};
use crate::route::{Graph, Node, Routes};

/// Returns the iterations that it took. If it fails, the routes are as they were.
pub(super) fn repair<const RICH: bool>(
    network: &Network<RICH>,
    routes: &mut Routes<i32>,
    effort: &Effort,
) -> u64 {
    let mut trimmed = routes.clone();
    while let Some(&route) = trimmed.infeasible.last() {
        give_up_a_visit(network, &mut trimmed, route);
    }
    let is_optional = |node: &mut Node| network.prize(*node).is_some();
    let optional: Vec<_> = trimmed.unassigned.extract_if(.., is_optional).collect();
    let typical = Typical {
        arc: routes.cost / (routes.served + routes.used()) as f64,
        load_per_time: network.scales.load.factor / network.scales.time.factor,
    };
    // The pool's moves know nothing of limits on duration.
    let iterations = match network.limits_duration() {
        true => 0,
        false => complete(network, &mut trimmed, network.visit_nodes(), typical, effort),
    };
    trimmed.unassigned.extend(optional);
    if network.accepts(&trimmed) && trimmed.served > 0 {
        *routes = trimmed;
    }
    iterations
}

/// The one that leaves least broken, and of those the lightest, which is the easiest to place.
fn give_up_a_visit<const RICH: bool>(
    network: &Network<RICH>,
    routes: &mut Routes<i32>,
    index: usize,
) {
    let route = &routes.all[index];
    let harm = |&at: &usize| {
        let totals = route.with(network, at..at + 1, []);
        (totals.violations(), network.site(route.stops[at].node()).demand, totals.cost)
    };
    let at = (1..=route.len()).min_by_key(harm).unwrap_or(1);
    let visit = route.stops[at].node();
    routes.splice(network, index, at..at + 1, &[]);
    routes.unassign(visit);
}
