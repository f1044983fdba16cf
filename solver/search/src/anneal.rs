//! Ruin and recreate under simulated annealing, with exchanges between routes mixed in.

use syncroute_model::Plan;

use crate::cooling::Cooling;
use crate::effort::Meter;
use crate::exchange::draw_exchange;
use crate::instance::TINY;
use crate::overload::{OverloadPenalty, overloaded_visit};
use crate::random::Random;
use crate::recreate::{Inserter, Reach, draw_order, try_stepping_stones};
use crate::ruin::Rubble;
use crate::score::Score;
use crate::snapshot::Snapshot;
use crate::state::State;
use crate::{Effort, Instance};

const BATCH: u64 = 16;
/// How often a ruin starts on an overloaded route, while there is one.
const REPAIR_RATE: f64 = 0.3;
/// Exchanges tried after each ruin and recreate, by what they are for.
const EXCHANGES_FOR_BALANCE: usize = 100;
const EXCHANGES_FOR_VEHICLES: usize = 16;
const EXCHANGES_FOR_DISTANCE: usize = 10;

/// A slice of an annealing run, on a whole plan or on some of its routes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annealing {
    pub plan: Plan,
    /// How many vehicles of each kind it may use, its own included.
    pub vehicles: Vec<usize>,
    /// Unserved visits that it should try to serve.
    pub wanted: Vec<usize>,
    /// Visits that must keep their start, because they are linked to routes outside `plan`.
    pub pins: Vec<(usize, f64)>,
    /// Where on the way from hot (0) to cold (1) it starts and ends.
    pub cooling: [f64; 2],
    /// What the slice before this one gave, if there was one.
    pub overload_price: Option<f64>,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annealed {
    /// No worse than the plan given.
    pub best: Plan,
    /// The current solution, for the next slice to go on from.
    pub current: Plan,
    pub current_cost: f64,
    /// How dear overloading a vehicle should be at the start of the next slice.
    pub overload_price: Option<f64>,
    pub iterations: u64,
}

/// Returns `None` if the plan given is not feasible.
pub fn anneal(instance: &Instance, annealing: &Annealing, effort: &Effort) -> Option<Annealed> {
    let state = State::new(instance, &annealing.plan, &annealing.vehicles, &annealing.pins)?;
    let mut search = Search::new(state, &annealing.wanted, effort.seed);
    let mut meter = Meter::new(effort);
    let cooling = Cooling::new(&search.state);
    let penalty = OverloadPenalty::new(&search.state, cooling.unit, annealing.overload_price)
        .filter(|_| search.unserved.is_empty());
    let [from, to] = annealing.cooling;
    let mut last_within_capacity = 0.0;
    while let Some(batch) = meter.next_batch(BATCH).filter(|_| !search.members.is_empty()) {
        let progress = meter.progress();
        let temperature = cooling.temperature(from + (to - from) * progress);
        if let Some(penalty) = &penalty {
            search.state.overload_weight = penalty.weight_at(progress);
            search.score = Score::of(&search.state);
        }
        for _ in 0..batch {
            search.ruin_and_recreate(temperature);
            search.exchange(temperature);
            if !search.state.is_overloaded() {
                last_within_capacity = progress;
            }
        }
    }
    Some(Annealed {
        best: search.best.to_plan(),
        current: search.latest.to_plan(),
        current_cost: search.latest.score.objective,
        overload_price: penalty
            .map(|penalty| penalty.next_opening_weight(meter.progress() - last_within_capacity)),
        iterations: meter.iterations,
    })
}

struct Search<'a> {
    state: State<'a>,
    score: Score,
    best: Snapshot,
    /// The latest plan with no overload.
    latest: Snapshot,
    /// The visits in play, and those of them that are left out.
    members: Vec<u32>,
    unserved: Vec<u32>,
    rubble: Rubble,
    inserter: Inserter,
    exchanges_per_step: usize,
    random: Random,
}

impl<'a> Search<'a> {
    fn new(state: State<'a>, wanted: &[usize], seed: u64) -> Self {
        let instance = state.instance;
        let known = wanted.iter().filter(|&&visit| visit < instance.visits.len());
        let unserved: Vec<_> =
            known.map(|&visit| visit as u32).filter(|&visit| !state.is_served(visit)).collect();
        let served = state.used_routes().iter().flat_map(|&route| state.visits_of(route));
        let exchanges_per_step = if instance.objective.balance > 0.0 {
            EXCHANGES_FOR_BALANCE
        } else if instance.vehicles_differ() {
            EXCHANGES_FOR_VEHICLES
        } else {
            EXCHANGES_FOR_DISTANCE
        };
        let mut search = Self {
            members: served.chain(unserved.iter().copied()).collect(),
            unserved,
            score: Score::of(&state),
            best: Snapshot::new(&state),
            latest: Snapshot::new(&state),
            rubble: Rubble::default(),
            inserter: Inserter::blinking(&state),
            exchanges_per_step,
            random: Random::new(seed),
            state,
        };
        search.limit_routes();
        search
    }

    /// Where vehicles count first, a complete plan never gains by opening one.
    fn limit_routes(&mut self) {
        if self.state.instance.objective.fleet_first && self.unserved.is_empty() {
            self.state.route_limit = self.state.used_routes().len();
        }
    }

    fn ruin_and_recreate(&mut self, temperature: f64) {
        let mark = self.state.mark();
        let allowance = self.random.allowance(temperature);
        let newcomer = (!self.unserved.is_empty() && self.random.chance(0.3))
            .then(|| self.random.pick(&self.unserved));
        let centre = newcomer
            .or_else(|| self.trouble_spot())
            .unwrap_or_else(|| self.random.pick(&self.members));
        let is_rebuilt = self.rubble.ruin(&mut self.state, centre, &mut self.random)
            && self.recreate(newcomer, self.score.guide + allowance);
        if !(is_rebuilt && self.accept(allowance)) {
            return self.state.roll_back(&mark);
        }
        if newcomer.is_some() {
            self.unserved.retain(|visit| !self.rubble.visits.contains(visit));
            self.unserved
                .extend(self.rubble.visits.iter().filter(|&&visit| !self.state.is_served(visit)));
            self.limit_routes();
        }
    }

    fn trouble_spot(&mut self) -> Option<u32> {
        let is_wanted = self.state.is_overloaded() && self.random.chance(REPAIR_RATE);
        is_wanted.then(|| overloaded_visit(&self.state, &mut self.random))?
    }

    /// Puts the rubble back, giving up as soon as the guide is sure to end above `ceiling`.
    fn recreate(&mut self, newcomer: Option<u32>, ceiling: f64) -> bool {
        let Self { state, rubble, random, .. } = self;
        let instance = state.instance;
        if let Some(visit) = newcomer {
            rubble.visits.extend(state.crew(visit).unwrap_or(&[visit]));
        }
        if instance.needs_stepping_stones && random.chance(0.3) {
            try_stepping_stones(state, &mut rubble.visits, random);
        }
        draw_order(instance, &mut rubble.visits, random);
        // Giving up early assumes that no insertion lowers the cost.
        let costs_only_grow =
            newcomer.is_none() && instance.objective.balance == 0.0 && instance.visits.len() > TINY;
        let ceiling = if costs_only_grow { ceiling } else { f64::INFINITY };
        for &visit in &rubble.visits {
            if state.is_served(visit) {
                continue;
            }
            let spent = Score::additive_guide(state);
            let reach =
                if newcomer.is_some() { Reach::Everywhere } else { Reach::Nearby(&rubble.holes) };
            if self.inserter.insert(state, visit, reach, ceiling - spent, random) {
                if rubble.holes.contains(&state.node(visit).previous()) {
                    rubble.holes.push(visit);
                }
            } else if newcomer.is_none() {
                return false;
            }
        }
        true
    }

    fn exchange(&mut self, temperature: f64) {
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
            if !(exchange.apply(&mut self.state, &mut self.rubble.visits) && self.accept(allowance))
            {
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
            self.limit_routes();
        }
        is_accepted
    }
}
