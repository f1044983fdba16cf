//! A lower bound on distance: every visit is reached by one leg and left by one.

use syncroute_model::{Problem, Rounding, Stop, Travel, Vehicle};

use super::assignment::assignment_bound;
use super::nearest::nearest_neighbours;
use super::prizes_as_distance;
use super::radial::Radial;
use crate::capacity::{capacity_bound, largest_room};
use crate::grid::{Grid, round_up};
use crate::loads::fleet;
use crate::preprocess::drift;

/// The table of an assignment is quadratic.
const MOST_ASSIGNED: usize = 1_000;
/// Filling that table cannot be cut short, and takes about these seconds for each cell. Up to the
/// next many visits that is too little to matter.
const SECONDS_FOR_A_CELL: f64 = 1e-7;
const ALWAYS_ASSIGNED: usize = 300;
/// The shares of the radial bound that an assignment is tried with.
const RADIAL_SHARES: [f64; 2] = [0.9, 0.0];
/// Beyond this many pairs of a visit and a depot, trips to and from depots count as 0.
const MOST_DEPOT_TRIPS: usize = 20_000_000;

pub(super) fn distance_bound(problem: &Problem, stop: &Stop) -> f64 {
    let trips = depot_trips(problem);
    let routes = capacity_bound(problem).vehicles.min(problem.visits.len());
    let radial = Radial::new(problem, &trips);
    let mut bound = radial.alone(problem);
    let count = problem.visits.len();
    let has_time = || {
        let needed = SECONDS_FOR_A_CELL * (count as f64).powi(2);
        count <= ALWAYS_ASSIGNED || stop.time_left().is_none_or(|it| it.as_secs_f64() >= needed)
    };
    if count > MOST_ASSIGNED || !has_time() {
        return rounded_up(problem, bound.max(by_nearest(problem, &trips, routes)));
    }
    for share in RADIAL_SHARES.into_iter().take_while(|_| has_time()) {
        let radii: Vec<_> = radial.radii.iter().map(|radius| share * radius).collect();
        bound =
            bound.max(share * radial.travel + by_assignment(problem, &trips, &radii, routes, stop));
    }
    rounded_up(problem, bound)
}

/// To the first value that a plan's distance can have.
pub(super) fn rounded_up(problem: &Problem, distance: f64) -> f64 {
    let grid = match (problem.rounding, &problem.travel) {
        _ if problem.visits.iter().any(|visit| visit.prize.is_some()) => None,
        (Rounding::Thousandths, _) => Grid::of([0.001]),
        (Rounding::Nearest, _) => Grid::of([1.0]),
        (Rounding::Dimacs, _) => Grid::of([0.1]),
        (Rounding::Exact, Travel::Matrices { time, distance })
            if time.size() <= 2 * MOST_ASSIGNED =>
        {
            Grid::of(distance.as_ref().unwrap_or(time).values().iter().copied())
        }
        _ => None,
    };
    round_up(grid, distance.max(0.0))
}

/// By visit: the shortest trip from a vehicle's start, and then the shortest to a vehicle's end.
fn depot_trips(problem: &Problem) -> [Vec<f64>; 2] {
    [0, 1].map(|side| {
        let depot = |it: &&Vehicle| [(it.start, it.open_start), (it.end, it.open_end)][side];
        let mut vehicles: Vec<_> = fleet(problem).collect();
        vehicles.sort_unstable_by_key(depot);
        vehicles.dedup_by_key(|it| depot(&&**it));
        if vehicles.len() * problem.visits.len() > MOST_DEPOT_TRIPS {
            return vec![0.0; problem.visits.len()];
        }
        let shortest = |visit: usize| {
            let (from, to) = [(None, Some(visit)), (Some(visit), None)][side];
            vehicles
                .iter()
                .map(|it| problem.leg_distance(it, from, to))
                .fold(f64::INFINITY, f64::min)
        };
        (0..problem.visits.len()).map(shortest).collect()
    })
}

/// Gives each visit a successor of its own, directly or by way of the depots; one that is left out
/// follows itself. `routes` of the successors are depots for sure.
/// What a leg travels outwards or inwards by `radii` is not counted.
fn by_assignment(
    problem: &Problem,
    trips: &[Vec<f64>; 2],
    radii: &[f64],
    routes: usize,
    stop: &Stop,
) -> f64 {
    let (room, prizes) = (largest_room(problem), prizes_as_distance(problem));
    let beyond =
        |trips: &Vec<f64>| trips.iter().zip(radii).map(|(trip, radius)| trip - radius).collect();
    let [starts, ends]: [Vec<f64>; 2] = trips.each_ref().map(beyond);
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
                let outwards = (radii[row] - radii[column]).abs();
                (problem.distance(from.location, to.location) - outwards).min(by_depots)
            } else if row == column {
                by_depots.min(prizes[row])
            } else {
                by_depots
            }
        }));
        costs.extend(std::iter::repeat_n(ends[row], routes));
    }
    for _ in 0..routes {
        costs.extend(starts.iter().copied().chain(std::iter::repeat_n(f64::INFINITY, routes)));
    }
    assignment_bound(&costs, width, stop)
}

/// Each visit is reached by its shortest leg, but `routes` of them from a depot, to which as many
/// return; or the same with the legs that leave it.
fn by_nearest(problem: &Problem, trips: &[Vec<f64>; 2], routes: usize) -> f64 {
    let least_sum = |mut amounts: Vec<f64>| {
        amounts.select_nth_unstable_by(routes.saturating_sub(1), f64::total_cmp);
        amounts[..routes].iter().sum::<f64>()
    };
    let (nearest, prizes) = (nearest_neighbours(problem), prizes_as_distance(problem));
    let bound = |side: usize| {
        let leg = |(visit, &trip): (usize, &f64)| {
            (nearest[side][visit].min(trip).min(prizes[visit]), trip)
        };
        let legs = || trips[side].iter().enumerate().map(leg);
        legs().map(|(leg, _)| leg).sum::<f64>()
            + least_sum(legs().map(|(leg, trip)| trip - leg).collect())
            + least_sum(trips[1 - side].clone())
    };
    bound(0).max(bound(1)) * (1.0 - 4.0 * problem.visits.len() as f64 * f64::EPSILON)
}
