//! Where a route's breaks can go once its visits' starts are known.
//!
//! Breaks are taken in their order, at the stop before a leg or at the stop after it. One is not
//! needed if the route leaves after it is waived, or is back before its window opens.

use super::{RouteTimes, exceeds, excess};
use crate::Vehicle;

/// The time between two stops. The first leg is free from the shift's start; the last is never due.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub(super) free: f64,
    pub(super) travel: f64,
    pub(super) due: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TakenBreak {
    /// Into the vehicle's breaks.
    pub(crate) index: usize,
    pub(crate) start: f64,
    pub(crate) leg: usize,
    pub(crate) is_after_travel: bool,
}

pub(super) fn none_taken(vehicle: &Vehicle, legs: &[Leg]) -> RouteTimes {
    let (first, last) = (legs[0], legs[legs.len() - 1]);
    let leaving = (first.due - first.travel).max(first.free);
    measure(vehicle, legs, leaving, last.free + last.travel, Vec::new())
}

/// Every way worth having, each leaving as late and coming back as early as it can. They differ in
/// which breaks are waived, and in how many come before the first visit.
/// Fails with the furthest break that any of them reached.
pub(super) fn ways(vehicle: &Vehicle, legs: &[Leg]) -> Result<Vec<RouteTimes>, usize> {
    let latest = none_taken(vehicle, legs).leaving;
    let waivers = vehicle.breaks.iter().map(|it| it.waived_from());
    let waivers = waivers.filter(|&from| from > vehicle.shift.open && !exceeds(from, latest));
    let (mut ways, mut missed) = (Vec::new(), 0);
    for not_before in waivers.chain([vehicle.shift.open]) {
        let needed = (0..vehicle.breaks.len())
            .filter(|&index| exceeds(vehicle.breaks[index].waived_from(), not_before));
        let needed: Vec<_> = needed.collect();
        for early in 0..=needed.len() {
            let (early, rest) = needed.split_at(early);
            let Some((leaving, mut taken)) = set_out(vehicle, legs[0], early, not_before) else {
                break;
            };
            match go_on(vehicle, legs, rest, &mut taken) {
                Ok(back) => ways.push(measure(vehicle, legs, leaving, back, taken)),
                Err(index) => missed = missed.max(index),
            }
        }
    }
    if ways.is_empty() { Err(missed) } else { Ok(ways) }
}

/// The latest leaving that has time for `breaks` before the first visit.
fn set_out(
    vehicle: &Vehicle,
    leg: Leg,
    breaks: &[usize],
    not_before: f64,
) -> Option<(f64, Vec<TakenBreak>)> {
    if breaks.is_empty() {
        return Some(((leg.due - leg.travel).max(not_before), Vec::new()));
    }
    let with_first_at_base = |count: usize| {
        let (mut time, mut taken) = (leg.due, Vec::new());
        for (at, &index) in breaks.iter().enumerate().rev() {
            let pause = &vehicle.breaks[index];
            time -= if at + 1 == count { leg.travel } else { 0.0 };
            time = (time - pause.duration).min(pause.window.close);
            if exceeds(pause.window.open, time) {
                return None;
            }
            taken
                .insert(0, TakenBreak { index, start: time, leg: 0, is_after_travel: at >= count });
        }
        let leaving = if count == 0 { time - leg.travel } else { time };
        (!exceeds(not_before, leaving)).then_some((leaving, taken))
    };
    (0..=breaks.len()).filter_map(with_first_at_base).max_by(|a, b| a.0.total_cmp(&b.0))
}

/// The earliest return. A break that fits between two visits never does better later on.
fn go_on(
    vehicle: &Vehicle,
    legs: &[Leg],
    mut rest: &[usize],
    taken: &mut Vec<TakenBreak>,
) -> Result<f64, usize> {
    let last = legs.len() - 1;
    for leg in 1..last {
        let fitting = (1..=rest.len()).map_while(|count| cross(vehicle, legs, leg, &rest[..count]));
        if let Some((_, here)) = fitting.last() {
            rest = &rest[here.len()..];
            taken.extend(here);
        }
    }
    let mut count = 0;
    loop {
        let (back, here) =
            cross(vehicle, legs, last, &rest[..count]).ok_or_else(|| rest[count - 1])?;
        if rest[count..].iter().all(|&index| !exceeds(back, vehicle.breaks[index].window.open)) {
            taken.extend(here);
            return Ok(back);
        }
        count += 1;
    }
}

/// The earliest time at which a leg and `breaks` are done, unless that is too late for any of them.
fn cross(
    vehicle: &Vehicle,
    legs: &[Leg],
    leg: usize,
    breaks: &[usize],
) -> Option<(f64, Vec<TakenBreak>)> {
    let Leg { free, travel, due } = legs[leg];
    let with_first_before_travel = |count: usize| {
        let (mut time, mut taken) = (free, Vec::new());
        for (at, &index) in breaks.iter().enumerate() {
            let pause = &vehicle.breaks[index];
            let start = (time + if at == count { travel } else { 0.0 }).max(pause.window.open);
            time = start + pause.duration;
            if exceeds(start, pause.window.close) || exceeds(time, due) {
                return None;
            }
            taken.push(TakenBreak { index, start, leg, is_after_travel: at >= count });
        }
        time += if count == breaks.len() { travel } else { 0.0 };
        (!exceeds(time, due)).then_some((time, taken))
    };
    (0..=breaks.len()).filter_map(with_first_before_travel).min_by(|a, b| a.0.total_cmp(&b.0))
}

fn measure(
    vehicle: &Vehicle,
    legs: &[Leg],
    leaving: f64,
    back: f64,
    breaks: Vec<TakenBreak>,
) -> RouteTimes {
    let mut waiting = 0.0;
    for (number, leg) in legs.iter().enumerate() {
        let here = breaks.iter().filter(|taken| taken.leg == number);
        let resting: f64 = here.map(|taken| vehicle.breaks[taken.index].duration).sum();
        let from = if number == 0 { leaving } else { leg.free };
        let until = if number + 1 == legs.len() { back } else { leg.due };
        waiting += excess(until, from + leg.travel + resting);
    }
    let overtime = excess(back, vehicle.shift.close);
    RouteTimes { leaving, back, breaks, waiting, overtime, lateness: 0.0, max_lateness: 0.0 }
}
