//! The kinds of vehicle, and loads, in ticks.

use syncroute_bounds::preprocess::Windows;
use syncroute_model::{Problem, Vehicle, tolerance};

use super::Precision;
use super::clock::{Clock, arrival, last_start};
use crate::grid::Grid;

/// Lists are by visit, and times and loads in ticks.
pub(crate) struct Kind {
    /// Indices into the problem's vehicles.
    pub(crate) members: Vec<usize>,
    /// How many of them one plan can use.
    pub(crate) count: usize,
    /// `None` if it holds all the demand.
    pub(crate) capacity: Option<i64>,
    pub(crate) serves: Vec<bool>,
    /// The earliest start as a route's first visit.
    pub(crate) as_first: Vec<i64>,
    /// The latest start as a route's last visit.
    pub(crate) as_last: Vec<i64>,
    /// The earliest start anywhere on a route.
    pub(crate) earliest: Vec<i64>,
    /// The latest start anywhere on a route.
    pub(crate) latest: Vec<i64>,
}

/// Demands and capacities in whole ticks.
pub(crate) struct Loads {
    grid: Grid,
    total: f64,
    /// By visit.
    pub(crate) demands: Vec<i64>,
}

impl Loads {
    pub(super) fn new(problem: &Problem, vehicles: &[&Vehicle], precision: Precision) -> Self {
        let demands = || problem.visits.iter().map(|visit| visit.demand);
        let total: f64 = demands().sum();
        let binding = || vehicles.iter().map(|it| it.capacity).filter(|&it| it < total);
        let largest = binding().fold(0.0, f64::max);
        let error = tolerance(largest) + largest * f64::EPSILON * problem.visits.len() as f64;
        let finest = match precision {
            Precision::Full => 1e13 / largest,
            Precision::Safe => (Precision::MOST_TICKS / largest).min(0.5 / error),
        };
        let grid = Grid::fitting(demands().chain(binding()), finest);
        let too_much = grid.up(largest) + 1;
        Self { grid, total, demands: demands().map(|it| grid.down(it).min(too_much)).collect() }
    }

    pub(crate) fn ticks_per_unit(&self) -> f64 {
        self.grid.scale
    }
}

impl Kind {
    pub(super) fn new(
        problem: &Problem,
        members: Vec<usize>,
        most_vehicles: usize,
        windows: &Windows,
        clock: &Clock,
        loads: &Loads,
    ) -> Self {
        let vehicle = &problem.vehicles[members[0]];
        let count: usize = members.iter().map(|&member| problem.vehicles[member].count).sum();
        let capacity = (vehicle.capacity < loads.total).then(|| loads.grid.up(vehicle.capacity));
        let serves = loads.demands.iter().enumerate().map(|(visit, &demand)| {
            problem.may_serve(members[0], visit) && capacity.is_none_or(|it| demand <= it)
        });
        let serves = serves.collect();
        let visits = || 0..problem.visits.len();
        let [earliest, latest] = windows.of_vehicle(problem, members[0]);
        let (earliest, latest) =
            visits().map(|it| <(_, _)>::from(clock.within(earliest[it], latest[it]))).unzip();
        Self {
            members,
            count: count.min(most_vehicles),
            capacity,
            serves,
            as_first: visits().map(|it| clock.not_before(arrival(problem, vehicle, it))).collect(),
            as_last: visits().map(|it| clock.not_after(last_start(problem, vehicle, it))).collect(),
            earliest,
            latest,
        }
    }
}
