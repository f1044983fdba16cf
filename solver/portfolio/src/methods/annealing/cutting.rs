//! Into how many parts a run's plan is cut, and which routes the next part takes.

use syncroute_model::Problem;
use syncroute_search::must_stay_whole;

use super::solution::Solution;
use crate::parts::MOST_VISITS_WHOLE;
use crate::shared::Shared;
use crate::{Parameters, parts};

const FEWEST_VISITS_IN_A_PART: usize = 100;
const FEWEST_ROUTES_IN_A_PART: usize = 4;
/// With fewer, the routes of a tight fleet need each other too much.
const FEWEST_ROUTES_TO_CUT: usize = 16;
/// Without penalties a part counts only when none of its routes is overloaded, which is rare if it
/// has many.
const MOST_ROUTES_IN_A_PART: usize = 32;
/// A part that is to be repaired should have room for this share of a vehicle's load.
const ROOM_TO_REPAIR: f64 = 0.05;

fn most_parts(problem: &Problem, routes: usize) -> usize {
    let stays_whole = must_stay_whole(&problem.objective, problem.visits.len())
        || (routes < FEWEST_ROUTES_TO_CUT && problem.visits.len() <= MOST_VISITS_WHOLE);
    if stays_whole { 1 } else { routes / FEWEST_ROUTES_IN_A_PART }
}

/// How many slots one run can keep busy on a plan with so many routes.
pub(super) fn most_slots(problem: &Problem, routes: usize, it: &Parameters) -> usize {
    let parts = (problem.visits.len() / FEWEST_VISITS_IN_A_PART).min(most_parts(problem, routes));
    ((parts as f64 - it.waiting_parts) as usize).max(1)
}

/// Into how many parts it is cut for so many slots.
pub(super) fn pieces(problem: &Problem, current: &Solution, slots: usize, it: &Parameters) -> f64 {
    let (visits, routes) = (problem.visits.len(), current.entries.len());
    let by_size =
        if visits > it.largest_uncut { visits as f64 / it.largest_part as f64 } else { 1.0 };
    let by_routes = if current.is_penalised { 1 } else { routes.div_ceil(MOST_ROUTES_IN_A_PART) };
    let by_slots = if slots > 1 { slots as f64 + it.waiting_parts } else { 1.0 };
    by_size.max(by_routes as f64).max(by_slots).min(most_parts(problem, routes) as f64)
}

/// Free routes around the one that has waited longest, or that most needs repair.
pub(super) fn next_part(
    current: &Solution,
    shared: &mut Shared,
    pieces: f64,
    repairs: bool,
) -> Option<Vec<u64>> {
    let (problem, entries) = (shared.board.problem(), &current.entries);
    let free = entries.iter().enumerate().filter(|(_, entry)| entry.holder.is_none());
    let oldest = free.clone().min_by_key(|(_, it)| (repairs && it.is_feasible, it.id))?.1;
    let mut routes: Vec<_> = free.map(|(number, entry)| (number, &entry.route)).collect();
    let pole = parts::random_visit(&oldest.route, &mut shared.random);
    // The visits that are left out come along with their routes.
    let served: usize = entries.iter().map(|entry| entry.route.visits.len()).sum();
    let size = (served as f64 / pieces) as usize;
    // A route that strays far is near no pole, so it draws nearer for as long as it waits.
    let newest = entries.last()?.id;
    let pull = |number: usize| {
        (0.5 + (newest - entries[number].id) as f64 / entries.len() as f64).max(1.0).powi(2)
    };
    let mut count = parts::nearest(problem, &mut routes, pole, size, pull).max(routes.len().min(2));
    if repairs {
        let left_out =
            routes[..count].iter().map(|it| parts::load(problem, &entries[it.0].left_out));
        let room = left_out.sum::<f64>() + ROOM_TO_REPAIR * problem.vehicles[0].capacity;
        count = parts::with_room(problem, &mut routes, count, room, MOST_VISITS_WHOLE);
    }
    let mut ids: Vec<_> = routes[..count].iter().map(|it| entries[it.0].id).collect();
    ids.sort_unstable();
    Some(ids)
}
