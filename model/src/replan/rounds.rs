//! The old plan's routes, with their names and those who are absent.

use super::past::Round;
use super::{CannotReplan, ReplanOptions};
use crate::{PlanFile, Problem, Route, Verdict, tolerance};

/// A route's vehicle, numbered if there are several of its kind. `used` counts them by kind.
pub(super) fn label(problem: &Problem, kind: usize, used: &mut [usize]) -> String {
    let vehicle = &problem.vehicles[kind];
    used[kind] += 1;
    if vehicle.count > 1 { format!("{} #{}", vehicle.id, used[kind]) } else { vehicle.id.clone() }
}

/// `old` is the verdict on `file`, which has no visit twice.
pub(super) fn read(
    problem: &Problem,
    file: &PlanFile,
    old: &Verdict,
    options: &ReplanOptions,
) -> Result<Vec<Round>, CannotReplan> {
    let (now, mut times) = (options.now, old.times.iter());
    let (mut rounds, mut used) = (Vec::new(), vec![0; problem.vehicles.len()]);
    for (number, route) in file.plan.routes.iter().enumerate() {
        let Route { vehicle: kind, ref visits } = *route;
        let was_in_use = file.unknown_stops.iter().any(|stop| stop.route == number);
        if visits.is_empty() && (!was_in_use || used[kind] >= problem.vehicles[kind].count) {
            continue;
        }
        let label = label(problem, kind, &mut used);
        let has_begun = |&visit: &usize| old.starts[visit] < Some(now - tolerance(now));
        let begun = visits.iter().rposition(has_begun).map_or(0, |last| last + 1);
        let is_meant = |name: &String| *name == problem.vehicles[kind].id || is_same(name, &label);
        rounds.push(Round {
            is_absent: options.absent.iter().any(is_meant),
            times: visits.first().and_then(|_| times.next()).cloned().unwrap_or_default(),
            route: route.clone(),
            label,
            number,
            begun,
            pinned: begun,
            is_spent: false,
        });
    }
    let is_known = |name: &String| {
        problem.vehicles.iter().any(|vehicle| vehicle.id == *name)
            || rounds.iter().any(|round| is_same(name, &round.label))
    };
    match options.absent.iter().find(|name| !is_known(name)) {
        Some(name) => Err(CannotReplan(format!(
            "{name:?} cannot be absent, as it is no vehicle of the problem and no route of the plan"
        ))),
        None => Ok(rounds),
    }
}

/// `van#2` needs no quotes in a shell.
fn is_same(name: &str, label: &str) -> bool {
    name == label || name == label.replace(" #", "#")
}
