//! Earliest start times: longest paths through the graph of route arcs and links.

use std::collections::VecDeque;

use crate::{Plan, Problem, tolerance};

pub(crate) struct Schedule {
    /// By visit; meaningless for unserved ones.
    pub(crate) starts: Vec<f64>,
    /// Positive cycles. Links on them are left out of `starts`.
    pub(crate) deadlocks: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Arc {
    to: usize,
    delay: f64,
    is_link: bool,
}

/// `plan` must name only known visits and vehicles, and no visit twice. No visit starts before
/// the time `stated` for it.
pub(crate) fn earliest_schedule(
    problem: &Problem,
    plan: &Plan,
    stated: &[Option<f64>],
) -> Schedule {
    let count = problem.visits.len();
    let mut served = vec![false; count];
    let mut releases = vec![0.0_f64; count];
    let mut arcs = vec![Vec::new(); count];
    for route in &plan.routes {
        let vehicle = &problem.vehicles[route.vehicle];
        let mut previous: Option<usize> = None;
        for &index in &route.visits {
            let visit = &problem.visits[index];
            served[index] = true;
            releases[index] =
                visit.window.open.max(stated.get(index).copied().flatten().unwrap_or(0.0));
            if let Some(previous) = previous {
                let before = &problem.visits[previous];
                let delay = before.duration + problem.time(before.location, visit.location);
                arcs[previous].push(Arc { to: index, delay, is_link: false });
            } else {
                let arrival = vehicle.shift.open + problem.time(vehicle.start, visit.location);
                releases[index] = arrival.max(releases[index]);
            }
            previous = Some(index);
        }
    }
    let mut link = |from: usize, to: usize, delay: f64| {
        if served[from] && served[to] && delay.is_finite() {
            arcs[from].push(Arc { to, delay, is_link: true });
        }
    };
    for pair in problem.together.iter().flat_map(|group| group.windows(2)) {
        link(pair[0], pair[1], 0.0);
        link(pair[1], pair[0], 0.0);
    }
    for gap in &problem.gaps {
        link(gap.first, gap.then, gap.min);
        link(gap.then, gap.first, -gap.max);
    }

    let mut deadlocks = Vec::new();
    loop {
        match longest_paths(plan, &releases, &arcs) {
            Ok(starts) => return Schedule { starts, deadlocks },
            Err(cycle) => {
                // Routes have no cycles, so each pass takes out at least one link.
                for &visit in &cycle {
                    arcs[visit].retain(|arc| !(arc.is_link && cycle.contains(&arc.to)));
                }
                deadlocks.push(cycle);
            }
        }
    }
}

/// Bellman–Ford with a queue; fails with a positive cycle.
fn longest_paths(plan: &Plan, releases: &[f64], arcs: &[Vec<Arc>]) -> Result<Vec<f64>, Vec<usize>> {
    let mut starts = releases.to_vec();
    let mut causes = vec![None; starts.len()];
    let mut queue: VecDeque<usize> = plan.served().collect();
    let mut queued = vec![true; starts.len()];
    let mut delays = 0;
    while let Some(from) = queue.pop_front() {
        queued[from] = false;
        for arc in &arcs[from] {
            let start = starts[from] + arc.delay;
            // Rounding must not make a cycle of length zero look positive.
            let noise = if arc.is_link { tolerance(start) / 4.0 } else { 0.0 };
            if start <= starts[arc.to] + noise {
                continue;
            }
            starts[arc.to] = start;
            causes[arc.to] = Some(from);
            if !std::mem::replace(&mut queued[arc.to], true) {
                queue.push_back(arc.to);
            }
            delays += 1;
            if delays % starts.len() == 0
                && let Some(cycle) = find_cycle(&causes)
            {
                return Err(cycle);
            }
        }
    }
    Ok(starts)
}

/// A cycle among the causes of delay, in the order in which its visits hold each other up.
fn find_cycle(causes: &[Option<usize>]) -> Option<Vec<usize>> {
    let mut reached_from = vec![None; causes.len()];
    for origin in 0..causes.len() {
        let mut cursor = Some(origin);
        while let Some(visit) = cursor.filter(|&visit| reached_from[visit].is_none()) {
            reached_from[visit] = Some(origin);
            cursor = causes[visit];
        }
        if let Some(entry) = cursor.filter(|&visit| reached_from[visit] == Some(origin)) {
            let mut cycle: Vec<_> = std::iter::successors(Some(entry), |&visit| {
                causes[visit].filter(|&cause| cause != entry)
            })
            .collect();
            cycle.reverse();
            return Some(cycle);
        }
    }
    None
}
