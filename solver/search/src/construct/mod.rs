//! A first plan, by cheapest insertion.

mod appointments;

use std::cmp::Reverse;

use syncroute_model::Plan;

use crate::random::Random;
use crate::recreate::{Inserter, Reach};
use crate::score::Score;
use crate::state::State;
use crate::{Effort, Instance};

/// Trying every route takes quadratic time. So a problem with more visits than this is built in
/// districts of the next many, each on the latest routes, which hold about twice as many.
const MOST_VISITS_WHOLE: usize = 10_000;
const DISTRICT: usize = 1_000;
/// Up to this many visits, it starts again so many times with those that found no room.
const MOST_VISITS_AGAIN: usize = 300;
const RETRIES: usize = 3;
/// The share of its time in which the exact plan for fixed appointments must be found.
const FOR_APPOINTMENTS: f64 = 0.6;

/// Adds to `start`, which may be empty, every visit that fits. Ignores the iteration budget.
pub fn construct(instance: &Instance, start: &Plan, effort: &Effort) -> Plan {
    let stop = &effort.stop;
    let soon = stop
        .time_left()
        .map_or_else(|| stop.clone(), |it| stop.within(it.mul_f64(FOR_APPOINTMENTS)));
    let exact = start.routes.is_empty().then(|| appointments::best_plan(instance, &soon)).flatten();
    if let Some(plan) = exact.filter(|plan| State::of_plan(instance, plan).is_some()) {
        return plan;
    }
    let mut random = Random::new(effort.seed);
    let (mut order, mut best) = (hardest_first(instance, &mut random), None::<(Score, Plan)>);
    for _ in 0..=if order.len() <= MOST_VISITS_AGAIN { RETRIES } else { 0 } {
        let Some(mut state) = State::of_plan(instance, start) else { break };
        order = with_mates_gathered(instance, &order);
        insert_all(&mut state, &order, effort, &mut random);
        let score = Score::of(&state);
        if best.as_ref().is_none_or(|best| score.beats(&best.0)) {
            best = Some((score, state.to_plan()));
        }
        if score.rank.0 == 0 {
            break;
        }
        order
            .sort_by_key(|&visit| (Reverse(instance.stakes.weight(visit)), state.is_served(visit)));
    }
    best.map_or_else(|| start.clone(), |best| best.1)
}

/// By priority, and then visits that are tied to others, and then the remote ones.
fn hardest_first(instance: &Instance, random: &mut Random) -> Vec<u32> {
    let mut order: Vec<_> = (0..instance.visits.len() as u32).collect();
    random.shuffle(&mut order);
    let class = |visit: u32| {
        let has_mates = instance.rules.as_ref().is_some_and(|it| !it.mates(visit).is_empty());
        Reverse((instance.stakes.weight(visit), has_mates || !instance.links.of(visit).is_empty()))
    };
    let remoteness = |visit: u32| instance.remoteness[visit as usize];
    order.sort_by(|&a, &b| class(a).cmp(&class(b)).then(remoteness(b).total_cmp(&remoteness(a))));
    if let Some(strips) = instance.strips.as_ref().filter(|_| order.len() > MOST_VISITS_WHOLE) {
        order.sort_by_key(|&visit| (class(visit), strips.rank(visit) / DISTRICT));
    }
    order
}

/// Each visit is followed by those that must share its vehicle, while that still has room for them.
fn with_mates_gathered(instance: &Instance, order: &[u32]) -> Vec<u32> {
    let mates = |visit: u32| instance.rules.as_ref().map_or(&[][..], |rules| rules.mates(visit));
    let mut is_listed = vec![false; order.len()];
    let all = order.iter().flat_map(|visit| std::iter::once(visit).chain(mates(*visit)));
    all.copied().filter(|&visit| !std::mem::replace(&mut is_listed[visit as usize], true)).collect()
}

/// Optional visits go in whatever they cost, as those that come later may share their detours.
fn insert_all(state: &mut State, order: &[u32], effort: &Effort, random: &mut Random) {
    let mut inserter = Inserter::founding(state);
    // A second pass catches visits that can only be reached by way of later ones.
    for (step, &visit) in order.iter().chain(order).enumerate() {
        if effort.stop.fired() {
            break;
        } else if state.is_served(visit) {
            continue;
        }
        let latest = state.used_routes().len() * 2 * DISTRICT / state.totals().served.max(1);
        // Later priorities come back to districts that have routes already.
        let weights = [visit, order[0]].map(|it| state.instance.stakes.weight(it));
        let reach = match (order.len() > MOST_VISITS_WHOLE, step < order.len()) {
            (true, true) if weights[0] == weights[1] => Reach::Latest(latest.max(1)),
            (true, true) => Reach::Nearby(&[]),
            (true, false) if weights[0] == 0 => continue,
            _ => Reach::Everywhere,
        };
        let is_spared =
            state.instance.objective.fleet_first && state.instance.stakes.weight(visit) == 0;
        state.route_limit = if is_spared { state.used_routes().len() } else { usize::MAX };
        inserter.insert(state, visit, reach, f64::INFINITY, random);
        state.commit();
    }
}
