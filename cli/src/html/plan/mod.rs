//! The page of one plan.

mod gantt;
mod layout;
mod map;
mod progress;
mod scene;
mod summary;
mod timetable;

use minijinja::context;
use syncroute_model::{Problem, ViolationKind};

use crate::failure::Failure;
use crate::records::Compared;
use scene::Scene;

pub(crate) fn plan_page(problem: &Problem, plan: Compared<'_>) -> Result<String, Failure> {
    let report = plan.report;
    let scene = Scene::new(problem, report);
    // Unserved visits have a list of their own, with reasons.
    let broken = report.violations.iter().flatten().filter(|it| it.kind != ViolationKind::Unserved);
    let context = context! {
        summary => summary::of(problem, plan),
        violations => Vec::from_iter(broken.map(|violation| &violation.message)),
        unserved => report.unserved,
        map => map::draw(&scene),
        gantt => gantt::draw(&scene),
        charts => progress::charts(plan)?,
        routes => timetable::of(&scene),
        has_loads => problem.visits.iter().any(|visit| visit.demand > 0.0),
        has_links => problem.has_links(),
    };
    super::page(include_str!("../templates/plan.html"), context)
}
