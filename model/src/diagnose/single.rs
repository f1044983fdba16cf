//! Why no vehicle can serve a visit, whatever else it does.

use super::legs::Legs;
use super::reach::{Reach, can_carry, is_equipped, is_usable};
use super::{load_words, quoted, skill_names};
use crate::{Problem, Vehicle, Window};

pub(super) fn cause(reach: &mut Reach<'_>, index: usize) -> Option<String> {
    if [Legs::Direct, Legs::Quickest]
        .into_iter()
        .any(|legs| reach.options(index, legs).next().is_some())
    {
        return None;
    }
    let problem = reach.problem;
    Some(equipment(problem, index).unwrap_or_else(|| timing(reach, index)))
}

fn equipment(problem: &Problem, index: usize) -> Option<String> {
    let visit = &problem.visits[index];
    let fleet = || problem.vehicles.iter().filter(|vehicle| is_usable(vehicle));
    if fleet().next().is_none() {
        return Some("every vehicle has a max_visits of 0".into());
    }
    let is_missing = |skill: &&String| !fleet().any(|vehicle| vehicle.skills.contains(skill));
    let missing: Vec<_> = visit.skills.iter().filter(is_missing).cloned().collect();
    if !missing.is_empty() {
        return Some(format!("it needs {}, which no vehicle has", skill_names(&missing)));
    }
    if !fleet().any(|vehicle| vehicle.has_skills_for(visit)) {
        return Some(format!(
            "it needs {}, and no one vehicle has them all",
            skill_names(&visit.skills)
        ));
    }
    let mut which = String::new();
    if !visit.skills.is_empty() {
        which = format!(" with {}", skill_names(&visit.skills));
    }
    let kinds = || (0..problem.vehicles.len()).filter(|&kind| is_usable(&problem.vehicles[kind]));
    let allowed = || {
        kinds().filter(|&kind| problem.may_serve(kind, index)).map(|kind| &problem.vehicles[kind])
    };
    if allowed().next().is_none() {
        return Some(format!("every vehicle{which} is barred from it"));
    } else if !visit.barred.is_empty() {
        which += " that is not barred from it";
    }
    for kind in 0..problem.load_kinds() {
        let largest =
            allowed().max_by(|a, b| a.capacity_of(kind).total_cmp(&b.capacity_of(kind)))?;
        for (what, load) in
            [("demand", visit.demand_of(kind)), ("collection", visit.collect_of(kind))]
        {
            if !can_carry(largest, kind, load) {
                return Some(format!(
                    "its {what} {} is above the capacity of every vehicle{which}; the largest is {}",
                    load_words(problem, kind, load),
                    largest.capacity_of(kind)
                ));
            }
        }
    }
    (!kinds().any(|kind| is_equipped(problem, kind, index)))
        .then(|| format!("no one vehicle{which} has room for all its kinds of load"))
}

fn timing(reach: &mut Reach<'_>, index: usize) -> String {
    let problem = reach.problem;
    let visit = &problem.visits[index];
    let equipped: Vec<(&Vehicle, Window)> = (problem.vehicles.iter().enumerate())
        .filter(|&(kind, _)| is_equipped(problem, kind, index))
        .map(|(_, vehicle)| (vehicle, reach.hull(index, vehicle, Legs::Quickest)))
        .collect();
    let is_whole_fleet =
        equipped.len() == problem.vehicles.iter().filter(|vehicle| vehicle.count > 0).count();
    let who = if is_whole_fleet {
        "no vehicle".into()
    } else {
        let ids = quoted(equipped.iter().map(|(vehicle, _)| &vehicle.id));
        let bars = if visit.barred.is_empty() { "" } else { " and no bar" };
        format!("no vehicle with the skills and capacity for it{bars} ({ids})")
    };
    let in_time: Vec<_> =
        equipped.iter().filter(|it| !reach.is_empty(it.1)).map(|it| it.0).collect();
    let excess = |&vehicle| Some((vehicle, reach.excess([index; 2], vehicle, Legs::Quickest)?));
    let excesses = in_time.iter().filter_map(excess);
    if let Some((vehicle, excess)) =
        excesses.min_by(|(_, a), (_, b)| (a.least - a.most).total_cmp(&(b.least - b.most)))
    {
        return format!("{who} can serve it within its limits: {}", excess.describe(vehicle));
    } else if let Some(vehicle) = in_time.first() {
        return format!(
            "{who} is free for it: each start that {:?} could give it falls between its windows, \
             or clashes with a break or with time off",
            vehicle.id
        );
    }
    let close = visit.latest_start();
    let in_window =
        equipped.iter().filter(|(_, starts)| !reach.is_empty(Window::new(starts.open, close)));
    let overrun = |starts: &Window| starts.open - starts.close;
    match in_window.min_by(|a, b| overrun(&a.1).total_cmp(&overrun(&b.1))) {
        Some((vehicle, starts)) => format!(
            "{who} can serve it and be back within its shift: {:?} cannot start it before {}, \
             it lasts {}, and that shift ends at {}{}",
            vehicle.id,
            problem.found_time(starts.open),
            visit.duration,
            problem.stated_time(vehicle.latest_return()),
            if vehicle.max_overtime > 0.0 { " with overtime" } else { "" }
        ),
        None => {
            let arrival =
                equipped.iter().map(|(_, starts)| starts.open).fold(f64::INFINITY, f64::min);
            let (close, arrival) = (problem.stated_time(close), problem.found_time(arrival));
            let late = if visit.max_late > 0.0 { " with max_late" } else { "" };
            format!("its window closes at {close}{late}, and {who} can arrive before {arrival}")
        }
    }
}
