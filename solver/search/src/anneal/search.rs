//! The annealing's moves, and which of them it accepts.

use super::rebuild::Rebuilder;
use super::waiting::Waiting;
use crate::exchange::draw_exchange;
use crate::overload::overloaded_visit;
use crate::random::Random;
use crate::score::Score;
use crate::snapshot::Snapshot;
use crate::state::State;

/// How often a ruin starts on an overloaded route, while there is one.
const REPAIR_RATE: f64 = 0.3;
/// How often it starts at a visit that is left out, if that is more than their share.
const NEWCOMER_RATE: f64 = 0.3;
/// How often it takes whole stays, where visits crowd at their places.
const STAY_RATE: f64 = 0.3;
/// Exchanges tried after each ruin and recreate, by what they are for.
const EXCHANGES_FOR_BALANCE: usize = 100;
const EXCHANGES_FOR_VEHICLES: usize = 16;
const EXCHANGES_FOR_DISTANCE: usize = 10;
/// Where each must be tried to know what its times cost.
const EXCHANGES_WITH_TIMES: usize = 16;

pub(super) struct Search<'a> {
    pub(super) state: State<'a>,
    pub(super) score: Score,
    pub(super) best: Snapshot,
    /// The latest plan with no overload.
    pub(super) latest: Snapshot,
    /// The visits in play.
    pub(super) members: Vec<u32>,
    pub(super) waiting: Waiting,
    rebuilder: Rebuilder,
    exchanges_per_step: usize,
    scratch: Vec<u32>,
    random: Random,
}

impl<'a> Search<'a> {
    pub(super) fn new(state: State<'a>, wanted: &[usize], seed: u64) -> Self {
        let (instance, waiting) = (state.instance, Waiting::new(&state, wanted));
        let served = state.used_routes().iter().flat_map(|&route| state.visits_of(route));
        let exchanges_per_step = if instance.objective.balance > 0.0 {
            EXCHANGES_FOR_BALANCE
        } else if state.rules().is_some_and(|rules| rules.is_timed) {
            EXCHANGES_WITH_TIMES
        } else if instance.vehicles_differ() {
            EXCHANGES_FOR_VEHICLES
        } else {
            EXCHANGES_FOR_DISTANCE
        };
        let mut search = Self {
            members: served.chain(waiting.visits().iter().copied()).collect(),
            waiting,
            score: Score::of(&state),
            best: Snapshot::new(&state),
            latest: Snapshot::new(&state),
            rebuilder: Rebuilder::new(&state),
            exchanges_per_step,
            scratch: Vec::new(),
            random: Random::new(seed),
            state,
        };
        search.limit_routes();
        search
    }

    /// Where vehicles count first, a complete plan never gains by opening one.
    fn limit_routes(&mut self) {
        if self.state.instance.objective.fleet_first && !self.waiting.has_required() {
            self.state.route_limit = self.state.used_routes().len();
        }
    }

    pub(super) fn ruin_and_recreate(&mut self, temperature: f64) {
        let mark = self.state.mark();
        let mut allowance = self.random.allowance(temperature);
        let centre = match !self.waiting.is_empty() && self.random.chance(NEWCOMER_RATE) {
            true => self.waiting.draw(&self.state, &mut self.random),
            false => self.trouble_spot().unwrap_or_else(|| self.random.pick(&self.members)),
        };
        let Self { state, rebuilder, waiting, random, score, .. } = self;
        let is_rebuilt =
            if state.instance.is_crowded && state.is_served(centre) && random.chance(STAY_RATE) {
                // Temperatures follow the mean arc, and most arcs of a crowd are 0.
                allowance *= state.instance.visits_per_place;
                rebuilder.move_stays(state, centre, score.guide + allowance, random)
            } else {
                rebuilder.rebuild(state, centre, waiting, score.guide + allowance, random)
            };
        if is_rebuilt && self.accept(allowance) {
            self.waiting.update(&self.state, self.rebuilder.visits());
            self.limit_routes();
        } else {
            self.state.roll_back(&mark);
        }
    }

    fn trouble_spot(&mut self) -> Option<u32> {
        let is_wanted = self.state.is_overloaded() && self.random.chance(REPAIR_RATE);
        is_wanted.then(|| overloaded_visit(&self.state, &mut self.random))?
    }

    pub(super) fn exchange(&mut self, temperature: f64) {
        let trouble = self.trouble_spot();
        for _ in 0..self.exchanges_per_step {
            let visit = trouble
                .filter(|_| self.random.chance(REPAIR_RATE))
                .unwrap_or_else(|| self.random.pick(&self.members));
            if !self.state.is_served(visit) {
                continue;
            }
            let Some(exchange) = draw_exchange(&self.state, visit, &mut self.random) else {
                continue;
            };
            let Some(change) = exchange.price(&self.state, self.score.unevenness) else { continue };
            let allowance = self.random.allowance(temperature);
            if change > allowance {
                continue;
            }
            let mark = self.state.mark();
            if exchange.apply(&mut self.state, &mut self.scratch) && self.accept(allowance) {
                self.limit_routes();
            } else {
                self.state.roll_back(&mark);
            }
        }
    }

    /// Commits the change if it is within `allowance`.
    fn accept(&mut self, allowance: f64) -> bool {
        let score = Score::of(&self.state);
        if self.state.is_overloaded() && score.rank != self.score.rank {
            return false;
        }
        let is_accepted = score.is_within(&self.score, allowance)
            || (!self.state.is_overloaded() && score.beats(&self.best.score));
        if is_accepted {
            self.score = score;
            self.latest.follow(&self.state, &score, !self.state.is_overloaded());
            self.best.commit_keeping_best(&mut self.state, &score);
        }
        is_accepted
    }
}
