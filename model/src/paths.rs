//! Longest paths through a graph of "at least so long after" rules.

use std::collections::VecDeque;

use crate::tolerance;

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) to: usize,
    pub(crate) delay: f64,
    pub(crate) is_link: bool,
}

pub(crate) struct Paths {
    pub(crate) starts: Vec<f64>,
    /// What holds each node back beyond its release.
    pub(crate) causes: Vec<Option<usize>>,
}

/// Bellman–Ford with a queue that starts as `order`, which must hold every end of an arc.
/// Fails with a positive cycle.
pub(crate) fn longest_paths(
    order: impl Iterator<Item = usize>,
    releases: &[f64],
    arcs: &[Vec<Arc>],
) -> Result<Paths, Vec<usize>> {
    let mut starts = releases.to_vec();
    let mut causes = vec![None; starts.len()];
    let mut queue: VecDeque<usize> = order.collect();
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
    Ok(Paths { starts, causes })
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
