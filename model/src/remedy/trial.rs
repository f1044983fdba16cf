//! Turns a proposal into changes, and has the checker judge it.

use std::collections::BTreeSet;

use super::bundle::Bundle;
use super::change::{Change, Remedy, rounded_up};
use super::openings::Openings;
use super::proposals::{Proposal, Seat};
use crate::checker::{Loads, excess, route_distance};
use crate::ties::Tie;
use crate::timetable::check_quickly;
use crate::{Objective, Plan, Problem, Route, Verdict};

pub(super) struct Bench<'a> {
    plan: &'a Openings<'a>,
    /// The excerpt on trial. It is kept, as its places and travel are the whole problem's.
    problem: Problem,
    changes: Vec<Change>,
    /// How many visits have been checked.
    pub(super) checked: usize,
}

impl<'a> Bench<'a> {
    pub(super) fn new(plan: &'a Openings<'a>) -> Self {
        let mut problem = plan.problem.clone();
        problem.parts_mut().objective = Objective::DISTANCE;
        Self { plan, problem, changes: Vec::new(), checked: 0 }
    }

    pub(super) fn verify(&mut self, bundle: &Bundle<'_>, proposal: &Proposal) -> Option<Remedy> {
        let mut routes =
            self.plan.excerpt(&self.routes(bundle, proposal), self.problem.parts_mut());
        self.changes.clear();
        let clock = self.problem.clock;
        let visits: Vec<_> =
            bundle.visits().map(|it| bundle.problem.visits[it].id.clone()).collect();
        let [early, late] = bundle.misses(proposal.start).map(|time| rounded_up(time, clock));
        self.make((early > 0.0).then(|| Change::Earlier { visits: visits.clone(), by: early }));
        self.make((late > 0.0).then_some(Change::Later { visits, by: late }));
        routes.iter_mut().zip(&proposal.seats).for_each(|(route, &seat)| self.prepare(route, seat));
        let plan = Plan::new(routes);
        let mut verdict = self.check(&plan);
        if !verdict.is_complete() && self.allow_longer(&verdict) {
            verdict = self.check(&plan);
        }
        if !verdict.is_complete() {
            return None;
        }
        let words: Vec<_> = self.changes.iter().map(|it| it.words(&self.problem)).collect();
        let text = if words.is_empty() {
            let route = &plan.routes[0];
            format!("no change, on {:?}", self.problem.vehicles[route.vehicle].id)
        } else {
            words.join(" and ")
        };
        Some(Remedy { text, changes: std::mem::take(&mut self.changes) })
    }

    /// One for each party, and then the others that the bundle has a gap or a vehicle in common with.
    fn routes(&self, bundle: &Bundle<'_>, proposal: &Proposal) -> Vec<Route> {
        let plan = self.plan;
        let ties = bundle.visits().flat_map(|visit| plan.ties.of(visit));
        let ties = ties.filter(|tie| matches!(tie, Tie::Gap(_) | Tie::SameVehicle(_)));
        let tied = ties.flat_map(|tie| tie.members(plan.problem));
        let mut others: BTreeSet<_> = tied.filter_map(|visit| plan.route_of[visit]).collect();
        let mut routes = Vec::new();
        for (party, seat) in bundle.parties.iter().zip(&proposal.seats) {
            let visits = party.iter().map(|&(visit, _)| visit);
            routes.push(match *seat {
                Seat::Added { like, .. } => Route { vehicle: like, visits: visits.collect() },
                Seat::On { route, leg, .. } => {
                    others.remove(&route);
                    let mut route = plan.routes[route].route.clone();
                    route.visits.splice(leg..leg, visits);
                    route
                }
            });
        }
        routes.extend(others.into_iter().map(|route| plan.routes[route].route.clone()));
        routes
    }

    fn make(&mut self, changes: impl IntoIterator<Item = Change>) {
        for change in changes {
            change.apply(self.problem.parts_mut());
            self.changes.push(change);
        }
    }

    /// Makes the changes that a route needs whatever its times are.
    fn prepare(&mut self, route: &mut Route, seat: Seat) {
        let (problem, clock) = (&self.problem, self.problem.clock);
        let it = &problem.vehicles[route.vehicle];
        let (vehicle, visits) =
            (|| it.id.clone(), route.visits.iter().map(|&it| &problem.visits[it]));
        let skills: BTreeSet<_> = visits.clone().flat_map(|visit| visit.skills.clone()).collect();
        let mut needs = Vec::new();
        let mut need =
            |by: f64, change: &dyn Fn(f64) -> Change| needs.extend((by > 0.0).then(|| change(by)));
        match seat {
            Seat::Added { from, to, .. } => {
                let (like, skills) = (vehicle(), skills.into_iter().collect());
                needs.push(Change::Vehicle { like, skills, from, to });
                route.vehicle = problem.vehicles.len();
            }
            Seat::On { early, late, .. } => {
                need(rounded_up(early, clock), &|by| Change::ShiftStart { vehicle: vehicle(), by });
                need(rounded_up(late, clock), &|by| Change::ShiftEnd { vehicle: vehicle(), by });
                let by = rounded_up(excess(route_distance(problem, route), it.max_distance), false);
                need(by, &|by| Change::MaxDistance { vehicle: vehicle(), by });
                for kind in 0..problem.load_kinds() {
                    let over =
                        excess(Loads::new(problem).peak(route, kind).0, it.capacity_of(kind));
                    let load = || problem.load_names.get(kind).cloned();
                    need(rounded_up(over, false), &|by| Change::Capacity {
                        vehicle: vehicle(),
                        load: load(),
                        by,
                    });
                }
                let by = route.visits.len().saturating_sub(it.max_visits.unwrap_or(usize::MAX));
                needs.extend((by > 0).then(|| Change::MaxVisits { vehicle: vehicle(), by }));
                let lacking = skills.into_iter().filter(|skill| !it.skills.contains(skill));
                needs.extend(lacking.map(|skill| Change::Skill { vehicle: vehicle(), skill }));
                let barring = visits.filter(|visit| !visit.barred.is_empty());
                needs.extend(
                    barring.map(|it| Change::Unbar { vehicle: vehicle(), visit: it.id.clone() }),
                );
            }
        }
        self.make(needs);
    }

    /// Lifts the limits on duration that `verdict` passes. Returns whether there were any.
    fn allow_longer(&mut self, verdict: &Verdict) -> bool {
        let before = self.changes.len();
        for (route, times) in verdict.plan.routes.iter().zip(&verdict.times) {
            let it = &self.problem.vehicles[route.vehicle];
            let by = rounded_up(excess(times.duration(), it.max_duration), self.problem.clock);
            self.make((by > 0.0).then_some(Change::MaxDuration { vehicle: it.id.clone(), by }));
        }
        self.changes.len() > before
    }

    fn check(&mut self, plan: &Plan) -> Verdict {
        self.checked += self.problem.visits.len();
        check_quickly(&self.problem, plan)
    }
}
