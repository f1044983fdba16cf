//! Earliest start times: longest paths through the graph of route arcs and links.

use crate::paths::{Arc, longest_paths};
use crate::{Plan, Problem};

pub(crate) struct Schedule {
    /// By visit; meaningless for unserved ones.
    pub(crate) starts: Vec<f64>,
    /// Positive cycles. Links on them are left out of `starts`.
    pub(crate) deadlocks: Vec<Vec<usize>>,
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
        match longest_paths(plan.served(), &releases, &arcs) {
            Ok(paths) => return Schedule { starts: paths.starts, deadlocks },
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
