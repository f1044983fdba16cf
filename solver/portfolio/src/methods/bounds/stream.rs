//! The tasks of one dear method, most promising first.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::{BoundMethod, BoundOutcome, BoundTask};

/// A task may take as long as its method has had so far, but at least this times its weight.
const FIRST_SLICE: f64 = 0.25;

pub(super) struct Stream {
    pub(super) method: BoundMethod,
    /// Its share of the time.
    weight: f64,
    /// How many intervals or subsets go in the first task, and in each later one.
    batches: [u32; 2],
    /// Slot seconds, in tasks that have ended.
    pub(super) spent: f64,
    /// How many items there are; only a worker can tell.
    total: Option<u32>,
    /// The first item not yet handed out.
    next: u32,
    /// The ends of the ranges that were cut short, by their starts.
    unfinished: BTreeMap<u32, u32>,
    running: u32,
    state: Option<Vec<u8>>,
}

impl Stream {
    /// In the order in which they start.
    pub(super) fn all() -> Vec<Self> {
        let stream = |(method, weight, batches)| Self {
            method,
            weight,
            batches,
            spent: 0.0,
            total: None,
            next: 0,
            unfinished: BTreeMap::new(),
            running: 0,
            state: None,
        };
        [
            (BoundMethod::Subsets, 3.0, [10, 1]),
            (BoundMethod::Lp, 8.0, [1, 1]),
            (BoundMethod::Erbppc, 1.0, [8, 64]),
            (BoundMethod::Erbpp, 1.0, [1_024, 4_096]),
            (BoundMethod::Shaving, 1.0, [1, 1]),
        ]
        .map(stream)
        .into()
    }

    pub(super) fn has_work(&self) -> bool {
        !self.unfinished.is_empty() || self.next < self.total.unwrap_or(1)
    }

    pub(super) fn is_done(&self) -> bool {
        !self.has_work() && self.running == 0
    }

    pub(super) fn has_begun(&self) -> bool {
        self.next > 0
    }

    /// The stream for which this is least goes next. Running tasks count as if they had ended.
    pub(super) fn turn(&self) -> f64 {
        (self.spent + f64::from(self.running) * self.slice()) / self.weight
    }

    /// Slices grow, so that work which cannot be resumed is finished in the end.
    pub(super) fn slice(&self) -> f64 {
        self.spent.max(FIRST_SLICE * self.weight)
    }

    /// It must have work.
    pub(super) fn start(&mut self) -> BoundTask {
        let (first, end) = self.unfinished.pop_first().unwrap_or_else(|| {
            let first = self.next;
            self.next = first.saturating_add(self.batches[usize::from(first > 0)]);
            (first, self.next)
        });
        self.running += 1;
        let state = self.state.take();
        BoundTask { method: self.method, items: first..end, state, ..BoundTask::default() }
    }

    pub(super) fn finish(&mut self, range: Range<u32>, outcome: BoundOutcome, seconds: f64) {
        self.running -= 1;
        self.spent += seconds;
        if outcome.is_cut_short {
            self.unfinished.insert(range.start, range.end);
            self.state = outcome.state;
        } else {
            self.total = Some(outcome.total);
        }
    }
}
