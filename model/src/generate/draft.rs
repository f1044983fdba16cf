//! A problem that is being laid around a schedule.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{BadSettings, Generated};
use crate::{Plan, Problem, ProblemParts, Route, Visit, Window};

pub(super) struct Draft {
    pub(super) parts: ProblemParts,
    pub(super) routes: Vec<Route>,
    random: Random,
    /// The places in the list of visits that are left, shuffled so that the list hides the schedule.
    free: Vec<usize>,
    starts: Vec<(usize, f64)>,
}

impl Draft {
    pub(super) fn new(mut parts: ProblemParts, visits: usize, seed: u64) -> Self {
        let (mut random, mut free) = (Random::seed_from_u64(seed), Vec::from_iter(0..visits));
        free.shuffle(&mut random);
        parts.visits = vec![Visit::new("", 0); visits];
        Self { parts, routes: Vec::new(), random, free, starts: Vec::new() }
    }

    pub(super) fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count as u32) as usize
    }

    /// A multiple of `step`, ends included.
    pub(super) fn among(&mut self, step: i32, least: i32, most: i32) -> f64 {
        f64::from(step * self.random.random_range(least / step..=most / step))
    }

    /// On the quarter hours, and up to `slack` minutes wider on each side.
    pub(super) fn window_around(&mut self, start: f64, slack: i32) -> Window {
        let quarter = (start / 15.0).floor() * 15.0;
        Window::new(quarter - self.among(15, 0, slack), quarter + 15.0 + self.among(15, 0, slack))
    }

    pub(super) fn booked(&self) -> usize {
        self.starts.len()
    }

    /// Puts `visit` last on a route, numbers its id, and returns its index.
    pub(super) fn book(&mut self, route: usize, mut visit: Visit, start: f64) -> usize {
        let index = self.free.pop().expect("no more visits are booked than were asked for");
        visit.id += &format!("-{}", index + 1);
        self.parts.visits[index] = visit;
        self.routes[route].visits.push(index);
        self.starts.push((index, start));
        index
    }

    pub(super) fn finish(self) -> Result<Generated, BadSettings> {
        let problem =
            Problem::new(self.parts).map_err(|invalid| BadSettings(invalid.to_string()))?;
        Ok(Generated { problem, plan: Plan::new(self.routes), starts: self.starts })
    }
}

/// The next multiple of `step`.
pub(super) fn up_to(step: f64, value: f64) -> f64 {
    (value / step).ceil() * step
}
