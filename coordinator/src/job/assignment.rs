//! A piece of work, and what has become of the workers that ran it.
//!
//! A task that kills its worker does so at about the same point each time, whereas pre-emption
//! strikes at any point. That tells them apart.

use std::time::{Duration, Instant};

use crate::strategy::Draft;

/// After this many lost workers a task is a suspect: it waits before each lease, so that workers
/// that died together are known to be dead, and shares no worker with another suspect.
const LOSSES_OF_A_SUSPECT: u32 = 2;
const WAIT_PER_LOSS: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(4);
pub(super) const MOST_LOSSES_ALIKE: u32 = 6;
/// Two ages are alike if the greater is within twice the lesser and this.
const AGE_SLACK: Duration = Duration::from_secs(1);

/// Work that is leased, or is waiting to be leased again.
pub(super) struct Assignment {
    /// The index of the method that it is for.
    pub(super) method: usize,
    pub(super) draft: Draft,
    pub(super) attempt: u32,
    pub(super) failures: u32,
    pub(super) not_before: Option<Instant>,
    losses: u32,
    streak: Option<Streak>,
}

/// Losses in a row at like ages, with no better plan between them.
#[derive(Clone, Copy)]
struct Streak {
    losses: u32,
    youngest: Duration,
    oldest: Duration,
    improvements: usize,
}

impl Assignment {
    pub(super) fn new(method: usize, draft: Draft) -> Self {
        Self { method, draft, attempt: 0, failures: 0, not_before: None, losses: 0, streak: None }
    }

    pub(super) fn is_suspect(&self) -> bool {
        self.losses >= LOSSES_OF_A_SUSPECT
    }

    /// Notes that a worker was lost `age` into this work. Returns whether the work is to blame.
    pub(super) fn note_loss(&mut self, age: Duration, improvements: usize, now: Instant) -> bool {
        self.losses = self.losses.saturating_add(1);
        if self.is_suspect() {
            self.not_before = Some(now + LONGEST_WAIT.min(WAIT_PER_LOSS * (self.losses - 1)));
        }
        let longer = |streak: Streak| Streak {
            losses: streak.losses + 1,
            youngest: streak.youngest.min(age),
            oldest: streak.oldest.max(age),
            ..streak
        };
        let holds = |streak: &Streak| {
            streak.improvements == improvements && streak.oldest <= 2 * streak.youngest + AGE_SLACK
        };
        let fresh = Streak { losses: 1, youngest: age, oldest: age, improvements };
        let streak = self.streak.map(longer).filter(holds).unwrap_or(fresh);
        self.streak = Some(streak);
        streak.losses >= MOST_LOSSES_ALIKE
    }
}
