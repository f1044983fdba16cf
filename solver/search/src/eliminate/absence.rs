//! Fleet minimisation by ruin and recreate (Christiaens and Vanden Berghe, 2020): a change is
//! kept if fewer visits are left out, or ones that have been left out less often.

use syncroute_model::feature::Feature;

use super::Attempt;
use crate::cooling::temperature_unit;
use crate::recreate::{Inserter, Reach, try_stepping_stones};
use crate::ruin::{Rubble, draw_order};
use crate::score::Score;
use crate::state::State;

/// The most unserved visits that one step tries to place.
const NEWCOMERS: usize = 4;
/// In typical moves.
const TEMPERATURE: f64 = 0.4;
/// How often a ruin starts at one of them.
const NEWCOMER_RATE: f64 = 0.8;
/// How often a ruin around one of them also clears its time on some route.
const ROOM_RATE: f64 = 0.2;

/// Runs until the plan is complete, or the meter reaches `until` or is spent.
pub(super) fn run(state: &mut State, attempt: &mut Attempt, until: u64) {
    let instance = state.instance;
    let Attempt { members, failures, fewest_unserved, meter, random, .. } = attempt;
    let mut unserved: Vec<_> =
        members.iter().copied().filter(|&visit| !state.is_served(visit)).collect();
    let (mut rubble, mut inserter) = (Rubble::default(), Inserter::blinking(state));
    let (mut failed, temperature) = (Vec::new(), TEMPERATURE * temperature_unit(state));
    // Pairs of positions are dear to price, so shipments keep to the routes nearby.
    let is_local = instance.features.contains(Feature::Shipments);
    while !unserved.is_empty() && meter.iterations < until && meter.next_batch(1).is_some() {
        let (mark, ceiling) =
            (state.mark(), Score::of_routes(state) + random.allowance(temperature));
        random.shuffle(&mut unserved);
        let centre = if random.chance(NEWCOMER_RATE) { unserved[0] } else { random.pick(members) };
        let makes_room = centre == unserved[0] && random.chance(ROOM_RATE);
        let is_ruined = rubble.ruin(state, centre, random)
            && (!makes_room || rubble.make_room(state, centre, random));
        if !is_ruined {
            state.roll_back(&mark);
            continue;
        }
        let removed = rubble.visits.len();
        for &visit in unserved.iter().take(NEWCOMERS) {
            if !rubble.visits.contains(&visit) {
                state.list_bundle(visit, &mut rubble.visits);
            }
        }
        let weigh = |visits: &mut dyn Iterator<Item = &u32>| {
            visits.fold((0, 0), |(count, sum), &visit| {
                (count + 1, sum + u64::from(failures[visit as usize]))
            })
        };
        let before = weigh(&mut rubble.visits[removed..].iter());
        if instance.needs_stepping_stones && random.chance(0.3) {
            try_stepping_stones(state, &mut rubble.visits, random);
        }
        draw_order(instance, &mut rubble.visits, random);
        if makes_room || random.chance(0.3) {
            rubble.visits.sort_by_key(|&visit| std::cmp::Reverse(failures[visit as usize]));
        }
        // The step fails once more visits are out than before, and more troublesome ones.
        let mut lost = (0, 0);
        failed.clear();
        let reach = if is_local { Reach::Nearby(&rubble.holes) } else { Reach::Everywhere };
        for &visit in &rubble.visits {
            if !state.is_served(visit)
                && !failed.contains(&visit)
                && !inserter.insert(state, visit, reach, f64::INFINITY, random)
            {
                state.list_bundle(visit, &mut failed);
                lost = weigh(&mut failed.iter());
            }
            if lost.0 >= before.0 && lost.1 > before.1 {
                break;
            }
        }
        let after = weigh(&mut rubble.visits.iter().filter(|&&visit| !state.is_served(visit)));
        // Short routes leave room, so a change that gains nothing else is judged as in annealing.
        let is_short = || Score::of_routes(state) <= ceiling;
        if after.0 < before.0 || after.1 < before.1 || (after.1 == before.1 && is_short()) {
            state.commit();
            unserved.retain(|visit| !rubble.visits.contains(visit));
            unserved.extend(rubble.visits.iter().filter(|&&visit| !state.is_served(visit)));
            *fewest_unserved = unserved.len().min(*fewest_unserved);
        } else {
            state.roll_back(&mark);
        }
        for &visit in &unserved {
            failures[visit as usize] = failures[visit as usize].saturating_add(1);
        }
    }
}
