//! The linear-programming bound. For any prices on the visits, their sum over the most that one
//! route can collect is a lower bound on the fleet; column generation looks for the best prices.

mod floors;
mod generator;
mod graph;
mod labels;
mod master;
mod memory;
mod pricing;

use syncroute_model::{FleetBound, Plan, Problem, Stop, Witness};

use crate::budget::Budget;
use crate::network::Network;
use crate::wording::{bound, vehicles};
use crate::{Goal, Sink};
pub(crate) use generator::{Generator, Outcome, Proof};

/// Where a run left off. It only guides the next run, so a wrong one cannot make a bound false.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LpState {
    /// Relaxed routes and their weights.
    pub routes: Vec<(Vec<u32>, f64)>,
    pub prices: Vec<f64>,
    /// The visits that a route still remembers at each visit.
    pub neighbours: Vec<Vec<u32>>,
    pub heeds_capacity: bool,
    /// How often the rough pricing has been made finer.
    pub sharpenings: u32,
    /// Rounds since the bound last rose.
    pub rounds: u32,
}

/// Goes on from `state`, which starts as the default, and leaves in it where it got to. The routes
/// of `seed` join the master. Unless `stop` fires, another run would prove no more.
pub fn lp_bound(
    problem: &Problem,
    seed: &Plan,
    state: &mut LpState,
    goal: Goal,
    stop: &Stop,
    sink: Sink,
) {
    generate(problem, seed, state, goal, stop, sink);
}

fn generate(
    problem: &Problem,
    seed: &Plan,
    state: &mut LpState,
    mut goal: Goal,
    stop: &Stop,
    sink: Sink,
) -> Option<()> {
    let mut budget = Budget::new(u64::MAX, stop);
    let network = Network::of(problem, stop)?;
    let weight = if state.routes.is_empty() { 1.0 } else { 0.0 };
    for route in &seed.routes {
        let nodes = route.visits.iter().filter_map(|&visit| network.node_of(visit));
        state.routes.push((nodes.map(|node| node as u32).collect(), weight));
    }
    let mut generator = Generator::new(&network, state, goal.known, &mut budget)?;
    while !goal.is_met() {
        let Some(Outcome::Proved(proof)) = generator.beat(goal.known, &mut budget) else { break };
        goal.known = proof.vehicles();
        sink(priced_bound(problem, &network, &proof));
    }
    *state = generator.state();
    Some(())
}

fn priced_bound(problem: &Problem, network: &Network, proof: &Proof) -> FleetBound {
    let total = proof.total() / proof.most;
    let mut witness = Witness::new(format!(
        "the visits can be given prices that add up to {} while no route collects more than 1, which needs {}",
        // Rounded up, so that it never reads as the whole number that it exceeds.
        (total * 1e3 - 1e-6).ceil() / 1e3,
        vehicles(proof.vehicles()),
    ));
    witness.prices = vec![0.0; problem.visits.len()];
    for (node, price) in network.nodes.iter().zip(&proof.prices) {
        witness.prices[node.visit] = price / proof.most;
    }
    (witness.needed, witness.per_vehicle) = (Some(total), Some(1.0));
    bound("lp", proof.vehicles(), witness)
}
