//! A patient's services as visits, and the link between two of them.

use std::collections::HashMap;
use std::fmt::Arguments;

use super::file::{Need, Patient, Service, Synchronization, Timing};
use super::{Ids, required};
use crate::format::error::excerpt;
use crate::format::json::Log;
use crate::validate::amount_fault;
use crate::{Gap, ProblemParts, Visit, Window};

/// `is_repeat` for the second of two like services.
pub(in crate::format) fn visit_id(patient: &str, service: &str, is_repeat: bool) -> String {
    format!("{patient}/{service}{}", if is_repeat { "/2" } else { "" })
}

/// `parts` has the carers, and a location for each patient after the office's.
pub(super) fn add(
    patients: &[Patient<'_>],
    services: &[Service],
    parts: &mut ProblemParts,
    log: &mut Log<'_>,
) {
    let (mut ids, mut defaults) = (Ids::default(), HashMap::new());
    for (index, service) in services.iter().enumerate() {
        let id = ids.claim(&service.id, format_args!("services[{index}]"), log);
        defaults.insert(id, service.default_duration);
    }
    for (index, patient) in patients.iter().enumerate() {
        let path = format_args!("patients[{index}]");
        let window = span(&patient.time_window, format_args!("{path}.time_window"), log);
        let needs = &patient.required_caregivers[..];
        for (place, need) in needs.iter().enumerate() {
            let path = format_args!("{path}.required_caregivers[{place}]");
            let service = required(&need.service, format_args!("{path}.service"), log);
            let service = service.cloned().unwrap_or_default();
            let is_repeat = place > 0 && needs[0].service == need.service;
            let id = visit_id(&parts.locations[index + 1].id, &service, is_repeat);
            parts.visits.push(Visit {
                duration: duration(need, &defaults, path, log),
                window,
                max_late: f64::INFINITY,
                skills: vec![service],
                ..Visit::new(id, index + 1)
            });
        }
        let link_path = format_args!("{path}.synchronization");
        match (needs.len(), &patient.synchronization) {
            (1, None) => {}
            (1, Some(_)) => log.path(link_path, "this needs two required_caregivers".into()),
            (2, Some(how)) => link(how, parts, link_path, log),
            (2, None) => log.path(link_path, "two required_caregivers need this key".into()),
            (count, _) => log.path(
                format_args!("{path}.required_caregivers"),
                format!("there must be one or two, not {count}"),
            ),
        }
    }
}

fn duration(
    need: &Need,
    defaults: &HashMap<String, Option<f64>>,
    path: Arguments<'_>,
    log: &mut Log<'_>,
) -> f64 {
    let service = need.service.as_deref().unwrap_or_default();
    let duration = need.duration.or_else(|| *defaults.get(service)?);
    let fault = match duration {
        Some(duration) => amount_fault(duration),
        None => Some(format!("there is none, and no default_duration of {}", excerpt(service))),
    };
    if let Some(cause) = fault.filter(|_| need.service.is_some()) {
        log.path(format_args!("{path}.duration"), cause);
    }
    duration.unwrap_or(0.0)
}

/// Links the last two visits, which go to different carers.
fn link(how: &Synchronization, parts: &mut ProblemParts, path: Arguments<'_>, log: &mut Log<'_>) {
    let pair @ [first, then] = [parts.visits.len() - 2, parts.visits.len() - 1];
    let distance = format_args!("{path}.distance");
    match required(&how.kind, format_args!("{path}.type"), log) {
        Some(Timing::Simultaneous) if how.distance.is_some_and(|it| it != (0.0, Some(0.0))) => {
            log.path(distance, "only sequential services have one".into());
        }
        Some(Timing::Simultaneous) => parts.together.push(pair.into()),
        Some(Timing::Sequential) => {
            let Window { open, close } = span(&how.distance, distance, log);
            parts.gaps.push(Gap::new(first, then, open, close));
            // Most often the skills already keep them apart.
            let visits = &parts.visits[first..];
            if parts.vehicles.iter().any(|carer| visits.iter().all(|it| carer.has_skills_for(it))) {
                parts.different_vehicles.push(pair.into());
            }
        }
        None => {}
    }
}

fn span(ends: &Option<(f64, Option<f64>)>, path: Arguments<'_>, log: &mut Log<'_>) -> Window {
    let Some(&(open, close)) = required(ends, path, log) else { return Window::default() };
    let window = Window::new(tidy(open), close.map_or(f64::INFINITY, tidy));
    let fault = amount_fault(open).or(close.and_then(amount_fault)).or_else(|| {
        let Window { open, close } = window;
        (open > close).then(|| format!("it opens at {open}, after it closes at {close}"))
    });
    fault.into_iter().for_each(|cause| log.path(path, cause));
    window
}

/// The Italian set has 401.99999999999994 for 402.
fn tidy(time: f64) -> f64 {
    if (time - time.round()).abs() < 1e-9 { time.round() } else { time }
}
