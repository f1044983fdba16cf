//! Small random numbers.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Matrix;

pub(super) struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit as u32) as usize
    }

    pub(super) fn amount(&mut self, limit: usize) -> f64 {
        self.below(limit) as f64
    }

    pub(super) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// `size` different numbers below `limit`.
    pub(super) fn some_of(&mut self, limit: usize, size: usize) -> Vec<usize> {
        let mut all: Vec<_> = (0..limit).collect();
        all.shuffle(&mut self.0);
        all.truncate(size);
        all
    }

    /// Some arcs are so long that a detour is quicker.
    pub(super) fn matrix(&mut self, size: usize) -> Matrix {
        let arcs = (0..size * size).map(|_| if self.one_in(6) { 30.0 } else { self.amount(7) });
        Matrix::new(size, arcs.collect()).expect("it is square")
    }
}
