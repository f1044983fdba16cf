//! Column generation. It starts with the loosest relaxation of a route, and forbids cycles or
//! overloads only when they stand in the way of the next whole number.

use super::LpState;
use super::master::Master;
use super::memory::{Neighbours, cycles};
use super::pricing::{Effort, Priced, Pricer};
use crate::budget::Budget;
use crate::network::Network;
use crate::packing::safe_ceil;

/// Above this size one simplex solve costs more than hundreds of proximal steps.
const MOST_NODES_FOR_SIMPLEX: usize = 200;
/// Progress is judged over this many rounds.
const SPELL: u32 = 20;
/// Proximal steps have settled after this many rounds in a row with no new route.
const IDLE_ROUNDS: u32 = 10;
/// Gives up after this many rounds without a better bound.
const MOST_ROUNDS: u32 = 6_000;

/// No route collects more than `most` of `prices`.
pub(crate) struct Proof {
    pub(crate) prices: Vec<f64>,
    pub(crate) most: f64,
}

impl Proof {
    pub(crate) fn total(&self) -> f64 {
        self.prices.iter().sum()
    }

    pub(crate) fn vehicles(&self) -> usize {
        safe_ceil(self.total() / self.most)
    }
}

pub(crate) enum Outcome {
    Proved(Proof),
    /// Fractions of routes cover the network with the fleet given.
    Covered,
    /// The routes are too many to price, or the prices do not settle.
    TooHard,
}

/// How a round of pricing went.
enum Round {
    Busy,
    /// It found no new route.
    Idle,
    Decided(Outcome),
}

/// Lets a dear kind of pricing take about a third of the work.
#[derive(Default)]
struct Turn {
    due: u64,
}

impl Turn {
    fn has_come(&self, budget: &Budget) -> bool {
        budget.spent() >= self.due
    }

    fn take(
        &mut self,
        pricer: &mut Pricer,
        prices: &[f64],
        effort: Effort,
        budget: &mut Budget,
    ) -> Option<Priced> {
        let before = budget.spent();
        let priced = pricer.price(prices, effort, budget)?;
        self.due = budget.spent() + 2 * (budget.spent() - before);
        Some(priced)
    }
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
        let neighbours = match state.neighbours.is_empty() {
            true => Neighbours::nearest(network, budget)?,
            false => Neighbours::from_lists(size, &state.neighbours),
        };
        let is_endless = network.nodes.iter().any(|node| node.latest.is_infinite());
        let mut pricer =
            Pricer::new(network, neighbours, state.heeds_capacity || is_endless, budget)?;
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
                master.add(route.clone(), if (0.0..1e6).contains(weight) { *weight } else { 0.0 });
            }
        }
        let (wide, exact) = Default::default();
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
        LpState {
            routes: self.master.candidates.iter().map(|it| (it.route.clone(), it.weight)).collect(),
            prices: self.master.prices.clone(),
            neighbours: self.pricer.neighbours.lists.clone(),
            heeds_capacity: self.pricer.heeds_capacity,
            sharpenings: self.pricer.sharpenings,
            rounds: self.rounds,
        }
    }

    /// Works until it proves more than `known` or cannot. `None` when the budget runs out.
    pub(crate) fn beat(&mut self, known: usize, budget: &mut Budget) -> Option<Outcome> {
        let fleet = known as f64;
        let (mut idle_rounds, mut total_a_spell_ago) = (0, f64::NEG_INFINITY);
        while self.rounds < MOST_ROUNDS {
            self.rounds += 1;
            let (value, patience) = match self.uses_simplex {
                true => (self.master.solve(fleet + 1.0, budget)?, 1),
                false => (self.master.step(budget)?, IDLE_ROUNDS),
            };
            let total: f64 = self.master.prices.iter().sum();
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
        let mut proof = Proof { prices: self.master.prices.clone(), most: 0.0 };
        let quick = self.pricer.price(&proof.prices, Effort::Quick, budget)?;
        proof.most = quick.most;
        let mut added = self.add(quick);
        if added == 0 && is_last_chance || self.wide.has_come(budget) {
            let wide = self.wide.take(&mut self.pricer, &proof.prices, Effort::Wide, budget)?;
            proof.most = proof.most.max(wide.most);
            added += self.add(wide);
        }
        // Rough searches miss some routes, so wait until part of the lead over `known` is safe.
        let lead = (proof.total() - known as f64).clamp(0.0, 1.0);
        let is_hopeful = proof.total() / proof.most > known as f64 + lead / 3.0;
        if added == 0 && is_last_chance || (is_hopeful || added == 0) && self.exact.has_come(budget)
        {
            let exact = self.exact.take(&mut self.pricer, &proof.prices, Effort::Exact, budget)?;
            let is_proved = exact.is_proved;
            proof.most = exact.most;
            added += self.add(exact);
            if is_proved && proof.vehicles() > known {
                self.rounds = 0;
                return Some(Round::Decided(Outcome::Proved(proof)));
            }
            self.pricer.sharpenings = self.pricer.sharpenings.saturating_add(is_hopeful.into());
            if !is_proved {
                let can_go_on = self.pricer.allow_more_labels() || added > 0;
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
        priced.routes.into_iter().map(|route| usize::from(self.master.add(route, 0.0))).sum()
    }

    /// Forbids the flaw that the routes in use rely on most. Returns whether there was one.
    fn tighten(&mut self) -> bool {
        let network = self.network;
        let used = || self.master.candidates.iter().filter(|candidate| candidate.weight > 1e-6);
        let weight_of = |is_flawed: &dyn Fn(&[u32]) -> bool| -> f64 {
            used().filter(|it| is_flawed(&it.route)).map(|it| it.weight).sum()
        };
        let overloaded = weight_of(&|route| network.load(route) > network.room);
        let cyclic = weight_of(&|route| cycles(network, route).next().is_some());
        let mut has_grown = false;
        for candidate in used() {
            has_grown |= self.pricer.neighbours.forbid_cycles(network, &candidate.route);
        }
        let turns_to_capacity =
            !self.pricer.heeds_capacity && overloaded > if has_grown { cyclic } else { 0.0 };
        self.pricer.heeds_capacity |= turns_to_capacity;
        if has_grown || turns_to_capacity {
            self.pricer.time_neighbours();
            self.master.retain(|candidate| self.pricer.allows(&candidate.route));
        }
        has_grown || turns_to_capacity
    }
}
