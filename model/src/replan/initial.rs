//! The old plan as far as it still holds.

use std::collections::HashSet;

use super::derive::Derived;
use super::past::Past;
use crate::ties::Ties;
use crate::timetable::check_quickly;
use crate::{Plan, Route, TimedPlan, Verdict, check_timed};

/// After so many rounds of one visit each, a route at fault loses all that it can.
const PATIENCE: usize = 20;

/// Takes visits off the old routes until they are feasible. Fails with the verdict on routes that
/// have only what they owe.
pub(super) fn salvage(
    past: &Past<'_>,
    derived: &Derived,
    ties: &Ties<'_>,
) -> Result<TimedPlan, Box<Verdict>> {
    let problem = &derived.problem;
    let mut is_dropped = vec![false; problem.visits.len()];
    let mut doomed = past.old.plan.unserved(is_dropped.len());
    for (vehicle, round) in past.rounds.iter().enumerate() {
        let visits = round.route.visits.iter().copied().filter(|&visit| !past.is_owed[visit]);
        doomed.extend(visits.filter(|&visit| !problem.may_serve(vehicle, visit)));
    }
    let mut attempts = 0;
    loop {
        for visit in doomed.drain(..) {
            ties.take_bundle(visit, &mut is_dropped);
        }
        let plan = Plan::new(past.rounds.iter().enumerate().map(|(vehicle, round)| {
            let visits = round.route.visits.iter().copied();
            Route {
                vehicle,
                visits: visits.filter(|&it| past.is_owed[it] || !is_dropped[it]).collect(),
            }
        }));
        let as_planned = Some(check_timed(problem, &plan, &past.old.starts));
        let verdict = as_planned
            .filter(Verdict::is_feasible)
            .unwrap_or_else(|| check_quickly(problem, &plan));
        if verdict.is_feasible() {
            return Ok(verdict.timed_plan());
        }
        let faults = verdict.violations.iter();
        let named: HashSet<_> = faults.flat_map(|fault| fault.visits.last()).collect();
        let is_free = |&visit: &usize| !past.is_owed[visit] && verdict.starts[visit].is_some();
        attempts += 1;
        for route in verdict.faulty_routes(problem) {
            let visits = plan.routes[route].visits.iter().copied();
            let own: Vec<_> = visits.clone().filter(is_free).collect();
            if own.is_empty() {
                let tied =
                    visits.flat_map(|visit| ties.of(visit)).flat_map(|tie| tie.members(problem));
                doomed.extend(tied.filter(is_free));
            } else if attempts > PATIENCE {
                doomed.extend(own);
            } else {
                doomed.extend(
                    own.iter().find(|&&it| named.contains(&problem.visits[it].id)).or(own.last()),
                );
            }
        }
        if doomed.is_empty() {
            return Err(Box::new(verdict));
        }
    }
}
