//! Empties a route into the others, whatever that breaks.

use super::network::{DEPOT, Network, Node};
use super::prices::RoutePrices;
use super::routes::{Routes, Tally};
use crate::random::Random;

/// Takes the shorter of two random routes. There must be two in use.
pub(super) fn dissolve_a_route(
    network: &Network,
    routes: &mut Routes,
    prices: &[RoutePrices],
    random: &mut Random,
) {
    let len = |route: usize| routes.all[route].visits().len();
    let mut used: Vec<_> = (0..routes.all.len()).filter(|&route| len(route) > 0).collect();
    let drawn = [random.pick(&used), random.pick(&used)];
    let doomed = drawn[usize::from(len(drawn[1]) < len(drawn[0]))];
    used.retain(|&route| route != doomed);
    let mut homeless: Vec<_> = routes.all[doomed].visits().iter().map(|stop| stop.node).collect();
    random.shuffle(&mut homeless);
    routes.set(network, doomed, &[DEPOT, DEPOT]);
    for node in homeless {
        let offers = used.iter().flat_map(|&route| {
            let changes = changes(network, routes, route, node).zip(1..);
            changes.map(move |(change, index)| (prices[route].cost(change), route, index))
        });
        let Some((_, route, index)) = offers.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        let mut nodes: Vec<_> = routes.all[route].stops.iter().map(|stop| stop.node).collect();
        nodes.insert(index, node);
        routes.set(network, route, &nodes);
    }
}

/// What putting the node on each of a route's arcs would do.
fn changes(
    network: &Network,
    routes: &Routes,
    route: usize,
    node: Node,
) -> impl Iterator<Item = Tally> {
    let (stops, site) = (&routes.all[route].stops, network.site(node));
    let room = network.capacity - stops[stops.len() - 1].load;
    stops.array_windows().map(move |[tail, head]| {
        let legs = [network.leg(tail.node, node), network.leg(node, head.node)];
        let arc = (head.time, head.length - tail.length);
        Tally::of_detour(site, legs, arc, [tail.departure, head.latest], room, network.strain)
    })
}
