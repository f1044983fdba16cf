//! Times in the steps to which arcs are rounded, since 0.1 + 0.2 > 0.3 in doubles.

use syncroute_model::{Plan, Problem, Rounding, Route, Vehicle, Visit};

pub(super) struct Clock<'a> {
    problem: &'a Problem,
    /// Ticks in one unit, where arcs are whole ticks.
    rate: Option<f64>,
}

/// The second visit starts at least so many ticks after the first.
type Link = (usize, usize, f64);

impl<'a> Clock<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let rate = match problem.rounding {
            Rounding::Dimacs => Some(10.0),
            Rounding::Thousandths => Some(1000.0),
            _ => None,
        };
        Self { problem, rate }
    }

    fn ticks(&self, time: f64) -> f64 {
        time * self.rate.unwrap_or(1.0)
    }

    fn arc(&self, length: f64) -> f64 {
        self.rate.map_or(length, |rate| (length * rate).round())
    }

    /// By how many units `ticks` pass `limit`.
    pub(super) fn excess(&self, ticks: f64, limit: f64) -> f64 {
        (ticks - self.ticks(limit)) / self.ticks(1.0)
    }

    fn travel(&self, vehicle: &Vehicle, from: usize, to: usize) -> f64 {
        self.arc(self.problem.time_by(vehicle.profile, from, to))
    }

    fn way_out(&self, vehicle: &Vehicle, first: &Visit) -> f64 {
        if vehicle.open_start { 0.0 } else { self.travel(vehicle, vehicle.start, first.location) }
    }

    /// From the start of the `last` visit.
    pub(super) fn way_home(&self, vehicle: &Vehicle, last: &Visit) -> f64 {
        let end = Some(vehicle.end).filter(|_| !vehicle.open_end);
        self.ticks(last.duration) + end.map_or(0.0, |end| self.travel(vehicle, last.location, end))
    }

    pub(super) fn distance(&self, route: &Route) -> f64 {
        let (problem, vehicle) = (self.problem, &self.problem.vehicles[route.vehicle]);
        let start = Some(vehicle.start).filter(|_| !vehicle.open_start);
        let end = Some(vehicle.end).filter(|_| !vehicle.open_end);
        let stops = route.visits.iter().map(|&visit| problem.visits[visit].location);
        let places: Vec<_> = start.into_iter().chain(stops).chain(end).collect();
        let legs = places.windows(2);
        legs.map(|leg| self.arc(problem.distance_by(vehicle.profile, leg[0], leg[1]))).sum()
    }

    /// A limit on a route's duration is a link too: its last visit holds back its first.
    fn links(&self, plan: &Plan) -> Vec<Link> {
        let problem = self.problem;
        let pairs = problem.together.iter().flat_map(|group| group.windows(2));
        let mut links: Vec<_> =
            pairs.flat_map(|pair| [(pair[0], pair[1], 0.0), (pair[1], pair[0], 0.0)]).collect();
        for gap in &problem.gaps {
            links.push((gap.first, gap.then, self.ticks(gap.min)));
            links.push((gap.then, gap.first, -self.ticks(gap.max)));
        }
        for route in &plan.routes {
            let vehicle = &problem.vehicles[route.vehicle];
            if let Some((&first, &last)) = route.visits.first().zip(route.visits.last()) {
                let ends = self.way_out(vehicle, &problem.visits[first])
                    + self.way_home(vehicle, &problem.visits[last]);
                links.push((last, first, ends - self.ticks(vehicle.max_duration)));
            }
        }
        let mut is_served = vec![false; problem.visits.len()];
        plan.served().for_each(|visit| is_served[visit] = true);
        links.retain(|&(from, to, delay)| is_served[from] && is_served[to] && delay.is_finite());
        links
    }

    /// Fails if the starts never settle.
    pub(super) fn earliest_starts(&self, plan: &Plan) -> Result<Vec<f64>, &'static str> {
        let (problem, links) = (self.problem, self.links(plan));
        let mut starts: Vec<_> =
            problem.visits.iter().map(|it| self.ticks(it.window.open)).collect();
        // A longest path takes each link at most once.
        for _ in 0..=links.len() {
            for route in &plan.routes {
                let vehicle = &problem.vehicles[route.vehicle];
                let (mut place, mut free) = (None, self.ticks(vehicle.shift.open));
                for &index in &route.visits {
                    let visit = &problem.visits[index];
                    let way = match place {
                        Some(from) => self.travel(vehicle, from, visit.location),
                        None => self.way_out(vehicle, visit),
                    };
                    starts[index] = starts[index].max(free + way);
                    free = starts[index] + self.ticks(visit.duration);
                    place = Some(visit.location);
                }
            }
            let mut is_settled = true;
            for &(from, to, delay) in &links {
                if starts[from] + delay > starts[to] {
                    (starts[to], is_settled) = (starts[from] + delay, false);
                }
            }
            if is_settled {
                return Ok(starts);
            }
        }
        Err(if problem.vehicles.iter().any(|vehicle| vehicle.max_duration.is_finite()) {
            "its routes cannot all keep to their links and limits on duration"
        } else {
            "its linked visits cannot all be timed"
        })
    }
}
