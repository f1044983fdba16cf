//! When each visit can start, given the shifts and the links.

use syncroute_model::{Problem, Stop, Vehicle, tolerance};

use super::travel::Detours;
use crate::capacity::room;

/// Cutting link propagation short only leaves windows wider.
const LINK_PASSES: usize = 16;

/// By visit. Wide enough for every plan that the checker accepts, with no further tolerance.
pub struct Windows {
    pub earliest: Vec<f64>,
    pub latest: Vec<f64>,
    /// The vehicles that may serve the visit, each as its index modulo 64.
    pub(super) vehicles: Vec<u64>,
    is_required: Vec<bool>,
    detours: Detours,
}

/// The checker forgives its tolerance on every arc, which adds up along a route.
pub fn drift(problem: &Problem, time: f64) -> f64 {
    2.0 * (problem.visits.len() + 4) as f64 * tolerance(time)
}

/// The links, each as two visits and the least time from the start of one to that of the other.
pub fn lags(problem: &Problem) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
    let pairs = problem.together.iter().flat_map(|group| group.windows(2));
    let together = pairs.flat_map(|pair| [(pair[0], pair[1], 0.0), (pair[1], pair[0], 0.0)]);
    let gaps = (problem.gaps.iter())
        .flat_map(|gap| [(gap.first, gap.then, gap.min), (gap.then, gap.first, -gap.max)]);
    together.chain(gaps).filter(|link| link.2.is_finite())
}

impl Windows {
    /// `None` when stopped.
    pub fn new(problem: &Problem, stop: &Stop) -> Option<Self> {
        let mut windows = Self::by_shifts(problem, can_serve, stop)?;
        windows.follow_links(problem);
        Some(windows.made_exact(problem))
    }

    /// As if there were no links, and every vehicle could serve every visit.
    pub(crate) fn loose(problem: &Problem, stop: &Stop) -> Option<Self> {
        Some(Self::by_shifts(problem, |_, _, _| true, stop)?.made_exact(problem))
    }

    /// A visit that is not optional, and that no plan serves.
    pub fn unservable(&self) -> Option<usize> {
        (self.required().find(|&visit| self.vehicles[visit] == 0))
            .or_else(|| self.required().find(|&visit| self.earliest[visit] > self.latest[visit]))
    }

    /// The visits that are not optional.
    pub(crate) fn required(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.is_required.len()).filter(|&visit| self.is_required[visit])
    }

    /// By visit: the earliest and then the latest start that one vehicle's shift allows.
    pub fn of_vehicle(&self, problem: &Problem, vehicle: usize) -> [Vec<f64>; 2] {
        let mut times = no_times(problem);
        widen(&mut times, problem, vehicle, can_serve, |_| ());
        allow_for_detours(&mut times, &self.detours);
        let [earliest, latest] = &mut times;
        earliest.iter_mut().for_each(|time| *time -= drift(problem, *time));
        latest.iter_mut().for_each(|time| *time += drift(problem, *time));
        times
    }

    /// Between the starts of every two of `visits`, row by row. `None` when stopped.
    pub(crate) fn least_delays(
        &self,
        problem: &Problem,
        visits: &[usize],
        stop: &Stop,
    ) -> Option<Vec<f64>> {
        let mut delays = Vec::with_capacity(visits.len() * visits.len());
        for &from in visits {
            if stop.fired() {
                return None;
            }
            self.detours.append_row(problem, from, visits, &mut delays);
        }
        Some(delays)
    }

    fn by_shifts(problem: &Problem, can_serve: Ability, stop: &Stop) -> Option<Self> {
        let (mut times, mut vehicles) = (no_times(problem), vec![0; problem.visits.len()]);
        for index in (0..problem.vehicles.len()).filter(|&it| problem.vehicles[it].count > 0) {
            if stop.fired() {
                return None;
            }
            widen(&mut times, problem, index, can_serve, |it| vehicles[it] |= 1 << (index % 64));
        }
        let detours = Detours::find(problem, stop)?;
        allow_for_detours(&mut times, &detours);
        let [mut earliest, mut latest] = times;
        for (index, visit) in problem.visits.iter().enumerate() {
            let (open, close) =
                (earliest[index].max(visit.window.open), latest[index].min(visit.window.close));
            (earliest[index], latest[index]) =
                (open - drift(problem, open), close + drift(problem, close));
        }
        let is_required = problem.visits.iter().map(|visit| visit.prize.is_none()).collect();
        Some(Self { earliest, latest, vehicles, is_required, detours })
    }

    /// Starts that drift backwards along a route are made exact by delaying them this much.
    fn made_exact(mut self, problem: &Problem) -> Self {
        self.latest.iter_mut().for_each(|latest| *latest += drift(problem, *latest));
        self
    }

    fn follow_links(&mut self, problem: &Problem) {
        let links: Vec<_> = lags(problem).collect();
        for _ in 0..LINK_PASSES {
            for &(from, to, lag) in &links {
                let (earliest, latest) = (self.earliest[from], self.latest[to]);
                let slack = |time: f64| drift(problem, time.abs() + lag.abs());
                self.earliest[to] = self.earliest[to].max(earliest + lag - slack(earliest));
                self.latest[from] = self.latest[from].min(latest - lag + slack(latest));
            }
        }
    }
}

/// Takes a vehicle and a visit.
type Ability = fn(&Problem, usize, usize) -> bool;

fn can_serve(problem: &Problem, number: usize, index: usize) -> bool {
    let (vehicle, visit) = (&problem.vehicles[number], &problem.visits[index]);
    let [open, close] = shift(problem, vehicle);
    (open <= visit.window.close && visit.window.open <= close)
        && visit.demand <= room(vehicle.capacity)
        && problem.may_serve(number, index)
}

fn shift(problem: &Problem, vehicle: &Vehicle) -> [f64; 2] {
    let (open, close) = (vehicle.shift.open, vehicle.shift.close);
    [open - drift(problem, open), close + drift(problem, close)]
}

fn no_times(problem: &Problem) -> [Vec<f64>; 2] {
    [f64::INFINITY, f64::NEG_INFINITY].map(|time| vec![time; problem.visits.len()])
}

/// Takes in the vehicle's earliest start of each visit as its first, and its latest as its last.
fn widen(
    [earliest, latest]: &mut [Vec<f64>; 2],
    problem: &Problem,
    number: usize,
    can_serve: Ability,
    mut serves: impl FnMut(usize),
) {
    let vehicle = &problem.vehicles[number];
    let [open, close] = shift(problem, vehicle);
    for (index, visit) in problem.visits.iter().enumerate() {
        if can_serve(problem, number, index) {
            let first = open + problem.leg_time(vehicle, None, Some(index));
            let last = close - problem.leg_time(vehicle, Some(index), None) - visit.duration;
            (earliest[index], latest[index]) =
                (earliest[index].min(first), latest[index].max(last));
            serves(index);
        }
    }
}

fn allow_for_detours([earliest, latest]: &mut [Vec<f64>; 2], detours: &Detours) {
    match detours {
        Detours::NeverPay => {}
        Detours::Known(delays) => {
            let count = earliest.len();
            for from in 0..count {
                for (to, delay) in delays[from * count..][..count].iter().enumerate() {
                    earliest[to] = earliest[to].min(earliest[from] + delay);
                    latest[from] = latest[from].max(latest[to] - delay);
                }
            }
        }
        Detours::Unknown => {
            let first = earliest.iter().copied().fold(f64::INFINITY, f64::min);
            let last = latest.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            earliest.fill(first);
            latest.fill(last);
        }
    }
}
