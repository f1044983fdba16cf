//! How fast one annealing run cools, to be cold when it is due or when more would not help.

use syncroute_proto::v1::task::Work;

use super::Round;
use super::pace::Pace;

const SHORTEST_ROUND_SECONDS: f64 = 0.002;
const FEWEST_ITERATIONS: f64 = 1_000.0;
const GROWTH: f64 = 1.05;
const MOST_GROWTH: f64 = 4.0;
const HALF_REHEATED: f64 = 0.3;
const OVERHEAT: f64 = 0.5;

pub(super) struct Schedule {
    /// From 0, hot, to 1, cold.
    cooled: f64,
    /// The share of the job's budget that must be used when it is cold.
    due: f64,
    /// The iterations after which more would not help.
    enough: f64,
}

/// One round's part of a [`Schedule`].
pub(super) struct Slice {
    pub(super) from: f64,
    pub(super) to: f64,
    seconds: f64,
}

impl Schedule {
    /// `run` counts the job's long runs before this one. A small problem gets many: they grow longer,
    /// and every other one is only half reheated, so that it stays near the best plan.
    pub(super) fn new(visits: usize, due: f64, run: usize) -> Self {
        let growth = GROWTH.powf(run as f64).min(MOST_GROWTH);
        let enough = growth * ((visits as f64).powi(4) / 800.0).max(FEWEST_ITERATIONS);
        let cooled = if run > 1 && run.is_multiple_of(2) { HALF_REHEATED } else { 0.0 };
        Self { cooled, due, enough }
    }

    /// Starts hotter than a first run does, so as to forget the plan that it starts from.
    pub(super) fn overheated(self) -> Self {
        Self { cooled: self.cooled - OVERHEAT, ..self }
    }

    pub(super) fn is_cold(&self) -> bool {
        self.cooled >= 1.0 - 1e-9
    }

    /// `is_cut` says whether all lanes work on one plan.
    pub(super) fn next_slice(&mut self, pace: &Pace, is_cut: bool) -> Slice {
        let speed = pace.iterations_per_second * if is_cut { pace.lanes as f64 } else { 1.0 };
        let seconds_left =
            ((1.0 - self.cooled) * self.enough / speed).min(self.due * pace.total - pace.used);
        let seconds = pace.round.min(seconds_left.max(SHORTEST_ROUND_SECONDS));
        let from = self.cooled;
        self.cooled +=
            (1.0 - from) * if seconds < seconds_left { seconds / seconds_left } else { 1.0 };
        Slice { from, to: self.cooled, seconds }
    }
}

impl Slice {
    /// The tasks share the lanes' time. `parts` is `None` if the plan is whole.
    pub(super) fn round(&self, work: Vec<Work>, parts: Option<usize>, pace: &Pace) -> Round {
        let shape = parts
            .filter(|&parts| parts > 1)
            .map_or_else(String::new, |parts| format!(" in {parts} parts"));
        Round {
            seconds: self.seconds * pace.lanes as f64 / work.len() as f64,
            doing: format!("annealing{shape}, {:.0}% cooled", 100.0 * self.from.max(0.0)),
            work,
        }
    }
}
