//! Who is affected by a new plan, and how.

use serde::{Deserialize, Serialize};

use super::Replan;
use super::rounds::label;
use crate::Verdict;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReplanReport {
    pub now: f64,
    pub absent: Vec<String>,
    /// What the search charged itself for each change of vehicle.
    pub change_cost: f64,
    /// The visits that had begun, and those that a vehicle was on its way to and keeps.
    pub begun: usize,
    pub under_way: usize,
    /// In the order of the day.
    pub affected: Vec<Affected>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ReplanEffect {
    /// It has another vehicle.
    Reassigned,
    /// It has the same vehicle and another start.
    Moved,
    /// The old plan did not serve it.
    Added,
    /// The new plan does not.
    Dropped,
    /// The problem no longer has it.
    Cancelled,
}

/// Vehicles are named as in each plan's schedule, such as `van #2`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Affected {
    pub visit: String,
    pub effect: ReplanEffect,
    pub old_vehicle: Option<String>,
    pub old_start: Option<f64>,
    pub vehicle: Option<String>,
    pub start: Option<f64>,
}

impl Replan<'_> {
    /// `found` is a plan of the derived problem, with its routes in the order of the result.
    pub(super) fn compare(&self, found: &Verdict) -> ReplanReport {
        let (past, problem) = (&self.past, self.past.problem);
        let (mut before, mut after) =
            (vec![None; problem.visits.len()], vec![None; problem.visits.len()]);
        for (vehicle, round) in past.rounds.iter().enumerate() {
            round
                .route
                .visits
                .iter()
                .for_each(|&it| before[it] = Some((vehicle, round.label.clone())));
        }
        let mut used = vec![0; problem.vehicles.len()];
        for route in &found.plan.routes {
            let label = label(problem, self.derived.kinds[route.vehicle], &mut used);
            route.visits.iter().for_each(|&it| after[it] = Some((route.vehicle, label.clone())));
        }
        // Less than this does not show in a schedule.
        let least = if problem.clock { 0.5 } else { 0.005 };
        let mut affected = Vec::new();
        for (index, (before, after)) in before.into_iter().zip(after).enumerate() {
            let (old_start, start) = (past.old.starts[index], found.starts[index]);
            let effect = match (&before, &after) {
                (None, Some(_)) => ReplanEffect::Added,
                (Some(_), None) => ReplanEffect::Dropped,
                (Some(one), Some(other)) if one.0 != other.0 => ReplanEffect::Reassigned,
                _ if old_start.zip(start).is_some_and(|(a, b)| (a - b).abs() >= least) => {
                    ReplanEffect::Moved
                }
                _ => continue,
            };
            let (visit, [old_vehicle, vehicle]) =
                (problem.visits[index].id.clone(), [before, after].map(|it| Some(it?.1)));
            affected.push(Affected { visit, effect, old_vehicle, old_start, vehicle, start });
        }
        affected.extend(past.file.unknown_stops.iter().map(|stop| {
            let round = past.rounds.iter().find(|round| round.number == stop.route);
            Affected {
                visit: stop.id.clone(),
                effect: ReplanEffect::Cancelled,
                old_vehicle: round.map(|round| round.label.clone()),
                old_start: stop.start,
                vehicle: None,
                start: None,
            }
        }));
        let when = |it: &Affected| it.start.or(it.old_start).unwrap_or(f64::INFINITY);
        affected.sort_by(|a, b| when(a).total_cmp(&when(b)));
        ReplanReport {
            now: past.options.now,
            absent: past.options.absent.clone(),
            change_cost: self.problem().objective.changes,
            begun: past.rounds.iter().map(|round| round.begun).sum(),
            under_way: past.rounds.iter().map(|round| round.pinned - round.begun).sum(),
            affected,
        }
    }
}
