//! Which of a sheet's rows belong to the day that is planned, and from which midnight times count.

use crate::format::dates::{Day, MINUTES_A_DAY, Stamp};
use crate::format::error::excerpt;
use crate::format::table::{Record, Sheet};
use crate::format::times::split_range;
use crate::format::{Findings, ReadError};

#[derive(Default)]
pub(super) struct Calendar {
    /// As `--day` gives it.
    wanted: Option<(String, Day)>,
    /// The date that is planned, once a sheet has shown it.
    first_day: Option<i64>,
    offset: Option<i32>,
}

/// What one sheet's dates have shown.
#[derive(Default)]
pub(super) struct Dates {
    /// Whether any row names its day.
    pub(super) has_days: bool,
    /// Whether any time that is kept has a date.
    pub(super) has_dated_times: bool,
    /// The first time of the next date among the rows that were left out, counted on from 24:00.
    pub(super) next_morning: Option<f64>,
}

impl Calendar {
    pub(super) fn new(day: Option<&str>) -> Self {
        Self { wanted: day.map(|day| (excerpt(day), Day::new(day))), ..Self::default() }
    }

    /// Makes `sheet` skip the rows of other days. A row's day is in its `date` column, or else in
    /// the first of `times` that has a date; a row with neither is for every day.
    pub(super) fn select(
        &mut self,
        sheet: &mut Sheet<'_>,
        times: &[&str],
        findings: &mut Findings,
    ) -> Result<Dates, ReadError> {
        let (mut kept, mut skipped, mut first) = (Vec::new(), Vec::new(), None);
        let mut example = None;
        for record in sheet.records() {
            if let Some(cause) = sheet.formula_fault(&record, "date") {
                return Err(sheet.fault(&record, "date", cause).into());
            }
            let stamps = stamps(sheet, &record, times);
            let named = Some(sheet.cell(&record, "date")).filter(|cell| !cell.is_empty());
            let dated = stamps.first().map(|(column, stamp)| (sheet.cell(&record, column), stamp));
            let days = named.map(days).or(dated.map(|(_, stamp)| vec![Day::Date(stamp.day)]));
            let Some((days, text)) = days.zip(named.or(dated.map(|it| it.0))) else { continue };
            example.get_or_insert_with(|| excerpt(text));
            let start = dated.map(|(_, stamp)| (record.line, *stamp));
            if self.wanted.as_ref().is_some_and(|it| !days.iter().any(|day| day.may_be(&it.1))) {
                skipped.push((record.line, start));
                continue;
            }
            // A list of days that holds the wanted one is no other day.
            if named.is_some() && (self.wanted.is_none() || days.len() == 1) {
                let (first_days, first_text) =
                    first.get_or_insert_with(|| (days.clone(), excerpt(text)));
                if first_days.len() != days.len()
                    || !days.iter().zip(&*first_days).all(|(a, b)| a.may_be(b))
                {
                    let cause = format!("{} follows {first_text}; {ONE_DAY}", excerpt(text));
                    return Err(sheet.fault(&record, "date", cause).into());
                }
            }
            for (column, stamp) in &stamps {
                let zone = self.check_offset(stamp, sheet, findings);
                zone.map_err(|cause| sheet.fault(&record, column, cause))?;
            }
            kept.push(start);
        }
        if let (Some((wanted, _)), Some(example), true) = (&self.wanted, &example, kept.is_empty())
        {
            return Err(
                sheet.error(format!("no row is for --day {wanted}; the first is for {example}"))
            );
        }
        let starts: Vec<_> = kept.into_iter().flatten().collect();
        self.first_day = self.first_day.or(starts.iter().map(|(_, stamp)| stamp.day).min());
        let minutes = |stamp: &Stamp| stamp.minutes_from(self.first_day.unwrap_or(stamp.day));
        let soonest = starts.iter().map(|(_, stamp)| minutes(stamp)).fold(f64::INFINITY, f64::min);
        if let Some((line, _)) = starts.iter().find(|it| minutes(&it.1) >= soonest + MINUTES_A_DAY)
        {
            let cause = format!("the row begins a day or more after another; {ONE_DAY}");
            return Err(ReadError::at(*line, cause));
        }
        let later = skipped.iter().filter_map(|(_, start)| Some(minutes(&start.as_ref()?.1)));
        let next_morning = later.filter(|&time| time >= MINUTES_A_DAY).reduce(f64::min);
        (sheet.first_day, sheet.skipped) =
            (self.first_day, skipped.iter().map(|it| it.0).collect());
        Ok(Dates { has_days: example.is_some(), has_dated_times: !starts.is_empty(), next_morning })
    }

    /// Times are read off the clock, so they must all be of one zone.
    fn check_offset(
        &mut self,
        stamp: &Stamp,
        sheet: &Sheet<'_>,
        findings: &mut Findings,
    ) -> Result<(), String> {
        let Some(offset) = stamp.offset else { return Ok(()) };
        match self.offset.replace(offset) {
            Some(earlier) if earlier != offset => {
                return Err("its offset from UTC is not that of an earlier time; write all \
                            times in one zone"
                    .into());
            }
            None if offset == 0 => findings.note(sheet.error(
                "the times are in UTC and are read as written, so all other times must be in UTC too",
            )),
            _ => {}
        }
        Ok(())
    }
}

const ONE_DAY: &str = "plan one day at a time, and choose it with --day";

/// One day, or several days of the week, as in `Mon, Wed` or `Mon-Fri`.
fn days(cell: &str) -> Vec<Day> {
    let weekdays = |item: &str| {
        let (from, to) = split_range(item).unwrap_or((item, item));
        let (Day::Weekday(from), Day::Weekday(to)) = (Day::new(from), Day::new(to)) else {
            return None;
        };
        Some((from..=from + (to - from).rem_euclid(7)).map(|day| Day::Weekday(day % 7)))
    };
    let listed: Option<Vec<_>> = cell.split([',', ';', '|', '/']).map(weekdays).collect();
    listed.map_or_else(|| vec![Day::new(cell)], |listed| listed.into_iter().flatten().collect())
}

/// The row's dated times, each with its column. One that is wrong is named when the row is read.
fn stamps<'t>(sheet: &Sheet<'_>, record: &Record<'_>, times: &[&'t str]) -> Vec<(&'t str, Stamp)> {
    let of_column = |&column: &&'t str| {
        let cell = sheet.cell(record, column);
        let ends = <[&str; 2]>::from(split_range(cell).unwrap_or((cell, "")));
        ends.into_iter().filter_map(move |end| Some((column, Stamp::read(end)?.ok()?)))
    };
    times.iter().flat_map(of_column).collect()
}
