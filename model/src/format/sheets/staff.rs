//! The staff sheet: a row for each carer, or for several alike.

use super::places::PlaceColumns;
use super::{Draft, Ids};
use crate::Vehicle;
use crate::format::table::{Row, Sheet, Titles, WindowColumns};
use crate::format::times::is_time;
use crate::format::{ColumnChoice, Findings, ReadError, Source};
use crate::limits::{VEHICLE_KINDS, VEHICLES};
use crate::validate::{amount_fault, whole_fault};

#[rustfmt::skip]
pub(super) const TITLES: Titles = &[
    &["id", "staff id", "carer id", "caregiver id", "employee id"],
    &["name", "carer", "staff"],
    &["start", "start place", "start location"],
    &["place", "location", "address", "base", "home", "depot"],
    &["latitude", "lat", "start latitude", "start lat"],
    &["longitude", "lon", "lng", "long", "start longitude", "start lon"],
    &["x"],
    &["y"],
    &["end", "finish", "end place", "end location"],
    &["end latitude", "end lat"],
    &["end longitude", "end lon"],
    &["end x"],
    &["end y"],
    &["shift", "hours", "working", "window"],
    &["shift start", "from", "shift from", "start time", "earliest", "earliest start",
      "available start", "work start"],
    &["shift end", "to", "until", "shift to", "end time", "latest", "latest end",
      "available end", "work end", "finish time", "shift finish"],
    &["skills", "skill", "qualifications"],
    &["capacity"],
    &["count"],
    &["date", "day", "days", "weekday"],
];
const START: PlaceColumns = ["start", "latitude", "longitude", "x", "y"];
const END: PlaceColumns = ["end", "end latitude", "end longitude", "end x", "end y"];
const SHIFT: WindowColumns = ["shift", "shift start", "shift end"];

pub(super) fn read(
    text: &str,
    choices: &[ColumnChoice],
    depot: Option<usize>,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), ReadError> {
    let (mut sheet, faults) = (staff_sheet(text, choices)?, findings.count());
    sheet.review_for_rules(&[], &[], findings);
    draft.calendar.select(&mut sheet, &SHIFT, findings)?;
    let has_start = START.iter().any(|column| sheet.has(column));
    if !has_start && depot.is_none() {
        findings
            .add(sheet.error("there is no \"start\" column; add it, or give a place with --depot"));
    }
    let mut ids = Ids::default();
    sheet.each_row(findings, |row, findings| {
        if let Some(cause) = VEHICLE_KINDS.fault(draft.parts.vehicles.len() + 1) {
            return Err(ReadError::at(row.line(), cause));
        }
        let id = findings.keep(ids.read(row)).unwrap_or_else(|| format!("line {}", row.line()));
        let start = draft.places.read(row, START, &format!("start of {id}"), Source::Staff);
        let start = findings.keep(start.and_then(|start| match start.or(depot) {
            None if has_start => {
                Err(row.error("start", "the cell is empty; fill it, or give --depot"))
            }
            start => Ok(start.unwrap_or_default()),
        }));
        let end = draft.places.read(row, END, &format!("end of {id}"), Source::Staff);
        let capacity = findings.keep(row.number("capacity", amount_fault)).flatten();
        let vehicle = Vehicle {
            id,
            count: findings.keep(count(row)).unwrap_or(1),
            start: start.unwrap_or_default(),
            end: findings.keep(end).flatten().or(start).unwrap_or_default(),
            capacity: capacity.unwrap_or(f64::INFINITY),
            shift: row.window(SHIFT, findings).unwrap_or_default(),
            skills: findings.keep(row.skills("skills")).unwrap_or_default(),
            ..Vehicle::new("", 0)
        };
        if vehicle.shift.open == vehicle.shift.close {
            findings.add(row.error("shift", "it has no length; write it as 7:00-15:00"));
        }
        draft.count_skills(row, vehicle.skills.len())?;
        draft.parts.vehicles.push(vehicle);
        Ok(())
    })?;
    if draft.parts.vehicles.iter().all(|vehicle| vehicle.count == 0) && findings.count() == faults {
        return Err(sheet.error("there are no carers below these titles"));
    }
    Ok(())
}

fn staff_sheet<'a>(text: &'a str, choices: &[ColumnChoice]) -> Result<Sheet<'a>, ReadError> {
    let mut sheet =
        Sheet::find(text, TITLES, 1, Some((Source::Staff, choices))).ok_or_else(|| {
            ReadError::new("no row has a staff sheet's titles, such as id, start, shift and skills")
        })?;
    // "Start" and "End" title times as often as places.
    for (column, meaning) in [("start", "shift start"), ("end", "shift end")] {
        if sheet.first_cell(column).is_some_and(|cell| is_time(&cell)) {
            sheet.rename(column, meaning);
        }
    }
    sheet.merge("place", "start");
    sheet.merge("name", "id");
    Ok(sheet)
}

fn count(row: &Row<'_>) -> Result<usize, ReadError> {
    let count = row.number("count", whole_fault)?.unwrap_or(1.0) as usize;
    VEHICLES.fault(count).map_or(Ok(count), |cause| Err(row.error("count", cause)))
}
