//! Reduced-cost fixing: legs and start times that only dear routes use are in no better plan.

use super::{Duals, Pricer, query};
use crate::budget::Budget;
use crate::labelling::{Leg, NEVER, Query, Reach, Stairs};
use crate::partition::domain::Domain;

impl Pricer<'_> {
    /// Keeps what routes with a reduced cost of at most `gap` use.
    pub(in crate::partition) fn fix(
        &mut self,
        domain: &mut Domain,
        duals: &Duals,
        gap: f64,
        budget: &mut Budget,
    ) -> Option<()> {
        let mut spans = Some(vec![NEVER; self.layout.len()]);
        for kind in 0..self.layout.kinds.len() {
            if let Some(known) = &mut spans
                && !self.fix_kind(domain, duals, (kind, gap), known, budget)?
            {
                spans = None;
            }
        }
        let margin = self.layout.margin;
        for (stop, [open, close]) in spans.into_iter().flatten().enumerate() {
            domain.times.narrow(self.layout, stop, [open - margin, close + margin]);
        }
        self.forget_domain();
        Some(())
    }

    /// Widens `spans` to hold the starts that the kind needs. Returns whether it could find them.
    fn fix_kind(
        &mut self,
        domain: &mut Domain,
        duals: &Duals,
        (kind, gap): (usize, f64),
        spans: &mut [[f64; 2]],
        budget: &mut Budget,
    ) -> Option<bool> {
        let (layout, depot, own) = (self.layout, self.layout.len(), duals.of_kind(kind));
        self.prepare(domain, kind, &own, true, budget)?;
        let [Some(forward), Some(backward)] = &self.graphs[kind] else { return None };
        let (labelling, memory) = (&mut self.labelling, &mut self.memory);
        let query = Query { ceiling: gap, ..query(layout, duals, &own, kind) };
        if !labelling.exhaust(forward, Some(backward), memory, query, budget)? {
            return Some(false);
        }
        let heads = labelling.forward.stairs(&own.stops);
        let (query, reach) = (Query { odd: 0, ..query }, Reach::guided_by(&heads));
        if !labelling.backward.complete(backward, memory, query, reach, budget)? {
            return Some(false);
        }
        let tails = labelling.backward.stairs(&own.stops);
        let next = &mut domain.next[kind];
        next.clear();
        let mut keep_if_used =
            |(from, head): (usize, &Stairs), leg, (to, tail): (usize, &Stairs)| {
                let mut found = head.span(leg, tail, gap);
                next.set(from, to, found != NEVER);
                if found != NEVER && to != depot {
                    // Of the routes that make a stop, one takes no more than its part of the gap.
                    if layout.need(to) > 1 {
                        found = head.span(leg, tail, gap / layout.need(to) as f64);
                    }
                    spans[to] = [spans[to][0].min(found[0]), spans[to][1].max(found[1])];
                }
            };
        for stop in 0..depot {
            budget.spend(8 * depot)?;
            let (head, [first, last]) = ((stop, &heads[stop]), forward.ends(stop));
            forward.legs_from(stop).for_each(|(to, leg)| keep_if_used(head, leg, (to, &tails[to])));
            if let Some(end) = first {
                let leg = Leg { cost: end.cost - own.route, delay: 0.0 };
                keep_if_used((depot, &Stairs::free_from(end.time)), leg, (stop, &tails[stop]));
            }
            if let Some(end) = last {
                let leg = Leg { cost: end.cost, delay: 0.0 };
                keep_if_used(head, leg, (depot, &Stairs::free_from(-end.time)));
            }
        }
        Some(true)
    }
}
