//! Energetic reasoning with bin packing: a vehicle does an activity's work whole, so the work in
//! an interval must pack into as many bins as there are vehicles.

use std::ops::Range;

use syncroute_model::{Problem, Stop, Witness};

use super::conflicts::cannot_pack;
use super::sweep::{Peak, parts, peaks, work};
use super::{Activities, Activity};
use crate::budget::Budget;
use crate::network::Network;
use crate::packing::fewest_bins;
use crate::wording::{between, bound, vehicles};
use crate::{Goal, Sink};

/// Besides the peaks, intervals run between any two of this many times.
const GRID: usize = 24;
/// For the exhaustive search in the most promising interval; later ones get less.
const SEARCH_STEPS: u64 = 30_000_000;
const MOST_SEARCHED: usize = 256;

/// Tries the intervals numbered `range`, busiest first, and returns how many there are.
pub fn interval_packing_bound(
    problem: &Problem,
    range: Range<usize>,
    goal: Goal,
    stop: &Stop,
    sink: Sink,
) -> usize {
    pack_intervals(problem, false, range, goal, stop, sink)
}

/// The same, but visits that cannot share a vehicle cannot share a bin either.
pub fn interval_conflict_bound(
    problem: &Problem,
    range: Range<usize>,
    goal: Goal,
    stop: &Stop,
    sink: Sink,
) -> usize {
    pack_intervals(problem, true, range, goal, stop, sink)
}

fn pack_intervals(
    problem: &Problem,
    with_conflicts: bool,
    range: Range<usize>,
    mut goal: Goal,
    stop: &Stop,
    sink: Sink,
) -> usize {
    let mut budget = Budget::new(u64::MAX, stop);
    let Some(network) = Network::of(problem, stop) else { return 0 };
    let Some(views) = Activities::both_reductions(&network, &mut budget) else { return 0 };
    let mut intervals = ranked_intervals(&network, &views, &mut budget);
    if with_conflicts {
        intervals.truncate(MOST_SEARCHED);
    }
    for (rank, &(view, peak)) in intervals.iter().enumerate().take(range.end).skip(range.start) {
        // Each turn refutes one fleet, and with it every smaller one.
        while !goal.is_met() && goal.known < network.len() && !stop.fired() {
            let sizes = parts(&views[view].with_fleet(goal.known), peak.interval);
            let mut search = Budget::new(SEARCH_STEPS / (rank as u64 + 1), stop);
            let by_size = fewest_bins(&mut sizes.clone(), peak.length()) > goal.known;
            if !(by_size
                || with_conflicts
                    && cannot_pack(&network, &sizes, peak.length(), goal.known, &mut search))
            {
                break;
            }
            let mut witness = Witness::new(format!(
                "{} the work cannot be shared out among {}{}",
                between(peak.interval),
                vehicles(goal.known),
                if by_size { "" } else { ", as some visits cannot share one" },
            ));
            if by_size {
                witness.visits = views[view].trapped_visits(peak.interval);
            }
            witness.interval = Some(peak.interval);
            (witness.needed, witness.per_vehicle) = (Some(sizes.iter().sum()), Some(peak.length()));
            goal.known += 1;
            sink(bound(if with_conflicts { "erbppc" } else { "erbpp" }, goal.known, witness));
        }
    }
    intervals.len()
}

/// Pairs of a view and an interval. They depend on the problem alone, so ranks mean the same on
/// every worker.
fn ranked_intervals(
    network: &Network,
    views: &[Activities],
    budget: &mut Budget,
) -> Vec<(usize, Peak)> {
    let mut ranked = Vec::new();
    for (index, view) in views.iter().enumerate() {
        ranked.extend(peaks(&view.of_visits, budget).into_iter().map(|peak| (index, peak)));
        ranked.extend(grid(&view.of_visits).into_iter().map(|peak| (index, peak)));
    }
    ranked.sort_by(|a, b| b.1.by_load(&a.1));
    // The whole day comes first. It always exists, so conflicts count even with no windows.
    let [open, close] = network.horizon;
    ranked.insert(0, (0, Peak { interval: [open, close.max(open + 1.0)], load: 0.0 }));
    ranked
}

fn grid(activities: &[Activity]) -> Vec<Peak> {
    let ends = activities.iter().flat_map(|it| [it.earliest, it.latest + it.length]);
    let mut times: Vec<_> = ends.filter(|time| time.is_finite()).collect();
    times.sort_unstable_by(f64::total_cmp);
    times.dedup();
    let times: Vec<_> = times.iter().copied().step_by(times.len() / GRID + 1).collect();
    let mut peaks = Vec::new();
    for (index, &from) in times.iter().enumerate() {
        for &to in &times[index + 1..] {
            peaks.push(Peak {
                interval: [from, to],
                load: work(activities, [from, to]) / (to - from),
            });
        }
    }
    peaks
}
