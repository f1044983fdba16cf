//! When each visit can start, given the shifts and the links.

use syncroute_model::{Problem, Stop, tolerance};

use super::travel::Detours;
use crate::capacity::room;

/// Cutting link propagation short only leaves windows wider.
const LINK_PASSES: usize = 16;

/// By visit. Wide enough for every plan that the checker accepts, with no further tolerance.
pub(crate) struct Windows {
    pub(crate) earliest: Vec<f64>,
    pub(crate) latest: Vec<f64>,
    /// The kinds of vehicle that may serve the visit, each as its index modulo 64.
    pub(super) kinds: Vec<u64>,
    pub(super) detours: Detours,
}

/// The checker forgives its tolerance on every arc, which adds up along a route.
pub(crate) fn drift(problem: &Problem, time: f64) -> f64 {
    2.0 * (problem.visits.len() + 4) as f64 * tolerance(time)
}

/// The links, each as two visits and the least time from the start of one to that of the other.
pub(crate) fn lags(problem: &Problem) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
    let pairs = problem.together.iter().flat_map(|group| group.windows(2));
    let together = pairs.flat_map(|pair| [(pair[0], pair[1], 0.0), (pair[1], pair[0], 0.0)]);
    let gaps = (problem.gaps.iter())
        .flat_map(|gap| [(gap.first, gap.then, gap.min), (gap.then, gap.first, -gap.max)]);
    together.chain(gaps).filter(|link| link.2.is_finite())
}

impl Windows {
    /// `None` when stopped.
    pub(crate) fn new(problem: &Problem, stop: &Stop) -> Option<Self> {
        let mut windows = Self::by_direct_trips(problem, stop)?;
        windows.allow_for_detours();
        for (index, visit) in problem.visits.iter().enumerate() {
            let earliest = windows.earliest[index].max(visit.window.open);
            let latest = windows.latest[index].min(visit.window.close);
            windows.earliest[index] = earliest - drift(problem, earliest);
            windows.latest[index] = latest + drift(problem, latest);
        }
        windows.follow_links(problem);
        // Starts that drift backwards along a route are made exact by delaying them this much.
        windows.latest.iter_mut().for_each(|latest| *latest += drift(problem, *latest));
        Some(windows)
    }

    /// A visit that no plan serves.
    pub(crate) fn unservable(&self) -> Option<usize> {
        let mut visits = 0..self.kinds.len();
        (self.kinds.iter().position(|&kinds| kinds == 0))
            .or_else(|| visits.find(|&visit| self.earliest[visit] > self.latest[visit]))
    }

    /// The earliest start as a route's first visit, and the latest as its last.
    fn by_direct_trips(problem: &Problem, stop: &Stop) -> Option<Self> {
        let count = problem.visits.len();
        let mut windows = Self {
            earliest: vec![f64::INFINITY; count],
            latest: vec![f64::NEG_INFINITY; count],
            kinds: vec![0; count],
            detours: Detours::find(problem, stop)?,
        };
        for (kind, vehicle) in problem.vehicles.iter().enumerate().filter(|(_, it)| it.count > 0) {
            if stop.fired() {
                return None;
            }
            let (open, close) = (vehicle.shift.open, vehicle.shift.close);
            let (open, close) = (open - drift(problem, open), close + drift(problem, close));
            for (index, visit) in problem.visits.iter().enumerate() {
                let is_on_duty = open <= visit.window.close && visit.window.open <= close;
                if is_on_duty
                    && visit.demand <= room(vehicle.capacity)
                    && vehicle.has_skills_for(visit)
                {
                    let first = open + problem.time(vehicle.start, visit.location);
                    let last = close - problem.time(visit.location, vehicle.end) - visit.duration;
                    windows.earliest[index] = windows.earliest[index].min(first);
                    windows.latest[index] = windows.latest[index].max(last);
                    windows.kinds[index] |= 1 << (kind % 64);
                }
            }
        }
        Some(windows)
    }

    fn allow_for_detours(&mut self) {
        let Self { earliest, latest, .. } = self;
        match &self.detours {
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
