//! Why visits that must start together cannot.

use super::legs::Legs;
use super::names;
use super::reach::Reach;
use crate::Window;

/// Larger groups are only counted against the fleet, as matching them would be slow.
const MAX_MATCHED: usize = 32;

/// The kinds of vehicle that could serve one visit, and when.
type Options = Vec<(usize, Window)>;

/// Gives a cause to every member of each crew that cannot be served.
pub(super) fn mark(reach: &mut Reach<'_>, crews: &[Vec<usize>], causes: &mut [Option<String>]) {
    let problem = reach.problem;
    let mut groups = vec![Vec::new(); problem.visits.len()];
    problem.together.iter().for_each(|group| groups[group[0]].push(group.as_slice()));
    for crew in crews {
        let own = crew.iter().find_map(|&visit| Some((visit, causes[visit].as_ref()?)));
        let cause = if let Some((visit, cause)) = own {
            Some(format!(
                "it must start together with {}, which cannot be served: {cause}",
                names(problem, &[visit])
            ))
        } else {
            let groups: Vec<_> = crew.iter().flat_map(|&visit| &groups[visit]).copied().collect();
            obstacle(reach, crew, &groups, Legs::Direct)
                .and_then(|_| obstacle(reach, crew, &groups, Legs::Quickest))
        };
        let Some(cause) = cause else { continue };
        for &visit in crew {
            causes[visit].get_or_insert_with(|| cause.clone());
        }
    }
}

/// From the earliest to the latest start that any vehicle could give `visit`.
pub(super) fn span(reach: &mut Reach<'_>, visit: usize, legs: Legs) -> Option<Window> {
    let starts = reach.options(visit, legs).map(|(_, starts)| starts);
    starts.reduce(|a, b| Window::new(a.open.min(b.open), a.close.max(b.close)))
}

fn obstacle(
    reach: &mut Reach<'_>,
    crew: &[usize],
    groups: &[&[usize]],
    legs: Legs,
) -> Option<String> {
    let problem = reach.problem;
    let (mut common, mut latest, mut earliest) =
        (Window::new(-1.0, f64::INFINITY), crew[0], crew[0]);
    for &visit in crew {
        let Some(starts) = span(reach, visit, legs) else {
            return Some(format!("no vehicle can reach {}", names(problem, &[visit])));
        };
        if starts.open > common.open {
            (common.open, latest) = (starts.open, visit);
        }
        if starts.close < common.close {
            (common.close, earliest) = (starts.close, visit);
        }
    }
    if reach.is_empty(common) {
        return Some(format!(
            "{} must start together, but {} must start by {} and {} cannot start before {}",
            names(problem, crew),
            names(problem, &[earliest]),
            problem.found_time(common.close),
            names(problem, &[latest]),
            problem.found_time(common.open),
        ));
    }
    // Only the members of one group need different vehicles, not those of a whole crew.
    groups.iter().find_map(|group| {
        let shortage = shortage(reach, group, common, legs)?;
        Some(format!(
            "{} must start together on {} vehicles, but {shortage}",
            names(problem, group),
            group.len()
        ))
    })
}

fn shortage(reach: &mut Reach<'_>, group: &[usize], common: Window, legs: Legs) -> Option<String> {
    let problem = reach.problem;
    if group.len() > problem.fleet_size() {
        return Some(format!("the fleet has only {}", problem.fleet_size()));
    }
    if group.len() > MAX_MATCHED {
        return None;
    }
    let options: Vec<Options> =
        group.iter().map(|&visit| reach.options(visit, legs).collect()).collect();
    // If any instant will do, so will one at which some vehicle has just become able.
    let mut instants: Vec<_> =
        options.iter().flatten().map(|(_, starts)| starts.open.max(common.open)).collect();
    instants.retain(|&instant| !reach.is_empty(Window::new(instant, common.close)));
    instants.sort_by(f64::total_cmp);
    instants.dedup();
    let mut most = 0;
    for instant in instants {
        let is_able = |starts: Window| {
            starts.open <= instant && !reach.is_empty(Window::new(instant, starts.close))
        };
        // No group can use more vehicles of a kind than it has members.
        let units = |&(kind, _): &(usize, Window)| {
            (0..problem.vehicles[kind].count.min(group.len())).map(move |unit| (kind, unit))
        };
        let able = |options: &Options| {
            options
                .iter()
                .filter(|(_, starts)| is_able(*starts))
                .flat_map(units)
                .take(group.len())
                .collect()
        };
        most = most.max(largest_matching(&options.iter().map(able).collect::<Vec<_>>()));
        if most == group.len() {
            return None;
        }
    }
    Some(format!("skills, capacities, shifts and windows let at most {most} be there at one time"))
}

/// A kind of vehicle, and which one of that kind.
type Unit = (usize, usize);

/// How many members can each have a vehicle of their own (Kuhn's augmenting paths).
fn largest_matching(able: &[Vec<Unit>]) -> usize {
    fn place(
        member: usize,
        able: &[Vec<Unit>],
        held: &mut [Option<Unit>],
        tried: &mut Vec<Unit>,
    ) -> bool {
        for &unit in &able[member] {
            if tried.contains(&unit) {
                continue;
            }
            tried.push(unit);
            let holder = held.iter().position(|other| *other == Some(unit));
            if holder.is_none_or(|holder| place(holder, able, held, tried)) {
                held[member] = Some(unit);
                return true;
            }
        }
        false
    }
    let mut held = vec![None; able.len()];
    (0..able.len()).filter(|&member| place(member, able, &mut held, &mut Vec::new())).count()
}
