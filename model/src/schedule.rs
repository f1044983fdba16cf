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
    // Without links, one pass along each route is all that it takes.
    let has_links = problem.has_links();
    let mut arcs = vec![Vec::new(); if has_links { count } else { 0 }];
    for route in &plan.routes {
        let vehicle = &problem.vehicles[route.vehicle];
        let mut previous: Option<usize> = None;
        for &index in &route.visits {
            let visit = &problem.visits[index];
            served[index] = true;
            releases[index] =
                visit.window.open.max(stated.get(index).copied().flatten().unwrap_or(0.0));
            let travel = problem.leg_time(vehicle, previous, Some(index));
            if let Some(previous) = previous {
                let delay = problem.visits[previous].duration + travel;
                if has_links {
                    arcs[previous].push(Arc { to: index, delay, is_link: false });
                } else {
                    releases[index] = (releases[previous] + delay).max(releases[index]);
                }
            } else {
                releases[index] = (vehicle.shift.open + travel).max(releases[index]);
            }
            previous = Some(index);
        }
    }
    if !has_links {
        return Schedule { starts: releases, deadlocks: Vec::new() };
    }
    for (from, to, delay) in links(problem).filter(|&(from, to, _)| served[from] && served[to]) {
        arcs[from].push(Arc { to, delay, is_link: true });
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

/// The groups and gaps as `(from, to, delay)`: visit `to` starts at least `delay` after `from`.
pub(crate) fn links(problem: &Problem) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
    let pairs = problem.together.iter().flat_map(|group| group.windows(2));
    let together = pairs.flat_map(|pair| [(pair[0], pair[1], 0.0), (pair[1], pair[0], 0.0)]);
    let gaps = (problem.gaps.iter())
        .flat_map(|gap| [(gap.first, gap.then, gap.min), (gap.then, gap.first, -gap.max)]);
    together.chain(gaps).filter(|link| link.2.is_finite())
}
