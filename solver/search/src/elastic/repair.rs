//! Makes a solution feasible where penalties have not: its broken routes give up visits, and the
//! ejection pool finds room for them. That room may be far off, where a ruin would never reach it.

use syncroute_model::Plan;

use super::network::{DEPOT, Network, Node};
use super::routes::Routes;
use crate::eliminate::complete;
use crate::{Effort, Instance};

/// Returns the iterations that it took. If it fails, the routes are as they were.
pub(super) fn repair(
    instance: &Instance,
    network: &Network,
    routes: &mut Routes,
    route_limit: usize,
    effort: &Effort,
) -> u64 {
    let mut trimmed = routes.clone();
    while let Some(&route) = trimmed.broken.last() {
        give_up_a_visit(network, &mut trimmed, route);
    }
    let plan =
        Plan::new(trimmed.all.iter().map(|it| network.route(it.visits().iter().map(|it| it.node))));
    let wanted = trimmed.left_out.iter().map(|&node| network.visit(node)).collect();
    let (completed, iterations) = complete(instance, plan, wanted, route_limit, effort);
    let Some(completed) = completed else { return iterations };
    routes.left_out.clear();
    for index in 0..routes.all.len() {
        let visits = completed.routes.get(index).into_iter().flat_map(|route| &route.visits);
        let nodes = [DEPOT].into_iter().chain(visits.map(|&it| network.node(it))).chain([DEPOT]);
        routes.set(network, index, &nodes.collect::<Vec<_>>());
    }
    iterations
}

/// The one that leaves least broken, and of those the lightest, which is the easiest to place.
fn give_up_a_visit(network: &Network, routes: &mut Routes, route: usize) {
    let nodes: Vec<Node> = routes.all[route].stops.iter().map(|stop| stop.node).collect();
    let without = |at: usize| [&nodes[..at], &nodes[at + 1..]].concat();
    let harm = |&at: &usize| {
        routes.set(network, route, &without(at));
        let tally = routes.all[route].tally;
        (tally.lateness, tally.strain.to_bits(), network.site(nodes[at]).demand, tally.length)
    };
    let at = (1..nodes.len() - 1).min_by_key(harm).unwrap_or(1);
    routes.set(network, route, &without(at));
    routes.leave_out(nodes[at]);
}
