//! Shaving (Carlier and Pinson): suppose something about a window or an arc, and rule it out if
//! propagation ends in a contradiction. What is deduced holds only for the fleet supposed.

mod propagate;

use syncroute_model::{Problem, Stop, Window, Witness};

use crate::budget::Budget;
use crate::network::Network;
use crate::preprocess::drift;
use crate::wording::{bound, vehicles};
use crate::{Goal, Sink};
use propagate::{Halt, Propagator};

/// A probe takes quadratic time, and there are several for each visit.
const MOST_NODES: usize = 400;
/// About a second for each fleet.
const STEPS: u64 = 600_000_000;
/// Windows are shaved to this part of the day.
const RESOLUTION: f64 = 1.0 / 512.0;

/// Refutes one fleet after another, from the known bound up.
pub fn shaving_bound(problem: &Problem, mut goal: Goal, stop: &Stop, sink: Sink) {
    let Some(network) = small_network(problem, stop) else { return };
    while !goal.is_met() && goal.known < network.len() {
        if shave(&mut network.clone(), goal.known, true, stop) != Err(Halt::Refuted) {
            return;
        }
        let sentence = format!(
            "with {}, ruling out the starts and the orders of visits that leave too little time for the work leaves no plan",
            vehicles(goal.known)
        );
        goal.known += 1;
        sink(bound("shaving", goal.known, Witness::new(sentence)));
    }
}

/// Windows, by visit, that every complete plan with at most `fleet` vehicles keeps to; `None` when
/// it is proved that there is no such plan.
pub fn tightened_windows(problem: &Problem, fleet: usize, stop: &Stop) -> Option<Vec<Window>> {
    let widened = |open: f64, close: f64| {
        Window::new(open - drift(problem, open), close + drift(problem, close))
    };
    let stated = problem.visits.iter().map(|it| widened(it.window.open, it.latest_start()));
    let mut windows: Vec<_> = stated.collect();
    if let Some(mut network) = small_network(problem, stop) {
        let fleet = fleet.min(network.len());
        (shave(&mut network, fleet, false, stop) != Err(Halt::Refuted)).then_some(())?;
        network.nodes.iter().for_each(|it| windows[it.visit] = widened(it.earliest, it.latest));
    }
    Some(windows)
}

fn small_network(problem: &Problem, stop: &Stop) -> Option<Network> {
    (problem.visits.len() <= MOST_NODES).then(|| Network::of(problem, stop))?
}

fn shave(
    network: &mut Network,
    fleet: usize,
    drops_dominated: bool,
    stop: &Stop,
) -> Result<(), Halt> {
    let resolution = ((network.horizon[1] - network.horizon[0]) * RESOLUTION).max(1e-3);
    let budget = Budget::new(STEPS, stop);
    let mut propagator = Propagator { fleet, drops_dominated, resolution, budget };
    propagator.propagate(network)?;
    loop {
        let mut has_changed = false;
        for node in 0..network.len() {
            has_changed |= shave_window(&mut propagator, network, node)?;
        }
        for node in 0..network.len() {
            has_changed |= shave_arc(&mut propagator, network, node)?;
        }
        if !has_changed {
            return Ok(());
        }
    }
}

/// Tries two cases that cover every plan. If one is refuted, adopts the other and says so.
fn decide(
    propagator: &mut Propagator,
    network: &mut Network,
    suppose: impl Fn(&mut Network, bool),
) -> Result<bool, Halt> {
    for case in [true, false] {
        let mut trial = network.clone();
        suppose(&mut trial, case);
        match propagator.propagate(&mut trial) {
            Err(Halt::Refuted) => {
                suppose(network, !case);
                return propagator.propagate(network).map(|()| true);
            }
            other => other?,
        }
    }
    Ok(false)
}

/// Halves the window for as long as one half is refuted.
fn shave_window(
    propagator: &mut Propagator,
    network: &mut Network,
    node: usize,
) -> Result<bool, Halt> {
    let mut has_changed = false;
    loop {
        let width = network.nodes[node].latest - network.nodes[node].earliest;
        let middle = network.nodes[node].earliest + width / 2.0;
        let halve = |network: &mut Network, is_late: bool| {
            let node = &mut network.nodes[node];
            *(if is_late { &mut node.earliest } else { &mut node.latest }) = middle;
        };
        if !width.is_finite()
            || width <= propagator.resolution
            || !decide(propagator, network, halve)?
        {
            return Ok(has_changed);
        }
        has_changed = true;
    }
}

/// Probes the shortest arc out of `from`, on which its work rests, and the longest.
fn shave_arc(
    propagator: &mut Propagator,
    network: &mut Network,
    from: usize,
) -> Result<bool, Halt> {
    let mut targets: Vec<_> = network.next.members(from).collect();
    targets.sort_by(|&a, &b| {
        network.delay_with_wait(from, a).total_cmp(&network.delay_with_wait(from, b))
    });
    let mut has_changed = false;
    for &to in targets.first().into_iter().chain(targets.last()) {
        if network.next.get(from, to) && !network.is_forced(from, to) {
            let fix = |network: &mut Network, is_used: bool| {
                if is_used { network.force(from, to) } else { network.forbid(from, to) }
            };
            has_changed |= decide(propagator, network, fix)?;
        }
    }
    Ok(has_changed)
}
