//! The page of one plan.

mod gantt;
mod layout;
mod map;
mod progress;
mod scene;
mod summary;
mod timetable;
mod ways;

use minijinja::context;
use syncroute_model::{Problem, ViolationKind};

use crate::Compared;
use crate::Error;
use crate::html::Frame;
use crate::text::{number, replan};
use scene::Scene;

/// A browser takes seconds over the elements of more, and the dashboard would renew them all.
const MOST_LIVE_VISITS: usize = 2_000;

/// The plan as one HTML file that loads nothing from elsewhere.
pub fn plan_page(problem: &Problem, plan: Compared<'_>) -> Result<String, Error> {
    draw(Frame::File, problem, plan)
}

pub(super) fn draw(frame: Frame, problem: &Problem, plan: Compared<'_>) -> Result<String, Error> {
    let report = plan.report;
    let scene = Scene::new(problem, report);
    // Unserved visits have a list of their own, with reasons.
    let violations =
        report.violations.iter().flatten().filter(|it| it.kind != ViolationKind::Unserved);
    let context = context! {
        summary => summary::of(problem, plan),
        violations => Vec::from_iter(violations.map(|violation| &violation.message)),
        unserved => Vec::from_iter(report.unserved.iter().map(|it| context! { id => it.id, reason => it.reason, advice => it.advice() })),
        skipped => Vec::from_iter(report.skipped.iter().map(|it| [it.id.clone(), number(it.prize)])),
        replan => report.replan.as_ref().map(|it| context! {
            heading => replan::heading(problem, report, it),
            visits => replan::by_visit(problem, it),
            vehicles => replan::by_vehicle(it),
        }),
        map => map::draw(&scene, plan.roads),
        gantt => gantt::draw(&scene),
        charts => progress::charts(plan)?,
        routes => timetable::of(&scene),
        has_loads => problem.visits.iter().any(|visit| visit.demand > 0.0)
            || report.routes.iter().any(|route| route.load > 0.0 || !route.loads.is_empty()),
        has_lateness => report.lateness > 0.0,
        has_breaks => report.routes.iter().any(|route| !route.breaks.is_empty()),
        is_brief => matches!(frame, Frame::Bare) && problem.visits.len() > MOST_LIVE_VISITS,
        has_links => problem.has_links(),
    };
    super::page(frame, include_str!("../templates/plan.html"), context)
}
