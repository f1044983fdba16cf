//! Least times between visits, whatever the route serves in between.

use syncroute_model::{Problem, Rounding, Stop, Travel};

/// Shortest paths take cubic time: about a quarter of a second at this size.
const MOST_FOR_SHORTEST_PATHS: usize = 1_000;

pub(super) enum Detours {
    /// Serving another visit on the way never saves time.
    NeverPay,
    /// The least delay between every two visits, row by row.
    Known(Vec<f64>),
    /// They may pay, and the problem is too large to find out where.
    Unknown,
}

impl Detours {
    pub(super) fn find(problem: &Problem, stop: &Stop) -> Option<Self> {
        let count = problem.visits.len();
        if never_pay(problem) {
            return Some(Self::NeverPay);
        } else if count > MOST_FOR_SHORTEST_PATHS {
            return Some(Self::Unknown);
        }
        let row = |from| (0..count).map(move |to| direct_delay(problem, from, to));
        let mut delays: Vec<_> = (0..count).flat_map(row).collect();
        for via in 0..count {
            if stop.fired() {
                return None;
            }
            let onward = delays[via * count..][..count].to_vec();
            for row in delays.chunks_exact_mut(count) {
                let first = row[via];
                for (delay, second) in row.iter_mut().zip(&onward) {
                    // Unlike `min`, this compiles to one vector instruction.
                    *delay = if first + second < *delay { first + second } else { *delay };
                }
            }
        }
        Some(Self::Known(delays))
    }

    /// Appends the least delays from the start of visit `from` to the start of each of `visits`.
    pub(super) fn append_row(
        &self,
        problem: &Problem,
        from: usize,
        visits: &[usize],
        delays: &mut Vec<f64>,
    ) {
        let count = problem.visits.len();
        match self {
            Self::NeverPay => {
                delays.extend(visits.iter().map(|&to| direct_delay(problem, from, to)))
            }
            Self::Known(all) => delays.extend(visits.iter().map(|&to| all[from * count + to])),
            Self::Unknown => {
                let others = (0..count).filter(|&to| to != from);
                let nearest =
                    others.map(|to| direct_delay(problem, from, to)).fold(f64::MAX, f64::min);
                delays.extend(visits.iter().map(|_| nearest));
            }
        }
    }
}

/// From the start of one visit to the arrival at the next.
pub fn direct_delay(problem: &Problem, from: usize, to: usize) -> f64 {
    let (from, to) = (&problem.visits[from], &problem.visits[to]);
    from.duration + problem.time(from.location, to.location)
}

/// Rounding breaks the triangle inequality by less than most services take.
fn never_pay(problem: &Problem) -> bool {
    let most_saved = most_saved_by_rounding(problem.rounding);
    is_direct(problem) && problem.visits.iter().all(|visit| visit.duration >= most_saved)
}

/// Whether travel takes the shortest line, which is the same both ways.
pub(crate) fn is_direct(problem: &Problem) -> bool {
    matches!(problem.travel, Travel::Euclidean | Travel::GreatCircle { .. })
}

/// The most by which rounding makes two direct legs shorter than the one that joins their ends.
pub(crate) fn most_saved_by_rounding(rounding: Rounding) -> f64 {
    match rounding {
        Rounding::Exact => 0.0,
        Rounding::Dimacs => 0.25,
        Rounding::Nearest => 1.5,
        Rounding::Thousandths => 0.002,
        _ => f64::INFINITY,
    }
}
