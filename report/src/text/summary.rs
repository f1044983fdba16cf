//! The parts of a result that are about the plan as a whole.

use syncroute_model::{Objective, Problem, Report, Rounding, Status, Stopped, plain};

use super::words::{Align::Left, counted, length, number, table};

/// The method of the bound that every job gets at once.
const QUICK: &str = "relaxation";
/// A quick bound that leaves more room than this says more about itself than about the plan.
const MOST_ABOVE_QUICK: f64 = 0.05;

/// Labelled lines. Those of `best_known` follow the plan's own figures.
pub(crate) fn figures(
    problem: &Problem,
    report: &Report,
    best_known: Vec<[String; 2]>,
) -> Vec<[String; 2]> {
    let mut rows = Vec::new();
    let mut row = |label: &str, value: String| rows.push([label.into(), value]);
    if let Some(reason) = &report.reason {
        row("reason", reason.clone());
    }
    row("vehicles", vehicles(problem, report));
    let needs_proof = report.reason.is_none() && report.bounds.vehicles > Some(1);
    if let Some(witness) = report.bounds.vehicles_witness.as_ref().filter(|_| needs_proof) {
        row("proof", witness.sentence.clone());
    }
    let rounding = match report.rounding {
        Rounding::Exact => String::new(),
        other => format!(" ({} rounding)", other.name()),
    };
    row("distance", format!("{:.2}{rounding}", report.distance));
    let weights = report.weights;
    if weights.preference > 0.0 || report.preference != 0.0 {
        row("preference", number(report.preference));
    }
    if weights.balance > 0.0 {
        row("balance", number(report.balance));
    }
    further_figures(problem, report).into_iter().for_each(|(label, value)| row(label, value));
    let is_distance = is_distance(report);
    // The bound is about complete plans, and that distance is at least 0 is not worth a line.
    let bound = report.bounds.objective.filter(|_| report.status.is_complete());
    match bound.filter(|&bound| !is_distance || bound > 0.0) {
        Some(bound) => row("objective", bounded_objective(report, bound)),
        None if !is_distance => row("objective", number(report.objective)),
        None => {}
    }
    best_known.into_iter().for_each(|[label, value]| row(&label, value));
    if let Some(stopped) = report.stopped {
        let found = report.method.as_ref().map(|method| format!("; plan by {method}"));
        let (why, found) = (why(stopped, report), found.unwrap_or_default());
        row("stopped", format!("{why} after {:.1} s{found}", report.seconds));
    }
    rows
}

/// Whether the objective says no more than the distance does.
pub(crate) fn is_distance(report: &Report) -> bool {
    let weights = report.weights;
    (weights == Objective::FLEET || weights == Objective::DISTANCE)
        && (report.objective - report.distance).abs() < 1e-9 * report.distance.max(1.0)
}

/// Those that have a weight, or that a reader would miss.
fn further_figures(problem: &Problem, it: &Report) -> Vec<(&'static str, String)> {
    let (weights, time) = (it.weights, |time: f64| length(problem.clock, time));
    let is_late = weights.lateness + weights.max_lateness + it.lateness > 0.0;
    let rows = [
        (
            "lateness",
            is_late,
            format!("{} in all, {} at most", time(it.lateness), time(it.max_lateness)),
        ),
        ("duration", weights.duration > 0.0, time(it.duration)),
        ("waiting", weights.waiting > 0.0 || problem.clock && it.waiting >= 0.5, time(it.waiting)),
        ("overtime", weights.overtime + it.overtime > 0.0, time(it.overtime)),
        ("changes", weights.changes > 0.0 && it.replan.is_none(), it.changes.to_string()),
        ("fixed costs", it.fixed_cost > 0.0, number(it.fixed_cost)),
        ("prizes lost", !it.skipped.is_empty(), number(it.prizes)),
    ];
    rows.into_iter().filter(|row| row.1).map(|(label, _, value)| (label, value)).collect()
}

pub(super) fn heading(problem: &Problem, report: &Report, figures: &[[String; 2]]) -> String {
    let name = if report.name.is_empty() { "problem" } else { &report.name };
    format!(
        "{}: {}\n{}",
        plain(name),
        status(problem, report),
        table([Left, Left], figures).concat()
    )
}

pub(crate) fn bounded_objective(report: &Report, bound: f64) -> String {
    let mut text = format!("{}, lower bound {}", number(report.objective), number(bound));
    if report.weights.fleet_first {
        text += &format!(" for {}", counted(report.vehicles, "vehicle"));
    }
    let method = report.bounds.objective_method.as_deref();
    text.extend(
        method.map(|it| if it == QUICK { " (a quick one)".into() } else { format!(" ({it})") }),
    );
    text.extend(above_optimal(report).map(|excess| format!(", {excess}")));
    text
}

/// What the lower bound guarantees, as a share of that bound and rounded up.
pub(crate) fn above_optimal(report: &Report) -> Option<String> {
    let bound = report.bounds.objective.filter(|_| report.status == Status::Feasible)?;
    // The optimum lies between the two, and its size is least at one end unless that spans 0.
    let size = if bound > 0.0 { bound } else { -report.objective };
    let excess = (report.objective - bound).max(0.0) / size;
    let is_quick = report.bounds.objective_method.as_deref() == Some(QUICK);
    let percent = (excess * 1e4 - 1e-6).ceil().max(0.0).abs() / 100.0;
    (size > 0.0 && (!is_quick || excess <= MOST_ABOVE_QUICK))
        .then(|| format!("at most {percent:.2}% above optimal"))
}

/// The objective as `--objective` takes it.
pub(crate) fn objective_name(objective: Objective) -> String {
    if objective == Objective::FLEET {
        return "fleet".into();
    }
    let (fleet_first, weights) = (objective.fleet_first, objective.weights());
    let term = |(name, weight): (&str, f64)| {
        if weight == 1.0 { name.into() } else { format!("{name}={weight}") }
    };
    let mut terms: Vec<_> = weights.into_iter().filter(|it| it.1 > 0.0).map(term).collect();
    if terms.is_empty() {
        terms.push("distance=0".into());
    }
    format!("{}{}", if fleet_first { "fleet," } else { "" }, terms.join(","))
}

/// The verdict in a few words, such as "feasible, 100 visits served".
pub fn status(problem: &Problem, report: &Report) -> String {
    let visits = counted(problem.visits.len(), "visit");
    let left_out = format!("{} of {visits} unserved", report.unserved.len());
    let served = match report.skipped.len() {
        0 => format!("{visits} served"),
        skipped => {
            format!("{} of {visits} served, {skipped} skipped", problem.visits.len() - skipped)
        }
    };
    match (report.status, report.violations.as_deref()) {
        (_, Some(violations @ [_, ..])) => {
            format!("the plan is wrong, with {}", counted(violations.len(), "violation"))
        }
        (Status::Optimal, _) => format!("optimal, {served}"),
        (Status::Feasible, _) => format!("feasible, {served}"),
        (Status::Infeasible, _) => format!("infeasible, {left_out}"),
        _ => format!("no complete plan found, {left_out}"),
    }
}

fn vehicles(problem: &Problem, report: &Report) -> String {
    let used = format!("{} of {}", report.vehicles, problem.fleet_size());
    let method = report
        .bounds
        .vehicles_method
        .as_ref()
        .map(|method| format!(" ({method})"))
        .unwrap_or_default();
    match report.bounds.vehicles {
        Some(bound) if report.status.is_complete() && bound == report.vehicles => {
            format!("{used}, proved minimal{method}")
        }
        Some(bound @ 2..) => format!("{used}, lower bound {bound}{method}"),
        _ => used,
    }
}

fn why(stopped: Stopped, report: &Report) -> &'static str {
    match stopped {
        Stopped::Proved if report.bounds.gap.is_some_and(|gap| gap > 0.0) => "within --gap",
        Stopped::Proved => "proved",
        Stopped::Time => "time limit",
        Stopped::Iterations => "iteration limit",
        Stopped::Converged => "converged",
        Stopped::Interrupted => "interrupted",
        Stopped::Cancelled => "cancelled",
        _ => "ended",
    }
}
