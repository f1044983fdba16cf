//! The search's plan as a result of the user's own problem.

use std::collections::HashMap;

use super::Replan;
use super::derive::MISSED;
use crate::remedy::{Scope, remedies};
use crate::ties::Ties;
use crate::{Plan, Report, Route, Status, TimedPlan, Verdict, check_timed};

impl Replan<'_> {
    /// `found` is a plan of the derived [`problem`](Self::problem), and `searched` its result.
    /// Bounds are left out, as they hold for the derived problem alone.
    pub fn report(&self, found: &TimedPlan, searched: Report) -> Report {
        let mut found = found.clone();
        found.plan.routes.sort_by_key(|route| route.vehicle);
        let found =
            self.with_old_times(found.check(self.problem()).with_best_times(self.problem()));
        let problem = self.past.problem;
        let own = |it: &Route| Route {
            vehicle: self.derived.kinds[it.vehicle],
            visits: it.visits.clone(),
        };
        let verdict =
            check_timed(problem, &Plan::new(found.plan.routes.iter().map(own)), &found.starts);
        let mut report = Report::of_plan(problem, &verdict);
        // Only the derived problem tells the copies of a vehicle apart.
        report.objective +=
            problem.objective.changes * (found.cost.changes as f64 - report.changes as f64);
        report.changes = found.cost.changes;
        report.replan = Some(self.compare(&found));
        report.take_run(searched.clone());
        if !verdict.is_feasible() {
            report.violations = Some(verdict.violations);
        } else if searched.status == Status::Infeasible && !verdict.is_complete() {
            (report.status, report.reason) = (Status::Infeasible, searched.reason);
        }
        report.unserved = searched.unserved;
        self.explain(&found, &mut report);
        report
    }

    /// Routes that have not changed keep their times, unless others cost or wait less.
    fn with_old_times(&self, found: Verdict) -> Verdict {
        let mut stated = vec![None; found.starts.len()];
        for route in &found.plan.routes {
            if self.past.rounds.get(route.vehicle).is_some_and(|it| it.route.visits == route.visits)
            {
                route.visits.iter().for_each(|&visit| stated[visit] = self.past.old.starts[visit]);
            }
        }
        let kept = crate::timetable::check_around(self.problem(), &found.plan, &stated);
        if kept.is_feasible() && !found.is_better_timed_than(&kept) { kept } else { found }
    }

    /// Gives reasons in the user's terms, and remedies that lie in the future.
    fn explain(&self, found: &Verdict, report: &mut Report) {
        if report.unserved.is_empty() {
            return;
        }
        let (problem, now) = (self.past.problem, self.past.options.now);
        let (ties, mut taken) = (Ties::new(problem), vec![false; problem.visits.len()]);
        let (mut lenient, mut reasons) = (self.problem().clone(), HashMap::new());
        for index in (0..taken.len()).filter(|&index| self.derived.is_missed[index]) {
            lenient.parts_mut().visits[index].skills.retain(|skill| skill != MISSED);
            let (id, latest) = (&problem.visits[index].id, problem.visits[index].latest_start());
            let by = format!(
                "had to start by {}, and it is {}",
                problem.stated_time(latest),
                problem.stated_time(now)
            );
            for other in ties.take_bundle(index, &mut taken) {
                reasons.insert(other, format!("it goes with {id:?}, which {by}"));
            }
            reasons.insert(index, format!("it {by}"));
        }
        let mut remedies = remedies(&lenient, found, Scope { now, closed: &self.derived.closed });
        let indices: HashMap<_, _> =
            problem.visits.iter().map(|visit| &visit.id).zip(0..).collect();
        for visit in report.unserved.iter_mut().rev() {
            let Some(&index) = indices.get(&visit.id) else { continue };
            visit.remedies = std::mem::take(&mut remedies[index]);
            if let Some(reason) = reasons.remove(&index) {
                report.reason = Some(format!("visit {:?} cannot be served: {reason}", visit.id));
                (report.status, visit.reason) = (Status::Infeasible, reason);
            }
        }
    }
}
