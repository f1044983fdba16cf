//! The tasks that have been made and not yet merged.
//!
//! Under a budget of iterations they form a window: outcomes are merged in the order of their
//! numbers, and each merge makes room for one more task. So timing has no say in the plan.

use std::collections::{BTreeMap, VecDeque};

use crate::{Ended, Task};

pub(crate) struct Flight {
    /// The index of its method, and the name that its time is booked under.
    pub(crate) method: usize,
    pub(crate) name: &'static str,
    /// The seconds that a slice of the search was given. `None` for any other task.
    pub(crate) slice: Option<f64>,
    pub(crate) iterations: Option<u64>,
    /// Whether its iterations tell a slot's speed.
    pub(crate) anneals: bool,
    /// Whether it keeps its slot from the search for long.
    pub(crate) is_aside: bool,
    pub(crate) round_trip: f64,
    /// When nothing should wait for it any more. `None` after that.
    pub(crate) due: Option<f64>,
    pub(crate) ended: Option<Ended>,
}

#[derive(Default)]
pub(crate) struct Flights {
    all: BTreeMap<u64, Flight>,
    /// Made, and waiting for a slot.
    pub(crate) ready: VecDeque<Task>,
}

/// What the tasks that are out say of the job's slots.
#[derive(Clone, Copy, Default)]
pub(crate) struct Survey {
    /// Slots that are far, frozen or on a proof.
    pub(crate) aside: usize,
    pub(crate) round_trip: f64,
}

impl Flights {
    pub(crate) fn count(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn oldest(&self) -> Option<&Flight> {
        self.all.values().next()
    }

    pub(crate) fn get(&self, number: u64) -> Option<&Flight> {
        self.all.get(&number)
    }

    pub(crate) fn add(&mut self, number: u64, flight: Flight) {
        self.all.insert(number, flight);
    }

    pub(crate) fn land(&mut self, number: u64, ended: Ended) {
        if let Some(flight) = self.all.get_mut(&number) {
            flight.ended = Some(ended);
        }
    }

    /// That task if it has ended. Without a number, the oldest if it has.
    pub(crate) fn take(&mut self, number: Option<u64>) -> Option<(u64, Flight, Ended)> {
        let number = number.or_else(|| self.all.keys().next().copied())?;
        let ended = self.all.get_mut(&number)?.ended.take()?;
        Some((number, self.all.remove(&number)?, ended))
    }

    pub(crate) fn numbers(&self) -> Vec<u64> {
        self.all.keys().copied().collect()
    }

    /// The tasks that have become overdue since the last call, each with its method.
    pub(crate) fn newly_overdue(&mut self, now: f64) -> Vec<(u64, usize)> {
        let overdue = |(&number, flight): (&u64, &mut Flight)| {
            flight.due.take_if(|due| now > *due)?;
            flight.is_aside = true;
            Some((number, flight.method))
        };
        self.all.iter_mut().filter_map(overdue).collect()
    }

    /// `round_trip` is that of a free slot. Of two slots, the nearer one is typical.
    pub(crate) fn survey(&self, round_trip: f64) -> Survey {
        let mut trips: Vec<_> =
            self.all.values().map(|it| it.round_trip).chain([round_trip]).collect();
        let middle = (trips.len() - 1) / 2;
        Survey {
            aside: self.all.values().filter(|flight| flight.is_aside).count(),
            round_trip: *trips.select_nth_unstable_by(middle, f64::total_cmp).1,
        }
    }
}
