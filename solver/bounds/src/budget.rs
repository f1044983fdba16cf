//! Limits by work rather than by the clock, so that results repeat.

use syncroute_model::Stop;

/// Well under a millisecond of work.
const STEPS_PER_LOOK: u64 = 20_000;

/// A number of steps, each a few nanoseconds of work, that also runs out when `stop` fires.
pub(crate) struct Budget<'a> {
    pub(crate) stop: &'a Stop,
    spent: u64,
    limit: u64,
    next_look: u64,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(limit: u64, stop: &'a Stop) -> Self {
        Self { stop, spent: 0, limit, next_look: 0 }
    }

    /// `None` once the budget has run out.
    #[inline]
    #[must_use]
    pub(crate) fn spend(&mut self, steps: usize) -> Option<()> {
        self.spent += steps as u64;
        if self.spent >= self.next_look {
            self.next_look = self.spent + STEPS_PER_LOOK;
            if self.stop.fired() {
                self.limit = 0;
            }
        }
        (self.spent < self.limit).then_some(())
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }
}

/// Lets a dear kind of work take about a share of all the work.
pub(crate) struct Turn {
    share: f64,
    due: u64,
}

impl Turn {
    pub(crate) fn with_share(share: f64) -> Self {
        Self { share, due: 0 }
    }

    pub(crate) fn has_come(&self, budget: &Budget) -> bool {
        budget.spent >= self.due
    }

    pub(crate) fn take<T>(
        &mut self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Budget) -> T,
    ) -> T {
        let before = budget.spent;
        let done = work(budget);
        self.due = before + ((budget.spent - before) as f64 / self.share) as u64;
        done
    }
}
