//! How fast one run cools: to be cold when it is due, or when it has had its slot time.

use serde::{Deserialize, Serialize};

/// A rest that is less than this share of a task is not worth one.
const LEAST_OF_A_TASK: f64 = 0.1;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Schedule {
    /// How far it has cooled at the start. Below 0 it is hotter than usual, to forget its plan.
    pub(super) from: f64,
    pub(super) began: f64,
    pub(super) due: f64,
    /// Slot seconds.
    pub(super) allotted: f64,
    pub(super) spent: f64,
}

/// One task's stretch of a [`Schedule`].
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub(super) cooling: [f64; 2],
    pub(super) seconds: f64,
    pub(super) stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// It may stray far from feasible plans.
    Exploring,
    /// Penalties bring it back to them.
    Repairing,
    /// If they have not, ejection does.
    Ejecting,
}

impl Schedule {
    pub(super) fn cooled(&self, now: f64) -> f64 {
        let progress =
            ((now - self.began) / (self.due - self.began)).max(self.spent / self.allotted);
        self.from + (1.0 - self.from) * progress.min(1.0)
    }

    /// How long it takes on so many slots.
    pub(super) fn seconds(&self, slots: usize) -> f64 {
        (self.due - self.began).min(self.allotted / slots as f64)
    }

    /// At most so many seconds, on one of so many slots, within one stage. The later stages begin
    /// at `turns`. `None` once the run is cold.
    pub(super) fn slice(
        &self,
        now: f64,
        seconds: f64,
        slots: usize,
        turns: [f64; 2],
    ) -> Option<Slice> {
        let (from, speed) = (self.cooled(now), (1.0 - self.from) / self.seconds(slots));
        let least = LEAST_OF_A_TASK * (speed * seconds).min(1.0 - turns[1]);
        let stages =
            [(Stage::Exploring, turns[0]), (Stage::Repairing, turns[1]), (Stage::Ejecting, 1.0)];
        let (stage, end) = stages.into_iter().find(|&(_, end)| from + least < end)?;
        let to = (from + speed * seconds).min(end);
        Some(Slice { cooling: [from, to], seconds: (to - from) / speed, stage })
    }
}
