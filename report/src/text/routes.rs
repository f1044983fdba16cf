//! Routes for the terminal: a dispatcher's schedule, or a line each for large plain problems.

use std::collections::HashMap;

use syncroute_model::{
    Problem, Report, RouteReport, Travel, Vehicle, VisitReport, clock_time, plain,
};

use super::words::Align::{Left, Right};
use super::words::{counted, number, table};

/// Up to this many visits, even a plain problem gets the full schedule.
const FEW_VISITS: usize = 30;

pub(super) fn render(problem: &Problem, report: &Report) -> String {
    if report.routes.is_empty() {
        return String::new();
    }
    let vehicles: HashMap<_, _> =
        problem.vehicles.iter().map(|vehicle| (&vehicle.id, vehicle)).collect();
    let labels = labels(&vehicles, report);
    let is_personal = problem
        .visits
        .iter()
        .any(|visit| !visit.skills.is_empty() || !visit.preferences.is_empty());
    if problem.clock || problem.has_links() || is_personal || problem.visits.len() <= FEW_VISITS {
        schedule(problem, &vehicles, report, &labels)
    } else {
        compact(report, &labels)
    }
}

/// Each route's vehicle, numbered where there are several of its kind.
pub(crate) fn labels(vehicles: &HashMap<&String, &Vehicle>, report: &Report) -> Vec<String> {
    let mut used = HashMap::new();
    let label = |route: &RouteReport| {
        let number =
            *used.entry(route.vehicle.clone()).and_modify(|number| *number += 1).or_insert(1);
        let is_one_of_many =
            number > 1 || vehicles.get(&route.vehicle).is_some_and(|kind| kind.count > 1);
        if is_one_of_many { format!("{} #{number}", route.vehicle) } else { route.vehicle.clone() }
    };
    report.routes.iter().map(label).collect()
}

fn compact(report: &Report, labels: &[String]) -> String {
    let mut rows = vec![["route", "distance", "load", "visits"].map(String::from)];
    for (route, label) in report.routes.iter().zip(labels) {
        let ids: Vec<_> = route.visits.iter().map(|visit| visit.id.as_str()).collect();
        rows.push([
            label.clone(),
            format!("{:.2}", route.distance),
            number(route.load),
            ids.join(" "),
        ]);
    }
    table([Left, Right, Right, Left], &rows).concat()
}

fn schedule(
    problem: &Problem,
    vehicles: &HashMap<&String, &Vehicle>,
    report: &Report,
    labels: &[String],
) -> String {
    let visits = || report.routes.iter().flat_map(|route| &route.visits);
    let with = if visits().any(|visit| !visit.partners.is_empty()) { "together with" } else { "" };
    let is_whole = visits().all(|visit| {
        visit.start.fract() == 0.0 && visit.end.fract() == 0.0 && visit.wait.fract() == 0.0
    });
    let mut rows = vec![["start", "end", "wait", "visit", "place", with].map(String::from)];
    let decimals = if is_whole || problem.clock { 0 } else { 2 };
    rows.extend(visits().map(|visit| row(visit, labels, problem.clock, decimals)));
    // One table for all routes keeps their columns in line.
    let mut lines = table([Right, Right, Right, Left, Left, Left], &rows).into_iter();
    let titles = lines.next().unwrap_or_default();
    let blocks = report.routes.iter().zip(labels).map(|(route, label)| {
        let heading = heading(problem, vehicles.get(&route.vehicle).copied(), route);
        let body: String = lines.by_ref().take(route.visits.len()).collect();
        format!("{}\n{titles}{body}", plain(&format!("{label}: {heading}")))
    });
    blocks.collect::<Vec<_>>().join("\n")
}

fn heading(problem: &Problem, vehicle: Option<&Vehicle>, route: &RouteReport) -> String {
    let mut parts = vec![counted(route.visits.len(), "visit")];
    if let Some(vehicle) = vehicle {
        let (start, end) =
            (&problem.locations[vehicle.start].id, &problem.locations[vehicle.end].id);
        let instant = if problem.clock { clock_time } else { number };
        parts.push(format!("leaves {start} at {}", instant(route.departure)));
        parts.push(format!("reaches {end} at {}", instant(route.finish)));
    }
    let unit = if matches!(problem.travel, Travel::GreatCircle { .. }) { " km" } else { "" };
    parts.push(format!("distance {}{unit}", number(route.distance)));
    if route.load > 0.0 {
        parts.push(format!("load {}", number(route.load)));
    }
    parts.join(", ")
}

fn row(visit: &VisitReport, labels: &[String], clock: bool, decimals: usize) -> [String; 6] {
    let length = |value: f64| format!("{value:.decimals$}");
    let time = |value: f64| if clock { clock_time(value) } else { length(value) };
    let partners = visit.partners.iter().map(|partner| {
        format!("{} ({})", labels.get(partner.route).unwrap_or(&partner.vehicle), partner.id)
    });
    [
        time(visit.start),
        time(visit.end),
        if length(visit.wait) == length(0.0) { "-".into() } else { length(visit.wait) },
        visit.id.clone(),
        visit.location.clone(),
        partners.collect::<Vec<_>>().join(", "),
    ]
}
