//! The visits sheet. A row that needs several people becomes that many visits, starting together.

use super::calendar::Dates;
use super::names::{Ids, is_total};
use super::places::{PlaceColumns, Places};
use super::{Draft, VisitRow, links, timing, titles, wishes};
use crate::Visit;
use crate::format::error::excerpt;
use crate::format::table::{Row, STAFF_WORDS, Sheet, Table, folded, unit_of_title};
use crate::format::times::is_time;
use crate::format::{ColumnChoice, Findings, ReadError, Source};
use crate::limits::{GROUP_SIZE, VISITS};
use crate::validate::{amount_fault, whole_fault};

const PLACE: PlaceColumns = ["place", "latitude", "longitude", "x", "y"];
/// The words for the priorities 1 to 4.
const PRIORITIES: [&[&str]; 4] =
    [&["critical", "urgent"], &["high"], &["medium", "normal"], &["low"]];

pub(in crate::format) fn visits_sheet<'a>(
    table: Table<'a>,
    choices: &[ColumnChoice],
) -> Option<Sheet<'a>> {
    let mut sheet = Sheet::find(table, titles::VISITS, 2, Some((Source::Main, choices)))?;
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
    let [demands, collections] = draft.loads.columns(&sheet, ["demand", "collect"])?;
    let mut ids = Ids::default();
    sheet.each_row(findings, |row, findings| {
        // A customer may have such a name.
        if is_total(row) {
            findings.note_once(ReadError::at(
                row.line(),
                "the row is read as a visit; if it is a total, delete it",
            ));
        }
        let id = findings.keep(ids.read(row));
        let id = id.as_deref();
        let location = findings.keep(place(row, id, &mut draft.places));
        let people = findings.keep(people(row)).unwrap_or(1);
        let mut helper = Visit {
            skills: findings.keep(row.skills("skills")).unwrap_or_default(),
            max_late: findings.keep(row.allowance("max late", 0.0)).flatten().unwrap_or(0.0),
            priority: findings.keep(priority(row)).flatten(),
            ..Visit::new(id.unwrap_or_default(), location.unwrap_or_default())
        };
        // The people of one row come together or not at all, so they share its prize.
        let prize = findings.keep(row.number("prize", amount_fault)).flatten();
        helper.prize = prize.map(|prize| prize / people as f64);
        if let Some((windows, duration)) = timing::read(row, findings) {
            helper.set_windows(&windows);
            helper.duration = duration;
        }
        let mut lead = helper.clone();
        (lead.demand, lead.more_demand) = demands.read(row, 0.0, findings);
        (lead.collect, lead.more_collect) = collections.read(row, 0.0, findings);
        lead.skills.extend(findings.keep(row.skills("lead skills")).into_iter().flatten());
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
        draft.rows.push(VisitRow {
            id: id.unwrap_or_default().into(),
            visits: first..draft.parts.visits.len(),
            links: links::read(row, findings),
            wishes: wishes::read(row, findings),
        });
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
    // Here a title that speaks of staff may say who must come, or how many.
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

fn priority(row: &Row<'_>) -> Result<Option<u32>, ReadError> {
    if row.has_nothing("priority") {
        return Ok(None);
    }
    row.read("priority", |cell| {
        let word = PRIORITIES.iter().zip(1..).find(|(words, _)| words.contains(&&*folded(cell)));
        let number = cell.strip_suffix(".0").unwrap_or(cell).parse().ok().filter(|&it| it > 0);
        word.map(|(_, priority)| priority).or(number).ok_or_else(|| {
            let cell = excerpt(cell);
            format!(
                "{cell} is no priority; write 1 for the first, 2 and so on, or high, medium or low"
            )
        })
    })
}
