//! The visits sheet. A row that needs several people becomes that many visits, starting together.

use super::calendar::Dates;
use super::places::{PlaceColumns, Places};
use super::{Draft, Ids, timing};
use crate::Visit;
use crate::format::table::{Row, Sheet, Titles, unit_of_title};
use crate::format::text::Text;
use crate::format::times::is_time;
use crate::format::{ColumnChoice, Findings, ReadError, Source};
use crate::limits::{GROUP_SIZE, VISITS};
use crate::validate::{amount_fault, whole_fault};

#[rustfmt::skip]
pub(super) const TITLES: Titles = &[
    &["id", "visit id"],
    &["name", "visit"],
    &["place", "location", "address"],
    &["latitude", "lat"],
    &["longitude", "lon", "lng", "long"],
    &["x"],
    &["y"],
    &["window", "time window"],
    &["earliest", "earliest start", "from", "window start", "window from", "window open", "open",
      "opens", "ready", "ready time", "not before", "earliest time"],
    &["latest", "latest start", "to", "until", "window end", "window to", "window close", "close",
      "closes", "due", "due date", "due time", "not after", "latest time"],
    &["latest end", "latest finish", "end by", "finish by"],
    &["either side"],
    &["duration", "length", "minutes", "service time"],
    &["people", "people needed", "persons", "carers", "carers needed", "staff", "staff needed",
      "people required", "carers required", "staff required", "number of people",
      "number of carers", "no of people", "no of carers"],
    &["skills", "skill", "skills needed", "required skills", "skills required", "qualifications"],
    &["lead skills", "lead skill"],
    &["demand"],
    &["date", "day", "weekday"],
    &["start", "start time", "time"],
    &["end", "end time", "finish"],
];
const PLACE: PlaceColumns = ["place", "latitude", "longitude", "x", "y"];
/// Here a title that speaks of staff may say who must come, or how many.
const STAFF_WORDS: [&str; 14] = [
    "staff",
    "staffing",
    "carer",
    "carers",
    "caregiver",
    "caregivers",
    "worker",
    "workers",
    "nurse",
    "nurses",
    "employee",
    "employees",
    "people",
    "persons",
];

pub(in crate::format) fn visits_sheet<'a>(
    text: &'a Text<'_>,
    choices: &[ColumnChoice],
) -> Option<Sheet<'a>> {
    let mut sheet = Sheet::find(text.as_str(), TITLES, 2, Some((Source::Main, choices)))?;
    sheet.merge("name", "id");
    Some(sheet)
}

pub(super) fn read(
    mut sheet: Sheet<'_>,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<Dates, ReadError> {
    review(&mut sheet, findings)?;
    let dates = draft.calendar.select(&mut sheet, &timing::TIMES, findings)?;
    let mut ids = Ids::default();
    sheet.each_row(findings, |row, findings| {
        let id = findings.keep(ids.read(row));
        let id = id.as_deref();
        let location = findings.keep(place(row, id, &mut draft.places));
        let (window, duration) = timing::read(row, findings).unwrap_or_default();
        let helper = Visit {
            duration,
            window,
            skills: findings.keep(row.skills("skills")).unwrap_or_default(),
            ..Visit::new(id.unwrap_or_default(), location.unwrap_or_default())
        };
        let demand = findings.keep(row.number("demand", amount_fault)).flatten().unwrap_or(0.0);
        let mut lead = Visit { demand, ..helper.clone() };
        lead.skills.extend(findings.keep(row.skills("lead skills")).into_iter().flatten());
        let people = findings.keep(people(row)).unwrap_or(1);
        draft.count_skills(row, lead.skills.len() + (people - 1) * helper.skills.len())?;
        let first = draft.parts.visits.len();
        if let Some(cause) = VISITS.fault(first + people) {
            return Err(ReadError::at(row.line(), cause));
        }
        draft.parts.visits.push(lead);
        if let Some(id) = id.filter(|_| people > 1) {
            draft.parts.visits.resize(first + people, helper);
            draft.parts.together.push((first..first + people).collect());
            for (visit, number) in draft.parts.visits[first..].iter_mut().zip(1..) {
                visit.id = format!("{id}/{number}");
                findings.keep(ids.claim(&visit.id, row));
            }
        }
        Ok(())
    })?;
    if may_count_hours(&sheet, &draft.parts.visits) {
        findings.note(sheet.error(
            "the durations are read as minutes, and all are very short; \
             if they are hours, title the column \"duration (hours)\"",
        ));
    }
    Ok(dates)
}

fn may_count_hours(sheet: &Sheet<'_>, visits: &[Visit]) -> bool {
    const SHORT_MINUTES: f64 = 5.0;
    let longest = visits.iter().map(|visit| visit.duration).fold(0.0, f64::max);
    let is_bare = |cell: String| !cell.contains(|c: char| c == ':' || c.is_alphabetic());
    longest > 0.0
        && longest < SHORT_MINUTES
        && unit_of_title(sheet.title("duration")).is_none()
        && sheet.first_cell("duration").is_some_and(is_bare)
}

fn review(sheet: &mut Sheet<'_>, findings: &mut Findings) -> Result<(), ReadError> {
    let starts_at_places = sheet.first_cell("start").is_some_and(|cell| !is_time(&cell));
    if !sheet.has("duration") && starts_at_places && !sheet.has("people") && sheet.has("skills") {
        return Err(sheet.error(
            "there is no \"duration\" column; if this is the staff sheet, it goes after --staff",
        ));
    }
    timing::review(sheet, findings);
    let mut required = Vec::new();
    required.extend((!sheet.has("start") || !sheet.has("end")).then_some("duration"));
    required.extend((!PLACE.iter().chain(&["id"]).any(|it| sheet.has(it))).then_some("place"));
    sheet.review_for_rules(&required, &STAFF_WORDS, findings);
    Ok(())
}

/// Without a column of places, each visit is at a place of its own name.
fn place(row: &Row<'_>, id: Option<&str>, places: &mut Places) -> Result<usize, ReadError> {
    let mut columns = PLACE;
    if !row.has("place") && id.is_some() {
        columns[0] = "id";
    }
    let unnamed = id.map_or_else(|| format!("line {}", row.line()), String::from);
    let place = places.read(row, columns, &unnamed, Source::Main);
    let column =
        ["place", "id", "latitude", "longitude", "x", "y"].into_iter().find(|it| row.has(it));
    row.required(column.unwrap_or("place"), place)
}

fn people(row: &Row<'_>) -> Result<usize, ReadError> {
    let people = row.number("people", whole_fault)?.unwrap_or(1.0) as usize;
    let none = (people == 0).then(|| "a visit needs at least 1 person".into());
    none.or(GROUP_SIZE.fault(people)).map_or(Ok(people), |cause| Err(row.error("people", cause)))
}
