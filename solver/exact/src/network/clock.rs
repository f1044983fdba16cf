//! The problem's times in whole ticks.

use syncroute_bounds::preprocess::{direct_delay, drift, lags};
use syncroute_model::{Problem, Stop, Vehicle};

use super::{Halt, Precision, heed};
use crate::grid::Grid;

/// Rounds so that every plan that the checker accepts has a schedule in ticks.
pub(crate) struct Clock {
    grid: Grid,
    /// Tick 0. Nothing starts earlier.
    origin: f64,
    /// A wait this long already breaks every limit that it can lead to, so longer ones are cut.
    longest_wait: f64,
    /// No visit of an earliest schedule starts later.
    horizon: f64,
}

/// The earliest arrival at a route's first visit.
pub(super) fn arrival(problem: &Problem, vehicle: &Vehicle, visit: usize) -> f64 {
    vehicle.shift.open + problem.leg_time(vehicle, None, Some(visit))
}

/// The latest start of a route's last visit.
pub(super) fn last_start(problem: &Problem, vehicle: &Vehicle, visit: usize) -> f64 {
    vehicle.shift.close
        - problem.visits[visit].duration
        - problem.leg_time(vehicle, Some(visit), None)
}

impl Clock {
    pub(super) fn new(
        problem: &Problem,
        vehicles: &[&Vehicle],
        precision: Precision,
        stop: &Stop,
    ) -> Result<Self, Halt> {
        let (visits, count) = (&problem.visits, problem.visits.len());
        let dawn = vehicles.iter().map(|it| it.shift.open).fold(f64::INFINITY, f64::min);
        let dusk = vehicles.iter().map(|it| it.shift.close).fold(0.0, f64::max);
        let open = |visit: usize| visits[visit].window.open.max(dawn);
        let close = |visit: usize| visits[visit].window.close.min(dusk);
        let is_in_time = |time: f64, visit| time <= close(visit) + drift(problem, close(visit));
        let origin = (0..count).map(open).fold(f64::INFINITY, f64::min).floor();
        let delays = |from: usize| {
            let others = (0..count).filter(move |&to| to != from);
            let timed = others.map(move |to| (to, direct_delay(problem, from, to)));
            timed.filter(move |&(to, delay)| is_in_time(open(from) + delay, to)).map(|it| it.1)
        };
        let ends = || (0..count).flat_map(|visit| vehicles.iter().map(move |&it| (it, visit)));
        let releases = || {
            let arrivals = ends().map(|(it, visit)| (arrival(problem, it, visit), visit));
            let arrivals = arrivals.filter(|&(time, visit)| is_in_time(time, visit));
            arrivals.map(|it| it.0).chain((0..count).map(open)).map(|it| (it - origin).max(0.0))
        };

        let mut waits = Vec::with_capacity(count);
        for from in 0..count {
            heed(stop)?;
            waits.push(delays(from).fold(0.0, f64::max));
        }
        lags(problem).for_each(|(from, _, lag)| waits[from] = waits[from].max(lag));
        let (last_release, last_close) =
            (releases().fold(0.0, f64::max), (0..count).map(close).fold(origin, f64::max));
        // An earliest start is the length of a path, which leaves each visit at most once.
        let horizon = |longest: f64| {
            let path: f64 = waits.iter().chain([&last_release]).map(|wait| wait.min(longest)).sum();
            path.min(last_close - origin)
        };

        let closes = || {
            let shifts = vehicles.iter().map(|it| it.shift.close);
            visits.iter().map(|it| it.window.close).chain(shifts).filter(|it| it.is_finite())
        };
        let (longest_wait, finest) = match precision {
            Precision::Full => (f64::INFINITY, 1e13 / horizon(f64::INFINITY)),
            Precision::Safe => {
                let leeway: f64 = lags(problem).map(|(_, _, lag)| (-lag).max(0.0)).sum();
                let longest = (closes().fold(origin, f64::max) - origin + leeway).ceil() + 1.0;
                let end = origin + horizon(f64::INFINITY);
                let binding = ends().filter(|&(it, visit)| last_start(problem, it, visit) <= end);
                let latest = binding.map(|(it, _)| it.shift.close).fold(end, f64::max);
                (
                    longest,
                    (Precision::MOST_TICKS / horizon(longest)).min(0.5 / drift(problem, latest)),
                )
            }
        };
        let horizon = horizon(longest_wait);
        let limits = closes().chain(ends().map(|(it, visit)| last_start(problem, it, visit)));
        let values = (releases().chain(limits.map(|limit| limit - origin)))
            .chain(lags(problem).map(|link| link.2))
            .chain((0..count).take_while(|_| !stop.fired()).flat_map(delays));
        let grid = Grid::fitting(values.filter(|value| value.abs() <= horizon + 1.0), finest);
        heed(stop).map(|()| Self { grid, origin, longest_wait, horizon })
    }

    pub(super) fn lag(&self, lag: f64) -> i64 {
        self.grid.down(lag.min(self.longest_wait))
    }

    pub(super) fn not_before(&self, time: f64) -> i64 {
        self.lag((time - self.origin).max(0.0))
    }

    pub(super) fn not_after(&self, time: f64) -> i64 {
        self.grid.up(time - self.origin).min(self.horizon())
    }

    /// Rounds a window that was widened for the checker's tolerance, which ticks have no need of.
    /// That tolerance adds up to at most half a tick, so an eighth at each end still leaves room.
    pub(super) fn within(&self, earliest: f64, latest: f64) -> [i64; 2] {
        let eighth = 0.125 / self.grid.scale;
        [self.not_before(earliest + eighth), self.not_after(latest - eighth)]
    }

    pub(crate) fn horizon(&self) -> i64 {
        self.grid.up(self.horizon)
    }

    /// The time of tick 0.
    pub(crate) fn origin(&self) -> f64 {
        self.origin
    }

    pub(crate) fn ticks_per_unit(&self) -> f64 {
        self.grid.scale
    }
}
