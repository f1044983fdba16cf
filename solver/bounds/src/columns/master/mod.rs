//! The master problem: cover every node as cheaply as the known routes can, in fractions.
//!
//! It is so degenerate that the simplex method's dual values swing wildly. So most rounds take a
//! proximal step instead, which keeps them near the last ones and costs a few passes of
//! coordinate ascent (Hildreth's method). HiGHS settles the cases that this leaves too close to call.

mod step;

use std::collections::HashSet;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_lp::{Column, LinearProgram};
use syncroute_model::mix_seed;

use super::cuts::{Cut, Cuts, Share};
use crate::budget::Budget;

/// A route that is unused for this many proximal steps is dropped, unless there is room for it.
const PATIENCE: u32 = 12;

pub(super) struct Candidate {
    pub(super) route: Vec<u32>,
    pub(super) cost: f64,
    pub(super) weight: f64,
    /// What it adds to the cuts.
    entries: Vec<(u32, f64)>,
    /// The sum of the squares of what it adds to each row.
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
    /// By node, if some may be left out: what that costs.
    pub(super) prizes: Vec<f64>,
    /// Only proximal steps heed them.
    pub(super) cuts: Cuts,
    /// By cut: what its row must reach.
    needs: Vec<f64>,
    /// Idle routes are kept for as long as all have no more stops than this.
    pub(super) room: usize,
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

impl Candidate {
    fn enter(&mut self, cuts: &Cuts) {
        self.entries = cuts.entries(&self.route);
        self.entries.sort_unstable_by_key(|entry| entry.0);
        self.entries.dedup_by(|next, first| {
            first.1 += if next.0 == first.0 { next.1 } else { 0.0 };
            next.0 == first.0
        });
        let counts = counts(&self.route).into_iter().map(|it| it.1);
        self.norm = counts.chain(self.entries.iter().map(|it| it.1)).map(|it| it * it).sum();
    }
}

impl Master {
    pub(super) fn new(duals: Vec<f64>) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(0);
        Self {
            candidates: Vec::new(),
            prizes: vec![f64::INFINITY; duals.len()],
            cuts: Cuts::or_none(Vec::new(), duals.len()),
            needs: Vec::new(),
            room: 0,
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
            let (entries, norm) = (Vec::new(), 0.0);
            let mut candidate = Candidate { route, cost, weight, entries, norm, key, idle: 0 };
            candidate.enter(&self.cuts);
            self.candidates.push(candidate);
        }
        is_new
    }

    /// Cuts that make no sense leave it with none.
    pub(super) fn set_cuts(&mut self, cuts: Vec<Cut>, need: impl Fn(&Cut) -> f64) {
        self.cuts = Cuts::or_none(cuts, self.duals.len());
        self.needs = self.cuts.all.iter().map(need).collect();
        self.candidates.iter_mut().for_each(|candidate| candidate.enter(&self.cuts));
    }

    /// The routes of which more than `least` is used.
    pub(super) fn shares(&self, least: f64) -> Vec<Share<'_>> {
        let used = self.candidates.iter().filter(|candidate| candidate.weight > least);
        used.map(|candidate| (&candidate.route[..], candidate.weight)).collect()
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(&Candidate) -> bool) {
        self.program = None;
        self.candidates.retain(|candidate| keep(candidate) || !self.keys.remove(&candidate.key));
    }

    /// Those that have been idle for longest go first.
    fn drop_idle_routes(&mut self) {
        let mut ages: Vec<_> = self.candidates.iter().map(|it| (it.idle, it.route.len())).collect();
        ages.sort_unstable();
        let mut stops = 0;
        let too_old = ages.into_iter().find(|(_, length)| {
            stops += length;
            stops > self.room
        });
        let patience = too_old.map_or(u32::MAX, |(idle, _)| idle.max(PATIENCE));
        self.retain(|candidate| candidate.idle < patience);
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
