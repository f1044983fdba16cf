//! Which subsets to solve, and in which order.

use syncroute_model::Stop;

use crate::budget::Budget;
use crate::energy::{Activities, Activity, work};
use crate::network::Network;

const SIZES: [usize; 12] = [6, 10, 14, 19, 25, 32, 42, 56, 75, 100, 130, 170];
const SUBSETS_PER_SIZE: usize = 2;
const MOST_STARTS: usize = 64;

#[derive(Clone)]
pub(super) struct Subset {
    pub(super) members: Vec<usize>,
    /// The interval that traps them, if one does.
    pub(super) interval: Option<[f64; 2]>,
}

/// For each size, the busiest intervals that trap that many visits.
/// They depend on the problem alone, so ranks mean the same on every worker.
pub(super) fn ranked_subsets(network: &Network, stop: &Stop) -> Vec<Subset> {
    let Some([view, _]) = Activities::both_reductions(network, &mut Budget::new(u64::MAX, stop))
    else {
        return Vec::new();
    };
    let activities = &view.of_visits;
    let mut by_latest: Vec<_> =
        (0..network.len()).filter(|&node| activities[node].latest.is_finite()).collect();
    by_latest.sort_by(|&a, &b| activities[a].latest.total_cmp(&activities[b].latest));
    let mut starts: Vec<_> = activities.iter().map(|activity| activity.earliest).collect();
    starts.sort_unstable_by(f64::total_cmp);
    starts.dedup();

    let mut ranked: Vec<Subset> = Vec::new();
    for size in SIZES.into_iter().filter(|&size| size < network.len()) {
        let sampled = starts.iter().step_by(starts.len() / MOST_STARTS + 1);
        let mut found: Vec<_> =
            sampled.filter_map(|&from| trap(activities, &by_latest, from, size)).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let first = ranked.len();
        for (_, subset) in found {
            let shared = |other: &Subset| {
                other.members.iter().filter(|it| subset.members.contains(it)).count()
            };
            let is_different = |other: &Subset| 4 * shared(other) <= 3 * size;
            if ranked.len() < first + SUBSETS_PER_SIZE && ranked[first..].iter().all(is_different) {
                ranked.push(subset);
            }
        }
    }
    ranked
}

/// The first `size` visits that an interval from `from` traps as it grows, and its load then.
fn trap(
    activities: &[Activity],
    by_latest: &[usize],
    from: f64,
    size: usize,
) -> Option<(f64, Subset)> {
    let is_unfinished = |&node: &usize| activities[node].earliest + activities[node].length > from;
    let members: Vec<_> = by_latest.iter().copied().filter(is_unfinished).take(size).collect();
    let last = activities[*members.get(size - 1)?];
    let interval = [from, last.latest.max(from) + last.length];
    let trapped: Vec<_> = members.iter().map(|&node| activities[node]).collect();
    let load = work(&trapped, interval) / (interval[1] - from).max(f64::MIN_POSITIVE);
    Some((load, Subset { members, interval: Some(interval) }))
}
