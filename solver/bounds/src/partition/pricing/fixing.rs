//! Reduced-cost fixing: legs and start times that only dear routes use are in no better plan.

use super::labels::Label;
use super::{Pricer, Prices, Way};
use crate::budget::Budget;
use crate::partition::domain::Domain;
use crate::partition::layout::Leg;
use crate::partition::set::{members, only};

const NEVER: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// Costs and times of labels: each dearer and earlier than the one before.
type Stairs = Vec<(f64, f64)>;

fn stairs(front: &[Label]) -> Stairs {
    let mut stairs = Stairs::new();
    for label in front {
        if stairs.last().is_none_or(|last| label.time < last.1) {
            stairs.push((label.cost, label.time));
        }
    }
    stairs
}

impl Pricer<'_> {
    /// Keeps what routes with a reduced cost of at most `gap` use.
    pub(in crate::partition) fn fix(
        &mut self,
        domain: &mut Domain,
        prices: &Prices,
        gap: f64,
        budget: &mut Budget,
    ) -> Option<()> {
        let (layout, depot) = (self.layout, self.layout.len());
        self.graphs[1].set_times(layout, &domain.times);
        let mut spans = vec![NEVER; depot];
        for kind in 0..layout.kinds.len() {
            for way in [Way::Forward, Way::Backward] {
                if !self.label(domain, prices, (kind, way), true, budget)? {
                    return Some(());
                }
            }
            let [heads, tails] = [0, 1].map(|way| {
                let at_depot = vec![(0.0, self.graphs[way].shift[0])];
                let at_stops = self.labels[way].fronts.iter().map(|front| stairs(front));
                at_stops.chain([at_depot]).collect::<Vec<_>>()
            });
            for (from, next) in domain.next[kind].iter_mut().enumerate() {
                budget.spend(depot * heads[from].len())?;
                for to in members(*next) {
                    let leg = self.graphs[0].legs_from(from)[to];
                    let span = |gap: f64| span(&heads[from], leg, &tails[to], gap);
                    let mut found = span(gap);
                    if found == NEVER {
                        *next &= !only(to);
                    } else if to != depot {
                        // Of the routes that make a stop, one takes no more than its part of the gap.
                        if layout.need(to) > 1 {
                            found = span(gap / layout.need(to) as f64);
                        }
                        spans[to] = [spans[to][0].min(found[0]), spans[to][1].max(found[1])];
                    }
                }
            }
        }
        for (stop, [open, close]) in spans.into_iter().enumerate() {
            domain.times.narrow(layout, stop, [open - layout.margin, close + layout.margin]);
        }
        self.set_times(&domain.times);
        Some(())
    }
}

/// The first arrival and the last start at the end of `leg`, over the heads and tails that it joins
/// in time and within `gap`. The tails' times are negated.
fn span(heads: &Stairs, leg: Leg, tails: &Stairs, gap: f64) -> [f64; 2] {
    let (mut span, mut affordable) = (NEVER, tails.len());
    for &(cost, time) in heads {
        while affordable > 0 && cost + leg.cost + tails[affordable - 1].0 > gap {
            affordable -= 1;
        }
        let Some(tail) = tails[..affordable].last() else { break };
        let (arrival, deadline) = (time + leg.delay, -tail.1);
        if arrival <= deadline {
            span = [arrival, span[1].max(deadline)];
        }
    }
    span
}
