//! What adds up along a route: each kind's demand, what is collected of it, and the number of visits.

use syncroute_model::{Problem, Vehicle, Visit};

use crate::ticks::{ENDLESS, down, fleet, up};

pub(crate) struct Load {
    /// By visit.
    pub(crate) amounts: Vec<i64>,
    /// That of the visits which are not optional.
    total: i128,
    /// Capacities and how many vehicles have each, largest first.
    rooms: Vec<(i64, usize)>,
    /// How many of the largest vehicles it fills. Only the choice of a load rests on it.
    filled: f64,
}

impl Load {
    fn new(
        problem: &Problem,
        amount: impl Fn(&Visit) -> f64,
        capacity: impl Fn(&Vehicle) -> f64,
    ) -> Self {
        let required = || problem.visits.iter().filter(|visit| visit.prize.is_none()).map(&amount);
        let mut rooms: Vec<_> = fleet(problem).map(|it| (up(capacity(it), 2), it.count)).collect();
        rooms.sort_unstable_by(|a, b| b.cmp(a));
        Self {
            amounts: problem.visits.iter().map(|visit| down(amount(visit))).collect(),
            total: required().map(|amount| i128::from(down(amount))).sum(),
            rooms,
            filled: required().sum::<f64>() / fleet(problem).map(capacity).fold(0.0, f64::max),
        }
    }

    fn all(problem: &Problem) -> impl Iterator<Item = Self> {
        let of_kind = |kind| {
            [Visit::demand_of, Visit::collect_of]
                .map(|amount| Self::new(problem, |it| amount(it, kind), |it| it.capacity_of(kind)))
        };
        let most_visits = |it: &Vehicle| it.max_visits.map_or(f64::INFINITY, |most| most as f64);
        (0..problem.load_kinds()).flat_map(of_kind).chain([Self::new(
            problem,
            |_| 1.0,
            most_visits,
        )])
    }

    /// The one that routes heed: the first of those that fill the most vehicles.
    pub(crate) fn tightest(problem: &Problem) -> Self {
        let higher = |best: Self, other: Self| {
            if other.filled > best.filled.max(0.0) { other } else { best }
        };
        Self::all(problem).reduce(higher).expect("there is always a kind of load")
    }

    /// That of the largest vehicle.
    pub(crate) fn room(&self) -> i64 {
        self.rooms[0].0
    }

    /// Takes the largest first. It is one more than the fleet if all are too few.
    fn vehicles(&self) -> usize {
        let (mut left, mut used) = (self.total, 0);
        for &(room, count) in &self.rooms {
            // A vehicle that has no limit takes all that is left.
            let room = if room == ENDLESS { left.max(1) } else { room.into() };
            let taken = ((left.max(0) + room - 1) / room).min(count as i128);
            (left, used) = (left - taken * room, used + taken as usize);
        }
        used + usize::from(left > 0)
    }
}

/// The most that any one load needs. It is one more than the fleet if all are too few.
pub fn vehicles_for_the_demand(problem: &Problem) -> usize {
    Load::all(problem).map(|load| load.vehicles()).max().unwrap_or(0)
}
