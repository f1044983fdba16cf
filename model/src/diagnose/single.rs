//! Why no vehicle can serve a visit, whatever else it does.

use super::reach::{Legs, Reach, can_carry, is_equipped};
use super::{quoted, skill_names};
use crate::{Problem, Vehicle, Visit, Window};

pub(super) fn cause(reach: &mut Reach<'_>, index: usize) -> Option<String> {
    if [Legs::Direct, Legs::Quickest]
        .into_iter()
        .any(|legs| reach.options(index, legs).next().is_some())
    {
        return None;
    }
    let problem = reach.problem;
    Some(equipment(problem, &problem.visits[index]).unwrap_or_else(|| timing(reach, index)))
}

fn equipment(problem: &Problem, visit: &Visit) -> Option<String> {
    let fleet = || problem.vehicles.iter().filter(|vehicle| vehicle.count > 0);
    let is_missing = |skill: &&String| !fleet().any(|vehicle| vehicle.skills.contains(skill));
    let missing: Vec<_> = visit.skills.iter().filter(is_missing).cloned().collect();
    if !missing.is_empty() {
        return Some(format!("it needs {}, which no vehicle has", skill_names(&missing)));
    }
    let skilled = fleet().filter(|vehicle| vehicle.has_skills_for(visit));
    let Some(largest) = skilled.max_by(|a, b| a.capacity.total_cmp(&b.capacity)) else {
        return Some(format!(
            "it needs {}, and no one vehicle has them all",
            skill_names(&visit.skills)
        ));
    };
    (!can_carry(largest, visit.demand)).then(|| {
        let which = if visit.skills.is_empty() {
            String::new()
        } else {
            format!(" with {}", skill_names(&visit.skills))
        };
        format!(
            "its demand {} is above the capacity of every vehicle{which}; the largest is {}",
            visit.demand, largest.capacity
        )
    })
}

fn timing(reach: &mut Reach<'_>, index: usize) -> String {
    let problem = reach.problem;
    let visit = &problem.visits[index];
    let equipped: Vec<(&Vehicle, Window)> = (problem.vehicles.iter())
        .filter(|vehicle| is_equipped(vehicle, visit))
        .map(|vehicle| (vehicle, reach.starts(index, vehicle, Legs::Quickest)))
        .collect();
    let is_whole_fleet =
        equipped.len() == problem.vehicles.iter().filter(|vehicle| vehicle.count > 0).count();
    let who = if is_whole_fleet {
        "no vehicle".into()
    } else {
        let ids = quoted(equipped.iter().map(|(vehicle, _)| &vehicle.id));
        format!("no vehicle with the skills and capacity for it ({ids})")
    };
    let close = visit.window.close;
    let in_window =
        equipped.iter().filter(|(_, starts)| !reach.is_empty(Window::new(starts.open, close)));
    let overrun = |starts: &Window| starts.open - starts.close;
    match in_window.min_by(|a, b| overrun(&a.1).total_cmp(&overrun(&b.1))) {
        Some((vehicle, starts)) => format!(
            "{who} can serve it and be back within its shift: {:?} cannot start it before {}, \
             it lasts {}, and that shift ends at {}",
            vehicle.id,
            problem.found_time(starts.open),
            visit.duration,
            problem.stated_time(vehicle.shift.close)
        ),
        None => {
            let arrival =
                equipped.iter().map(|(_, starts)| starts.open).fold(f64::INFINITY, f64::min);
            let (close, arrival) = (problem.stated_time(close), problem.found_time(arrival));
            format!("its window closes at {close}, and {who} can arrive before {arrival}")
        }
    }
}
