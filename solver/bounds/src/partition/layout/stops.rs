//! Which visits are one stop.

use syncroute_model::{Problem, Visit};

/// Each stop's visits, in the problem's order.
///
/// Routes that meet at a stop must be able to swap the rest of their day there, or whole flows on
/// the legs would not make a plan. So loads must not matter, and the visits must take time.
pub(super) fn group(problem: &Problem, heeds_capacity: bool, margin: f64) -> Vec<Vec<usize>> {
    let mut groups_of = vec![Vec::new(); problem.visits.len()];
    for (number, group) in problem.together.iter().enumerate() {
        group.iter().for_each(|&visit| groups_of[visit].push(number));
    }
    let mut stops: Vec<Vec<usize>> = Vec::new();
    for (index, visit) in problem.visits.iter().enumerate() {
        let may_join =
            !heeds_capacity && !groups_of[index].is_empty() && visit.duration > 64.0 * margin;
        let is_twin = |other: usize| {
            groups_of[other] == groups_of[index] && are_alike(problem, [index, other])
        };
        match stops.iter_mut().find(|stop| may_join && is_twin(stop[0])) {
            Some(stop) => stop.push(index),
            None => stops.push(vec![index]),
        }
    }
    stops
}

/// Each visit's stop.
pub(super) fn by_visit(stops: &[Vec<usize>]) -> Vec<usize> {
    let mut stop_of = vec![0; stops.iter().map(Vec::len).sum()];
    for (stop, visits) in stops.iter().enumerate() {
        visits.iter().for_each(|&visit| stop_of[visit] = stop);
    }
    stop_of
}

/// Whether two partners could swap vehicles in any plan, at no cost.
fn are_alike(problem: &Problem, twins: [usize; 2]) -> bool {
    let [one, other] = twins.map(|visit| &problem.visits[visit]);
    let trip = |from, to| (problem.time(from, to), problem.distance(from, to));
    let trips = |visit: &Visit, place| [trip(visit.location, place), trip(place, visit.location)];
    let is_as_far = |place: usize| trips(one, place) == trips(other, place);
    let mut rest = problem.visits.iter().filter(|visit| visit.id != one.id && visit.id != other.id);
    one.duration == other.duration
        && (problem.objective.changes == 0.0 || one.planned_vehicle == other.planned_vehicle)
        && rest.all(|visit| is_as_far(visit.location))
        && problem.vehicles.iter().enumerate().all(|(index, vehicle)| {
            is_as_far(vehicle.start)
                && is_as_far(vehicle.end)
                && problem.may_serve(index, twins[0]) == problem.may_serve(index, twins[1])
                && (problem.objective.preference == 0.0
                    || one.preference(index) == other.preference(index))
        })
}
