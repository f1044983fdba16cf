//! Stabilised column generation: proximal steps on the master, which shrink as the dual values
//! settle. Each time that they have, the routes are relaxed less and priced with more care.

mod tightening;

use syncroute_model::Plan;

use super::DualSolution;
use super::efforts::Efforts;
use super::legs::Relaxed;
use super::start::shared_out;
use crate::budget::Budget;
use crate::columns::LpState;
use crate::columns::cuts::Cuts;
use crate::columns::master::Master;
use crate::columns::pricing::{Duals, Effort, Pricer};
use crate::labelling::Legs;
use tightening::LAST_STAGE;

/// Steps, as shares of the mean dual value: the first, the first of each later stage, and the last.
const FIRST_STEP: f64 = 0.1;
const RENEWED_STEP: f64 = 0.05;
const LAST_STEP: f64 = 0.003;
const SHRINKING: f64 = 0.98;
/// Without capacity, and with it. Cycles are the flaw of long routes, and dear where loads differ too.
const FIRST_NEIGHBOURS: [usize; 2] = [8, 4];
/// The rounds between two tightenings, those in which pricing is at its roughest, and those before
/// it is ever exact.
const SPELL: u32 = 5;
const FIRST_ROUNDS: u32 = 30;
const ROUGH_ROUNDS: u32 = 50;
/// How much finer than its roughest the rough pricing starts.
const FIRST_SHARPENINGS: u32 = 2;
/// Capacity is heeded from the start where a plan's routes have at most this many visits on average.
const SHORT_ROUTE: usize = 25;
/// The master keeps idle routes up to this many stops for each visit. Rough pricing would not find
/// again those that exact pricing did.
const POOL_PER_VISIT: usize = 100;
/// The weight of the latest round in the mean dual values.
const MEAN_UPDATE: f64 = 0.2;

pub(super) struct Ascent<'a> {
    relaxed: &'a Relaxed<'a>,
    pricer: Pricer<'a>,
    master: Master,
    step: f64,
    rounds: u32,
    stage: u32,
    /// Of the last few rounds' values, which wander less than any one round's.
    mean: Vec<f64>,
    mean_route: f64,
    mean_cuts: Vec<f64>,
}

impl<'a> Ascent<'a> {
    /// Takes from `state` whatever suits the problem.
    pub(super) fn new(
        relaxed: &'a Relaxed,
        seed: &Plan,
        state: &LpState,
        budget: &mut Budget,
    ) -> Option<Self> {
        let size = relaxed.node_count();
        let mut pricer = relaxed.pricer(&state.neighbours, state.heeds_capacity, budget)?;
        let as_nodes =
            |visits: &[usize]| visits.iter().map(|&visit| visit as u32).collect::<Vec<_>>();
        let mut seeds: Vec<_> = seed.routes.iter().map(|route| as_nodes(&route.visits)).collect();
        seeds.retain(|route| relaxed.is_timely(route));
        pricer.longest = seeds.iter().map(Vec::len).max().unwrap_or(size) * 3 / 2 + 2;
        let is_sane = state.prices.iter().chain([&state.route_dual]).all(|dual| dual.abs() < 1e30);
        let goes_on =
            is_sane && state.prices.len() == size && state.step > 0.0 && state.step <= 1.0;
        let mut master =
            Master::new(if goes_on { state.prices.clone() } else { shared_out(relaxed, &seeds) });
        master.route_counts = Some(relaxed.routes);
        master.prizes.clone_from(&relaxed.prizes);
        master.room = POOL_PER_VISIT * size;
        let (mut step, mut rounds, mut stage) = (FIRST_STEP, 0, 0);
        if goes_on {
            (master.route_dual, step, rounds) = (state.route_dual, state.step, state.rounds);
            master.set_cuts(state.cuts.clone(), |cut| relaxed.need(cut));
            stage = state.sharpenings.min(LAST_STAGE);
        } else {
            let is_mostly_full = 2.0 * relaxed.routes[0] > seeds.len() as f64;
            pricer.heeds_capacity |= is_mostly_full && size <= SHORT_ROUTE * seeds.len();
            let neighbours = FIRST_NEIGHBOURS[usize::from(pricer.heeds_capacity)];
            pricer.memory.add_nearest(|visit| relaxed.window(visit), neighbours);
        }
        let seeds = seeds.into_iter().map(|route| (route, if goes_on { 0.0 } else { 1.0 }));
        for (route, weight) in state.routes.iter().cloned().chain(seeds) {
            budget.spend(20 * route.len())?;
            if relaxed.is_timely(&route) && pricer.allows(&route) {
                pricer.learn(&route);
                let weight = if (0.0..1e6).contains(&weight) { weight } else { 0.0 };
                master.add(relaxed.cost(&route), route, weight);
            }
        }
        let (mean, mean_route) = (master.duals.clone(), master.route_dual);
        let mean_cuts = master.cuts.all.iter().map(|cut| cut.dual).collect();
        Some(Self { relaxed, pricer, master, step, rounds, stage, mean, mean_route, mean_cuts })
    }

    pub(super) fn state(&self) -> LpState {
        let (step, rounds, sharpenings) = (self.step, self.rounds, self.stage);
        LpState { step, rounds, sharpenings, ..LpState::of(&self.master, &self.pricer) }
    }

    /// Returns whether it has converged; `None` when the budget runs out. It also returns at the end
    /// of a stage, when the dual values are at their best.
    pub(super) fn run(&mut self, rounds: u64, budget: &mut Budget) -> Option<bool> {
        if self.step < LAST_STEP {
            if self.stage == LAST_STAGE {
                return Some(true);
            }
            self.step = RENEWED_STEP;
            self.begin_next_stage();
        }
        let mut efforts = Efforts::new(self.stage, budget);
        for _ in 0..rounds {
            efforts.begin_round(budget);
            self.take_step(efforts.warmth, budget)?;
            let is_late = self.rounds > FIRST_ROUNDS;
            self.pricer.sharpenings = FIRST_SHARPENINGS + u32::from(is_late) + self.stage;
            let allowed = [self.rounds > ROUGH_ROUNDS, self.may_take_care()];
            let Master { duals, route_dual, cuts, .. } = &self.master;
            let duals = (Duals { nodes: duals, route: *route_dual, limit: 0.0 }, cuts);
            let length = |from, to| self.relaxed.distance(from, to);
            let price = |effort, budget: &mut Budget| {
                self.pricer.price_with_cuts(duals, length, effort, budget)
            };
            for route in efforts.price(allowed, budget, price)?.routes {
                self.master.add(self.relaxed.cost(&route), route, 0.0);
            }
            if self.rounds.is_multiple_of(SPELL) && !efforts.is_cooling() {
                self.forbid_cycles();
                self.renew_cuts();
            }
            if self.step < LAST_STEP || efforts.is_cold() {
                break;
            }
        }
        Some(false)
    }

    /// The mean dual values, scaled to give the best bound as far as is known, and that bound.
    pub(super) fn solution(&mut self, budget: &mut Budget) -> (DualSolution, f64) {
        let mut routes: Vec<_> = self.master.candidates.iter().map(|it| it.route.clone()).collect();
        let effort = if self.may_take_care() { Effort::Careful } else { Effort::Quick };
        let mut cuts = self.master.cuts.all.clone();
        cuts.iter_mut().zip(&self.mean_cuts).for_each(|(cut, &mean)| cut.dual = mean);
        cuts.retain(|cut| cut.dual > 0.0);
        let cuts = Cuts::or_none(cuts, self.mean.len());
        let duals = (Duals { nodes: &self.mean, route: self.mean_route, limit: 0.0 }, &cuts);
        let priced = self.pricer.price_with_cuts(
            duals,
            |from, to| self.relaxed.distance(from, to),
            effort,
            budget,
        );
        routes.extend(priced.into_iter().flat_map(|it| it.routes));
        let mut solution = DualSolution {
            duals: self.mean.clone(),
            route_dual: self.mean_route,
            neighbours: self.pricer.memory.lists().to_vec(),
            heeds_capacity: self.pricer.heeds_capacity,
            cuts: cuts.all.clone(),
            most_vehicles: None,
        };
        let bound = solution.scale(self.relaxed, &cuts, &routes);
        (solution, bound)
    }

    /// With loads, an exhaustive search of the sparse graph takes as long as an exact one.
    fn may_take_care(&self) -> bool {
        self.rounds > FIRST_ROUNDS && !self.pricer.heeds_capacity
    }

    /// `warmth` is the share of its length that the step has.
    fn take_step(&mut self, warmth: f64, budget: &mut Budget) -> Option<()> {
        let total = self.master.duals.iter().sum::<f64>().max(f64::MIN_POSITIVE.sqrt());
        self.master.step(warmth * self.step * total / self.mean.len() as f64, budget)?;
        (self.rounds, self.step) =
            (self.rounds.saturating_add(1), self.step * SHRINKING.powf(warmth));
        let Master { duals, route_dual, cuts, .. } = &self.master;
        let latest = duals.iter().chain([route_dual]).chain(cuts.all.iter().map(|cut| &cut.dual));
        let means = self.mean.iter_mut().chain([&mut self.mean_route]).chain(&mut self.mean_cuts);
        let update = MEAN_UPDATE.max(1.0 - warmth);
        means.zip(latest).for_each(|(mean, dual)| *mean += update * (dual - *mean));
        Some(())
    }
}
