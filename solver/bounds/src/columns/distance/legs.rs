//! The routes that the distance bound is about. There are no links, and one kind of vehicle stands
//! for all: it has the largest capacity, and leaves and returns as cheaply and freely as any does.

use syncroute_model::{Problem, Stop, Vehicle};

use crate::budget::Budget;
use crate::capacity::largest_room;
use crate::columns::Cut;
use crate::columns::pricing::Pricer;
use crate::labelling::{End, Leg, Legs, Memory};
use crate::loads::{fleet, required};
use crate::objective::prizes_as_distance;
use crate::packing::safe_ceil;
use crate::preprocess::{Windows, direct_delay, drift};

/// The tables of the distance bound are quadratic.
const MOST_VISITS: usize = 2_000;

pub(super) struct Relaxed<'a> {
    pub(super) problem: &'a Problem,
    windows: Vec<[f64; 2]>,
    ends: Vec<[End; 2]>,
    least_delays: Vec<f64>,
    /// By visit: its demand, if it must be served.
    pub(super) loads: Vec<Option<f64>>,
    /// By visit: the distance that leaving it out counts as.
    pub(super) prizes: Vec<f64>,
    room: f64,
    /// Whether nothing can be late. Labels then go in order of load, which stands in for time.
    is_timeless: bool,
    /// The fewest and the most routes of a plan.
    pub(super) routes: [f64; 2],
}

impl<'a> Relaxed<'a> {
    /// Takes a problem's relaxation. `None` when stopped, at the wrong size, or when it is plain that no plan is complete.
    pub(super) fn new(
        problem: &'a Problem,
        most_vehicles: Option<usize>,
        stop: &Stop,
    ) -> Option<Self> {
        let (visits, room) = (&problem.visits, largest_room(problem));
        (1..=MOST_VISITS).contains(&visits.len()).then_some(())?;
        let loose = Windows::loose(problem, stop).filter(|it| it.unservable().is_none())?;
        let load = required(problem).map(|visit| visit.demand).reduce(|a, b| a + b);
        let fewest = load.map_or(0, |load| safe_ceil(load / room).max(1));
        let most = problem.fleet_size().min(visits.len()).min(most_vehicles.unwrap_or(usize::MAX));
        let is_timeless = room.is_finite() && loose.latest.iter().all(|time| time.is_infinite());
        let mut ends: Vec<_> = (0..visits.len()).map(|visit| ends(problem, visit)).collect();
        let (windows, least_delays) = if is_timeless {
            ends.iter_mut().for_each(|[first, _]| first.time = 0.0);
            let rows = visits.iter().flat_map(|it| std::iter::repeat_n(it.demand, visits.len()));
            (visits.iter().map(|visit| [0.0, room - visit.demand]).collect(), rows.collect())
        } else {
            let windows = loose.earliest.iter().zip(&loose.latest).map(|(&a, &b)| [a, b]);
            (
                windows.collect(),
                loose.least_delays(problem, &Vec::from_iter(0..visits.len()), stop)?,
            )
        };
        let routes = [fewest as f64, most as f64];
        (fewest <= most).then_some(Self {
            problem,
            windows,
            ends,
            least_delays,
            loads: visits.iter().map(|it| it.prize.is_none().then_some(it.demand)).collect(),
            prizes: prizes_as_distance(problem),
            room,
            is_timeless,
            routes,
        })
    }

    pub(super) fn pricer(
        &self,
        neighbours: &[Vec<u32>],
        heeds_capacity: bool,
        budget: &mut Budget,
    ) -> Option<Pricer<'_>> {
        let mut memory = Memory::new(vec![Vec::new(); self.node_count()], &self.least_delays);
        memory.add_lists(neighbours);
        let demands = self.problem.visits.iter().map(|visit| visit.demand).collect();
        let room = if self.is_timeless { f64::INFINITY } else { self.room };
        let mut pricer = Pricer::new(self, memory, (demands, room), budget)?;
        pricer.heeds_capacity |= heeds_capacity || self.is_timeless;
        Some(pricer)
    }

    /// Whether the route, which may come from outside, keeps to the windows.
    pub(super) fn is_timely(&self, route: &[u32]) -> bool {
        let size = self.node_count();
        if route.is_empty() || route.len() > size || route.iter().any(|&it| it as usize >= size) {
            return false;
        }
        let (mut last, mut start) = (None, self.ends[route[0] as usize][0].time);
        route.iter().map(|&visit| visit as usize).all(|visit| {
            start += last.replace(visit).map_or(0.0, |last| self.leg(last, visit).delay);
            start = start.max(self.windows[visit][0]);
            start <= self.windows[visit][1]
        }) && last.is_some_and(|last| start <= self.ends[last][1].time)
    }

    /// Of the legs from the depot and back to it. The route must have a visit.
    pub(super) fn trips(&self, route: &[u32]) -> f64 {
        self.ends[route[0] as usize][0].cost + self.ends[route[route.len() - 1] as usize][1].cost
    }

    pub(super) fn cost(&self, route: &[u32]) -> f64 {
        let legs = route.windows(2).map(|pair| self.distance(pair[0] as usize, pair[1] as usize));
        self.trips(route) + legs.sum::<f64>()
    }

    /// The routes that visits with this load need.
    pub(super) fn routes_for(&self, load: f64) -> f64 {
        safe_ceil(load / self.room).max(1) as f64
    }

    /// What a plan's routes add to the cut at least.
    pub(super) fn need(&self, cut: &Cut) -> f64 {
        let loads = cut.visits.iter().filter_map(|&visit| self.loads[visit as usize]);
        match cut.is_subset_row() {
            true => -1.0,
            false => loads.reduce(|a, b| a + b).map_or(0.0, |load| self.routes_for(load)),
        }
    }

    /// The least that a plan's routes add up to, if each adds at least `each`.
    pub(super) fn over_routes(&self, each: f64) -> f64 {
        each * self.routes[usize::from(each < 0.0)]
    }

    pub(super) fn distance(&self, from: usize, to: usize) -> f64 {
        let visits = &self.problem.visits;
        self.problem.distance(visits[from].location, visits[to].location)
    }

    fn leg(&self, from: usize, to: usize) -> Leg {
        let delay = match self.is_timeless {
            true => self.problem.visits[from].demand,
            false => direct_delay(self.problem, from, to),
        };
        Leg { cost: self.distance(from, to), delay }
    }
}

fn ends(problem: &Problem, visit: usize) -> [End; 2] {
    let least =
        |amount: &dyn Fn(&Vehicle) -> f64| fleet(problem).map(amount).fold(f64::INFINITY, f64::min);
    let (here, visit) = (Some(visit), &problem.visits[visit]);
    let first = least(&|it| it.shift.open + problem.leg_time(it, None, here));
    let last = -least(&|it| {
        visit.duration + problem.leg_time(it, here, None)
            - it.shift.close
            - drift(problem, it.shift.close)
    });
    [
        End {
            cost: least(&|it| problem.leg_distance(it, None, here)),
            time: first - drift(problem, first),
        },
        End {
            cost: least(&|it| problem.leg_distance(it, here, None)),
            time: last + drift(problem, last),
        },
    ]
}

impl Legs for Relaxed<'_> {
    fn node_count(&self) -> usize {
        self.windows.len()
    }

    fn window(&self, visit: usize) -> [f64; 2] {
        self.windows[visit]
    }

    fn onward(&self, from: usize) -> impl Iterator<Item = (usize, Leg)> {
        let least_delays = &self.least_delays[from * self.node_count()..];
        let is_in_reach = move |&to: &usize| {
            to != from && self.windows[from][0] + least_delays[to] <= self.windows[to][1]
        };
        (0..self.node_count()).filter(is_in_reach).map(move |to| (to, self.leg(from, to)))
    }

    fn ends(&self, visit: usize) -> [Option<End>; 2] {
        self.ends[visit].map(Some)
    }
}
