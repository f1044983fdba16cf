//! Route files: `Route #1: 5 3 7`. For native problems a route may name its vehicle, as in
//! `Route #1 (nurse): lift "Mrs Li"`, and an id that is not a plain word is a JSON string.
//! In a fleet that its file numbers, as PyVRP's do, route `k` is that of vehicle `k`.

use super::quoting::json_string;
use super::{NamedRoute, Tally};
use crate::format::benchmark::numbered_vehicles;
use crate::format::error::excerpt;
use crate::format::text::{Line, Text, looks_numeric};
use crate::format::{Findings, ReadError};
use crate::limits::TEXT_BYTES;
use crate::{Problem, Report};

/// The routes of `report` in CVRPLIB's layout.
pub fn write_routes(problem: &Problem, report: &Report) -> String {
    let mut text = String::new();
    for (route, number) in report.routes.iter().zip(1..) {
        text += &format!("Route #{number}");
        if problem.vehicles.len() > 1 {
            text += &format!(" ({})", word(&route.vehicle));
        }
        let ids: Vec<_> = route.visits.iter().map(|visit| word(&visit.id)).collect();
        text += &format!(": {}\n", ids.join(" "));
    }
    text + &format!("Cost {}\n", crate::violation::figure(report.objective))
}

fn word(id: &str) -> String {
    let is_plain = id.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c));
    if is_plain { id.into() } else { json_string(id) }
}

pub(in crate::format) fn has_routes(text: &Text<'_>) -> bool {
    text.lines().any(|line| after_label(line).is_some_and(|rest| rest.starts_with([':', '('])))
}

/// What follows `Route #1`.
fn after_label(line: Line<'_>) -> Option<&str> {
    let (label, rest) = line.text.split_at_checked("route".len())?;
    let is_route = label.eq_ignore_ascii_case("route") && !rest.starts_with(char::is_alphabetic);
    is_route.then(|| {
        rest.trim_start_matches(|c: char| {
            "#,;".contains(c) || c.is_ascii_digit() || c.is_whitespace()
        })
    })
}

pub(super) fn read(
    text: &Text<'_>,
    problem: &Problem,
    findings: &mut Findings,
) -> Result<Vec<NamedRoute>, ReadError> {
    let (is_numbered, last_vehicles) = (has_numbered_visits(problem), last_vehicles(problem));
    let (mut routes, mut tally) = (Vec::new(), Tally::default());
    let mut has_cost = false;
    for line in text.lines() {
        let first = line.text.split([' ', '\t', ':', ',', ';']).next().unwrap_or_default();
        if let Some(rest) = after_label(line) {
            tally.route()?;
            findings.keep(text.check_decoded(line));
            let mut route = route(rest, is_numbered, &mut tally)?.unwrap_or_else(|| {
                let found = excerpt(line.text);
                findings
                    .add(line.error(format!("expected \"Route #N: ID ID ...\", found {found}")));
                NamedRoute::default()
            });
            if is_numbered {
                tidy_numbers(&mut route);
            }
            if let Some(last_vehicles) = &last_vehicles
                && route.vehicle.is_none()
                && !route.visits.is_empty()
            {
                let kind = findings.keep(kind_by_number(line, rest, last_vehicles));
                route.vehicle = kind.map(|kind| problem.vehicles[kind].id.clone());
            }
            routes.push(route);
        } else if !routes.is_empty() && line.words().all(looks_numeric) {
            findings
                .add(line.error("these numbers belong to no route; keep each route on one line"));
        }
        has_cost |= first.eq_ignore_ascii_case("cost");
        findings.stop_if_full()?;
    }
    findings.stop_if_any()?;
    if routes.is_empty() && !has_cost {
        return Err(ReadError::new(
            "this is not a plan: it is not a result, a schedule or a tour, and has no \
             \"Route #N:\" lines",
        ));
    }
    Ok(routes)
}

/// Whether the ids count up, as a benchmark's do from 1 or from the number of its depots.
fn has_numbered_visits(problem: &Problem) -> bool {
    let first = problem.visits.first().map_or(Some(1), |visit| visit.id.parse::<u32>().ok());
    first.filter(|&first| first > 0).is_some_and(|first| {
        problem.visits.iter().zip(u64::from(first)..).all(|(visit, id)| visit.id == id.to_string())
    })
}

/// Where the ids show that vehicles are numbered, the number of the last of each kind.
fn last_vehicles(problem: &Problem) -> Option<Vec<usize>> {
    let mut last = 0;
    let kinds = problem.vehicles.iter().filter(|_| problem.vehicles.len() > 1).map(|kind| {
        let is_numbered = kind.id == numbered_vehicles(last + 1, kind.count);
        last += kind.count;
        is_numbered.then_some(last)
    });
    kinds.collect::<Option<Vec<_>>>().filter(|kinds| !kinds.is_empty())
}

/// The kind of vehicle `k`, for the `line` that has `Route #k` before `rest`.
fn kind_by_number(line: Line<'_>, rest: &str, last_vehicles: &[usize]) -> Result<usize, ReadError> {
    let label = &line.text[..line.text.len() - rest.len()];
    let number = label.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(0);
    let fleet = last_vehicles.last().copied().unwrap_or(0);
    if !(1..=fleet).contains(&number) {
        return Err(line.error(format!(
            "a route has the number of its vehicle, from 1 to {fleet}, but this is {}",
            excerpt(label.trim_end())
        )));
    }
    Ok(last_vehicles.partition_point(|&last| last < number))
}

/// Where visits are numbered, files pad the numbers with zeros or wrap routes in the depot's.
fn tidy_numbers(route: &mut NamedRoute) {
    for (id, _) in &mut route.visits {
        if let Ok(number) = id.parse::<usize>() {
            *id = number.to_string();
        }
    }
    if matches!(&route.visits[..], [(from, _), .., (to, _)] if from == "0" && to == "0") {
        route.visits.pop();
        route.visits.remove(0);
    }
}

/// Gives no route if `rest` is not one. Numbers may also be parted by a spreadsheet's semicolons.
fn route(
    rest: &str,
    is_numbered: bool,
    tally: &mut Tally,
) -> Result<Option<NamedRoute>, ReadError> {
    let Some((vehicle, mut rest)) = vehicle(rest) else { return Ok(None) };
    let is_separator = |c: char| c.is_whitespace() || c == ',' || is_numbered && c == ';';
    let mut visits = Vec::new();
    loop {
        rest = rest.trim_start_matches(is_separator);
        if rest.is_empty() {
            return Ok(Some(NamedRoute { vehicle, visits }));
        }
        let Some((id, after)) = next_id(rest, is_separator) else { return Ok(None) };
        tally.stop()?;
        visits.push((id, None));
        rest = after;
    }
}

/// The vehicle that `rest` names, if any, and what follows the colon.
fn vehicle(rest: &str) -> Option<(Option<String>, &str)> {
    let Some(inside) = rest.strip_prefix('(') else { return Some((None, rest.strip_prefix(':')?)) };
    let (id, after) = next_id(inside.trim_start(), |c| c == ')')?;
    Some((Some(id), after.trim_start().strip_prefix(')')?.trim_start().strip_prefix(':')?))
}

/// The id that `text` starts with, and what follows it.
fn next_id(text: &str, ends_it: impl Fn(char) -> bool) -> Option<(String, &str)> {
    // An escape takes up to six bytes for one.
    let most = text.floor_char_boundary(6 * TEXT_BYTES.most + 2);
    if text.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(&text[..most]).into_iter();
        let id = strings.next()?.ok()?;
        return Some((id, &text[strings.byte_offset()..]));
    }
    let (id, rest) = text.split_at(text.find(ends_it).unwrap_or(text.len()));
    (id.len() <= most).then(|| (id.trim_end().into(), rest))
}
