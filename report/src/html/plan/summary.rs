//! The head of the page: the verdict, the main figures, and the terminal's summary.

use minijinja::{Value, context};
use syncroute_model::{Objective, Problem, Report, Travel};

use crate::Compared;
use crate::records::Comparison;
use crate::text::summary::{above_optimal, is_distance, objective_name, status};
use crate::text::{length, number};

pub(super) fn of(problem: &Problem, plan: Compared<'_>) -> Value {
    let report = plan.report;
    let mut facts = plan.figures(problem);
    let mut settings = vec![format!("objective {}", objective_name(report.weights))];
    settings.push(format!("{} rounding", report.rounding.name()));
    if let Some(seed) = report.seed {
        settings.push(format!("seed {seed}, syncroute {}", report.solver_version));
    }
    facts.push(["settings".into(), settings.join(", ")]);
    context! {
        name => if report.name.is_empty() { "problem" } else { &report.name },
        status => status(problem, report),
        is_good => report.status.is_complete(),
        is_record => plan.best_known.is_some_and(Comparison::is_new_record),
        tiles => tiles(problem, plan),
        facts,
    }
}

pub(super) fn objective_title(report: &Report) -> &'static str {
    let mut weights = report.weights;
    weights.fleet_first = false;
    let is_alone = |only: Objective| weights == only && report.fixed_cost + report.prizes == 0.0;
    if is_distance(report) {
        "Distance"
    } else if is_alone(Objective::PREFERENCE) {
        "Preference"
    } else if is_alone(Objective::BALANCE) {
        "Balance"
    } else {
        "Objective"
    }
}

/// A label, a figure and a remark each.
fn tiles(problem: &Problem, Compared { report, best_known, .. }: Compared<'_>) -> Vec<[String; 3]> {
    let mut tiles = Vec::new();
    let mut tile =
        |label: &str, figure: String, remark: String| tiles.push([label.into(), figure, remark]);
    let (visits, title) = (problem.visits.len(), objective_title(report));
    tile(
        "Visits served",
        (visits - report.unserved.len() - report.skipped.len()).to_string(),
        format!("of {visits}"),
    );
    tile("Vehicles", report.vehicles.to_string(), fleet_remark(problem, report));
    let unit = if matches!(problem.travel, Travel::GreatCircle { .. }) { " km" } else { "" };
    let remark = if title == "Distance" { bound_remark(report) } else { String::new() };
    tile("Distance", format!("{:.2}{unit}", report.distance), remark);
    if title != "Distance" {
        tile(title, number(report.objective), bound_remark(report));
    }
    if report.lateness > 0.0 {
        let most = format!("{} at most", length(problem.clock, report.max_lateness));
        tile("Lateness", length(problem.clock, report.lateness), most);
    }
    if let Some((comparison, gap)) = best_known.and_then(|it| Some((it, it.gap?))) {
        tile("Gap to the best known", comparison.gap_in_words(gap), comparison.record_in_words());
    }
    if report.stopped.is_some() {
        let found =
            report.history.last().map(|step| format!("plan found at {:.2} s", step.seconds));
        tile("Search", format!("{:.1} s", report.seconds), found.unwrap_or_default());
    }
    tiles
}

fn fleet_remark(problem: &Problem, report: &Report) -> String {
    match report.bounds.vehicles {
        Some(bound) if report.status.is_complete() && bound == report.vehicles => {
            "proved minimal".into()
        }
        Some(bound @ 2..) => format!("at least {bound} are needed"),
        _ => format!("of {}", problem.fleet_size()),
    }
}

fn bound_remark(report: &Report) -> String {
    if report.status == syncroute_model::Status::Optimal {
        return "proved optimal".into();
    }
    above_optimal(report).unwrap_or_default()
}
