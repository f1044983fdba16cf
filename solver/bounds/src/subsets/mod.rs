//! Subset decomposition: the visits trapped by an interval are a smaller problem, and whatever
//! fleet they need, the whole problem needs too.

mod branching;
mod greedy;
mod one_route;
mod trapped;

use std::ops::Range;

use syncroute_model::{FleetBound, Problem, Stop, Witness};

use crate::budget::Budget;
use crate::network::Network;
use crate::wording::{between, bound, names, vehicles};
use crate::{Goal, Sink};
use trapped::Subset;

/// A set of members is one `u128`.
const MOST_MEMBERS: usize = 128;
/// About half a second for each subset and fleet.
const STEPS: u64 = 150_000_000;
/// The whole of a small problem comes last, and gets much longer.
const STEPS_FOR_WHOLE: u64 = 40 * STEPS;

/// Solves the subsets numbered `range`, smallest and busiest first, and returns how many there are.
pub fn subset_bound(
    problem: &Problem,
    range: Range<usize>,
    mut goal: Goal,
    stop: &Stop,
    sink: Sink,
) -> usize {
    let Some(network) = Network::of(problem, stop) else { return 0 };
    let mut subsets = trapped::ranked_subsets(&network, stop);
    if network.len() <= MOST_MEMBERS {
        subsets.push(Subset { members: (0..network.len()).collect(), interval: None });
    }
    for subset in subsets.iter().take(range.end).skip(range.start) {
        let part = network.subset(&subset.members);
        let steps = if subset.interval.is_some() { STEPS } else { STEPS_FOR_WHOLE };
        while !goal.is_met()
            && is_refuted(&part, goal.known, &mut Budget::new(steps, stop)) == Some(true)
        {
            goal.known += 1;
            sink(proved(problem, &network, subset, goal.known));
        }
    }
    subsets.len()
}

/// Whether `fleet` routes cannot serve the network; `None` if that stays open.
fn is_refuted(network: &Network, fleet: usize, budget: &mut Budget) -> Option<bool> {
    if fleet >= network.len() || greedy::serves(network, fleet, budget)? {
        return Some(false);
    }
    let is_small = network.len() <= MOST_MEMBERS;
    let by_one_route =
        (fleet == 1 && is_small).then(|| one_route::exists(network, budget)).flatten();
    by_one_route.map(|exists| !exists).or_else(|| branching::is_refuted(network, fleet, budget))
}

fn proved(problem: &Problem, network: &Network, subset: &Subset, fleet: usize) -> FleetBound {
    let visits = network.visits(subset.members.iter().copied());
    let when = subset.interval.map(|it| format!(", which have work {},", between(it)));
    let mut witness = Witness::new(format!(
        "an exhaustive search shows that these {} visits{} need {}: {}",
        visits.len(),
        when.unwrap_or_default(),
        vehicles(fleet),
        names(problem, &visits),
    ));
    (witness.visits, witness.interval) = (visits, subset.interval);
    bound("subsets", fleet, witness)
}
