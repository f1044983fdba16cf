//! Column generation for the fleet. It starts with the loosest relaxation of a route, and forbids cycles or
//! overloads only when they stand in the way of the next whole number.

use super::LpState;
use super::master::Master;
use super::pricing::{Duals, Effort, Priced, Pricer};
use crate::budget::{Budget, Turn};
use crate::labelling::{Legs, Part};
use crate::network::Network;
use crate::packing::safe_ceil;

/// Above this size one simplex solve costs more than hundreds of proximal steps.
const MOST_NODES_FOR_SIMPLEX: usize = 200;
/// Few, as each slows pricing down; those that matter are added later.
const FIRST_NEIGHBOURS: usize = 3;
/// A route must collect this much more than 1 to improve the master.
const WORTHWHILE: f64 = 1e-6;
/// Of the work, for each dear kind of pricing.
const DEAR_SHARE: f64 = 1.0 / 3.0;
/// About 250 MB in each direction.
const MOST_LABELS: usize = 3_000_000;
/// Progress is judged over this many rounds.
const SPELL: u32 = 20;
/// Proximal steps have settled after this many rounds in a row with no new route.
const IDLE_ROUNDS: u32 = 10;
/// Gives up after this many rounds without a better bound.
const MOST_ROUNDS: u32 = 6_000;

/// No route collects more than `most` of `duals`.
pub(crate) struct Proof {
    pub(crate) duals: Vec<f64>,
    pub(crate) most: f64,
}

impl Proof {
    pub(crate) fn total(&self) -> f64 {
        self.duals.iter().sum()
    }

    pub(crate) fn vehicles(&self) -> usize {
        safe_ceil(self.total() / self.most)
    }
}

pub(crate) enum Outcome {
    Proved(Proof),
    /// Fractions of routes cover the network with the fleet given.
    Covered,
    /// The routes are too many to price, or the dual values do not settle.
    TooHard,
}

/// How a round of pricing went.
enum Round {
    Busy,
    /// It found no new route.
    Idle,
    Decided(Outcome),
}

pub(crate) struct Generator<'a> {
    network: &'a Network,
    pricer: Pricer<'a>,
    master: Master,
    /// Since the last better bound.
    rounds: u32,
    uses_simplex: bool,
    wide: Turn,
    exact: Turn,
}

impl<'a> Generator<'a> {
    /// Takes from `state` whatever suits the network. No proof depends on it.
    pub(crate) fn new(
        network: &'a Network,
        state: &LpState,
        known: usize,
        budget: &mut Budget,
    ) -> Option<Self> {
        let size = network.len();
        let mut memory = network.memory();
        match state.neighbours.is_empty() {
            true => memory.add_nearest(|node| network.window(node), FIRST_NEIGHBOURS),
            false => memory.add_lists(&state.neighbours),
        }
        let demands = network.nodes.iter().map(|node| node.demand).collect();
        let mut pricer = Pricer::new(network, memory, (demands, network.room), budget)?;
        pricer.heeds_capacity |= state.heeds_capacity;
        pricer.sharpenings = state.sharpenings;
        let is_sane = state.prices.len() == size
            && state.prices.iter().all(|price| (0.0..1e6).contains(price));
        let mut master = Master::new(match is_sane {
            true => state.prices.clone(),
            false => vec![known.max(1) as f64 / size as f64; size],
        });
        for (route, weight) in &state.routes {
            budget.spend(20 * route.len())?;
            let is_known =
                route.len() <= 2 * size && route.iter().all(|&node| (node as usize) < size);
            if is_known && network.is_timely(route) && pricer.allows(route) {
                pricer.learn(route);
                master.add(
                    1.0,
                    route.clone(),
                    if (0.0..1e6).contains(weight) { *weight } else { 0.0 },
                );
            }
        }
        let [wide, exact] = [DEAR_SHARE; 2].map(Turn::with_share);
        Some(Self {
            network,
            pricer,
            master,
            rounds: state.rounds,
            uses_simplex: false,
            wide,
            exact,
        })
    }

    pub(crate) fn state(&self) -> LpState {
        LpState { rounds: self.rounds, ..LpState::of(&self.master, &self.pricer) }
    }

    /// Works until it proves more than `known` or cannot. `None` when the budget runs out.
    pub(crate) fn beat(&mut self, known: usize, budget: &mut Budget) -> Option<Outcome> {
        let fleet = known as f64;
        let (mut idle_rounds, mut total_a_spell_ago) = (0, f64::NEG_INFINITY);
        while self.rounds < MOST_ROUNDS {
            self.rounds += 1;
            let rate = self.master.duals.iter().sum::<f64>().max(1.0) / self.network.len() as f64;
            let (value, patience) = match self.uses_simplex {
                true => (self.master.solve(fleet + 1.0, budget)?, 1),
                false => (self.master.step(rate, budget)?, IDLE_ROUNDS),
            };
            let total: f64 = self.master.duals.iter().sum();
            let mut has_settled = idle_rounds >= patience;
            if self.rounds.is_multiple_of(SPELL) && !self.uses_simplex {
                has_settled |= total + 4.0 * (total - total_a_spell_ago).abs() < fleet + 1e-3;
                total_a_spell_ago = total;
            }
            let is_close_call =
                total > fleet - 0.01 && self.network.len() <= MOST_NODES_FOR_SIMPLEX;
            if has_settled && is_close_call && !self.uses_simplex {
                (self.uses_simplex, idle_rounds) = (true, 0);
            } else if has_settled || value <= fleet + 1e-5 {
                if !self.tighten() {
                    return Some(Outcome::Covered);
                }
                (self.uses_simplex, idle_rounds, total_a_spell_ago) = (false, 0, f64::NEG_INFINITY);
            } else {
                match self.price(known, idle_rounds + 1 >= patience, budget)? {
                    Round::Busy => idle_rounds = 0,
                    Round::Idle => idle_rounds += 1,
                    Round::Decided(outcome) => return Some(outcome),
                }
            }
        }
        Some(Outcome::TooHard)
    }

    /// Looks for routes with rising effort. On the last chance, it spares none to find one.
    fn price(&mut self, known: usize, is_last_chance: bool, budget: &mut Budget) -> Option<Round> {
        let mut proof = Proof { duals: self.master.duals.clone(), most: 0.0 };
        // A route loses nothing by skipping a node that is worth nothing.
        let may_skip = !self.network.is_restricted;
        let unless_skipped =
            |&dual: &f64| if may_skip && dual <= 0.0 { f64::NEG_INFINITY } else { dual };
        let worthwhile: Vec<_> = proof.duals.iter().map(unless_skipped).collect();
        let duals = Duals { nodes: &worthwhile, route: -1.0, limit: -WORTHWHILE };
        let quick =
            self.pricer.price(Duals { nodes: &proof.duals, ..duals }, Effort::Quick, budget)?;
        proof.most = 1.0 - quick.least;
        let mut added = self.add(quick);
        if added == 0 && is_last_chance || self.wide.has_come(budget) {
            let wide = self.wide.take(budget, |it| self.pricer.price(duals, Effort::Wide, it))?;
            proof.most = proof.most.max(1.0 - wide.least);
            added += self.add(wide);
        }
        // Rough searches miss some routes, so wait until part of the lead over `known` is safe.
        let lead = (proof.total() - known as f64).clamp(0.0, 1.0);
        let is_hopeful = proof.total() / proof.most > known as f64 + lead / 3.0;
        if added == 0 && is_last_chance || (is_hopeful || added == 0) && self.exact.has_come(budget)
        {
            let exact = self
                .exact
                .take(budget, |it| self.pricer.price(duals, Effort::Exact(Part::WHOLE), it))?;
            let is_proved = exact.is_proved;
            proof.most = 1.0 - exact.least;
            added += self.add(exact);
            if is_proved && proof.vehicles() > known {
                self.rounds = 0;
                return Some(Round::Decided(Outcome::Proved(proof)));
            }
            self.pricer.sharpenings = self.pricer.sharpenings.saturating_add(is_hopeful.into());
            if !is_proved {
                let can_go_on = self.pricer.allow_more_labels(MOST_LABELS) || added > 0;
                return Some(if can_go_on {
                    Round::Busy
                } else {
                    Round::Decided(Outcome::TooHard)
                });
            }
        }
        Some(if added == 0 { Round::Idle } else { Round::Busy })
    }

    /// Returns how many of the routes are new.
    fn add(&mut self, priced: Priced) -> usize {
        priced.routes.into_iter().map(|route| usize::from(self.master.add(1.0, route, 0.0))).sum()
    }

    /// Forbids the flaw that the routes in use rely on most. Returns whether there was one.
    fn tighten(&mut self) -> bool {
        let used = || self.master.candidates.iter().filter(|candidate| candidate.weight > 1e-6);
        let weight_of = |is_flawed: &dyn Fn(&[u32]) -> bool| -> f64 {
            used().filter(|it| is_flawed(&it.route)).map(|it| it.weight).sum()
        };
        let overloaded = weight_of(&|route| self.pricer.is_overloaded(route));
        let cyclic = weight_of(&|route| !self.pricer.memory.cycles(route).is_empty());
        let mut has_grown = false;
        for candidate in used() {
            has_grown |= self.pricer.memory.forbid_cycle(&candidate.route, usize::MAX);
        }
        let turns_to_capacity =
            !self.pricer.heeds_capacity && overloaded > if has_grown { cyclic } else { 0.0 };
        self.pricer.heeds_capacity |= turns_to_capacity;
        if has_grown || turns_to_capacity {
            self.master.retain(|candidate| self.pricer.allows(&candidate.route));
        }
        has_grown || turns_to_capacity
    }
}
