//! Best insertion (algorithm 5.2), with priority for visits that have been hard to place.

use std::cmp::Reverse;

use super::Search;
use crate::recreate::{Inserter, Reach, try_stepping_stones};

/// On large problems each step compares only this many waiting visits, highest priority first.
const MOST_COMPARED: usize = 100;

impl Search<'_> {
    pub(super) fn best_insertion(&mut self) {
        if self.state.instance.needs_stepping_stones && self.random.chance(0.3) {
            let mut waiting = self.leaders(false);
            try_stepping_stones(&mut self.state, &mut waiting, &mut self.random);
        }
        for priority in &mut self.priorities {
            if self.random.chance(self.additions.fading_rate) {
                *priority /= 2;
            }
        }
        let mut waiting = self.leaders(false);
        self.random.shuffle(&mut waiting);
        waiting.sort_by_key(|&visit| Reverse(self.priorities[visit as usize]));
        while !waiting.is_empty() && !self.meter.is_stopped() {
            let at = self.next_to_insert(&waiting);
            let visit = waiting.remove(at);
            let mut insert = |inserter: &mut Inserter| {
                inserter.insert(
                    &mut self.state,
                    visit,
                    Reach::Everywhere,
                    f64::INFINITY,
                    &mut self.random,
                )
            };
            if !insert(&mut self.rebuilder) && !insert(&mut self.inserter) {
                self.priorities[visit as usize] += 1;
            }
        }
    }

    /// The cheapest to insert among those of the highest priority.
    fn next_to_insert(&mut self, waiting: &[u32]) -> usize {
        let top = self.priorities[waiting[0] as usize];
        let mut best = None;
        for (at, &visit) in waiting.iter().enumerate().take(MOST_COMPARED) {
            if self.priorities[visit as usize] < top {
                break;
            }
            if !self.random.chance(self.additions.overlook_rate)
                && let Some(quote) = self.inserter.quote(&self.state, visit, &mut self.random)
                && best.is_none_or(|(lowest, _)| quote < lowest)
            {
                best = Some((quote, at));
            }
        }
        best.map_or(0, |(_, at)| at)
    }
}
