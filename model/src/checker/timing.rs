//! A route in time: travel, windows, its shift and its hours.

use super::breaks::{self, Leg, TakenBreak};
use super::{Checker, exceeds, excess};
use crate::violation::figure;
use crate::{Objective, Route, Vehicle, ViolationKind as Kind, Visit};

/// What the starts of a route's visits imply.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RouteTimes {
    pub(crate) leaving: f64,
    pub(crate) back: f64,
    pub(crate) breaks: Vec<TakenBreak>,
    pub(crate) waiting: f64,
    pub(crate) overtime: f64,
    pub(crate) lateness: f64,
    pub(crate) max_lateness: f64,
}

impl RouteTimes {
    pub(crate) fn duration(&self) -> f64 {
        self.back - self.leaving
    }

    fn is_too_long(&self, vehicle: &Vehicle) -> bool {
        exceeds(self.back, self.leaving + vehicle.max_duration)
    }

    /// Orders the ways to take breaks: lawful first, then by cost, waiting and length.
    fn rank(&self, vehicle: &Vehicle, weights: &Objective) -> (bool, f64, f64, f64) {
        let is_unlawful = self.is_too_long(vehicle) || exceeds(self.back, vehicle.latest_return());
        let cost = weights.duration * self.duration()
            + weights.waiting * self.waiting
            + weights.overtime * self.overtime;
        // Rounding errors must not decide.
        let coarse = |figure: f64| (figure * 1e9).round();
        (is_unlawful, coarse(cost), coarse(self.waiting), self.duration())
    }
}

/// How long after the end of its last window a visit starts.
fn lateness(visit: &Visit, start: f64) -> f64 {
    excess(start, visit.window.close)
}

impl Checker<'_> {
    pub(super) fn timing(
        &mut self,
        number: usize,
        route: &Route,
        starts: &[Option<f64>],
    ) -> RouteTimes {
        let problem = self.problem;
        let vehicle = &problem.vehicles[route.vehicle];
        let mut legs = Vec::with_capacity(route.visits.len() + 1);
        let (mut free, mut late, mut latest) = (vehicle.shift.open, 0.0, 0.0_f64);
        for (from, to) in route.legs() {
            let travel = problem.leg_time(vehicle, from, to);
            let due = to.and_then(|visit| starts[visit]).unwrap_or(f64::INFINITY);
            legs.push(Leg { free, travel, due });
            if let Some(index) = to {
                let visit = &problem.visits[index];
                self.start(index, due, free + travel);
                (late, latest) = (late + lateness(visit, due), latest.max(lateness(visit, due)));
                free = due + visit.duration;
            }
        }
        let times = self.day(number, route, &legs);
        self.hours(number, route, &times);
        RouteTimes { lateness: late, max_lateness: latest, ..times }
    }

    fn start(&mut self, index: usize, start: f64, arrival: f64) {
        let problem = self.problem;
        let visit = &problem.visits[index];
        let stated = |time: f64| problem.stated_time(time);
        let mut fault = |kind: Kind, cause: String| {
            let start = problem.found_time(start);
            let message = format!("visit {:?} starts at {start}, {cause}", visit.id);
            self.note(kind, &[index], message);
        };
        if exceeds(arrival, start) {
            let arrival = problem.found_time(arrival);
            fault(Kind::Travel, format!("before its vehicle arrives at {arrival}"));
        }
        if exceeds(visit.window.open, start) {
            fault(
                Kind::Window,
                format!("before its window opens at {}", stated(visit.window.open)),
            );
        }
        if exceeds(start, visit.latest_start()) {
            let (most, close) = (visit.max_late, stated(visit.window.close));
            let by = if most > 0.0 { format!("more than {most} ") } else { String::new() };
            fault(Kind::Window, format!("{by}after its window closes at {close}"));
        }
        for closed in &visit.closed {
            if exceeds(start, closed.open) && exceeds(closed.close, start) {
                let (from, to) = (stated(closed.open), stated(closed.close));
                let cause =
                    format!("after one window closes at {from} and before the next opens at {to}");
                fault(Kind::Window, cause);
            }
        }
    }

    /// The best way to take the breaks. If there is none, the route is measured without them.
    fn day(&mut self, number: usize, route: &Route, legs: &[Leg]) -> RouteTimes {
        let problem = self.problem;
        let vehicle = &problem.vehicles[route.vehicle];
        let bare = || breaks::none_taken(vehicle, legs);
        if vehicle.breaks.is_empty() {
            return bare();
        }
        let rank = |times: &RouteTimes| times.rank(vehicle, &problem.objective);
        let better = |best, other| if rank(&other) < rank(&best) { other } else { best };
        match breaks::ways(vehicle, legs) {
            Ok(ways) => ways.into_iter().reduce(better).unwrap_or_else(bare),
            Err(missed) => {
                let (name, missed) = (self.route_name(number, route), &vehicle.breaks[missed]);
                let (length, open) = (missed.duration, problem.stated_time(missed.window.open));
                let message = if missed.is_off_duty {
                    let until = problem.stated_time(missed.waived_from());
                    format!("{name} works between its shifts, from {open} to {until}")
                } else if missed.window.close.is_finite() {
                    let close = problem.stated_time(missed.window.close);
                    format!(
                        "{name} has no time for its break of {length}, to start from {open} to {close}"
                    )
                } else {
                    format!("{name} has no time for its break of {length}, to start from {open}")
                };
                self.note(Kind::Break, &[], message);
                bare()
            }
        }
    }

    fn hours(&mut self, number: usize, route: &Route, times: &RouteTimes) {
        let problem = self.problem;
        let vehicle = &problem.vehicles[route.vehicle];
        if exceeds(times.back, vehicle.latest_return()) {
            let (name, most) = (self.route_name(number, route), vehicle.max_overtime);
            let by = if most > 0.0 { format!("more than {most} ") } else { String::new() };
            let back = problem.found_time(times.back);
            let close = problem.stated_time(vehicle.shift.close);
            let message = format!("{name} is back at {back}, {by}after its shift ends at {close}");
            self.note(Kind::Shift, &[], message);
        }
        if times.is_too_long(vehicle) {
            let (name, most) = (self.route_name(number, route), vehicle.max_duration);
            let [from, to] = [times.leaving, times.back].map(|time| problem.found_time(time));
            let length = figure(times.duration());
            let message =
                format!("{name} lasts {length}, from {from} to {to}, over its limit of {most}");
            self.note(Kind::MaxDuration, &[], message);
        }
    }
}
