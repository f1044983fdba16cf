//! The native file's `travel` and `profiles`. Matrices go from the text straight into their final place.

use super::file::TravelEntry;
use super::values::Pairs;
use crate::format::json::{Json, Log};
use crate::format::matrix_cells;
use crate::validate::amount_fault;
use crate::{Matrix, Profile, Travel};

/// A profile with no key travels in straight lines.
pub(super) fn profiles(
    entries: &Pairs<TravelEntry<'_>>,
    size: usize,
    log: &mut Log<'_>,
) -> Vec<Profile> {
    let profile = |(name, entry): &(String, TravelEntry<'_>)| {
        let travel = match entry {
            TravelEntry { time: None, distance: None, speed: None } => Travel::Euclidean,
            _ => travel(&format!("profiles.{name}"), entry, size, log),
        };
        Profile::new(name, travel)
    };
    entries.0.iter().map(profile).collect()
}

pub(super) fn travel(
    path: &str,
    entry: &TravelEntry<'_>,
    size: usize,
    log: &mut Log<'_>,
) -> Travel {
    let has_matrix = entry.time.is_some() || entry.distance.is_some();
    match entry.speed {
        Some(speed) if !has_matrix => return Travel::GreatCircle { speed },
        Some(_) => {
            log.path(format_args!("{path}.speed"), "give a speed or matrices, not both".into())
        }
        None => {}
    }
    if entry.time.is_none() {
        log.path(
            format_args!("{path}.time"),
            "this key is required, unless there is a speed".into(),
        );
    }
    let [time, distance] = [("time", &entry.time), ("distance", &entry.distance)]
        .map(|(key, rows)| matrix(&format!("{path}.{key}"), rows.as_ref()?.0, size, log));
    Travel::Matrices { time: time.unwrap_or_else(|| Matrix::from_fn(0, |_, _| 0.0)), distance }
}

pub(in crate::format) fn matrix(
    path: &str,
    rows: Json<'_>,
    size: usize,
    log: &mut Log<'_>,
) -> Option<Matrix> {
    let found = rows.items().count();
    let values = if !rows.is_list() {
        Err(rows.instead_of("a list of rows"))
    } else if found != size {
        Err(format!("it has {found} rows for {size} locations"))
    } else {
        matrix_cells(size).map_err(|error| error.to_string())
    };
    let mut values = values.map_err(|cause| log.value(rows, path, cause)).ok()?;
    for (from, row) in rows.items().enumerate() {
        if !row.is_list() {
            log.value(row, format_args!("{path}[{from}]"), row.instead_of("a list"));
            continue;
        }
        let (mut cells, before) = (row.items(), values.len());
        for (to, cell) in cells.by_ref().take(size).enumerate() {
            let value = cell.number().and_then(|value| amount_fault(value).map_or(Ok(value), Err));
            let fault = |cause| log.value(cell, format_args!("{path}[{from}][{to}]"), cause);
            values.push(value.map_err(fault).unwrap_or(0.0));
        }
        let found = values.len() - before + cells.count();
        if found != size {
            let cause = format!("it has {found} values for {size} locations");
            log.value(row, format_args!("{path}[{from}]"), cause);
        }
        if log.is_full() {
            return None;
        }
    }
    Matrix::new(size, values)
}
