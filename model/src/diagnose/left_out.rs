//! What stands in the way of a visit in one plan, where nothing proves it impossible.

use super::{names, skill_names};
use crate::checker::{Loads, excess};
use crate::{Problem, Route, Vehicle, Verdict, Visit, tolerance};

pub(super) struct LeftOut<'a> {
    problem: &'a Problem,
    starts: &'a [Option<f64>],
    /// An empty route for each kind with a vehicle to spare, then the plan's; each with its loads.
    routes: Vec<(Route, Vec<f64>)>,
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
        let loads = Loads::new(problem);
        let routes = spare.chain(verdict.plan.routes.iter().cloned()).map(|route| {
            let peaks = (0..problem.load_kinds()).map(|kind| loads.peak(&route, kind).0).collect();
            (route, peaks)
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
        let mut which = String::new();
        if !visit.skills.is_empty() {
            which += &format!(" with {}", skill_names(&visit.skills));
        }
        if !visit.barred.is_empty() {
            which += " that may serve it";
        }
        let kinds = 0..problem.load_kinds();
        let needs: Vec<_> = kinds.map(|it| visit.demand_of(it).max(visit.collect_of(it))).collect();
        let has_room = |(route, loads): &&(Route, Vec<f64>)| {
            let vehicle = &problem.vehicles[route.vehicle];
            (0..needs.len()).all(|it| excess(loads[it] + needs[it], vehicle.capacity_of(it)) == 0.0)
        };
        let mut allowed =
            self.routes.iter().filter(|it| problem.may_serve(it.0.vehicle, index)).peekable();
        if allowed.peek().is_none() {
            return format!("there is no vehicle{which}");
        }
        let mut with_room = allowed.filter(has_room).peekable();
        if with_room.peek().is_none() {
            let is_plain = needs == [visit.demand];
            let load = if is_plain { format!("demand of {}", visit.demand) } else { "load".into() };
            return format!("every vehicle{which} is too full for its {load}");
        }
        let Some((free, _)) = with_room.find(|(route, _)| self.has_time(route, index)) else {
            let room = if needs.iter().any(|&need| need > 0.0) { " that has room" } else { "" };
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
        } else if self.has_more_rules(&problem.vehicles[free.vehicle]) {
            "the vehicles that have time for it are held back by their breaks, their limits or \
             their other visits"
                .into()
        } else {
            format!(
                "the plan leaves it out, though vehicle {:?} has time and room for it",
                problem.vehicles[free.vehicle].id
            )
        }
    }

    /// Whether time and room may not be enough.
    fn has_more_rules(&self, vehicle: &Vehicle) -> bool {
        let problem = self.problem;
        let groups = problem.same_vehicle.len() + problem.different_vehicles.len();
        groups + problem.shipments.len() + vehicle.breaks.len() > 0
            || vehicle.max_visits.is_some()
            || vehicle.max_duration.min(vehicle.max_distance).is_finite()
    }

    /// Whether a visit fits somewhere on `route` without moving the visits that are there.
    fn has_time(&self, route: &Route, index: usize) -> bool {
        let problem = self.problem;
        let (vehicle, visit) = (&problem.vehicles[route.vehicle], &problem.visits[index]);
        let start = |stop: usize| self.starts[stop].unwrap_or_default();
        let end = |stop: usize| start(stop) + problem.visits[stop].duration;
        let legs = route.legs().map(|(from, to)| (from, to, from.map_or(vehicle.shift.open, end)));
        let mut legs = legs.take_while(|leg| leg.2 <= visit.latest_start() + tolerance(leg.2));
        legs.any(|(from, to, free)| {
            let latest = to.map_or(vehicle.latest_return(), start) - visit.duration;
            starts_between(visit, free, latest) && {
                let there = problem.leg_time(vehicle, from, Some(index));
                starts_between(
                    visit,
                    free + there,
                    latest - problem.leg_time(vehicle, Some(index), to),
                )
            }
        })
    }
}

fn starts_between(visit: &Visit, earliest: f64, latest: f64) -> bool {
    let start = earliest.max(visit.window.open);
    let closed =
        visit.closed.iter().find(|it| it.open + tolerance(start) < start && start < it.close);
    closed.map_or(start, |closed| closed.close)
        <= latest.min(visit.latest_start()) + tolerance(start)
}
