//! Branch and price: where fractions of routes cover a subset, an arc that they use in part is
//! forced in one branch and forbidden in the other.

use crate::budget::Budget;
use crate::columns::{Generator, LpState, Outcome};
use crate::network::Network;

/// Whether `fleet` routes cannot serve the network; `None` if that stays open.
pub(super) fn is_refuted(network: &Network, fleet: usize, budget: &mut Budget) -> Option<bool> {
    let mut open = vec![(network.clone(), LpState::default())];
    while let Some((mut network, state)) = open.pop() {
        let mut generator = Generator::new(&network, &state, fleet, budget)?;
        match generator.beat(fleet, budget)? {
            Outcome::Proved(_) => continue,
            Outcome::TooHard => return None,
            Outcome::Covered => {}
        }
        let state = LpState { rounds: 0, ..generator.state() };
        let Some((from, to)) = most_doubtful_arc(&network, &state) else { return Some(false) };
        let mut without = network.clone();
        without.forbid(from, to);
        network.force(from, to);
        open.extend([(without, state.clone()), (network, state)]);
    }
    Some(true)
}

/// `None` when the routes in use are whole.
fn most_doubtful_arc(network: &Network, state: &LpState) -> Option<(usize, usize)> {
    let size = network.len();
    let mut flows = vec![0.0; size * size];
    for (route, weight) in &state.routes {
        route.windows(2).for_each(|arc| flows[arc[0] as usize * size + arc[1] as usize] += weight);
    }
    let doubt = |cell: usize| f64::min(flows[cell], 1.0 - flows[cell]);
    (0..size * size)
        .filter(|&cell| doubt(cell) > 1e-3 && !network.is_forced(cell / size, cell % size))
        .max_by(|&a, &b| doubt(a).total_cmp(&doubt(b)))
        .map(|cell| (cell / size, cell % size))
}
