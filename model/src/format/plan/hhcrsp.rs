//! Solutions of the hhcrsp benchmark: for each carer, the services with their starts.

use std::collections::HashSet;
use std::fmt::Arguments;

use super::{NamedRoute, PlanFile, Tally, resolve, start_fault};
use crate::format::ReadError;
use crate::format::hhcrsp::visit_id;
use crate::format::json::{Json, Log};
use crate::schedule::earliest_schedule;
use crate::{Problem, check_timed};

/// How far the benchmark lets a stated time be from a right one.
const PRECISION: f64 = 0.001;

fn routes(root: Json<'_>) -> impl Iterator<Item = Json<'_>> {
    root.get("routes").filter(|routes| routes.is_list()).into_iter().flat_map(Json::items)
}

pub(super) fn recognises(root: Json<'_>) -> bool {
    let first = routes(root).next().filter(|route| route.get("visits").is_none());
    first.is_some_and(|route| route.get("caregiver_id").or(route.get("locations")).is_some())
}

/// Other keys hold figures, which the checker works out again.
pub(super) fn read(
    root: Json<'_>,
    mut log: Log<'_>,
    problem: &Problem,
) -> Result<PlanFile, ReadError> {
    let (mut named, mut tally) = (Vec::new(), Tally::default());
    for (index, route) in routes(root).enumerate() {
        tally.route()?;
        let path = format_args!("routes[{index}]");
        let vehicle = id(route, &["caregiver_id"], path, &mut log);
        let stops = route.get("locations").filter(|stops| !stops.is_null());
        if let Some(other) = stops.filter(|stops| !stops.is_list()) {
            log.value(other, format_args!("{path}.locations"), other.instead_of("a list"));
            continue;
        }
        let mut visits = Vec::new();
        for (place, json) in stops.into_iter().flat_map(Json::items).enumerate() {
            tally.stop()?;
            visits.extend(stop(json, format_args!("{path}.locations[{place}]"), &mut log));
        }
        named.push(NamedRoute { vehicle, visits });
    }
    if log.count() > 0 {
        return Err(log.into_error());
    }
    name_repeats(&mut named, problem);
    let mut file = resolve(named, problem)?;
    restore_precision(problem, &mut file);
    Ok(file)
}

/// The text under the first of `keys` that `object` has.
fn id(object: Json<'_>, keys: &[&str], path: Arguments<'_>, log: &mut Log<'_>) -> Option<String> {
    let Some((key, value)) = keys.iter().find_map(|key| Some((key, object.get(key)?))) else {
        log.value(object, path, format!("expected an object with {:?}", keys[0]));
        return None;
    };
    let fault = |cause| log.value(value, format_args!("{path}.{key}"), cause);
    value.text().map(String::from).map_err(fault).ok()
}

/// Its `arrival_time` is the start of service.
fn stop(json: Json<'_>, path: Arguments<'_>, log: &mut Log<'_>) -> Option<(String, Option<f64>)> {
    let patient = id(json, &["patient", "patient_id"], path, log)?;
    let service = id(json, &["service", "service_id"], path, log)?;
    let start = json.get("arrival_time").filter(|time| !time.is_null()).and_then(|time| {
        let start = time.number().and_then(|start| start_fault(start).map_or(Ok(start), Err));
        start.map_err(|cause| log.value(time, format_args!("{path}.arrival_time"), cause)).ok()
    });
    Some((visit_id(&patient, &service, false), start))
}

/// Where a patient needs one service twice, the later start is the second visit.
fn name_repeats(routes: &mut [NamedRoute], problem: &Problem) {
    let known: HashSet<_> = problem.visits.iter().map(|visit| &visit.id).collect();
    let mut stops: Vec<_> = routes.iter_mut().flat_map(|route| &mut route.visits).collect();
    stops.sort_by(|a, b| a.1.unwrap_or(0.0).total_cmp(&b.1.unwrap_or(0.0)));
    let mut seen = HashSet::new();
    for (id, _) in stops.into_iter().filter(|(id, _)| !seen.insert(id.clone())) {
        let repeat = id.split_once('/').map(|(patient, service)| visit_id(patient, service, true));
        if let Some(repeat) = repeat.filter(|repeat| known.contains(repeat)) {
            *id = repeat;
        }
    }
}

/// Starts that are wrong only within the benchmark's precision become the nearest right ones.
fn restore_precision(problem: &Problem, file: &mut PlanFile) {
    let stated = check_timed(problem, &file.plan, &file.starts);
    if stated.is_feasible() {
        return;
    }
    let right = earliest_schedule(problem, &stated.plan, &file.starts).starts;
    let is_near = |start: f64, right: f64| (right - start).abs() <= PRECISION + 1e-9;
    if file.starts.iter().zip(&right).all(|(it, &right)| it.is_none_or(|it| is_near(it, right))) {
        file.starts = file.starts.iter().zip(right).map(|(it, right)| it.map(|_| right)).collect();
    }
}
