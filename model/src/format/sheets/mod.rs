//! A day from spreadsheets: the visits, and optionally the staff and the travel between places.

mod breaks;
mod calendar;
mod choices;
mod inputs;
mod links;
mod loads;
mod names;
mod night;
mod places;
mod profiles;
mod settings;
mod shifts;
mod square;
mod staff;
mod timing;
mod titles;
mod travel;
mod trips;
mod visits;
mod weights;
mod wishes;

use std::ops::Range;

pub(super) use visits::visits_sheet;

use super::table::{Row, Sheet};
use super::workbook::Workbook;
use super::{Findings, ReadError, ReadOptions, Source};
use crate::limits::SKILLS;
use crate::{Objective, Problem, ProblemParts, Vehicle};
use calendar::Calendar;
use inputs::{Inputs, Role};
use loads::Loads;
use names::Names;
use places::Places;
use settings::Settings;

/// The problem so far.
#[derive(Default)]
struct Draft {
    parts: ProblemParts,
    places: Places,
    calendar: Calendar,
    loads: Loads,
    skills: usize,
    /// For each row of the visits sheet: its id, and what it says of other rows.
    rows: Vec<VisitRow>,
    /// The carers whose rows are for other days.
    off_duty: Vec<String>,
    /// By vehicle.
    modes: Vec<profiles::Mode>,
}

struct VisitRow {
    id: String,
    /// One for each person.
    visits: Range<usize>,
    links: links::Stated,
    wishes: wishes::Stated,
}

impl Draft {
    fn count_skills(&mut self, row: &Row<'_>, more: usize) -> Result<(), ReadError> {
        self.skills += more;
        SKILLS.fault(self.skills).map_or(Ok(()), |cause| Err(row.error("skills", cause)))
    }

    fn carers(&self) -> Names {
        self.parts.vehicles.iter().map(|vehicle| vehicle.id.as_str()).collect()
    }
}

pub(super) fn read_text(
    visits: Sheet<'_>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Problem, ReadError> {
    read(visits, Inputs::new(None, options)?, findings)
}

pub(super) fn read_workbook(
    book: Workbook<'_>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Problem, ReadError> {
    let mut inputs = Inputs::new(Some(book), options)?;
    let grid = inputs.visits(findings)?;
    let visits = visits_sheet((&grid).into(), &options.columns).ok_or_else(|| {
        let cause = "no row has the titles of visits, such as id, place and duration; \
                     name the columns with --column MEANING=TITLE";
        ReadError::at(grid.rows.first().map_or(1, |(line, _)| *line), cause)
    })?;
    read(visits, inputs, findings)
}

fn read(
    visits: Sheet<'_>,
    mut inputs: Inputs<'_>,
    findings: &mut Findings,
) -> Result<Problem, ReadError> {
    let options = inputs.options;
    choices::check_meanings(&options.columns)?;
    let settings = Settings::read(&mut inputs, findings);
    findings.stop_if_any()?;
    let mut draft = Draft { calendar: Calendar::new(settings.day.as_deref()), ..Draft::default() };
    let dates = visits::read(visits, &mut draft, findings)?;
    if settings.day.is_some() && !dates.has_days {
        findings.add(ReadError::new(
            "--day needs a date or a day for the visits; name their column with --column day=TITLE",
        ));
    }
    add_carers(&mut inputs, &settings, &mut draft, findings);
    let speed = settings.speed.or(profiles::stand_in_speed(&draft.modes, options));
    let travel = travel::read(&draft.places, &mut inputs, speed, findings);
    if let Some(travel) = travel {
        draft.parts.travel = travel;
        profiles::add(&mut draft, &mut inputs, findings);
    }
    choices::check_titles(&options.columns, findings);
    links::add(&mut draft, findings);
    findings.stop_if_any()?;
    inputs.note_unread(findings);
    night::move_past_midnight(&mut draft.parts, &dates, findings);
    draft.loads.finish(&mut draft.parts, findings);
    findings.stop_if_any()?;
    let mut parts =
        ProblemParts { locations: draft.places.into_locations(), clock: true, ..draft.parts };
    options.apply(&mut parts)?;
    weights::set(&mut parts, &settings, options, findings);
    Ok(Problem::new(parts)?)
}

fn add_carers(
    inputs: &mut Inputs<'_>,
    settings: &Settings,
    draft: &mut Draft,
    findings: &mut Findings,
) {
    let depot = settings.depot.as_deref().and_then(|it| findings.keep(draft.places.depot(it)));
    let faults = findings.count();
    let has_staff = findings.within(Source::Staff, |findings| {
        let Some(staff) = inputs.load(Role::Staff, findings)? else { return Ok(false) };
        staff::read(staff.table()?, &inputs.options.columns, depot, draft, findings).map(|()| true)
    });
    match (has_staff, depot) {
        (Some(true), _) if findings.count() == faults => wishes::add(draft, findings),
        (Some(false), Some(depot)) => {
            draft.parts.vehicles.push(carers_for_all(&draft.parts, depot, findings));
            draft.parts.objective = Objective::FLEET;
            wishes::refuse(draft, findings);
        }
        (Some(false), None) if settings.depot.is_none() => findings.add(ReadError::new(
            "nothing says where the carers start; give their sheet with --staff, \
             or a place or LATITUDE,LONGITUDE with --depot",
        )),
        _ => {}
    }
}

/// With no staff sheet, the question is how many carers the visits need.
fn carers_for_all(parts: &ProblemParts, depot: usize, findings: &mut Findings) -> Vehicle {
    let mut skills: Vec<_> = parts.visits.iter().flat_map(|visit| &visit.skills).collect();
    skills.sort_unstable();
    skills.dedup();
    if !skills.is_empty() {
        findings.note(ReadError::new("with no --staff, every carer is taken to have every skill"));
    }
    Vehicle {
        count: parts.visits.len().max(1),
        skills: skills.into_iter().cloned().collect(),
        ..Vehicle::new("carer", depot)
    }
}
