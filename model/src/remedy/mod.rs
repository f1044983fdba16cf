//! Small changes to a problem that would let in a visit that its plan leaves out.
//!
//! Each is estimated from the slack in the plan's routes, and kept only if the checker accepts the
//! routes that it touches under the changed problem. Each holds by itself, not with the others.

mod bundle;
mod change;
mod excerpt;
mod openings;
mod proposals;
mod trial;

pub use change::{Change, Remedy};

use crate::ties::Ties;
use crate::{Problem, Verdict};
use bundle::Bundle;
use openings::Openings;
use trial::Bench;

/// In all: the visits that get a remedy, the openings that are weighed, and the visits checked.
const MOST_BUNDLES: usize = 5_000;
const MOST_OPENINGS: usize = 1_000_000;
const MOST_CHECKED: usize = 100_000;
/// For one visit: the proposals that go to the checker.
const MOST_TRIED: usize = 6;

/// What is left of a day that has begun.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope<'a> {
    /// Nobody sets off before this.
    pub(crate) now: f64,
    /// The vehicles that take no more visits.
    pub(crate) closed: &'a [usize],
}

/// By visit: the least change that makes room in the plan's fleet, and then the vehicles to add.
/// Optional visits get none, and nor do any if the plan breaks a rule.
pub(crate) fn remedies(problem: &Problem, verdict: &Verdict, scope: Scope<'_>) -> Vec<Vec<Remedy>> {
    let mut found = vec![Vec::new(); problem.visits.len()];
    if verdict.is_complete() || !verdict.is_feasible() {
        return found;
    }
    let ties = Ties::new(problem);
    let openings = Openings::new(problem, verdict, &ties, scope);
    let mut bench = Bench::new(&openings);
    let (mut required, ranks) = (verdict.plan.unserved(found.len()), problem.priority_ranks());
    required.retain(|&visit| problem.visits[visit].prize.is_none());
    required.sort_by_key(|&visit| ranks[visit]);
    let (mut taken, mut weighed) = (vec![false; found.len()], 0);
    let bundles = required.iter().map(|&visit| ties.take_bundle(visit, &mut taken));
    for bundle in bundles.filter_map(|it| Bundle::new(&openings, it)).take(MOST_BUNDLES) {
        weighed += bundle.parties.len() * openings.count();
        let has_effort_left = weighed <= MOST_OPENINGS && bench.checked <= MOST_CHECKED;
        let (within, beyond) = bundle.proposals(&openings, has_effort_left);
        let mut best: Option<Remedy> = None;
        for proposal in within.iter().take(MOST_TRIED) {
            if best.as_ref().is_some_and(|best| best.size() <= proposal.size) {
                break;
            }
            let both = best.into_iter().chain(bench.verify(&bundle, proposal));
            best = both.min_by(|a, b| a.size().total_cmp(&b.size()));
        }
        let needs_more = best.as_ref().is_none_or(|best| !best.changes.is_empty());
        let mut beyond = beyond.iter().filter(|_| needs_more).take(MOST_TRIED);
        let more = beyond.find_map(|proposal| bench.verify(&bundle, proposal));
        let both = Vec::from_iter(best.into_iter().chain(more));
        bundle.visits().for_each(|visit| found[visit].clone_from(&both));
    }
    found
}
