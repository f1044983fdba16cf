//! A lower bound on balance, from the ways in which the durations can be shared out.

use syncroute_model::Problem;

use crate::grid::{EXACT_BELOW, Grid};

/// Every way to share out the durations is tried if there are few enough, and it takes few steps.
const MOST_SHARED: usize = 40;
const MOST_STEPS: usize = 300_000;

pub(crate) fn balance_bound(problem: &Problem) -> f64 {
    let mut durations: Vec<_> = problem.visits.iter().map(|visit| visit.duration).collect();
    durations.retain(|&duration| duration > 0.0);
    durations.sort_by(|a, b| b.total_cmp(a));
    let (total, fleet) = (durations.iter().sum::<f64>(), problem.fleet_size());
    if durations.is_empty() || fleet == 1 || problem.visits.iter().any(|it| it.prize.is_some()) {
        return 0.0;
    }
    // The checker's sums are exact only on whole numbers.
    let is_exact = total < EXACT_BELOW && durations.iter().all(|duration| duration.fract() == 0.0);
    let error = if is_exact { 0.0 } else { 4.0 * durations.len() as f64 * f64::EPSILON * total };
    let step = Grid::of(durations.iter().copied())
        .map(Grid::step)
        .filter(|step| total / step < EXACT_BELOW);
    if let Some(step) = step {
        durations.iter_mut().for_each(|duration| *duration = (*duration / step).round());
    }
    let mut spread = least_spread(&durations, fleet, step.is_some());
    if (fleet..=MOST_SHARED).contains(&durations.len()) {
        let mut sharing =
            Sharing { loads: vec![0.0; fleet], best: f64::INFINITY, bound: spread, steps: 0 };
        spread = sharing.share(&durations).map_or(spread, |()| sharing.best);
    }
    (spread * step.unwrap_or(1.0) - error).max(0.0)
}

/// The least that the heaviest workload can be, less the most that the lightest can.
/// `durations` is longest first.
fn least_spread(durations: &[f64], fleet: usize, is_whole: bool) -> f64 {
    let mut rest: f64 = durations.iter().sum();
    // Of one more visits than vehicles, two share a vehicle.
    let pair = durations.get(fleet).map_or(0.0, |duration| duration + durations[fleet - 1]);
    let heaviest = (rest / fleet as f64).max(durations[0]).max(pair);
    // The vehicles that have none of the longest visits share at most the rest.
    let mut lightest = rest / fleet as f64;
    for (duration, others) in durations.iter().zip((1..fleet).rev()) {
        rest -= duration;
        lightest = lightest.min(rest / others as f64);
    }
    if is_whole { heaviest.ceil() - lightest.floor() } else { heaviest - lightest }
}

/// Multiway number partitioning, by branch and bound.
struct Sharing {
    /// Lightest first.
    loads: Vec<f64>,
    best: f64,
    bound: f64,
    steps: usize,
}

impl Sharing {
    /// `None` when it runs out of steps.
    fn share(&mut self, durations: &[f64]) -> Option<()> {
        self.steps += 1;
        let fleet = self.loads.len();
        let heaviest = self.loads[fleet - 1];
        let Some((duration, rest)) = durations.split_first() else {
            self.best = self.best.min(heaviest - self.loads[0]);
            return Some(());
        };
        // What it takes to bring every vehicle within the best spread of the heaviest.
        let lacking: f64 =
            self.loads.iter().map(|load| (heaviest - self.best - load).max(0.0)).sum();
        if lacking >= durations.iter().sum() {
            return Some(());
        }
        let before = self.loads.clone();
        for vehicle in (0..fleet).filter(|&it| it == 0 || before[it] != before[it - 1]) {
            if self.best <= self.bound {
                break;
            } else if self.steps > MOST_STEPS {
                return None;
            }
            self.loads[vehicle] += duration;
            self.loads.sort_unstable_by(f64::total_cmp);
            self.share(rest)?;
            self.loads.copy_from_slice(&before);
        }
        Some(())
    }
}
