//! A piece of work, and what has become of the workers that ran it.
//!
//! A task that kills its worker does so at about the same point each time, whereas pre-emption
//! strikes at any point. That tells them apart.

use std::time::{Duration, Instant};

use syncroute_portfolio::Task;

/// After this many lost workers a task is a suspect: it waits before each lease, so that workers
/// that died together are known to be dead, and shares no worker with another suspect.
const LOSSES_OF_A_SUSPECT: u32 = 2;
const WAIT_PER_LOSS: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(4);
/// Work is to blame for so many losses in a row, at ages within such a ratio and `AGE_SLACK`.
/// The second is for workers of unequal speed. Random deaths meet either about once in 100,000.
const DAMNING: [(usize, f64); 2] = [(6, 1.25), (12, 2.5)];
const AGE_SLACK: Duration = Duration::from_secs(1);

/// Work that is leased, or is waiting to be leased again.
pub(super) struct Assignment {
    pub(super) task: Task,
    pub(super) attempt: u32,
    pub(super) failures: u32,
    pub(super) not_before: Option<Instant>,
    losses: u32,
    /// Its age at each loss since the job's history reached `improvements`.
    ages: Vec<Duration>,
    improvements: usize,
}

impl Assignment {
    pub(super) fn new(task: Task) -> Self {
        Self {
            task,
            attempt: 0,
            failures: 0,
            not_before: None,
            losses: 0,
            ages: Vec::new(),
            improvements: 0,
        }
    }

    pub(super) fn is_suspect(&self) -> bool {
        self.losses >= LOSSES_OF_A_SUSPECT
    }

    /// Notes that a worker was lost `age` into this work. If the work is to blame, returns for
    /// how many workers.
    pub(super) fn note_loss(
        &mut self,
        age: Duration,
        improvements: usize,
        now: Instant,
    ) -> Option<usize> {
        self.losses = self.losses.saturating_add(1);
        if self.is_suspect() {
            self.not_before = Some(now + LONGEST_WAIT.min(WAIT_PER_LOSS * (self.losses - 1)));
        }
        if std::mem::replace(&mut self.improvements, improvements) != improvements {
            self.ages.clear();
        }
        self.ages.push(age);
        DAMNING.into_iter().find_map(|(count, ratio)| {
            let latest = &self.ages[self.ages.len().checked_sub(count)?..];
            let (youngest, oldest) = (latest.iter().min()?, latest.iter().max()?);
            (*oldest <= youngest.mul_f64(ratio) + AGE_SLACK).then_some(count)
        })
    }
}
