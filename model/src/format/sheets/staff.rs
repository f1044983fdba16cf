//! The staff sheet: a row for each carer, or for several alike.

use super::names::{Ids, is_total};
use super::places::{PlaceColumns, Places};
use super::shifts::{self, SHIFT};
use super::{Draft, profiles, titles};
use crate::Vehicle;
use crate::format::table::{Row, Sheet, Table};
use crate::format::times::is_time;
use crate::format::{ColumnChoice, Findings, ReadError, Source};
use crate::limits::{VEHICLE_KINDS, VEHICLES};
use crate::validate::{amount_fault, whole_fault};

const START: PlaceColumns = ["start", "latitude", "longitude", "x", "y"];
const END: PlaceColumns = ["end", "end latitude", "end longitude", "end x", "end y"];

pub(super) fn read(
    table: Table<'_>,
    choices: &[ColumnChoice],
    depot: Option<usize>,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), ReadError> {
    let (mut sheet, faults) = (staff_sheet(table, choices)?, findings.count());
    sheet.review_for_rules(&[], &[], findings);
    draft.calendar.select(&mut sheet, &SHIFT, findings)?;
    let others = sheet.records().filter(|record| sheet.skipped.contains(&record.line));
    draft.off_duty.extend(others.map(|record| sheet.cell(&record, "id").to_owned()));
    let has_start = START.iter().chain(&["open start"]).any(|column| sheet.has(column));
    if !has_start && depot.is_none() {
        findings
            .add(sheet.error("there is no \"start\" column; add it, or give a place with --depot"));
    }
    let [capacities] = draft.loads.columns(&sheet, ["capacity"])?;
    let mut ids = Ids::default();
    sheet.each_row(findings, |row, findings| {
        if let Some(cause) = VEHICLE_KINDS.fault(draft.parts.vehicles.len() + 1) {
            return Err(ReadError::at(row.line(), cause));
        } else if is_total(row) {
            findings.add(ReadError::at(row.line(), "the row seems to be a total; delete it"));
            return Ok(());
        }
        let id = findings.keep(ids.read(row)).unwrap_or_else(|| format!("line {}", row.line()));
        let mut vehicle = Vehicle::new(id, 0);
        if !read_bases(row, depot, &mut vehicle, &mut draft.places, findings) && has_start {
            findings.add(row.error("start", "the cell is empty; fill it, or give --depot"));
        }
        (vehicle.capacity, vehicle.more_capacity) = capacities.read(row, f64::INFINITY, findings);
        vehicle.count = findings.keep(count(row)).unwrap_or(1);
        shifts::read(row, &mut vehicle, findings);
        vehicle.skills = findings.keep(row.skills("skills")).unwrap_or_default();
        let mut number = |column, rule: fn(f64) -> Option<String>| {
            findings.keep(row.number(column, rule)).flatten()
        };
        vehicle.max_distance = number("max distance", amount_fault).unwrap_or(f64::INFINITY);
        vehicle.max_visits = number("max visits", whole_fault).map(|most| most as usize);
        vehicle.fixed_cost = number("fixed cost", amount_fault).unwrap_or(0.0);
        vehicle.distance_cost = number("distance cost", amount_fault).unwrap_or(1.0);
        draft.count_skills(row, vehicle.skills.len())?;
        draft.modes.push(profiles::read(row, findings));
        draft.parts.vehicles.push(vehicle);
        Ok(())
    })?;
    if draft.parts.vehicles.iter().all(|vehicle| vehicle.count == 0) && findings.count() == faults {
        return Err(sheet.error("there are no carers below these titles"));
    }
    Ok(())
}

/// Returns false if the row needs a place to start from, and has none.
fn read_bases(
    row: &Row<'_>,
    depot: Option<usize>,
    vehicle: &mut Vehicle,
    places: &mut Places,
    findings: &mut Findings,
) -> bool {
    let [start, end] = [(START, "start"), (END, "end")].map(|(columns, name)| {
        findings.keep(places.read(
            row,
            columns,
            &format!("{name} of {}", vehicle.id),
            Source::Staff,
        ))
    });
    [vehicle.open_start, vehicle.open_end] =
        ["open start", "open end"].map(|it| findings.keep(row.is_ticked(it)).unwrap_or(false));
    let (Some(start), Some(end)) = (start, end) else { return true };
    // Where a route is open, any place will do.
    let unused = end.or(vehicle.open_end.then_some(0)).filter(|_| vehicle.open_start);
    let start = start.or(depot).or(unused);
    vehicle.start = start.unwrap_or_default();
    vehicle.end = end.unwrap_or(vehicle.start);
    start.is_some()
}

fn staff_sheet<'a>(table: Table<'a>, choices: &[ColumnChoice]) -> Result<Sheet<'a>, ReadError> {
    let mut sheet = Sheet::find(table, titles::STAFF, 1, Some((Source::Staff, choices)))
        .ok_or_else(|| {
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
