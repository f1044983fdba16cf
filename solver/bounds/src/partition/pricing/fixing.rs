//! Reduced-cost fixing: legs and start times that only dear routes use are in no better plan.

use super::labels::Guide;
use super::stairs::NEVER;
use super::{Pricer, Prices, Round, Way};
use crate::budget::Budget;
use crate::partition::domain::Domain;
use crate::partition::set::{members, only};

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
        let mut spans = vec![NEVER; depot];
        for kind in 0..layout.kinds.len() {
            let round = Round { domain, prices, kind, is_exact: true, ceiling: gap };
            if !self.label_forward(round, budget)? {
                return Some(());
            }
            let heads = self.stairs(Way::Forward);
            let guide = Guide { rests: &heads, from: f64::NEG_INFINITY, ceiling: gap };
            if !self.label(round, Way::Backward, f64::INFINITY, guide, budget)? {
                return Some(());
            }
            let tails = self.stairs(Way::Backward);
            for (from, next) in domain.next[kind].iter_mut().enumerate() {
                budget.spend(8 * depot)?;
                for to in members(*next) {
                    let leg = self.graphs[0].legs_from(from)[to];
                    let span = |gap: f64| heads[from].span(leg, &tails[to], gap);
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
