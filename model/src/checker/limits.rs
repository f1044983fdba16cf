//! Whom a vehicle may serve, how many, and how far it may go.

use super::price::route_distance;
use super::{Checker, exceeds};
use crate::violation::figure;
use crate::{Route, Vehicle, ViolationKind as Kind};

impl Checker<'_> {
    pub(super) fn limits(&mut self, number: usize, route: &Route) {
        let problem = self.problem;
        // Every field is named, so that a new limit cannot go unchecked.
        let Vehicle {
            ref skills,
            max_distance,
            max_visits,
            id: _,
            count: _,
            // These shape its legs.
            start: _,
            end: _,
            open_start: _,
            open_end: _,
            profile: _,
            // These are for `loads`, `timing` and `price`.
            capacity: _,
            more_capacity: _,
            shift: _,
            breaks: _,
            max_duration: _,
            max_overtime: _,
            fixed_cost: _,
            distance_cost: _,
        } = problem.vehicles[route.vehicle];
        for &index in &route.visits {
            let visit = &problem.visits[index];
            for skill in visit.skills.iter().filter(|skill| !skills.contains(skill)) {
                let (name, id) = (self.route_name(number, route), &visit.id);
                let message = format!("visit {id:?} needs the skill {skill:?}, which {name} lacks");
                self.note(Kind::Skill, &[index], message);
            }
            if visit.barred.contains(&route.vehicle) {
                let (name, id) = (self.route_name(number, route), &visit.id);
                self.note(Kind::Barred, &[index], format!("{name} is barred from visit {id:?}"));
            }
        }
        if let Some(most) = max_visits.filter(|&most| route.visits.len() > most) {
            let (name, count) = (self.route_name(number, route), route.visits.len());
            let visits = if count == 1 { "visit" } else { "visits" };
            let message = format!("{name} has {count} {visits}, over its limit of {most}");
            self.note(Kind::MaxVisits, &[], message);
        }
        if max_distance.is_finite() && exceeds(route_distance(problem, route), max_distance) {
            let (name, distance) = (self.route_name(number, route), route_distance(problem, route));
            let message = format!(
                "{name} covers a distance of {}, over its limit of {max_distance}",
                figure(distance)
            );
            self.note(Kind::MaxDistance, &[], message);
        }
    }
}
