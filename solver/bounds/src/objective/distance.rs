//! A floor under distance: every visit is reached by one leg and left by one.

use syncroute_model::{Problem, Rounding, Stop, Travel, Visit};

use super::assignment::assignment_floor;
use super::nearest::nearest_neighbours;
use crate::capacity::{capacity_bound, room};
use crate::grid::{Grid, round_up};
use crate::network::drift;

/// The table of an assignment is quadratic.
const MOST_ASSIGNED: usize = 1_000;
/// Beyond this many pairs of a visit and a depot, trips to and from depots count as 0.
const MOST_DEPOT_TRIPS: usize = 20_000_000;

pub(super) fn distance_floor(problem: &Problem, stop: &Stop) -> f64 {
    let trips = depot_trips(problem);
    let routes = capacity_bound(problem).vehicles.clamp(1, problem.visits.len());
    let floor = if problem.visits.len() <= MOST_ASSIGNED {
        by_assignment(problem, &trips, routes, stop)
    } else {
        by_nearest(problem, &trips, routes)
    };
    let grid = match (problem.rounding, &problem.travel) {
        (Rounding::Nearest, _) => Grid::of([1.0]),
        (Rounding::Dimacs, _) => Grid::of([0.1]),
        (Rounding::Exact, Travel::Matrices { time, distance })
            if time.size() <= 2 * MOST_ASSIGNED =>
        {
            Grid::of(distance.as_ref().unwrap_or(time).values().iter().copied())
        }
        _ => None,
    };
    round_up(grid, floor.max(0.0))
}

/// By visit: the shortest trip from a vehicle's start, and then the shortest to a vehicle's end.
fn depot_trips(problem: &Problem) -> [Vec<f64>; 2] {
    [0, 1].map(|side| {
        let fleet = problem.vehicles.iter().filter(|vehicle| vehicle.count > 0);
        let mut depots: Vec<_> = fleet.map(|vehicle| [vehicle.start, vehicle.end][side]).collect();
        depots.sort_unstable();
        depots.dedup();
        if depots.len() * problem.visits.len() > MOST_DEPOT_TRIPS {
            return vec![0.0; problem.visits.len()];
        }
        let trip = |depot, place| {
            if side == 0 { problem.distance(depot, place) } else { problem.distance(place, depot) }
        };
        let shortest = |visit: &Visit| {
            depots.iter().map(|&it| trip(it, visit.location)).fold(f64::INFINITY, f64::min)
        };
        problem.visits.iter().map(shortest).collect()
    })
}

/// Gives each visit a successor of its own, directly or by way of the depots. `routes` of the
/// successors are depots for sure.
fn by_assignment(
    problem: &Problem,
    [starts, ends]: &[Vec<f64>; 2],
    routes: usize,
    stop: &Stop,
) -> f64 {
    let room = room(problem.vehicles.iter().map(|vehicle| vehicle.capacity).fold(0.0, f64::max));
    let width = problem.visits.len() + routes;
    let mut costs = Vec::with_capacity(width * width);
    for (row, from) in problem.visits.iter().enumerate() {
        costs.extend(problem.visits.iter().enumerate().map(|(column, to)| {
            let arrival =
                from.window.open + from.duration + problem.time(from.location, to.location);
            let may_follow = row != column
                && arrival - drift(problem, arrival) <= to.window.close
                && from.demand + to.demand <= room;
            let by_depots = ends[row] + starts[column];
            if may_follow {
                problem.distance(from.location, to.location).min(by_depots)
            } else {
                by_depots
            }
        }));
        costs.extend(std::iter::repeat_n(ends[row], routes));
    }
    for _ in 0..routes {
        costs.extend(starts.iter().copied().chain(std::iter::repeat_n(f64::INFINITY, routes)));
    }
    assignment_floor(&costs, width, stop)
}

/// Each visit is reached by its shortest leg, but `routes` of them from a depot, to which as many
/// return; or the same with the legs that leave it.
fn by_nearest(problem: &Problem, trips: &[Vec<f64>; 2], routes: usize) -> f64 {
    let least_sum = |mut amounts: Vec<f64>| {
        amounts.select_nth_unstable_by(routes - 1, f64::total_cmp);
        amounts[..routes].iter().sum::<f64>()
    };
    let nearest = nearest_neighbours(problem);
    let floor = |side: usize| {
        let legs =
            || nearest[side].iter().zip(&trips[side]).map(|(leg, &trip)| (leg.min(trip), trip));
        legs().map(|(leg, _)| leg).sum::<f64>()
            + least_sum(legs().map(|(leg, trip)| trip - leg).collect())
            + least_sum(trips[1 - side].clone())
    };
    floor(0).max(floor(1)) * (1.0 - 4.0 * problem.visits.len() as f64 * f64::EPSILON)
}
