//! The past as ordinary rules: a problem in which every plan begins as the old one did.

use super::CannotReplan;
use super::past::{Past, Round};
use crate::limits::PRIORITIES;
use crate::{Gap, Problem, ProblemParts, Vehicle, Visit, Window, tolerance};

/// No vehicle has it.
pub(super) const MISSED: &str = "a window that has not passed";

pub(super) struct Derived {
    pub(super) problem: Problem,
    /// By vehicle: the user's. The rounds come first, and then the spare vehicles.
    pub(super) kinds: Vec<usize>,
    /// The vehicles that get no more visits, but for those that they owe.
    pub(super) closed: Vec<usize>,
    /// By visit: whether it is too late for it.
    pub(super) is_missed: Vec<bool>,
}

impl Derived {
    pub(super) fn new(past: &Past<'_>, change_cost: f64) -> Result<Self, CannotReplan> {
        let mut parts = past.problem.clone().into_parts();
        parts.objective.changes = change_cost;
        let kinds = expand_fleet(past, &mut parts)?;
        let (ranks, now) = (past.problem.priority_ranks(), past.options.now);
        for (index, visit) in parts.visits.iter_mut().enumerate() {
            visit.priority = visit.priority.map(|_| (ranks[index] + 2).min(PRIORITIES.most) as u32);
            if past.is_owed[index] {
                (visit.priority, visit.prize) = (Some(1), None);
            }
        }
        let mut is_pinned = vec![false; parts.visits.len()];
        let mut closed = Vec::new();
        for (number, round) in past.rounds.iter().enumerate() {
            round
                .route
                .visits
                .iter()
                .for_each(|&it| parts.visits[it].planned_vehicle = Some(number));
            round.route.visits[..round.pinned].iter().for_each(|&visit| is_pinned[visit] = true);
            pin(past, round, number, &mut parts);
            closed.extend(
                (!super::resume::resume(past, round, number, &mut parts)).then_some(number),
            );
        }
        let is_on_time =
            |it: usize| is_pinned[it] && past.start(it) <= past.problem.visits[it].window.close;
        let anchor =
            (0..is_pinned.len()).filter(|&it| is_pinned[it]).min_by_key(|&it| !is_on_time(it));
        let mut is_missed = vec![false; is_pinned.len()];
        for index in (0..is_pinned.len()).filter(|&index| !is_pinned[index]) {
            let visit = &mut parts.visits[index];
            let owner = visit.planned_vehicle.filter(|_| past.is_owed[index]);
            let barred =
                closed.iter().filter(|&&it| Some(it) != owner && !visit.barred.contains(&it));
            let barred: Vec<_> = barred.copied().collect();
            visit.barred.extend(barred);
            is_missed[index] = visit.latest_start() < now - tolerance(now);
            if is_missed[index] {
                visit.skills.push(MISSED.into());
            } else if !open_from(visit, now) {
                // Its window stays, so that its lateness does. A gap keeps it out of the past.
                let after =
                    |anchor| Gap::new(anchor, index, now - past.start(anchor), f64::INFINITY);
                parts.gaps.extend(anchor.map(after));
            }
        }
        keep_largest_lateness(past, anchor.filter(|&it| is_on_time(it)), &is_pinned, &mut parts);
        let problem = Problem::new(parts).map_err(|faults| CannotReplan(faults.to_string()))?;
        Ok(Self { problem, kinds, closed, is_missed })
    }
}

/// Gives each round a vehicle of its own. Returns the user's vehicle for each of the new ones.
fn expand_fleet(past: &Past<'_>, parts: &mut ProblemParts) -> Result<Vec<usize>, CannotReplan> {
    let (given, mut kinds) = (std::mem::take(&mut parts.vehicles), Vec::new());
    let mut spare: Vec<_> = given.iter().map(|vehicle| vehicle.count).collect();
    for Round { route, label, .. } in &past.rounds {
        spare[route.vehicle] = spare[route.vehicle].saturating_sub(1);
        parts.vehicles.push(Vehicle {
            id: label.clone(),
            count: 1,
            ..given[route.vehicle].clone()
        });
        kinds.push(route.vehicle);
    }
    for (kind, mut vehicle) in given.into_iter().enumerate() {
        let is_there = !past.options.absent.contains(&vehicle.id);
        if spare[kind] > 0 && is_there && super::resume::begin(&mut vehicle, past.options.now) {
            parts.vehicles.push(Vehicle { count: spare[kind], ..vehicle });
            kinds.push(kind);
        }
    }
    if kinds.is_empty() {
        return Err(CannotReplan("no vehicle has a route or is left to take one".into()));
    }
    let mut copies = vec![Vec::new(); spare.len()];
    kinds.iter().enumerate().for_each(|(copy, &kind)| copies[kind].push(copy));
    for visit in &mut parts.visits {
        visit.barred = visit.barred.iter().flat_map(|&kind| copies[kind].clone()).collect();
        let rated = visit.preferences.iter();
        visit.preferences = rated
            .flat_map(|&(kind, value)| copies[kind].iter().map(move |&it| (it, value)))
            .collect();
        visit.planned_vehicle =
            visit.planned_vehicle.and_then(|kind| copies[kind].first().copied());
    }
    Ok(kinds)
}

/// A skill ties the visits to their vehicle, as bars would grow with the fleet.
fn pin(past: &Past<'_>, round: &Round, number: usize, parts: &mut ProblemParts) {
    let skill = format!("the round of {}", round.label);
    for &index in &round.route.visits[..round.pinned] {
        let (visit, start) = (&mut parts.visits[index], past.start(index));
        (visit.window, visit.closed, visit.max_late) = (Window::new(start, start), Vec::new(), 0.0);
        visit.skills.push(skill.clone());
    }
    parts.vehicles[number].skills.extend((round.pinned > 0).then_some(skill));
}

/// Takes the past out of a visit's windows. Returns false if the last of them has closed.
fn open_from(visit: &mut Visit, now: f64) -> bool {
    let from = now.min(visit.window.close);
    let left = visit.windows().filter(|it| it.close >= from);
    let left: Vec<_> = left.map(|it| Window::new(it.open.max(from), it.close)).collect();
    visit.set_windows(&left);
    from == now
}

/// The latest of the pinned visits stays late, so the search is free to be as late again.
fn keep_largest_lateness(
    past: &Past<'_>,
    anchor: Option<usize>,
    is_pinned: &[bool],
    parts: &mut ProblemParts,
) {
    let close = |visit: usize| past.problem.visits[visit].window.close;
    let late =
        (0..is_pinned.len()).filter(|&it| is_pinned[it]).map(|it| (it, past.start(it) - close(it)));
    let latest = late
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|it| it.1 > 0.0 && parts.objective.max_lateness > 0.0);
    if let Some(((index, late), anchor)) = latest.zip(anchor) {
        let (visit, apart) = (&mut parts.visits[index], past.start(index) - past.start(anchor));
        (visit.window, visit.max_late) = (Window::new(close(index), close(index)), late);
        parts.gaps.push(Gap::new(anchor, index, apart, apart));
    }
}

/// The problem's own weight, or else one in its units: the travel and the preference of two
/// average visits, and the time of one.
pub(super) fn change_cost(past: &Past<'_>) -> f64 {
    let (problem, old) = (past.problem, &past.old);
    let (it, served) = (&problem.objective, old.plan.served().count().max(1) as f64);
    if it.changes > 0.0 {
        return it.changes;
    }
    let rates = old.plan.routes.iter().map(|route| problem.vehicles[route.vehicle].distance_cost);
    let ratings = problem.visits.iter().flat_map(|visit| &visit.preferences).map(|it| it.1.abs());
    let of_time = [it.lateness, it.max_lateness, it.duration, it.waiting, it.overtime, it.balance];
    let cost = 2.0 * it.distance * rates.fold(0.0, f64::max) * old.cost.distance / served
        + 2.0 * it.preference * ratings.clone().sum::<f64>() / ratings.count().max(1) as f64
        + of_time.into_iter().fold(0.0, f64::max) * (old.cost.duration - old.cost.waiting) / served;
    // Two figures, so that it can be shown and typed.
    format!("{:.1e}", cost.min(1e11)).parse().ok().filter(|&cost| cost > 0.0).unwrap_or(1.0)
}
