//! Home care from spreadsheets: the visits, and optionally the staff and the travel between places.

mod calendar;
mod choices;
mod night;
mod places;
mod square;
mod staff;
mod timing;
mod travel;
mod trips;
mod visits;

use std::collections::HashMap;

pub(super) use visits::visits_sheet;

use super::table::{Row, Sheet};
use super::text::Text;
use super::{Findings, ReadError, ReadOptions, Source};
use crate::limits::SKILLS;
use crate::{Objective, Problem, ProblemParts, Vehicle};
use calendar::Calendar;
use places::Places;

/// The problem so far.
#[derive(Default)]
struct Draft {
    parts: ProblemParts,
    places: Places,
    calendar: Calendar,
    skills: usize,
}

impl Draft {
    fn count_skills(&mut self, row: &Row<'_>, more: usize) -> Result<(), ReadError> {
        self.skills += more;
        SKILLS.fault(self.skills).map_or(Ok(()), |cause| Err(row.error("skills", cause)))
    }
}

/// The ids of one sheet, each with its line.
#[derive(Default)]
struct Ids(HashMap<String, usize>);

impl Ids {
    fn claim(&mut self, id: &str, row: &Row<'_>) -> Result<(), ReadError> {
        match *self.0.entry(id.into()).or_insert(row.line()) {
            line if line == row.line() => Ok(()),
            line => Err(row.error("id", format!("{id:?} is used on line {line} already"))),
        }
    }

    /// The row's id, which must be new. A row with none is named after its line.
    fn read(&mut self, row: &Row<'_>) -> Result<String, ReadError> {
        let id = row.text("id")?.map_or_else(|| format!("line {}", row.line()), String::from);
        self.claim(&id, row).map(|()| id)
    }
}

pub(super) fn read(
    visits: Sheet<'_>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Problem, ReadError> {
    choices::check_meanings(&options.columns)?;
    let mut draft = Draft { calendar: Calendar::new(options.day.as_deref()), ..Draft::default() };
    let dates = visits::read(visits, &mut draft, findings)?;
    if options.day.is_some() && !dates.has_days {
        findings.add(ReadError::new(
            "--day needs a date or a day for the visits; name their column with --column day=TITLE",
        ));
    }
    let depot = options.depot.as_deref().and_then(|depot| findings.keep(draft.places.depot(depot)));
    if let Some(bytes) = &options.staff {
        findings.within(Source::Staff, |findings| {
            let text = Text::decode(bytes, options.encoding)?;
            staff::read(text.strict()?, &options.columns, depot, &mut draft, findings)
        });
    } else if let Some(depot) = depot {
        draft.parts.vehicles.push(carers_for_all(&draft.parts, depot, findings));
        draft.parts.objective = Objective::FLEET;
    } else if options.depot.is_none() {
        findings.add(ReadError::new(
            "nothing says where the carers start; give their sheet with --staff, \
             or a place or LATITUDE,LONGITUDE with --depot",
        ));
    }
    let travel = travel::read(&draft.places, options, findings);
    choices::check_titles(&options.columns, findings);
    findings.stop_if_any()?;
    night::move_past_midnight(&mut draft.parts, &dates, findings);
    let mut parts = ProblemParts {
        locations: draft.places.into_locations(),
        travel: travel.unwrap_or_default(),
        clock: true,
        ..draft.parts
    };
    options.apply(&mut parts)?;
    Ok(Problem::new(parts)?)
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
