//! A job's result, between its wire form and the result file.

use syncroute_model::{Diagnosis, Problem, Report, RouteReport, Status, Stopped, TimedPlan};

use crate::v1;

/// The result file of a job. The plan is checked and priced afresh, not taken on trust, and
/// gets the starts that wait least.
pub fn report(
    problem: &Problem,
    diagnosis: &Diagnosis,
    job: &v1::Job,
    result: &v1::JobResult,
) -> Report {
    let plan = result.plan.as_ref().map(TimedPlan::from).unwrap_or_default();
    let mut verdict = plan.check(problem);
    // A job of release 0.1.0 has no accounts of its methods, and keeps the times that it was shown with.
    if !job.methods.is_empty() {
        verdict = verdict.with_best_times(problem);
    }
    let mut report = Report::new(problem, &verdict, diagnosis);
    if let Some(bound) =
        result.fleet_bound.as_ref().and_then(|bound| bound.to_model(problem.visits.len()))
    {
        report.set_fleet_bound(problem, &bound);
    }
    if let Some(bound) = &result.objective_bound {
        report.bounds.objective = Some(bound.objective);
        report.bounds.objective_method = Some(bound.method.clone());
    }
    if report.status == Status::Feasible && result.status() == v1::Status::Optimal {
        report.status = Status::Optimal;
    }
    report.bounds.gap = match report.status {
        Status::Optimal => Some(0.0),
        Status::Feasible => report.bounds.gap_to(report.objective),
        _ => None,
    };
    report.bounds.history = result.bound_history.iter().map(Into::into).collect();
    report.stopped = match job.stopped() {
        v1::Stopped::Unspecified => None,
        v1::Stopped::Proved => Some(Stopped::Proved),
        v1::Stopped::Time => Some(Stopped::Time),
        v1::Stopped::Iterations => Some(Stopped::Iterations),
        v1::Stopped::Converged => Some(Stopped::Converged),
        v1::Stopped::Interrupted => Some(Stopped::Interrupted),
        v1::Stopped::Cancelled => Some(Stopped::Cancelled),
    };
    report.history = result.history.iter().map(Into::into).collect();
    report.method = result.history.last().map(|step| step.method.clone());
    report.methods = job.methods.iter().map(Into::into).collect();
    report.seed = job.settings.as_ref().map(|settings| settings.seed);
    report.solver_version.clone_from(&result.solver_version);
    report.seconds = job.seconds;
    report.iterations = job.iterations;
    report
}

/// Fills in the parts of a result that go by id, for clients that have no checker.
pub fn attach_schedule(result: &mut v1::JobResult, report: &Report) {
    result.routes = report.routes.iter().map(scheduled).collect();
    let planned = result.plan.iter_mut().flat_map(|plan| &mut plan.routes);
    for (route, timed) in planned.zip(&result.routes).filter(|it| !it.0.starts.is_empty()) {
        route.starts = timed.visits.iter().map(|visit| visit.start).collect();
    }
    result.unserved = (report.unserved.iter())
        .map(|visit| v1::UnservedVisit {
            id: visit.id.clone(),
            reason: visit.reason.clone(),
            remedies: visit.remedies.iter().map(|remedy| remedy.text.clone()).collect(),
        })
        .collect();
    result.skipped = report.skipped.iter().map(|visit| visit.id.clone()).collect();
    result.cost = Some(v1::Cost {
        unserved: report.unserved.len() as u32,
        vehicles: report.vehicles as u32,
        distance: report.distance,
        preference: report.preference,
        balance: report.balance,
        objective: report.objective,
        lateness: report.lateness,
        max_lateness: report.max_lateness,
        duration: report.duration,
        waiting: report.waiting,
        overtime: report.overtime,
        fixed_cost: report.fixed_cost,
        prizes: report.prizes,
        changes: report.changes as u32,
        skipped: report.skipped.len() as u32,
    });
}

fn scheduled(route: &RouteReport) -> v1::ScheduledRoute {
    let visits = route.visits.iter();
    let breaks = route.breaks.iter();
    v1::ScheduledRoute {
        vehicle: route.vehicle.clone(),
        visits: visits
            .map(|it| v1::ScheduledVisit { id: it.id.clone(), start: it.start })
            .collect(),
        departure: route.departure,
        finish: route.finish,
        breaks: breaks.map(|it| v1::ScheduledBreak { start: it.start, end: it.end }).collect(),
    }
}
