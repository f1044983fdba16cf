//! A proximal step on the master, by coordinate ascent on the weights of its routes.

use rand::seq::SliceRandom;

use super::{Candidate, Master};
use crate::budget::Budget;

/// Passes of coordinate ascent in a step. Between full passes, hopeless routes are skipped.
const PASSES: usize = 32;
const PASSES_PER_FULL_PASS: usize = 8;
/// The reduced cost of a hopeless route, as a share of its cost.
const HOPELESS: f64 = 0.01;

impl Master {
    /// Moves the dual values by `rate` for each unit by which a row is under- or over-covered.
    /// Returns a cautious estimate of the master's value.
    pub(in crate::columns) fn step(&mut self, rate: f64, budget: &mut Budget) -> Option<f64> {
        // The values before they are cut off at 0.
        let mut raw: Vec<_> = self.duals.iter().map(|dual| dual + rate).collect();
        let cuts = self.cuts.all.iter().zip(&self.needs);
        let mut raw_cuts: Vec<_> = cuts.map(|(cut, need)| cut.dual + rate * need).collect();
        let mut routes = 0.0;
        for candidate in self.candidates.iter().filter(|candidate| candidate.weight > 0.0) {
            candidate.route.iter().for_each(|&node| raw[node as usize] -= rate * candidate.weight);
            for &(cut, count) in &candidate.entries {
                raw_cuts[cut as usize] -= rate * count * candidate.weight;
            }
            routes += candidate.weight;
        }
        let (before, counts) = (self.route_dual, self.route_counts);
        let route_dual = |routes: f64| {
            let at = |count: f64| before + rate * (count - routes);
            counts.map_or(0.0, |[fewest, most]| at(fewest).max(0.0) + at(most).min(0.0))
        };
        let mut active = Vec::new();
        for pass in 0..PASSES {
            if pass % PASSES_PER_FULL_PASS == 0 {
                active = (0..self.candidates.len()).collect();
            }
            active.shuffle(&mut self.random);
            let mut work = 0;
            active.retain(|&index| {
                let Candidate { route, cost, weight, entries, norm, .. } =
                    &mut self.candidates[index];
                let of_node = |&node: &u32| within(raw[node as usize], self.prizes[node as usize]);
                let of_cut = |&(cut, count): &(u32, f64)| count * raw_cuts[cut as usize].max(0.0);
                let collected: f64 =
                    route.iter().map(of_node).chain(entries.iter().map(of_cut)).sum();
                let excess = collected + route_dual(routes) - *cost;
                let change =
                    (excess / (rate * (*norm + f64::from(counts.is_some())))).max(-*weight);
                if change != 0.0 {
                    *weight += change;
                    routes += change;
                    route.iter().for_each(|&node| raw[node as usize] -= rate * change);
                    for &(cut, count) in entries.iter() {
                        raw_cuts[cut as usize] -= rate * count * change;
                    }
                }
                work += 4 + route.len() + entries.len();
                *weight > 0.0 || excess > -HOPELESS * *cost
            });
            budget.spend(work)?;
        }
        self.route_dual = route_dual(routes);
        let mut value = 0.0;
        self.cuts.all.iter_mut().zip(raw_cuts).for_each(|(cut, raw)| cut.dual = raw.max(0.0));
        for ((dual, raw), &prize) in self.duals.iter_mut().zip(raw).zip(&self.prizes) {
            let shortfall = ((raw - *dual) / rate).max(0.0);
            *dual = within(raw, prize);
            value += shortfall * 2.0 * dual.max(rate);
        }
        for candidate in &mut self.candidates {
            candidate.idle = if candidate.weight > 0.0 { 0 } else { candidate.idle + 1 };
            value += candidate.weight * candidate.cost;
        }
        self.drop_idle_routes();
        Some(value)
    }
}

/// Unlike `clamp`, this compiles to two instructions.
#[inline]
fn within(value: f64, most: f64) -> f64 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < most { value } else { most }
}
