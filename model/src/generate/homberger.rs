//! Delivery problems in the style of Solomon (1987) and Gehring and Homberger (1999).

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{BadSettings, Generated, between, check_share, check_size};
use crate::{Location, Objective, Plan, Problem, ProblemParts, Route, Vehicle, Visit, Window};

const SERVICE: f64 = 10.0;
const CLUSTER_SIZE: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    Clustered,
    Random,
    /// Half clustered, half random.
    Mixed,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Homberger {
    pub customers: usize,
    pub layout: Layout,
    /// Large vehicles and a long day: about 50 customers to a route instead of 10.
    pub long_routes: bool,
    /// The share of customers that have a window.
    pub window_share: f64,
}

impl Default for Homberger {
    fn default() -> Self {
        Self { customers: 200, layout: Layout::Mixed, long_routes: false, window_share: 0.75 }
    }
}

impl Homberger {
    pub fn generate(&self, seed: u64) -> Result<Generated, BadSettings> {
        check_size(self.customers)?;
        check_share("windows", self.window_share)?;
        let mut random = Random::seed_from_u64(seed);
        let radius = (5.0 * (self.customers as f64).sqrt()).ceil().max(25.0);
        let depot = [radius; 2];
        let (capacity, day) = if self.long_routes {
            (1000.0, 24.0 * radius + 500.0)
        } else {
            (200.0, 6.0 * radius + 100.0)
        };
        let mut parts = ProblemParts {
            name: self.name(seed),
            objective: Objective::FLEET,
            ..ProblemParts::default()
        };
        parts.locations.push(Location::new("depot", Some(depot)));
        for (point, number) in self.points(2.0 * radius, &mut random).into_iter().zip(1_usize..) {
            let mut visit = Visit::new(number.to_string(), number);
            visit.duration = SERVICE;
            visit.demand = draw(&mut random, 1.0, 35.0);
            if random.random_bool(self.window_share) {
                let travel = between(depot, point).ceil();
                let middle = draw(&mut random, travel, day - travel - SERVICE);
                let half = draw(&mut random, day / 60.0, day / 15.0);
                visit.window = Window::new((middle - half).max(0.0), (middle + half).min(day));
            }
            parts.locations.push(Location::new(&visit.id, Some(point)));
            parts.visits.push(visit);
        }
        let mut vehicle =
            Vehicle { capacity, shift: Window::new(0.0, day), ..Vehicle::new("vehicle", 0) };
        let plan = first_fit(&parts, &vehicle);
        vehicle.count = plan.routes.len().max(self.customers / 4);
        parts.vehicles.push(vehicle);
        let problem = Problem::new(parts).map_err(|invalid| BadSettings(invalid.to_string()))?;
        Ok(Generated { problem, plan, starts: Vec::new() })
    }

    fn name(&self, seed: u64) -> String {
        let layout = match self.layout {
            Layout::Clustered => "clustered",
            Layout::Random => "random",
            Layout::Mixed => "mixed",
        };
        let routes = if self.long_routes { "long" } else { "short" };
        format!("{layout}-{routes}-{}-seed-{seed}", self.customers)
    }

    fn points(&self, side: f64, random: &mut Random) -> Vec<[f64; 2]> {
        let mut centre = [0.0; 2];
        let point = |index: usize| {
            let anywhere = [draw(random, 0.0, side), draw(random, 0.0, side)];
            if index.is_multiple_of(CLUSTER_SIZE) {
                centre = anywhere;
            }
            // Mixing by turns keeps the mix when only the first customers are read.
            let is_even_turn = (index / CLUSTER_SIZE).is_multiple_of(2);
            if self.layout == Layout::Random || self.layout == Layout::Mixed && is_even_turn {
                return anywhere;
            }
            centre
                .map(|at| (at + draw(random, -5.0, 5.0) + draw(random, -5.0, 5.0)).clamp(0.0, side))
        };
        (0..self.customers).map(point).collect()
    }
}

/// A whole number from about `low` to about `high`.
fn draw(random: &mut Random, low: f64, high: f64) -> f64 {
    random.random_range(low as i64..=high as i64) as f64
}

/// Appends each customer, most urgent first, to the first route that can take it.
/// Every window allows a trip of its own, so a new route always can.
fn first_fit(parts: &ProblemParts, vehicle: &Vehicle) -> Plan {
    struct Draft {
        visits: Vec<usize>,
        at: [f64; 2],
        free: f64,
        load: f64,
    }
    let point = |location: usize| parts.locations[location].point.unwrap_or_default();
    let depot = point(vehicle.start);
    let mut order: Vec<_> = parts.visits.iter().enumerate().collect();
    order.sort_by(|(_, a), (_, b)| a.window.close.total_cmp(&b.window.close));
    let mut drafts: Vec<Draft> = Vec::new();
    for (index, visit) in order {
        let at = point(visit.location);
        let start = |draft: &Draft| visit.window.open.max(draft.free + between(draft.at, at));
        let latest =
            visit.window.close.min(vehicle.shift.close - between(at, depot) - visit.duration);
        let fits =
            |draft: &Draft| draft.load + visit.demand <= vehicle.capacity && start(draft) <= latest;
        let chosen = drafts.iter().position(fits).unwrap_or_else(|| {
            drafts.push(Draft { visits: Vec::new(), at: depot, free: 0.0, load: 0.0 });
            drafts.len() - 1
        });
        let draft = &mut drafts[chosen];
        (draft.free, draft.at) = (start(draft) + visit.duration, at);
        draft.load += visit.demand;
        draft.visits.push(index);
    }
    Plan::new(drafts.into_iter().map(|draft| Route { vehicle: 0, visits: draft.visits }))
}
