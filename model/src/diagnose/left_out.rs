//! What stands in the way of a visit in one plan, where nothing proves it impossible.

use super::reach::{can_carry, is_equipped};
use super::{names, skill_names};
use crate::{Problem, Route, Verdict, Visit, tolerance};

pub(super) struct LeftOut<'a> {
    problem: &'a Problem,
    starts: &'a [Option<f64>],
    /// An empty route for each kind with a vehicle to spare, then the plan's; each with its load.
    routes: Vec<(Route, f64)>,
    /// By visit: a `together` group that it is in.
    groups: Vec<Option<&'a [usize]>>,
    /// By visit: the served visits that it has a gap with.
    tied: Vec<Vec<usize>>,
}

impl<'a> LeftOut<'a> {
    pub(super) fn new(problem: &'a Problem, verdict: &'a Verdict) -> Self {
        let mut used = vec![0; problem.vehicles.len()];
        verdict.plan.routes.iter().for_each(|route| used[route.vehicle] += 1);
        let spare = (0..used.len()).filter(|&kind| used[kind] < problem.vehicles[kind].count);
        let spare = spare.map(|vehicle| Route { vehicle, visits: Vec::new() });
        let routes = spare.chain(verdict.plan.routes.iter().cloned()).map(|route| {
            let load = route.visits.iter().map(|&visit| problem.visits[visit].demand).sum();
            (route, load)
        });
        let mut groups = vec![None; problem.visits.len()];
        for group in &problem.together {
            group.iter().for_each(|&visit| groups[visit] = Some(group.as_slice()));
        }
        let mut tied = vec![Vec::new(); problem.visits.len()];
        for (visit, other) in
            problem.gaps.iter().flat_map(|gap| [(gap.first, gap.then), (gap.then, gap.first)])
        {
            tied[visit].extend(verdict.starts[other].map(|_| other));
        }
        Self { problem, starts: &verdict.starts, routes: routes.collect(), groups, tied }
    }

    pub(super) fn reason(&self, index: usize) -> String {
        let problem = self.problem;
        let visit = &problem.visits[index];
        let which = if visit.skills.is_empty() {
            String::new()
        } else {
            format!(" with {}", skill_names(&visit.skills))
        };
        let mut with_room = self
            .routes
            .iter()
            .filter(|(route, load)| {
                let vehicle = &problem.vehicles[route.vehicle];
                is_equipped(vehicle, visit) && can_carry(vehicle, load + visit.demand)
            })
            .peekable();
        if with_room.peek().is_none() {
            return format!("every vehicle{which} is too full for its demand of {}", visit.demand);
        }
        let Some((free, _)) = with_room.find(|(route, _)| self.has_time(route, visit)) else {
            let room = if visit.demand > 0.0 { " that has room" } else { "" };
            let (open, close) = (visit.window.open, visit.window.close);
            let window = if close.is_finite() {
                let (open, close) = (problem.stated_time(open), problem.stated_time(close));
                format!(" in its window, {open} to {close}")
            } else {
                String::new()
            };
            return format!(
                "every vehicle{which}{room} is busy, too far away or off shift{window}"
            );
        };
        if let Some(group) = self.groups[index] {
            let (members, count) = (names(problem, group), group.len());
            format!(
                "{members} must start together, and the plan does not bring {count} vehicles to them at one time"
            )
        } else if !self.tied[index].is_empty() {
            format!(
                "the plan has no start for it that keeps its gap to {}",
                names(problem, &self.tied[index])
            )
        } else {
            format!(
                "the plan leaves it out, though vehicle {:?} has time and room for it",
                problem.vehicles[free.vehicle].id
            )
        }
    }

    /// Whether `visit` fits somewhere on `route` without moving the visits that are there.
    fn has_time(&self, route: &Route, visit: &Visit) -> bool {
        let problem = self.problem;
        let vehicle = &problem.vehicles[route.vehicle];
        let stops = route.visits.iter().map(|&stop| {
            let Visit { location, duration, .. } = problem.visits[stop];
            (location, self.starts[stop].unwrap_or_default(), duration)
        });
        let (mut place, mut free) = (vehicle.start, vehicle.shift.open);
        for (next, due, duration) in stops.chain([(vehicle.end, vehicle.shift.close, 0.0)]) {
            if free > visit.window.close + tolerance(free) {
                break;
            }
            if visit.window.open + visit.duration <= due + tolerance(due) {
                let start = visit.window.open.max(free + problem.time(place, visit.location));
                let latest = due - problem.time(visit.location, next) - visit.duration;
                if start <= latest.min(visit.window.close) + tolerance(start) {
                    return true;
                }
            }
            (place, free) = (next, due + duration);
        }
        false
    }
}
