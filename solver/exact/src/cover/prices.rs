//! What routes cost, in a unit that suits HiGHS, and whether they can be driven.

use syncroute_model::{Plan, Problem, Route, tolerance};

/// What the incumbent's mean route costs. HiGHS's tolerances are absolute.
const TYPICAL_COST: f64 = 1_000.0;

pub(super) struct Prices<'a> {
    pub(super) problem: &'a Problem,
    /// By visit. It is taken off each preference, so that serving a visit twice never pays.
    lowest_preference: Vec<f64>,
    scale: f64,
}

impl<'a> Prices<'a> {
    pub(super) fn new(problem: &'a Problem, incumbent: &Plan) -> Self {
        let lowest_preference = (problem.visits.iter())
            .map(|visit| visit.preferences.iter().map(|&(_, value)| value).fold(0.0, f64::min))
            .collect();
        let mut prices = Self { problem, lowest_preference, scale: 1.0 };
        let total: f64 = incumbent.routes.iter().map(|route| prices.route(route)).sum();
        if total > 0.0 {
            prices.scale = TYPICAL_COST * incumbent.routes.len() as f64 / total;
        }
        prices
    }

    /// Of going from one visit to the next and serving that. `None` is the route's start or end.
    pub(super) fn step(&self, vehicle: usize, from: Option<usize>, to: Option<usize>) -> f64 {
        if from.is_none() && to.is_none() {
            return 0.0;
        }
        let (problem, driver) = (self.problem, &self.problem.vehicles[vehicle]);
        let distance = driver.distance_cost * problem.leg_distance(driver, from, to);
        let fixed = if from.is_none() { driver.fixed_cost } else { 0.0 };
        let regret = to
            .map_or(0.0, |to| problem.visits[to].preference(vehicle) - self.lowest_preference[to]);
        let weights = problem.objective;
        self.scale * (weights.distance * distance + weights.preference * regret + fixed)
    }

    pub(super) fn route(&self, route: &Route) -> f64 {
        let visits = || route.visits.iter().copied().map(Some);
        let steps = [None].into_iter().chain(visits()).zip(visits().chain([None]));
        steps.map(|(from, to)| self.step(route.vehicle, from, to)).sum()
    }

    /// Accepts any indices.
    pub(super) fn is_feasible(&self, route: &Route) -> bool {
        let problem = self.problem;
        let Some(vehicle) = problem.vehicles.get(route.vehicle) else { return false };
        let meets = |value: f64, limit: f64| value <= limit + tolerance(limit);
        let (mut place, mut time, mut load) = (None, vehicle.shift.open, 0.0);
        for &index in &route.visits {
            let Some(visit) = problem.visits.get(index) else { return false };
            let start = visit.window.open.max(time + problem.leg_time(vehicle, place, Some(index)));
            if !meets(start, visit.window.close) || !problem.may_serve(route.vehicle, index) {
                return false;
            }
            (place, time, load) = (Some(index), start + visit.duration, load + visit.demand);
        }
        route.visits.is_empty()
            || meets(load, vehicle.capacity)
                && meets(time + problem.leg_time(vehicle, place, None), vehicle.shift.close)
    }
}
