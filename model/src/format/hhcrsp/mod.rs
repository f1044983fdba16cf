//! The JSON of the home-care benchmark by Ceschia, Di Gaspero, Rosati and Schaerf (2024), for the
//! problem of Mankowska, Meisel and Bierwirth (2014).

mod file;
mod patients;

pub(super) use patients::visit_id;

use std::collections::HashSet;
use std::fmt::Display;

use super::error::excerpt;
use super::json::{self, Json, Log};
use super::{Findings, ReadError, ReadOptions, native};
use crate::{Location, Objective, Problem, ProblemParts, Travel, Vehicle};
use file::File;

pub(super) fn recognises(root: Json<'_>) -> bool {
    let (mut is_ours, mut is_native) = (false, false);
    for (key, _) in root.members() {
        let key = key.text().unwrap_or_default();
        is_ours |= matches!(&*key, "patients" | "caregivers");
        is_native |= matches!(&*key, "visits" | "vehicles");
    }
    is_ours && !is_native
}

pub(super) fn read<'a>(
    root: Json<'a>,
    mut log: Log<'a>,
    options: &ReadOptions,
    _: &mut Findings,
) -> Result<Problem, ReadError> {
    let parts = json::read(root, &mut log, file::limit).and_then(|file| parts(&file, &mut log));
    let mut parts = parts.filter(|_| log.count() == 0).ok_or_else(|| log.into_error())?;
    options.apply(&mut parts)?;
    Ok(Problem::new(parts)?)
}

fn parts(file: &File<'_>, log: &mut Log<'_>) -> Option<ProblemParts> {
    let patients = required(&file.patients, "patients", log);
    let carers = required(&file.caregivers, "caregivers", log);
    let offices = required(&file.central_offices, "central_offices", log);
    let distances = required(&file.distances, "distances", log);
    let (patients, carers) = (patients?, carers?);
    let [office] = &offices?[..] else {
        log.path("central_offices", "there must be exactly one".into());
        return None;
    };
    let third = 1.0 / 3.0;
    let mut parts = ProblemParts {
        name: file.name.clone().unwrap_or_default(),
        objective: Objective {
            distance: third,
            lateness: third,
            max_lateness: third,
            ..Objective::DISTANCE
        },
        ..ProblemParts::default()
    };
    let (mut places, mut staff) = (Ids::default(), Ids::default());
    parts.locations.push(Location::new(places.claim(&office.id, "central_offices[0]", log), None));
    for (index, patient) in patients.iter().enumerate() {
        let id = places.claim(&patient.id, format_args!("patients[{index}]"), log);
        parts.locations.push(Location::new(id, None));
    }
    for (index, carer) in carers.iter().enumerate() {
        let id = staff.claim(&carer.id, format_args!("caregivers[{index}]"), log);
        let skills = required(&carer.abilities, format_args!("caregivers[{index}].abilities"), log);
        let skills = skills.cloned().unwrap_or_default();
        parts.vehicles.push(Vehicle { skills, ..Vehicle::new(id, 0) });
    }
    if carers.is_empty() {
        log.path("caregivers", "there must be at least one".into());
    }
    patients::add(patients, &file.services, &mut parts, log);
    let time = native::matrix("distances", distances?.0, parts.locations.len(), log)?;
    Some(ProblemParts { travel: Travel::Matrices { time, distance: None }, ..parts })
}

fn required<'v, T>(value: &'v Option<T>, path: impl Display, log: &mut Log<'_>) -> Option<&'v T> {
    if value.is_none() {
        log.path(path, "this key is required".into());
    }
    value.as_ref()
}

/// The ids of one list so far.
#[derive(Default)]
struct Ids(HashSet<String>);

impl Ids {
    /// The id of the entry at `path`, which must be a new one.
    fn claim(&mut self, id: &Option<String>, path: impl Display, log: &mut Log<'_>) -> String {
        let path = format_args!("{path}.id");
        let Some(id) = required(id, path, log) else { return String::new() };
        if id.is_empty() {
            log.path(path, "an id cannot be empty".into());
        } else if !self.0.insert(id.clone()) {
            log.path(path, format!("the id {} is used twice", excerpt(id)));
        }
        id.clone()
    }
}
