//! Starts that a schedule gives to the minute. Each stands for any instant that rounds to it.

use super::PlanFile;
use crate::schedule::earliest_schedule;
use crate::timetable::check_between;
use crate::{Plan, Problem, Verdict, Visit, Window, check, check_timed};

/// The routes' own timetable is taken if it rounds to the file's times. Otherwise the earliest
/// instants are, unless only others are feasible, or others are better and cannot be bettered.
pub(super) fn restore_seconds(problem: &Problem, file: &mut PlanFile) {
    let minute = |start: f64| Window::new((start - 0.5).max(0.0), start + 0.5 - 1e-5);
    let minutes: Vec<_> = file.starts.iter().map(|start| start.map(minute)).collect();
    let fits = |verdict: &Verdict| {
        let mut pairs = minutes.iter().zip(&verdict.starts).filter_map(|(it, at)| it.zip(*at));
        verdict.is_feasible() && pairs.all(|(it, at)| it.open <= at && at <= it.close + 1e-6)
    };
    let own = check(problem, &file.plan).with_best_times(problem);
    let is_stated = own.plan.served().all(|visit| minutes[visit].is_some());
    if is_stated && fits(&own) {
        file.starts = own.starts;
        return;
    }
    file.starts = earliest_instants(problem, &own.plan, file);
    let early = check_timed(problem, &own.plan, &file.starts);
    let best = check_between(problem, &own.plan, &minutes);
    let is_origin = || {
        best.is_better_timed_than(&early)
            && !best.clone().with_best_times(problem).is_better_timed_than(&best)
    };
    if fits(&best) && (!early.is_feasible() || is_stated && is_origin()) {
        file.starts = best.starts;
    }
}

/// The earliest that the plan allows; if it allows none, the time stays as stated, for the checker to
/// refuse. A visit that was put off starts on the minute, if the plan allows that for all such visits.
fn earliest_instants(problem: &Problem, plan: &Plan, file: &PlanFile) -> Vec<Option<f64>> {
    let unstated = earliest_schedule(problem, plan, &[]).starts;
    let restored = |not_before: &[Option<f64>]| -> Vec<_> {
        let earliest = earliest_schedule(problem, plan, not_before).starts;
        let restore = |((start, earliest), visit): ((&Option<f64>, f64), &Visit)| {
            let is_late_by_choice =
                |start: f64| earliest <= start - 0.5 && earliest > visit.latest_start();
            let is_allowed = |start: f64| earliest <= start + 0.5 && !is_late_by_choice(start);
            start.map(|start| if is_allowed(start) { earliest } else { start })
        };
        file.starts.iter().zip(earliest).zip(&problem.visits).map(restore).collect()
    };
    let half_before: Vec<_> = file.starts.iter().map(|start| start.map(|at| at - 0.5)).collect();
    let soonest = restored(&half_before);
    let on_the_minute = (0..soonest.len()).map(|visit| {
        let is_put_off =
            soonest[visit] == half_before[visit] && soonest[visit] != Some(unstated[visit]);
        if is_put_off { file.starts[visit] } else { half_before[visit] }
    });
    let on_the_minute = restored(&on_the_minute.collect::<Vec<_>>());
    if check_timed(problem, &file.plan, &on_the_minute).is_feasible() {
        on_the_minute
    } else {
        soonest
    }
}
