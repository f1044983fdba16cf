//! Routes for the terminal: a dispatcher's schedule, or a line each for large plain problems.

use std::collections::HashMap;

use syncroute_model::{Activity, Problem, Report, RouteReport, Travel, Vehicle, clock_time, plain};

use super::words::Align::{Left, Optional, Right};
use super::words::{counted, instant, length, number, table};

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
    let has_breaks = report.routes.iter().any(|route| !route.breaks.is_empty());
    if problem.clock
        || problem.has_links()
        || is_personal
        || has_breaks
        || problem.visits.len() <= FEW_VISITS
    {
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

/// The most that is on board, by name if loads have names, and out `of` a vehicle's capacity.
pub(crate) fn loads(route: &RouteReport, of: Option<(&Problem, &Vehicle)>) -> String {
    let amount = |load: f64, name: Option<&String>| {
        let capacity = of.map(|(problem, vehicle)| {
            vehicle
                .capacity_of(problem.load_names.iter().position(|it| Some(it) == name).unwrap_or(0))
        });
        let limit = capacity.filter(|it| it.is_finite()).map(|it| format!(" of {}", number(it)));
        let name = name.map(|name| format!(" {name}"));
        number(load) + &limit.unwrap_or_default() + &name.unwrap_or_default()
    };
    let named: Vec<_> = route.loads.iter().map(|(name, &load)| amount(load, Some(name))).collect();
    if named.is_empty() { amount(route.load, None) } else { named.join(", ") }
}

fn compact(report: &Report, labels: &[String]) -> String {
    let mut rows = vec![["route", "distance", "load", "visits"].map(String::from)];
    for (route, label) in report.routes.iter().zip(labels) {
        let ids: Vec<_> = route.visits.iter().map(|visit| visit.id.as_str()).collect();
        rows.push([
            label.clone(),
            format!("{:.2}", route.distance),
            loads(route, None),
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
    let late = if report.lateness > 0.0 { "late" } else { "" };
    let activities = || report.routes.iter().flat_map(RouteReport::activities);
    let is_whole = activities().all(|it| it.place_and_times().1.iter().all(|it| it.fract() == 0.0));
    let mut rows = vec![["start", "end", "wait", late, "visit", "place", with].map(String::from)];
    let decimals = if is_whole || problem.clock { 0 } else { 2 };
    rows.extend(activities().map(|activity| row(activity, labels, problem.clock, decimals)));
    // One table for all routes keeps their columns in line.
    let mut lines = table([Right, Right, Right, Optional, Left, Left, Left], &rows).into_iter();
    let titles = lines.next().unwrap_or_default();
    let blocks = report.routes.iter().zip(labels).map(|(route, label)| {
        let heading = heading(problem, vehicles.get(&route.vehicle).copied(), route);
        let body: String = lines.by_ref().take(route.visits.len() + route.breaks.len()).collect();
        format!("{}\n{titles}{body}", plain(&format!("{label}: {heading}")))
    });
    blocks.collect::<Vec<_>>().join("\n")
}

fn heading(problem: &Problem, vehicle: Option<&Vehicle>, route: &RouteReport) -> String {
    let mut parts = vec![counted(route.visits.len(), "visit")];
    if let Some(vehicle) = vehicle {
        let (from, to) =
            (instant(problem.clock, route.departure), instant(problem.clock, route.finish));
        let [start, end] = [vehicle.start, vehicle.end].map(|base| &problem.locations[base].id);
        parts.push(if vehicle.open_start {
            format!("begins at {from}")
        } else {
            format!("leaves {start} at {from}")
        });
        parts.push(if vehicle.open_end {
            format!("ends at {to}")
        } else {
            format!("reaches {end} at {to}")
        });
    }
    if route.overtime > 0.0 {
        parts.push(format!("overtime {}", length(problem.clock, route.overtime)));
    }
    let unit = if matches!(problem.travel, Travel::GreatCircle { .. }) { " km" } else { "" };
    parts.push(format!("distance {}{unit}", number(route.distance)));
    if route.load > 0.0 || route.loads.values().any(|&load| load > 0.0) {
        parts.push(format!("load {}", loads(route, None)));
    }
    parts.join(", ")
}

fn row(activity: Activity<'_>, labels: &[String], clock: bool, decimals: usize) -> [String; 7] {
    let length = |value: f64| format!("{value:.decimals$}");
    let time = |value: f64| if clock { clock_time(value) } else { length(value) };
    let (place, [start, end, wait]) = activity.place_and_times();
    let (name, late, partners) = match activity {
        Activity::Visit(it) => (it.id.clone(), it.lateness, it.partners.as_slice()),
        Activity::Break(it) => (format!("({})", it.name()), 0.0, [].as_slice()),
    };
    let partners = partners.iter().map(|partner| {
        format!("{} ({})", labels.get(partner.route).unwrap_or(&partner.vehicle), partner.id)
    });
    [
        time(start),
        time(end),
        if length(wait) == length(0.0) { "-".into() } else { length(wait) },
        if late > 0.0 { length(late) } else { String::new() },
        name,
        place.into(),
        partners.collect::<Vec<_>>().join(", "),
    ]
}
