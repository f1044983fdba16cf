//! Splits a node in two, by trying the most promising splits on the master (strong branching).

mod counts;
mod times;

use std::collections::BTreeMap;

use super::column::Column;
use super::domain::Domain;
use super::layout::Layout;
use super::master::Master;
use super::rows::{Limit, Row, Tally};
use crate::budget::Budget;

/// How many splits of each sort are tried, and for how many pivots.
const TRIED: usize = 8;
const TRIAL_PIVOTS: usize = 20;
/// A clash of times that is this deep is worth more than its trial shows, so no other sort is tried.
const DEEP_CLASH: f64 = 0.1;

/// One side of a split.
#[derive(Clone, Copy, Debug)]
pub(super) enum Decision {
    Count(Limit),
    /// The stop starts within these times.
    Start(usize, [f64; 2]),
}

impl Decision {
    /// Columns that the domain no longer allows are left for the caller to ban.
    pub(super) fn apply(self, layout: &Layout, domain: &mut Domain, master: &mut Master) {
        match self {
            Self::Count(limit) if limit.most == 0.0 => domain.forbid(layout, limit.tally),
            Self::Count(limit) => master.add_row(Row::Limit(limit)),
            Self::Start(stop, window) => _ = domain.times.narrow(layout, stop, window),
        }
    }

    /// The same for the master alone, bans included.
    fn try_on(self, layout: &Layout, domain: &Domain, master: &mut Master) {
        match self {
            Self::Count(limit) if limit.most == 0.0 => {
                master.retain(|column| limit.tally.count(column, layout.len()) == 0);
            }
            Self::Count(limit) => master.add_row(Row::Limit(limit)),
            Self::Start(stop, window) => {
                let mut times = domain.times.clone();
                let changed = times.narrow(layout, stop, window);
                let is_touched = |column: &Column| changed.iter().any(|&stop| column.has(stop));
                master.retain(|column| !is_touched(column) || times.allow(layout, column));
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Count(Tally),
    Start(usize),
}

/// Every plan of the node is on one of its sides.
struct Split {
    subject: Subject,
    sides: [Decision; 2],
    /// How much of the master's solution the milder side cuts off.
    depth: f64,
}

/// Remembers how well splits did when they were tried.
#[derive(Default)]
pub(super) struct Brancher {
    /// The sum of a subject's scores, and their number.
    scores: BTreeMap<Subject, (f64, f64)>,
}

impl Brancher {
    /// The sides of the best split, the more hopeful last. There are none if the master's solution
    /// is a plan but for rounding errors. A side that raises the master by `gap` is closed.
    pub(super) fn split(
        &mut self,
        layout: &Layout,
        domain: &Domain,
        master: &Master,
        gap: f64,
        budget: &mut Budget,
    ) -> Option<Vec<Decision>> {
        let splits = self.candidates(layout, domain, master);
        let value = master.simplex.objective();
        let least_gain = 1e-4 * layout.cost_unit;
        let gap = gap.max(least_gain);
        let (mut best, mut best_score) = (Vec::new(), -1.0);
        for Split { subject, mut sides, .. } in splits {
            let mut gains = [0.0; 2];
            for (side, gain) in sides.iter().zip(&mut gains) {
                let mut trial = master.clone();
                side.try_on(layout, domain, &mut trial);
                let raised = trial.simplex.estimate(TRIAL_PIVOTS, value + gap, budget)?;
                *gain = (raised - value).max(least_gain).min(gap);
            }
            let score = (gains[0] * gains[1]).sqrt();
            let record = self.scores.entry(subject).or_default();
            *record = (record.0 + score, record.1 + 1.0);
            if score > best_score {
                if gains[0] < gains[1] {
                    sides.reverse();
                }
                (best, best_score) = (sides.to_vec(), score);
            }
        }
        Some(best)
    }

    fn candidates(&self, layout: &Layout, domain: &Domain, master: &Master) -> Vec<Split> {
        let shares = master.shares();
        let mut splits = self.shortlist(times::clashes(layout, &domain.times, &shares));
        if splits.iter().any(|split| split.depth > DEEP_CLASH) {
            return splits;
        }
        splits.extend(self.shortlist(counts::of_vehicles(layout, &shares)));
        if layout.has_leg_costs || splits.is_empty() {
            splits.extend(self.shortlist(counts::of_legs(layout, &shares)));
        }
        if splits.is_empty() {
            splits.extend(times::longest_wait(layout, &domain.times, &shares));
        }
        splits
    }

    /// Those that did best before, and those that cut deepest.
    fn shortlist(&self, mut splits: Vec<Split>) -> Vec<Split> {
        let promise = |split: &Split| {
            self.scores
                .get(&split.subject)
                .map_or(0.0, |(sum, tries)| split.depth.sqrt() * sum / tries)
        };
        splits.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        let known = splits.iter().take(TRIED / 2).filter(|split| promise(split) > 0.0).count();
        splits[known..].sort_by(|a, b| b.depth.total_cmp(&a.depth));
        splits.truncate(TRIED);
        splits
    }
}
