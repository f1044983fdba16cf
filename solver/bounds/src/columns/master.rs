//! The master problem: cover every node as cheaply as the known routes can, in fractions.
//!
//! It is so degenerate that the simplex method's dual values swing wildly. So most rounds take a
//! proximal step instead, which keeps them near the last ones and costs a few passes of
//! coordinate ascent (Hildreth's method). HiGHS settles the cases that this leaves too close to call.

use std::collections::HashSet;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_lp::{Column, LinearProgram};
use syncroute_model::mix_seed;

use crate::budget::Budget;

/// A route that is unused for this many proximal steps is dropped.
const PATIENCE: u32 = 12;
/// Passes of coordinate ascent in a step. Between full passes, hopeless routes are skipped.
const PASSES: usize = 32;
const PASSES_PER_FULL_PASS: usize = 8;
/// The reduced cost of a hopeless route, as a share of its cost.
const HOPELESS: f64 = 0.01;

pub(super) struct Candidate {
    pub(super) route: Vec<u32>,
    pub(super) cost: f64,
    pub(super) weight: f64,
    /// The sum of the squares of how often it serves each node.
    norm: f64,
    key: u64,
    idle: u32,
}

pub(super) struct Master {
    pub(super) candidates: Vec<Candidate>,
    /// By node, and never negative.
    pub(super) duals: Vec<f64>,
    /// The fewest and the most routes, if proximal steps are to keep to them, and that row's dual value.
    pub(super) route_counts: Option<[f64; 2]>,
    pub(super) route_dual: f64,
    keys: HashSet<u64>,
    /// The program, and how many of the candidates it has.
    program: Option<(LinearProgram, usize)>,
    random: Xoshiro256PlusPlus,
}

fn counts(route: &[u32]) -> Vec<(usize, f64)> {
    let mut nodes = route.to_vec();
    nodes.sort_unstable();
    nodes.chunk_by(|a, b| a == b).map(|run| (run[0] as usize, run.len() as f64)).collect()
}

impl Master {
    pub(super) fn new(duals: Vec<f64>) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(0);
        Self {
            candidates: Vec::new(),
            duals,
            route_counts: None,
            route_dual: 0.0,
            keys: HashSet::new(),
            program: None,
            random,
        }
    }

    /// Returns whether the route is new.
    pub(super) fn add(&mut self, cost: f64, route: Vec<u32>, weight: f64) -> bool {
        let nodes = route.iter().map(|&node| mix_seed(0, node.into()));
        let key = nodes.fold(u64::from((cost as f32).to_bits()), u64::wrapping_add);
        let is_new = self.keys.insert(key);
        if is_new {
            let norm = counts(&route).iter().map(|(_, count)| count * count).sum();
            self.candidates.push(Candidate { route, cost, weight, norm, key, idle: 0 });
        }
        is_new
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(&Candidate) -> bool) {
        self.program = None;
        self.candidates.retain(|candidate| keep(candidate) || !self.keys.remove(&candidate.key));
    }

    /// Moves the dual values by `rate` for each unit by which a node is under- or over-covered.
    /// Returns a cautious estimate of the master's value.
    pub(super) fn step(&mut self, rate: f64, budget: &mut Budget) -> Option<f64> {
        // The values before they are cut off at 0.
        let mut raw: Vec<_> = self.duals.iter().map(|dual| dual + rate).collect();
        let mut routes = 0.0;
        for candidate in &self.candidates {
            candidate.route.iter().for_each(|&node| raw[node as usize] -= rate * candidate.weight);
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
                let Candidate { route, cost, weight, norm, .. } = &mut self.candidates[index];
                let collected: f64 = route.iter().map(|&node| raw[node as usize].max(0.0)).sum();
                let excess = collected + route_dual(routes) - *cost;
                let change =
                    (excess / (rate * (*norm + f64::from(counts.is_some())))).max(-*weight);
                if change != 0.0 {
                    *weight += change;
                    routes += change;
                    route.iter().for_each(|&node| raw[node as usize] -= rate * change);
                }
                work += 4 + route.len();
                *weight > 0.0 || excess > -HOPELESS * *cost
            });
            budget.spend(work)?;
        }
        self.route_dual = route_dual(routes);
        let mut value = 0.0;
        for (dual, raw) in self.duals.iter_mut().zip(raw) {
            let shortfall = ((raw - *dual) / rate).max(0.0);
            *dual = raw.max(0.0);
            value += shortfall * 2.0 * dual.max(rate);
        }
        for candidate in &mut self.candidates {
            candidate.idle = if candidate.weight > 0.0 { 0 } else { candidate.idle + 1 };
            value += candidate.weight * candidate.cost;
        }
        self.retain(|candidate| candidate.idle < PATIENCE);
        Some(value)
    }

    /// Solves the master on HiGHS and returns its value. A node left uncovered costs `penalty`.
    pub(super) fn solve(&mut self, penalty: f64, budget: &mut Budget) -> Option<f64> {
        let size = self.duals.len();
        if self.program.is_none() {
            let mut program = LinearProgram::new(vec![1.0..=f64::INFINITY; size]).ok()?;
            let gaps: Vec<_> =
                (0..size).map(|node| Column::new(penalty, vec![(node, 1.0)])).collect();
            program.add_columns(&gaps).ok()?;
            self.program = Some((program, 0));
        }
        let (program, known) = self.program.as_mut()?;
        let fresh =
            self.candidates[*known..].iter().map(|it| Column::new(it.cost, counts(&it.route)));
        program.add_columns(&fresh.collect::<Vec<_>>()).ok()?;
        *known = self.candidates.len();
        budget.spend(100_000 + 10 * size * self.candidates.len())?;
        let optimum = program.solve(budget.stop).ok()?;
        for (candidate, &weight) in self.candidates.iter_mut().zip(&optimum.values[size..]) {
            candidate.weight = weight.max(0.0);
        }
        self.duals = optimum.duals.iter().map(|dual| dual.max(0.0)).collect();
        Some(optimum.objective)
    }
}
