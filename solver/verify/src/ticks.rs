//! The problem in whole numbers. What a route uses is rounded down and what it is allowed up, so
//! every route that the checker accepts is kept.

use std::collections::BTreeSet;

use syncroute_model::{Problem, Travel, Vehicle, tolerance};

use crate::loads::Load;

/// Ticks to a unit of time or load. Multiplying by a power of two is exact.
const FINE: f64 = (1 << 26) as f64;
/// No limit. A few of these add up without overflow.
pub(crate) const ENDLESS: i64 = 1 << 60;

pub(crate) fn down(value: f64) -> i64 {
    ((value * FINE).floor() as i64).clamp(0, ENDLESS / 4)
}

/// With the checker's tolerance so many `times` over.
pub(crate) fn up(limit: f64, times: usize) -> i64 {
    let ticks = ((limit + times as f64 * tolerance(limit)) * FINE).ceil() as i64;
    if ticks < ENDLESS / 4 { ticks + 1 } else { ENDLESS }
}

pub(crate) fn fleet(problem: &Problem) -> impl Iterator<Item = &Vehicle> {
    problem.vehicles.iter().filter(|vehicle| vehicle.count > 0)
}

/// Those in use.
pub(crate) fn profiles(problem: &Problem) -> BTreeSet<Option<usize>> {
    fleet(problem).map(|vehicle| vehicle.profile).collect()
}

/// One vehicle stands for all, with all the lateness and overtime that is allowed. Links are ignored
/// but for keeping visits apart.
pub(crate) struct Network {
    pub(crate) windows: Vec<[i64; 2]>,
    /// From one start to the next. The last row has the earliest arrivals from a depot, and the last
    /// column, negated, the latest starts from which one is reached.
    pub(crate) delays: Vec<Vec<i64>>,
    /// Pairs that no vehicle can serve both of.
    pub(crate) apart: Vec<Vec<bool>>,
    /// Of the tightest load.
    pub(crate) demands: Vec<i64>,
    pub(crate) room: i64,
    /// By visit: whether going by way of it may save time.
    may_be_short_cut: Vec<bool>,
    has_short_cuts: bool,
}

impl Network {
    pub(crate) fn new(problem: &Problem) -> Self {
        let (visits, profiles, load) =
            (&problem.visits, profiles(problem), Load::tightest(problem));
        let all = || 0..visits.len();
        // The checker forgives its tolerance at each step of a route.
        let steps = 3 * (visits.len() + 4);
        let trip = |from, to| profiles.iter().map(|&it| down(problem.time_by(it, from, to))).min();
        let row = |from: usize| {
            let (place, service) = (visits[from].location, down(visits[from].duration));
            let onward = visits.iter().filter_map(|to| Some(service + trip(place, to.location)?));
            let late = |it: &Vehicle| {
                service + down(problem.leg_time(it, Some(from), None))
                    - up(it.latest_return(), steps)
            };
            onward.chain(fleet(problem).map(late).min()).collect()
        };
        let arrival = |to: usize| {
            fleet(problem)
                .map(|it| down(it.shift.open) + down(problem.leg_time(it, None, Some(to))))
                .min()
        };
        let mut delays: Vec<Vec<_>> = all().map(row).collect();
        delays.push(all().filter_map(arrival).chain([0]).collect());
        let (room, demands) = (load.room(), load.amounts);
        let is_able =
            |it: usize, visit| problem.vehicles[it].count > 0 && problem.may_serve(it, visit);
        let is_apart = |a: usize, b: usize| {
            let can_share = (0..problem.vehicles.len()).any(|it| is_able(it, a) && is_able(it, b));
            a == b || demands[a] + demands[b] > room || !can_share
        };
        let mut apart: Vec<Vec<_>> =
            all().map(|a| all().map(|b| is_apart(a, b)).collect()).collect();
        for group in problem.together.iter().chain(&problem.different_vehicles) {
            group.iter().for_each(|&a| group.iter().for_each(|&b| apart[a][b] = true));
        }
        let windows =
            visits.iter().map(|it| [down(it.window.open), up(it.latest_start(), steps)]).collect();
        // In the plane, rounding saves less than 2 by a detour.
        let is_plane = profiles.iter().all(|&it| *problem.travel_by(it) == Travel::Euclidean);
        let may_be_short_cut: Vec<_> =
            visits.iter().map(|it| !is_plane || it.duration < 2.0).collect();
        let has_short_cuts = may_be_short_cut.contains(&true);
        let mut network =
            Self { windows, delays, apart, demands, room, may_be_short_cut, has_short_cuts };
        network.close_in_time_to_return();
        network
    }

    /// Drops the load unless it is heeded. Where nothing can be late it takes the place of time, so
    /// that labels have one thing less to differ in.
    pub(crate) fn settle_loads(&mut self, is_heeded: bool) {
        let (count, is_heeded) = (self.windows.len(), is_heeded && self.room < ENDLESS);
        let is_timeless =
            (0..count).all(|it| self.windows[it][1] == ENDLESS && self.can_end(it, ENDLESS / 4));
        if is_heeded && is_timeless {
            for (visit, &demand) in self.demands.iter().enumerate() {
                self.windows[visit] = [0, self.room - demand];
                self.delays[visit][..count].fill(demand);
            }
            self.delays[count].fill(0);
            self.has_short_cuts = false;
        }
        if !is_heeded || is_timeless {
            self.demands.fill(0);
        }
    }

    /// A visit starts early enough to reach a depot, directly or by way of others.
    fn close_in_time_to_return(&mut self) {
        let count = self.windows.len();
        let direct = |visit: usize| (-self.delays[visit][count]).min(self.windows[visit][1]);
        let (mut latest, mut is_open): (Vec<_>, _) =
            ((0..count).map(direct).collect(), vec![true; count]);
        // Dijkstra's method, latest first.
        while let Some(to) = (0..count).filter(|&it| is_open[it]).max_by_key(|&it| latest[it]) {
            is_open[to] = false;
            for from in 0..count {
                let onward = (latest[to] - self.delays[from][to]).min(self.windows[from][1]);
                latest[from] = latest[from].max(onward);
            }
        }
        for (window, latest) in self.windows.iter_mut().zip(latest).filter(|it| it.1 < ENDLESS / 4)
        {
            window[1] = latest;
        }
    }

    /// Lets routes pass through the visits that are not `kept` in no time but their own, so that a
    /// route is still one when those are taken out of it.
    pub(crate) fn bypass(&mut self, kept: &[bool]) {
        for via in (0..kept.len()).filter(|&via| !kept[via] && self.may_be_short_cut[via]) {
            let onward = self.delays[via].clone();
            for row in &mut self.delays {
                let first = row[via];
                row.iter_mut()
                    .zip(&onward)
                    .for_each(|(delay, second)| *delay = (first + second).min(*delay));
            }
        }
    }

    /// When the visit starts, if it is reached at `time` and that is not too late.
    pub(crate) fn start(&self, visit: usize, time: i64) -> Option<i64> {
        let [open, close] = self.windows[visit];
        // Times stop where limits do.
        Some(time.max(open).min(ENDLESS / 4)).filter(|&start| start <= close)
    }

    /// Whether a route that starts `from` at `start` is too late for `to`, whatever way it takes.
    pub(crate) fn is_out_of_reach(&self, from: usize, start: i64, to: usize) -> bool {
        let delay = if self.has_short_cuts { 0 } else { self.delays[from][to] };
        self.start(to, start + delay).is_none()
    }

    /// Whether a route can return to a depot directly after starting the visit at `start`.
    pub(crate) fn can_end(&self, visit: usize, start: i64) -> bool {
        start + self.delays[visit][self.windows.len()] <= 0
    }
}
