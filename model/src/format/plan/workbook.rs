//! A plan in a workbook: a sheet for each carer, whose first cell says who that is.

use std::collections::HashSet;

use super::{PlanFile, schedule, start_fault};
use crate::Problem;
use crate::format::table::{Grid, Row, Sheet, Titles};
use crate::format::times::time_of_day;
use crate::format::workbook::Workbook;
use crate::format::{Findings, ReadError};

const TITLES: Titles = &[&["route"], &["vehicle", "carer"], &["visit"], &["start", "start time"]];
/// The sheets of a written workbook that hold no route.
const OTHERS: [&str; 2] = ["Overview", "Left out"];

/// Gathers the sheets into one schedule, so that it is read as one in CSV is.
pub(super) fn read(
    mut book: Workbook<'_>,
    problem: &Problem,
    findings: &mut Findings,
) -> Result<PlanFile, ReadError> {
    let vehicles: HashSet<_> = problem.vehicles.iter().map(|it| it.id.as_str()).collect();
    let mut all = Grid::default();
    all.rows.push((1, TITLES.iter().map(|names| names[0].into()).collect()));
    let mut is_plan = false;
    for index in 0..book.sheets.len() {
        let grid = book.grid(index)?;
        findings.enter(&grid);
        let heading = grid.rows.first().map(|(line, cells)| (*line, carer(&cells[0], &vehicles)));
        let is_other = OTHERS.contains(&grid.name.as_str());
        is_plan |= is_other;
        let sheet = Sheet::find(&grid, TITLES, 2, None).filter(|it| !is_other && it.has("visit"));
        match (sheet, heading) {
            // A schedule that was saved as a workbook.
            (Some(sheet), _) if sheet.has("vehicle") && book.sheets.len() == 1 => {
                return schedule::read(&sheet, problem, findings);
            }
            (Some(sheet), Some((line, carer))) if line < sheet.title_line() => {
                is_plan = true;
                sheet.each_row(findings, |row, findings| {
                    if let Some([visit, start]) = findings.keep(stop(row, problem)).flatten() {
                        let cells = [index.to_string(), schedule::as_text(carer), visit, start];
                        all.rows.push((all.rows.len() + 1, cells.map(Into::into).into()));
                    }
                    Ok(())
                })?;
            }
            (Some(sheet), _) => {
                findings.add(sheet.error("the first cell above these titles must name the carer"));
            }
            (None, Some((line, carer))) if !is_other && vehicles.contains(carer) => {
                let cause = "no row below the carer's name has the titles \"start\" and \"visit\"";
                findings.add(ReadError::at(line, cause));
            }
            (None, _) => {}
        }
    }
    findings.stop_if_any()?;
    let sheet = Sheet::find(&all, TITLES, 2, None).filter(|_| is_plan).ok_or_else(|| {
        ReadError::new("this workbook is no plan: it has no carer's sheet, as --out writes them")
    })?;
    schedule::read(&sheet, problem, findings)
}

/// The vehicle's id, without the number that tells several of one kind apart.
fn carer<'a>(heading: &'a str, vehicles: &HashSet<&str>) -> &'a str {
    let is_number = |text: &str| text.parse::<usize>().is_ok();
    let numbered = heading.rsplit_once(" #").filter(|(_, number)| is_number(number));
    let readings = [Some(heading), numbered.map(|(id, _)| id), Some(heading.trim())];
    readings.into_iter().flatten().find(|id| vehicles.contains(id)).unwrap_or(heading)
}

/// The visit and its start, as a schedule has them. Rows for bases and breaks name no visit.
fn stop(row: &Row<'_>, problem: &Problem) -> Result<Option<[String; 2]>, ReadError> {
    let visit = row.untrimmed("visit");
    if visit.is_empty() {
        return Ok(None);
    }
    let start = match problem.clock {
        true => row.read("start", |cell| time_of_day(cell).map(|_| cell.to_owned()))?,
        false => row.number("start", start_fault)?.map(|start| start.to_string()),
    };
    Ok(Some([schedule::as_text(visit), start.unwrap_or_default()]))
}
