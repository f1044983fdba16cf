//! A first plan, in one pass of cheapest insertion.

use syncroute_model::Plan;

use crate::random::Random;
use crate::recreate::{Inserter, Reach};
use crate::state::State;
use crate::{Effort, Instance};

/// Trying every route takes quadratic time. So a problem with more visits than this is built in
/// districts of the next many, each on the latest routes, which hold about twice as many.
const MOST_VISITS_WHOLE: usize = 10_000;
const DISTRICT: usize = 1_000;

/// Adds to `start`, which may be empty, every visit that fits. Ignores the iteration budget.
pub fn construct(instance: &Instance, start: &Plan, effort: &Effort) -> Plan {
    let Some(mut state) = State::of_plan(instance, start) else { return start.clone() };
    let mut random = Random::new(effort.seed);
    let mut inserter = Inserter::greedy(&state);
    let mut waiting: Vec<_> = (0..instance.visits.len() as u32).collect();
    random.shuffle(&mut waiting);
    // The hardest to place go first: linked visits, then the remote ones.
    let hardness =
        |&visit: &u32| (!instance.links.of(visit).is_empty(), instance.remoteness[visit as usize]);
    waiting.sort_by(|a, b| {
        let (a, b) = (hardness(a), hardness(b));
        b.0.cmp(&a.0).then(b.1.total_cmp(&a.1))
    });
    let is_large = waiting.len() > MOST_VISITS_WHOLE;
    if let Some(strips) = instance.strips.as_ref().filter(|_| is_large) {
        waiting.sort_by_key(|visit| (!hardness(visit).0, strips.rank(*visit) / DISTRICT));
    }
    // A second pass catches visits that can only be reached by way of later ones.
    for (step, &visit) in waiting.iter().chain(&waiting).enumerate() {
        if effort.stop.fired() {
            break;
        }
        if !state.is_served(visit) {
            let latest = state.used_routes().len() * 2 * DISTRICT / state.totals().served.max(1);
            let reach = if is_large && step < waiting.len() {
                Reach::Latest(latest.max(1))
            } else {
                Reach::Everywhere
            };
            inserter.insert(&mut state, visit, reach, f64::INFINITY, &mut random);
            state.commit();
        }
    }
    state.to_plan()
}
