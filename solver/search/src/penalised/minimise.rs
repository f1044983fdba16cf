//! Route minimisation: empties a route into the others, whatever that breaks.

use super::network::Network;
use crate::random::Random;
use crate::route::{Graph, PenaltyWeights, Routes};

/// Takes the shorter of two random routes. There must be two in use.
pub(super) fn dissolve_a_route<const RICH: bool>(
    network: &Network<RICH>,
    routes: &mut Routes<i32>,
    weights: &[PenaltyWeights],
    random: &mut Random,
) {
    let len = |route: usize| routes.all[route].len();
    let mut used: Vec<_> = (0..routes.all.len()).filter(|&route| len(route) > 0).collect();
    let drawn = [random.pick(&used), random.pick(&used)];
    let doomed = drawn[usize::from(len(drawn[1]) < len(drawn[0]))];
    used.retain(|&route| route != doomed);
    let mut homeless: Vec<_> = routes.all[doomed].visits().collect();
    random.shuffle(&mut homeless);
    routes.replace(network, doomed, &[]);
    for node in homeless {
        let able = used.iter().map(|&index| (index, &routes.all[index]));
        let offers =
            able.filter(|it| network.admits(&it.1.vehicle, node)).flat_map(|(index, route)| {
                (1..route.stops.len()).map(move |at| {
                    let new = route.with(network, at..at, [node]);
                    (network.price(index, weights[index], [route.totals, new]), index, at)
                })
            });
        match offers.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, route, at)) => routes.splice(network, route, at..at, &[node]),
            None => routes.unassign(node),
        }
    }
}
