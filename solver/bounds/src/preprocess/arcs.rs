//! Which visit may come after which on one route, and how soon.

use syncroute_model::{Problem, Stop};

use super::{Windows, drift};
use crate::bits::BitMatrix;
use crate::capacity::largest_room;

/// About some of the visits, each by its place among them.
pub struct Arcs {
    pub(crate) later: BitMatrix,
    /// Row by row.
    pub(crate) least_delays: Vec<f64>,
    size: usize,
}

impl Arcs {
    /// `visits` are in the problem's order. `None` when stopped.
    pub fn new(
        problem: &Problem,
        windows: &Windows,
        visits: &[usize],
        stop: &Stop,
    ) -> Option<Self> {
        let (size, room) = (visits.len(), largest_room(problem));
        let least_delays = windows.least_delays(problem, visits, stop)?;
        let mut later = BitMatrix::new(size);
        for (row, &from) in visits.iter().enumerate() {
            let (earliest, demand) = (windows.earliest[from], problem.visits[from].demand);
            for (column, (&to, delay)) in visits.iter().zip(&least_delays[row * size..]).enumerate()
            {
                let fits = (earliest + delay <= windows.latest[to])
                    & (demand + problem.visits[to].demand <= room);
                let share_a_vehicle = windows.vehicles[from] & windows.vehicles[to] != 0;
                later.set(row, column, fits & share_a_vehicle & (row != column));
            }
        }
        let mut arcs = Self { later, least_delays, size };
        arcs.follow_links(problem, windows, visits);
        Some(arcs)
    }

    /// Whether `to` may come anywhere after `from`.
    pub fn may_precede(&self, from: usize, to: usize) -> bool {
        self.later.get(from, to)
    }

    /// From the start of one service to the start of the other, whatever comes in between.
    pub fn least_delay(&self, from: usize, to: usize) -> f64 {
        self.least_delays[from * self.size + to]
    }

    fn follow_links(&mut self, problem: &Problem, windows: &Windows, visits: &[usize]) {
        let places = |group: &[usize]| -> Vec<usize> {
            group.iter().filter_map(|visit| visits.binary_search(visit).ok()).collect()
        };
        for members in problem.together.iter().map(|group| places(group)) {
            for &from in &members {
                members.iter().for_each(|&to| self.later.set(from, to, false));
            }
        }
        // Notes that `to` starts at most `most` after `from`.
        let mut limit_delay = |from: usize, to: usize, most: f64| {
            // The tolerance grows with the time, so it has no limit in an endless window.
            let latest = windows.latest[visits[to]];
            let slack = drift(problem, latest + most.abs());
            if latest.is_finite() && self.least_delay(from, to) > most + slack {
                self.later.set(from, to, false);
            }
        };
        // Groups that overlap may share a vehicle, but only for visits that take no time.
        for members in problem.crews().iter().map(|crew| places(crew)) {
            for &from in &members {
                members.iter().for_each(|&to| limit_delay(from, to, 0.0));
            }
        }
        for gap in &problem.gaps {
            if let [first, then] = places(&[gap.first, gap.then])[..] {
                limit_delay(first, then, gap.max);
                limit_delay(then, first, -gap.min);
            }
        }
    }
}
