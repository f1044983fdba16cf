//! A result's routes, each with its vehicle and its visits from the problem.

use std::collections::HashMap;

use syncroute_model::{Problem, Report, RouteReport, Vehicle, Visit, VisitReport};

use crate::text::{number, route_labels};

pub(crate) struct Itinerary<'a> {
    pub(crate) label: String,
    pub(crate) vehicle: &'a Vehicle,
    pub(crate) route: &'a RouteReport,
    pub(crate) stops: Vec<(&'a Visit, &'a VisitReport)>,
}

impl<'a> Itinerary<'a> {
    pub(crate) fn all(problem: &'a Problem, report: &'a Report) -> Vec<Self> {
        let visits = visits_by_id(problem);
        let vehicles: HashMap<_, _> = problem.vehicles.iter().map(|it| (&it.id, it)).collect();
        let stop = |timing: &'a VisitReport| Some((*visits.get(&timing.id)?, timing));
        let itinerary = |(route, label): (&'a RouteReport, String)| {
            let stops = route.visits.iter().filter_map(stop).collect();
            Some(Self { label, vehicle: vehicles.get(&route.vehicle)?, route, stops })
        };
        report.routes.iter().zip(route_labels(&vehicles, report)).filter_map(itinerary).collect()
    }

    /// The locations that it passes, without a base that an open route does not use.
    pub(crate) fn places(&self) -> Vec<usize> {
        let Vehicle { start, end, open_start, open_end, .. } = *self.vehicle;
        let visited = self.stops.iter().map(|(visit, _)| visit.location);
        let (start, end) = ((!open_start).then_some(start), (!open_end).then_some(end));
        start.into_iter().chain(visited).chain(end).collect()
    }
}

pub(crate) struct LeftOut<'a> {
    pub(crate) visit: &'a Visit,
    pub(crate) reason: String,
    pub(crate) advice: Option<String>,
}

/// The required visits that are left out, and then the optional ones.
pub(crate) fn left_out<'a>(problem: &'a Problem, report: &Report) -> Vec<LeftOut<'a>> {
    let visits = visits_by_id(problem);
    let required = report.unserved.iter().map(|it| (&it.id, it.reason.clone(), it.advice()));
    let optional = (report.skipped.iter())
        .map(|it| (&it.id, format!("it is optional, with a prize of {}", number(it.prize)), None));
    let entry = |(id, reason, advice)| Some(LeftOut { visit: visits.get(id)?, reason, advice });
    required.chain(optional).filter_map(entry).collect()
}

fn visits_by_id(problem: &Problem) -> HashMap<&String, &Visit> {
    problem.visits.iter().map(|visit| (&visit.id, visit)).collect()
}
