//! Writes a schedule in CSV: a row for each visit and each break.

use std::collections::HashMap;

use super::schedule::as_text;
use crate::{Activity, Problem, Report, VisitReport, clock_time};

/// The first ten are always written, and the others where they have a value.
const WRITTEN: [&str; 14] = [
    "route",
    "vehicle",
    "visit",
    "place",
    "start",
    "end",
    "travel",
    "wait",
    "together with",
    "unserved",
    "lateness",
    "break",
    "skipped",
    "remedy",
];
const ALWAYS: usize = 10;

type Cells = Vec<(&'static str, String)>;

/// The schedule of `report`, then the visits that it leaves out, with the reason for each.
pub fn write_schedule(problem: &Problem, report: &Report) -> String {
    let rows = [timetables(problem, report), left_out(problem, report)].concat();
    let is_used = |title: &str| rows.iter().flatten().any(|it| it.0 == title && !it.1.is_empty());
    let more = WRITTEN[ALWAYS..].iter().filter(|title| is_used(title));
    let titles: Vec<_> = WRITTEN[..ALWAYS].iter().chain(more).copied().collect();
    // Quotes keep the spaces around an id.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    writer.write_record(&titles).expect("memory takes any row");
    for row in &rows {
        let cell = |title: &&str| row.iter().find(|it| it.0 == *title).map_or("", |it| &it.1);
        writer.write_record(titles.iter().map(cell)).expect("memory takes any row");
    }
    let bytes = writer.into_inner().expect("memory takes any row");
    // Without the mark, Excel takes UTF-8 for a local code page.
    let mark = if bytes.is_ascii() { "" } else { "\u{feff}" };
    format!("{mark}{}", String::from_utf8_lossy(&bytes))
}

/// A row for each visit and each break.
fn timetables(problem: &Problem, report: &Report) -> Vec<Cells> {
    let instant = |time: f64| if problem.clock { clock_time(time) } else { time.to_string() };
    let length = |time: f64| ((time * 10.0).round() / 10.0 + 0.0).max(0.0).to_string();
    let mut rows = Vec::new();
    for (route, number) in report.routes.iter().zip(1_usize..) {
        let mut free = route.departure;
        for activity in route.activities() {
            let (place, [start, end, wait]) = activity.place_and_times();
            let (mut row, there) = match activity {
                Activity::Break(it) => (vec![("break", it.name().into())], start - wait),
                Activity::Visit(it) => {
                    let late = if it.lateness > 0.0 { length(it.lateness) } else { String::new() };
                    let with = as_text(&partners(it));
                    let row = vec![
                        ("visit", as_text(&it.id)),
                        ("together with", with),
                        ("lateness", late),
                    ];
                    (row, it.arrival.max(start - wait))
                }
            };
            row.extend([
                ("route", number.to_string()),
                ("vehicle", as_text(&route.vehicle)),
                ("place", as_text(place)),
                ("start", instant(start)),
                ("end", instant(end)),
                ("travel", length(there - std::mem::replace(&mut free, end))),
                ("wait", length(wait)),
            ]);
            rows.push(row);
        }
    }
    rows
}

fn left_out(problem: &Problem, report: &Report) -> Vec<Cells> {
    let visits = problem.visits.iter();
    let places: HashMap<_, _> =
        visits.map(|it| (&it.id, &problem.locations[it.location].id)).collect();
    let row = |id: &String, cells: Cells| {
        let place = places.get(id).map(|place| as_text(place)).unwrap_or_default();
        [vec![("visit", as_text(id)), ("place", place)], cells].concat()
    };
    let unserved = report.unserved.iter().map(|it| {
        row(
            &it.id,
            vec![("unserved", as_text(&it.reason)), ("remedy", it.advice().unwrap_or_default())],
        )
    });
    let skipped = (report.skipped.iter()).map(|it| {
        row(&it.id, vec![("skipped", format!("optional, with a prize of {}", it.prize))])
    });
    unserved.chain(skipped).collect()
}

fn partners(visit: &VisitReport) -> String {
    let names = visit.partners.iter().map(|it| format!("{} (route {})", it.vehicle, it.route + 1));
    names.collect::<Vec<_>>().join(", ")
}
