//! Routes as they appear in JSON: each vehicle's timetable.

use serde::{Deserialize, Serialize};

use crate::{Problem, Route, Verdict, clock_time};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RouteReport {
    pub vehicle: String,
    /// Just in time for the first visit.
    pub departure: f64,
    /// When the vehicle reaches its end.
    pub finish: f64,
    pub distance: f64,
    pub load: f64,
    /// The sum of the visits' durations.
    pub service: f64,
    pub visits: Vec<VisitReport>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VisitReport {
    pub id: String,
    pub start: f64,
    pub location: String,
    pub arrival: f64,
    pub wait: f64,
    pub end: f64,
    /// `start` as a time of day, such as `08:30`, if the problem has a clock.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_time: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_time: Option<String>,
    /// The served visits that share a `together` group with this one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub partners: Vec<Partner>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Partner {
    pub id: String,
    pub vehicle: String,
    /// An index into the result's routes.
    pub route: usize,
}

pub(super) fn describe(problem: &Problem, verdict: &Verdict) -> Vec<RouteReport> {
    let mut partners = partners(problem, &verdict.plan.routes);
    verdict
        .plan
        .routes
        .iter()
        .map(|route| timetable(problem, route, &verdict.starts, &mut partners))
        .collect()
}

fn partners(problem: &Problem, routes: &[Route]) -> Vec<Vec<Partner>> {
    let mut route_of = vec![None; problem.visits.len()];
    for (number, route) in routes.iter().enumerate() {
        route.visits.iter().for_each(|&visit| route_of[visit] = Some(number));
    }
    let mut others = vec![Vec::new(); problem.visits.len()];
    for group in &problem.together {
        for &visit in group.iter().filter(|&&visit| route_of[visit].is_some()) {
            others[visit].extend(group.iter().copied().filter(|&other| other != visit));
        }
    }
    let partner = |visit: usize| {
        let route = route_of[visit]?;
        let vehicle = problem.vehicles[routes[route].vehicle].id.clone();
        Some(Partner { id: problem.visits[visit].id.clone(), vehicle, route })
    };
    let distinct = |mut others: Vec<usize>| {
        others.sort_unstable();
        others.dedup();
        others.into_iter().filter_map(partner).collect()
    };
    others.into_iter().map(distinct).collect()
}

fn timetable(
    problem: &Problem,
    route: &Route,
    starts: &[Option<f64>],
    partners: &mut [Vec<Partner>],
) -> RouteReport {
    let vehicle = &problem.vehicles[route.vehicle];
    let mut report = RouteReport {
        vehicle: vehicle.id.clone(),
        departure: vehicle.shift.open,
        finish: 0.0,
        distance: 0.0,
        load: 0.0,
        service: 0.0,
        visits: Vec::with_capacity(route.visits.len()),
    };
    let (mut place, mut free) = (vehicle.start, vehicle.shift.open);
    for &index in &route.visits {
        let visit = &problem.visits[index];
        let start = starts[index].unwrap_or_default();
        let travel = problem.time(place, visit.location);
        let mut arrival = free + travel;
        if report.visits.is_empty() && arrival < start {
            (report.departure, arrival) = (start - travel, start);
        }
        report.distance += problem.distance(place, visit.location);
        report.load += visit.demand;
        report.service += visit.duration;
        (place, free) = (visit.location, start + visit.duration);
        report.visits.push(VisitReport {
            id: visit.id.clone(),
            start,
            location: problem.locations[place].id.clone(),
            arrival,
            wait: (start - arrival).max(0.0),
            end: free,
            start_time: problem.clock.then(|| clock_time(start)),
            end_time: problem.clock.then(|| clock_time(free)),
            partners: std::mem::take(&mut partners[index]),
        });
    }
    report.distance += problem.distance(place, vehicle.end);
    report.finish = free + problem.time(place, vehicle.end);
    report
}
