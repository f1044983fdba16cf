//! A result joined to its problem, in the form that all the drawings need.

use std::collections::{HashMap, HashSet};

use syncroute_model::{
    Problem, Report, RouteReport, Vehicle, ViolationKind, Visit, VisitReport, Window, clock_time,
};

use crate::html::axis::{Axis, Tick, extent};
use crate::html::colour;
use crate::text::{counted, instant, length, number, route_labels};

pub(super) struct Scene<'a> {
    pub(super) problem: &'a Problem,
    pub(super) tours: Vec<Tour<'a>>,
    /// By visit: its tour and its start.
    pub(super) served: Vec<Option<(usize, f64)>>,
}

pub(super) struct Tour<'a> {
    pub(super) label: String,
    pub(super) colour: String,
    pub(super) vehicle: &'a Vehicle,
    pub(super) route: &'a RouteReport,
    pub(super) stops: Vec<Stop<'a>>,
}

pub(super) struct Stop<'a> {
    pub(super) index: usize,
    pub(super) visit: &'a Visit,
    pub(super) timing: &'a VisitReport,
    /// Whether a violation names it.
    pub(super) is_wrong: bool,
}

impl<'a> Scene<'a> {
    pub(super) fn new(problem: &'a Problem, report: &'a Report) -> Self {
        let visits: HashMap<_, _> = problem.visits.iter().map(|it| &it.id).zip(0..).collect();
        let vehicles: HashMap<_, _> = problem.vehicles.iter().map(|it| (&it.id, it)).collect();
        // An overload names every visit of its route, though none is at fault.
        let faults =
            report.violations.iter().flatten().filter(|it| it.kind != ViolationKind::Capacity);
        let wrong: HashSet<_> = faults.flat_map(|violation| &violation.visits).collect();
        let stop = |timing: &'a VisitReport| {
            let index: usize = *visits.get(&timing.id)?;
            let is_wrong = wrong.contains(&timing.id);
            Some(Stop { index, visit: &problem.visits[index], timing, is_wrong })
        };
        let labelled = report.routes.iter().zip(route_labels(&vehicles, report)).enumerate();
        let tours = labelled.filter_map(|(number, (route, label))| {
            let stops = route.visits.iter().filter_map(stop).collect();
            Some(Tour {
                label,
                colour: colour(number),
                vehicle: vehicles.get(&route.vehicle)?,
                route,
                stops,
            })
        });
        let tours: Vec<_> = tours.collect();
        let mut served = vec![None; problem.visits.len()];
        for (number, tour) in tours.iter().enumerate() {
            tour.stops
                .iter()
                .for_each(|stop| served[stop.index] = Some((number, stop.timing.start)));
        }
        Self { problem, tours, served }
    }

    pub(super) fn time(&self, time: f64) -> String {
        instant(self.problem.clock, time)
    }

    pub(super) fn length(&self, time: f64) -> String {
        length(self.problem.clock, time)
    }

    pub(super) fn window(&self, visit: &Visit) -> String {
        let words = |Window { open, close }| match close {
            close if close.is_finite() => format!("{} – {}", self.time(open), self.time(close)),
            _ if open > 0.0 => format!("from {}", self.time(open)),
            _ => "any time".into(),
        };
        visit.windows().map(words).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn describe_tour(&self, tour: &Tour<'_>) -> String {
        let visits = counted(tour.stops.len(), "visit");
        format!("{}: {visits}, distance {}", tour.label, number(tour.route.distance))
    }

    pub(super) fn describe_stop(&self, tour: &Tour<'_>, stop: &Stop<'_>) -> String {
        let VisitReport { id, location, start, end, lateness, .. } = stop.timing;
        let place = if location == id { String::new() } else { format!(" at {location}") };
        let (start, end, window) = (self.time(*start), self.time(*end), self.window(stop.visit));
        let late = if *lateness > 0.0 {
            format!(", {} late", self.length(*lateness))
        } else {
            String::new()
        };
        format!("{id}{place}: {start} – {end}{late}, window {window}, {}", tour.label)
    }

    /// From the first departure to the last return, with a margin.
    pub(super) fn time_axis(&self, ends: [f64; 2]) -> Axis {
        let stops = self.tours.iter().flat_map(|tour| &tour.stops);
        let instants = (self.tours.iter().flat_map(|it| [it.route.departure, it.route.finish]))
            .chain(stops.flat_map(|stop| [stop.timing.start, stop.timing.end]));
        let [first, last] = extent(instants).unwrap_or_default();
        let margin = 0.012 * (last - first);
        Axis::linear([(first - margin).max(first.min(0.0)), last + margin], ends)
    }

    pub(super) fn time_ticks(&self, axis: &Axis, count: usize) -> Vec<Tick> {
        if !self.problem.clock {
            return axis.ticks(axis.step(count));
        }
        let least = (axis.high - axis.low) / count as f64;
        let minutes = [1.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 180.0, 360.0, 720.0];
        let days = 1440.0 * (least / 1440.0).ceil();
        axis.ticks_every(minutes.into_iter().find(|&it| it >= least).unwrap_or(days), clock_time)
    }
}
