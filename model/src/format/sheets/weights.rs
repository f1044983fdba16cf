//! The objective of a day from spreadsheets, in which no column is left without effect.

use super::settings::Settings;
use crate::format::{Findings, ReadError, ReadOptions};
use crate::{ProblemParts, Travel};

/// Beyond this distance in a minute, distances are taken to be metres.
const FASTEST: f64 = 20.0;

pub(super) fn set(
    parts: &mut ProblemParts,
    settings: &Settings,
    options: &ReadOptions,
    findings: &mut Findings,
) {
    if options.objective.is_none() {
        parts.objective = settings.objective.unwrap_or(parts.objective);
        for (name, weight) in parts.objective.weights_mut() {
            *weight = settings.weights.iter().find(|it| it.0 == name).map_or(*weight, |it| it.1);
        }
    }
    let (visits, objective) = (&parts.visits, parts.objective);
    let may_be_late = visits.iter().any(|it| it.max_late > 0.0) && objective.max_lateness == 0.0;
    // What a preferred carer, and a minute of the others, is worth in kilometres or minutes.
    let defaults = [
        ("preference", visits.iter().any(|it| !it.preferences.is_empty()), 10.0),
        ("lateness", may_be_late, 2.0),
        ("overtime", parts.vehicles.iter().any(|it| it.max_overtime > 0.0), 1.0),
    ];
    let unit = if objective.distance > 0.0 { objective.distance } else { 1.0 };
    let unit = unit * if is_in_metres(&parts.travel) { 1_000.0 } else { 1.0 };
    let mut chosen = Vec::new();
    for (name, weight) in parts.objective.weights_mut().into_iter().filter(|it| *it.1 == 0.0) {
        let Some(&(_, true, default)) = defaults.iter().find(|it| it.0 == name) else { continue };
        if options.objective.is_some() {
            let cause = format!("--objective gives {name} no weight, so it costs nothing");
            findings.note(ReadError::new(format!("{cause}; add {name}={}", default * unit)));
        } else if settings.weights.iter().all(|it| it.0 != name) {
            *weight = default * unit;
            chosen.push(name);
        }
    }
    if !chosen.is_empty() {
        let weights = parts.objective.weights().into_iter().filter(|it| it.1 > 0.0);
        let fleet = parts.objective.fleet_first.then(|| "fleet".to_owned());
        let terms = fleet.into_iter().chain(weights.map(|(name, it)| format!("{name}={it}")));
        findings.note(ReadError::new(format!(
            "no weight is given for {}, so the objective is {}; change it with --objective",
            chosen.join(" or "),
            Vec::from_iter(terms).join(",")
        )));
    }
}

fn is_in_metres(travel: &Travel) -> bool {
    let Travel::Matrices { time, distance: Some(distance) } = travel else { return false };
    distance.values().iter().sum::<f64>() > FASTEST * time.values().iter().sum::<f64>()
}
