//! Stabilised column generation: proximal steps on the master, which shrink as the dual values
//! settle. Each time that they have, the routes are relaxed less and priced with more care.

use syncroute_model::Plan;

use super::DualSolution;
use super::legs::Relaxed;
use crate::budget::{Budget, Turn};
use crate::columns::LpState;
use crate::columns::master::Master;
use crate::columns::pricing::{Duals, Effort, Pricer};
use crate::labelling::Legs;

/// Steps, as shares of the mean dual value: the first, the first of each later stage, and the last.
const FIRST_STEP: f64 = 0.1;
const RENEWED_STEP: f64 = 0.02;
const LAST_STEP: f64 = 0.003;
const SHRINKING: f64 = 0.985;
/// By stage: how many neighbours a visit may come to have.
const MOST_NEIGHBOURS: [usize; 4] = [6, 9, 14, 20];
const FIRST_NEIGHBOURS: usize = 3;
/// The rounds between two tightenings, and those in which pricing is at its roughest.
const SPELL: u32 = 5;
const FIRST_ROUNDS: u32 = 30;
/// How much finer than its roughest the rough pricing starts.
const FIRST_SHARPENINGS: u32 = 2;
/// Of the work, for the dearer kinds of pricing.
const WIDE_SHARE: f64 = 0.2;
const CAREFUL_SHARE: f64 = 0.4;
/// A route with less weight than this is not worth tightening for.
const SLIGHT: f64 = 0.05;
/// Capacity is heeded from the start where a plan's routes have at most this many visits on average.
const SHORT_ROUTE: usize = 25;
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
        let (mut step, mut rounds, mut stage) = (FIRST_STEP, 0, 0);
        if goes_on {
            (master.route_dual, step, rounds) = (state.route_dual, state.step, state.rounds);
            stage = state.sharpenings.min(MOST_NEIGHBOURS.len() as u32 - 1);
        } else {
            pricer.memory.add_nearest(|visit| relaxed.window(visit), FIRST_NEIGHBOURS);
            let is_mostly_full = 2.0 * relaxed.routes[0] > seeds.len() as f64;
            pricer.heeds_capacity |= is_mostly_full && size <= SHORT_ROUTE * seeds.len();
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
        Some(Self { relaxed, pricer, master, step, rounds, stage, mean, mean_route })
    }

    pub(super) fn state(&self) -> LpState {
        let (step, rounds, sharpenings) = (self.step, self.rounds, self.stage);
        LpState { step, rounds, sharpenings, ..LpState::of(&self.master, &self.pricer) }
    }

    /// Returns whether it has converged; `None` when the budget runs out. It also returns at the end
    /// of a stage, when the dual values are at their best.
    pub(super) fn run(&mut self, rounds: u64, budget: &mut Budget) -> Option<bool> {
        if self.step < LAST_STEP && !self.begin_next_stage() {
            return Some(true);
        }
        let (mut wide, mut careful) =
            (Turn::with_share(WIDE_SHARE), Turn::with_share(CAREFUL_SHARE));
        for _ in 0..rounds {
            self.take_step(budget)?;
            let is_late = self.rounds > FIRST_ROUNDS;
            self.pricer.sharpenings = FIRST_SHARPENINGS + u32::from(is_late) + self.stage;
            let duals =
                Duals { nodes: &self.master.duals, route: self.master.route_dual, limit: 0.0 };
            let may_take_care = self.may_take_care();
            let mut price = |effort, budget: &mut Budget| self.pricer.price(duals, effort, budget);
            let priced = if wide.has_come(budget) {
                wide.take(budget, |budget| price(Effort::Wide, budget))
            } else if may_take_care && careful.has_come(budget) {
                careful.take(budget, |budget| price(Effort::Careful, budget))
            } else {
                price(Effort::Quick, budget)
            };
            for route in priced?.routes {
                self.master.add(self.relaxed.cost(&route), route, 0.0);
            }
            if self.rounds.is_multiple_of(SPELL) {
                self.forbid_cycles();
            }
            if self.step < LAST_STEP {
                break;
            }
        }
        Some(false)
    }

    /// The mean dual values, scaled to give the best bound as far as is known, and that bound.
    pub(super) fn solution(&mut self, budget: &mut Budget) -> (DualSolution, f64) {
        let mut routes: Vec<_> = self.master.candidates.iter().map(|it| it.route.clone()).collect();
        let effort = if self.may_take_care() { Effort::Careful } else { Effort::Quick };
        let duals = Duals { nodes: &self.mean, route: self.mean_route, limit: 0.0 };
        routes
            .extend(self.pricer.price(duals, effort, budget).into_iter().flat_map(|it| it.routes));
        let mut solution = DualSolution {
            duals: self.mean.clone(),
            route_dual: self.mean_route,
            neighbours: self.pricer.memory.lists().to_vec(),
            heeds_capacity: self.pricer.heeds_capacity,
            most_vehicles: None,
        };
        let bound = solution.scale(self.relaxed, &routes);
        (solution, bound)
    }

    fn may_take_care(&self) -> bool {
        self.stage > 0 || self.rounds > FIRST_ROUNDS && !self.pricer.heeds_capacity
    }

    fn take_step(&mut self, budget: &mut Budget) -> Option<()> {
        let total = self.master.duals.iter().sum::<f64>().max(f64::MIN_POSITIVE.sqrt());
        self.master.step(self.step * total / self.mean.len() as f64, budget)?;
        (self.rounds, self.step) = (self.rounds.saturating_add(1), self.step * SHRINKING);
        let means = self.mean.iter_mut().chain([&mut self.mean_route]);
        for (mean, dual) in means.zip(self.master.duals.iter().chain([&self.master.route_dual])) {
            *mean += MEAN_UPDATE * (dual - *mean);
        }
        Some(())
    }

    fn forbid_cycles(&mut self) {
        let (most, mut has_grown) = (MOST_NEIGHBOURS[self.stage as usize], false);
        for used in self.master.candidates.iter().filter(|it| it.weight > SLIGHT) {
            has_grown |= self.pricer.memory.forbid_cycle(&used.route, most);
        }
        if has_grown {
            self.master.retain(|it| self.pricer.allows(&it.route));
        }
    }

    /// Returns whether there is one.
    fn begin_next_stage(&mut self) -> bool {
        if self.stage as usize + 1 == MOST_NEIGHBOURS.len() {
            return false;
        }
        (self.stage, self.step) = (self.stage + 1, RENEWED_STEP);
        let overloaded =
            self.master.candidates.iter().filter(|it| self.pricer.is_overloaded(&it.route));
        let overloaded: f64 = overloaded.map(|it| it.weight).sum();
        // Long routes gain more from a longer memory, at less cost.
        if self.stage > 1 && overloaded > SLIGHT * self.relaxed.routes[0] {
            self.pricer.heeds_capacity = true;
            self.master.retain(|it| self.pricer.allows(&it.route));
        }
        true
    }
}

/// Dual values from a plan: each visit gets half of its legs to other visits, and a share of its
/// route's trips from and to the depot.
fn shared_out(relaxed: &Relaxed, routes: &[Vec<u32>]) -> Vec<f64> {
    let (mut duals, visits) = (vec![0.0; relaxed.node_count()], &relaxed.problem.visits);
    for route in routes {
        let load: f64 = route.iter().map(|&visit| visits[visit as usize].demand).sum();
        for &visit in route {
            let demand = visits[visit as usize].demand;
            let share = if load > 0.0 { demand / load } else { 1.0 / route.len() as f64 };
            duals[visit as usize] += share * relaxed.trips(route);
        }
        for pair in route.windows(2) {
            let half = relaxed.distance(pair[0] as usize, pair[1] as usize) / 2.0;
            pair.iter().for_each(|&visit| duals[visit as usize] += half);
        }
    }
    duals
}
