//! One ruin and recreate. Visits that are left out nearby get another try, and others may then stay
//! out in their place.

use syncroute_model::feature::Feature;

use super::waiting::Waiting;
use crate::instance::TINY;
use crate::random::Random;
use crate::recreate::{Inserter, Reach, try_stepping_stones};
use crate::ruin::{Rubble, draw_order};
use crate::score::Score;
use crate::state::State;

const MOST_RECALLED: usize = 10;
/// How often a ruin around a served visit recalls any.
const RECALL_RATE: f64 = 0.6;
/// How often a visit that is left out clears its time on a route and goes in first.
const ROOM_RATE: f64 = 0.3;
/// How often short visits go in first, where required ones are left out.
const SHORT_FIRST_RATE: f64 = 0.3;
/// How often optional visits go in though they cost up to so many times their prize, as those that
/// come later may share their detour.
const GAMBLE_RATE: f64 = 0.3;
const MOST_GAMBLED: f64 = 4.0;
/// How often a ruined route changes its vehicle, where their costs differ.
const REFIT_RATE: f64 = 0.1;

pub(super) struct Rebuilder {
    rubble: Rubble,
    inserter: Inserter,
    /// The visits that found no position, with their bundles.
    failed: Vec<u32>,
    bundle: Vec<u32>,
    /// Whether no insertion lowers the cost, so that a rebuild can be given up early.
    costs_only_grow: bool,
    may_refit: bool,
}

impl Rebuilder {
    pub(super) fn new(state: &State) -> Self {
        let (instance, has) = (state.instance, |it| state.instance.features.contains(it));
        Self {
            rubble: Rubble::default(),
            inserter: Inserter::blinking(state),
            failed: Vec::new(),
            bundle: Vec::new(),
            costs_only_grow: instance.objective.balance + instance.objective.waiting == 0.0
                && instance.visits.len() > TINY,
            may_refit: has(Feature::MixedFleet)
                && (has(Feature::FixedCosts) || has(Feature::DistanceCosts)),
        }
    }

    /// Those that the latest rebuild took out or recalled.
    pub(super) fn visits(&self) -> &[u32] {
        &self.rubble.visits
    }

    /// Returns false as soon as it is sure to leave more out, or as much with a guide above `ceiling`.
    pub(super) fn rebuild(
        &mut self,
        state: &mut State,
        centre: u32,
        waiting: &Waiting,
        ceiling: f64,
        random: &mut Random,
    ) -> bool {
        let (instance, rubble) = (state.instance, &mut self.rubble);
        let (home, is_newcomer) = (state.route_of(centre), !state.is_served(centre));
        let makes_room = is_newcomer && random.chance(ROOM_RATE);
        if !rubble.ruin(state, centre, random)
            || (makes_room && !rubble.make_room(state, centre, random))
            || (self.may_refit
                && !is_newcomer
                && random.chance(REFIT_RATE)
                && !rubble.refit(state, home, random))
        {
            return false;
        }
        let removed = rubble.visits.len();
        if is_newcomer || (!waiting.is_empty() && random.chance(RECALL_RATE)) {
            let near = std::iter::once(&centre).chain(instance.neighbours(centre));
            for &visit in near.filter(|&&it| waiting.has(it)).take(1 + random.below(MOST_RECALLED))
            {
                if !rubble.visits.contains(&visit) {
                    state.list_bundle(visit, &mut rubble.visits);
                }
            }
        }
        let may_lose = instance.stakes.weight_of(&rubble.visits[removed..]);
        if instance.needs_stepping_stones && random.chance(0.3) {
            try_stepping_stones(state, &mut rubble.visits, random);
        }
        draw_order(instance, &mut rubble.visits, random);
        if may_lose > 0 && random.chance(SHORT_FIRST_RATE) {
            let size = |visit: u32| state.crew(visit).map_or(1, <[u32]>::len);
            rubble.visits.sort_by_key(|&visit| {
                let duration = state.node(visit).duration * size(visit) as f64;
                (std::cmp::Reverse(instance.stakes.weight(visit)), duration.to_bits())
            });
        }
        if let Some(at) = rubble.visits.iter().position(|&it| makes_room && it == centre) {
            rubble.visits[..=at].rotate_right(1);
        }
        let is_bounded = self.costs_only_grow && may_lose == 0;
        self.recreate(state, may_lose, if is_bounded { ceiling } else { f64::INFINITY }, random)
    }

    /// Visits of the weight `may_lose` may stay out.
    fn recreate(
        &mut self,
        state: &mut State,
        may_lose: u128,
        ceiling: f64,
        random: &mut Random,
    ) -> bool {
        let Self { rubble, inserter, failed, bundle, .. } = self;
        let stakes = &state.instance.stakes;
        let greed = match stakes.total_prize > 0.0 && random.chance(GAMBLE_RATE) {
            true if state.instance.visits.len() <= TINY => random.pick(&[0.0, f64::MAX]),
            true => 1.0 + (MOST_GAMBLED - 1.0) * random.unit(),
            false => 1.0,
        };
        // The prizes that are lost even if all the rubble goes in.
        let out =
            rubble.visits.iter().filter(|&&visit| !stakes.is_even() && !state.is_served(visit));
        let at_hand: f64 = out.filter_map(|&visit| stakes.prize(visit)).sum();
        let forfeit = stakes.total_prize - state.totals().prizes - at_hand;
        failed.clear();
        for &visit in &rubble.visits {
            if state.is_served(visit) || failed.contains(&visit) {
                continue;
            }
            let mut most = ceiling - Score::of_routes(state) - forfeit - stakes.prize_of(failed);
            if stakes.prize(visit).is_some() && !state.is_pinned(visit) {
                bundle.clear();
                state.list_bundle(visit, bundle);
                if stakes.weight_of(bundle) == 0 {
                    // Regrets leave out the part of a preference that any vehicle has.
                    let floor: f64 =
                        bundle.iter().map(|&it| state.instance.affinity.lowest(it)).sum();
                    most =
                        most.min(greed * (stakes.prize_of(bundle) - floor).max(f64::MIN_POSITIVE));
                }
            }
            let reach = if may_lose > 0 { Reach::Everywhere } else { Reach::Nearby(&rubble.holes) };
            if inserter.insert(state, visit, reach, most, random) {
                if rubble.holes.contains(&state.node(visit).previous()) {
                    rubble.holes.push(visit);
                }
            } else {
                state.list_bundle(visit, failed);
                if state.is_pinned(visit) || stakes.weight_of(failed) > may_lose {
                    return false;
                }
            }
        }
        true
    }

    /// Takes out a few stays, and puts each back whole.
    pub(super) fn move_stays(
        &mut self,
        state: &mut State,
        centre: u32,
        ceiling: f64,
        random: &mut Random,
    ) -> bool {
        let Self { rubble, inserter, .. } = self;
        let ceiling = if self.costs_only_grow { ceiling } else { f64::INFINITY };
        let Some(stays) = rubble.remove_stays(state, centre, random) else { return false };
        stays.into_iter().map(|stay| &rubble.visits[stay]).all(|stay| {
            let mut insert = |state: &mut State, visit: u32| {
                let most = ceiling - Score::of_routes(state);
                state.is_served(visit)
                    || inserter.insert(state, visit, Reach::Everywhere, most, random)
            };
            insert(state, stay[0])
                && (follow(state, stay) || stay.iter().all(|&it| insert(state, it)))
        })
    }
}

/// Puts the visits after the first right behind it, if that is feasible.
fn follow(state: &mut State, stay: &[u32]) -> bool {
    let mark = state.mark();
    let is_attached = stay.array_windows().all(|&[last, visit]| {
        let is_free = !state.is_served(visit)
            && state.crew(visit).is_none()
            && state.rules().is_none_or(|rules| rules.shipment(visit).is_none())
            && state.admits(state.route_of(last), visit);
        if is_free {
            state.attach(visit, last);
        }
        is_free
    });
    let is_placed = is_attached && state.settle();
    if !is_placed {
        state.roll_back(&mark);
    }
    is_placed
}
