//! The problem in whole numbers. What a route uses is rounded down and what it is allowed up, so
//! every route that the checker accepts is kept.

use syncroute_model::{Problem, Travel, Vehicle, tolerance};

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

/// One vehicle stands for all, and links are ignored but for keeping visits apart.
pub(crate) struct Network {
    pub(crate) windows: Vec<[i64; 2]>,
    /// From one start to the next. The last row has the earliest arrivals from a depot, and the last
    /// column, negated, the latest starts from which one is reached.
    pub(crate) delays: Vec<Vec<i64>>,
    /// Pairs that no vehicle can serve both of.
    pub(crate) apart: Vec<Vec<bool>>,
    pub(crate) demands: Vec<i64>,
    pub(crate) room: i64,
}

impl Network {
    pub(crate) fn new(problem: &Problem) -> Self {
        let visits = &problem.visits;
        // The checker forgives its tolerance at each step of a route.
        let steps = 3 * (visits.len() + 4);
        let trip = |from, to| down(problem.time(from, to));
        let row = |from: &syncroute_model::Visit| {
            let onward =
                visits.iter().map(|to| down(from.duration) + trip(from.location, to.location));
            let late = |it: &Vehicle| {
                down(from.duration) + trip(from.location, it.end) - up(it.shift.close, steps)
            };
            onward.chain(fleet(problem).map(late).min()).collect()
        };
        let arrival =
            |to: usize| fleet(problem).map(|it| down(it.shift.open) + trip(it.start, to)).min();
        let mut delays: Vec<Vec<_>> = visits.iter().map(row).collect();
        delays.push(visits.iter().filter_map(|to| arrival(to.location)).chain([0]).collect());
        let demands: Vec<_> = visits.iter().map(|visit| down(visit.demand)).collect();
        let room = fleet(problem).map(|vehicle| up(vehicle.capacity, 2)).max().unwrap_or(0);
        let is_apart = |a: usize, b: usize| {
            let can_serve =
                |it: &Vehicle| it.has_skills_for(&visits[a]) && it.has_skills_for(&visits[b]);
            a == b || demands[a] + demands[b] > room || !fleet(problem).any(can_serve)
        };
        let all = || 0..visits.len();
        let mut apart: Vec<Vec<_>> =
            all().map(|a| all().map(|b| is_apart(a, b)).collect()).collect();
        for group in &problem.together {
            group.iter().for_each(|&a| group.iter().for_each(|&b| apart[a][b] = true));
        }
        let windows = visits.iter().map(|it| [down(it.window.open), up(it.window.close, steps)]);
        let mut network = Self { windows: windows.collect(), delays, apart, demands, room };
        network.close_in_time_to_return();
        network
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
    pub(crate) fn bypass(&mut self, problem: &Problem, kept: &[bool]) {
        // In the plane, rounding saves less than this by a detour.
        let is_no_short_cut =
            |via: usize| problem.travel == Travel::Euclidean && problem.visits[via].duration >= 2.0;
        for via in (0..kept.len()).filter(|&via| !kept[via] && !is_no_short_cut(via)) {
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

    /// Whether a route can return to a depot directly after starting the visit at `start`.
    pub(crate) fn can_end(&self, visit: usize, start: i64) -> bool {
        start + self.delays[visit][self.windows.len()] <= 0
    }
}
