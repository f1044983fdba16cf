//! The linear-programming bound. For any dual values on the visits, their sum over the most that one
//! route can collect is a lower bound on the fleet; column generation looks for the best values.

mod cuts;
pub(crate) mod distance;
mod fleet;
mod master;
mod pricing;

use syncroute_model::{FleetBound, Plan, Problem, Stop, Witness};

use crate::budget::Budget;
use crate::network::Network;
use crate::wording::{bound, vehicles};
use crate::{Goal, Sink};
pub use cuts::Cut;
pub(crate) use fleet::{Generator, Outcome, Proof};
use master::Master;
use pricing::Pricer;

/// Where a run left off. It only guides the next run, so a wrong one cannot make a bound false.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LpState {
    /// Relaxed routes and their weights.
    pub routes: Vec<(Vec<u32>, f64)>,
    /// The dual value of each node.
    pub prices: Vec<f64>,
    /// The visits that a route still remembers at each visit.
    pub neighbours: Vec<Vec<u32>>,
    pub heeds_capacity: bool,
    /// How often the rough pricing has been made finer.
    pub sharpenings: u32,
    /// Rounds since the bound last rose.
    pub rounds: u32,
    /// For the bound on distance: the dual value of a route, the length of a proximal step, and the cuts.
    pub route_dual: f64,
    pub step: f64,
    pub cuts: Vec<Cut>,
}

impl LpState {
    fn of(master: &Master, pricer: &Pricer) -> Self {
        Self {
            routes: master.candidates.iter().map(|it| (it.route.clone(), it.weight)).collect(),
            prices: master.duals.clone(),
            cuts: master.cuts.all.clone(),
            neighbours: pricer.memory.lists().to_vec(),
            heeds_capacity: pricer.heeds_capacity,
            sharpenings: pricer.sharpenings,
            route_dual: master.route_dual,
            ..Self::default()
        }
    }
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
        sink(dual_bound(problem, &network, &proof, &generator.state()));
    }
    *state = generator.state();
    Some(())
}

fn dual_bound(problem: &Problem, network: &Network, proof: &Proof, state: &LpState) -> FleetBound {
    let total = proof.total() / proof.most;
    let mut witness = Witness::new(format!(
        "the visits can be given dual values that add up to {} while no route collects more than 1, which needs {}",
        // Rounded up, so that it never reads as the whole number that it exceeds.
        (total * 1e3 - 1e-6).ceil() / 1e3,
        vehicles(proof.vehicles()),
    ));
    witness.prices = vec![0.0; problem.visits.len()];
    witness.neighbours = vec![Vec::new(); problem.visits.len()];
    witness.heeds_capacity = state.heeds_capacity;
    for ((node, dual), neighbours) in network.nodes.iter().zip(&proof.duals).zip(&state.neighbours)
    {
        witness.prices[node.visit] = dual / proof.most;
        witness.neighbours[node.visit] = network.visits(neighbours.iter().map(|&it| it as usize));
    }
    (witness.needed, witness.per_vehicle) = (Some(total), Some(1.0));
    bound("lp", proof.vehicles(), witness)
}
