//! What a run has found and proved. Plans get out only through the checker, and bounds only
//! after a margin for the solver's inaccuracy is taken off.

use syncroute_model::{Cost, FleetBound, Plan, Problem, Verdict, ViolationKind, Witness, check};

use crate::prices::{Goal, Prices};
use crate::teams::{Teams, Tour};
use crate::{Finding, ObjectiveBound, Settings};

/// The widest margin, as a share of the objective, within which a plan is called optimal.
const MOST_TOLERANCE: f64 = 5e-6;
/// The share of a grain by which a bound may be too high and still round to the right multiple.
const GRAIN_NOISE: f64 = 0.01;

/// Turns a solver's bound on a model's prices into one on plans.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    floor: f64,
    grain: Option<f64>,
    largest: f64,
    least_weight: f64,
    /// As a share of the bound or of the largest price, whichever is more.
    accuracy: f64,
}

impl Reading {
    pub(crate) fn new(prices: &Prices, accuracy: f64) -> Self {
        let Prices { floor, grain, largest, .. } = *prices;
        Self { floor, grain, largest, least_weight: prices.least_weight(), accuracy }
    }

    pub(crate) fn margin(&self, value: f64) -> f64 {
        self.accuracy * self.largest.max(value.abs())
    }
}

pub(crate) struct Ledger<'a> {
    problem: &'a Problem,
    method: &'static str,
    sink: &'a mut dyn FnMut(Finding),
    pub(crate) goal: Goal,
    best: Option<Verdict>,
    fewest_vehicles: usize,
    /// Under `fleet`, for plans with no more vehicles than the best has.
    lowest_sum: f64,
    /// What the best plan's sum may be above `lowest_sum` and count as optimal.
    tolerance: f64,
    has_incumbent: bool,
    pub(crate) nodes: u64,
}

impl<'a> Ledger<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        settings: &Settings,
        sink: &'a mut dyn FnMut(Finding),
    ) -> Self {
        let best =
            settings.start.as_ref().map(|it| check(problem, it)).filter(Verdict::is_complete);
        let known =
            settings.lowest_sum.filter(|_| best.is_some() || !problem.objective.fleet_first);
        Self {
            problem,
            method: settings.model.name(),
            sink,
            goal: Goal::Sum,
            best,
            fewest_vehicles: settings.fewest_vehicles.max(problem.visits.len().min(1)),
            lowest_sum: known.unwrap_or(f64::NEG_INFINITY),
            tolerance: 0.0,
            has_incumbent: false,
            nodes: 0,
        }
    }

    pub(crate) fn best_plan(&self) -> Option<&Plan> {
        self.best.as_ref().map(|best| &best.plan)
    }

    pub(crate) fn best_cost(&self) -> Option<&Cost> {
        self.best.as_ref().map(|best| &best.cost)
    }

    pub(crate) fn best_value(&self) -> Option<f64> {
        self.best_cost().map(|cost| self.goal.value(cost))
    }

    pub(crate) fn fewest_vehicles(&self) -> usize {
        self.fewest_vehicles
    }

    pub(crate) fn lowest_value(&self) -> f64 {
        if self.goal == Goal::Vehicles { self.fewest_vehicles as f64 } else { self.lowest_sum }
    }

    /// Whether the goal's bound has met the best plan, or there is no plan.
    pub(crate) fn is_settled(&self) -> bool {
        let tolerance = if self.goal == Goal::Sum { self.tolerance } else { 0.0 };
        self.fewest_vehicles > self.problem.fleet_size()
            || self.best_value().is_some_and(|best| best - self.lowest_value() <= tolerance)
    }

    /// Takes a solver's plan, and returns whether the checker accepts it.
    pub(crate) fn offer(&mut self, plan: &Plan) -> bool {
        let verdict = check(self.problem, plan);
        if !verdict.is_complete() {
            return false;
        }
        if !std::mem::replace(&mut self.has_incumbent, true) {
            (self.sink)(Finding::FirstIncumbent(verdict.cost.objective));
        }
        let rank = |cost: &Cost| {
            (if self.problem.objective.fleet_first { cost.vehicles } else { 0 }, cost.objective)
        };
        if self.best_cost().is_none_or(|best| rank(&verdict.cost) < rank(best)) {
            (self.sink)(Finding::Plan(verdict.plan.clone()));
            self.best = Some(verdict);
        }
        true
    }

    /// The tours to forbid so that a solver does not come back with these: one that breaks a limit
    /// by itself, or else all.
    pub(crate) fn culprits(&self, teams: &Teams, tours: Vec<Tour>) -> Vec<Tour> {
        use ViolationKind::{Capacity, Shift, Window};
        let fails_alone = |tour: &&Tour| {
            let faults = check(self.problem, &teams.plan(std::slice::from_ref(tour))).violations;
            faults.iter().any(|fault| matches!(fault.kind, Capacity | Shift | Window))
        };
        tours.iter().find(fails_alone).cloned().map_or(tours, |tour| vec![tour])
    }

    /// Takes a solver's word that no plan better than the best has prices below `value`.
    pub(crate) fn prove(&mut self, reading: &Reading, value: f64) {
        let best = self.best_value().unwrap_or(f64::INFINITY);
        let value = value.min(best - reading.floor);
        if value == f64::INFINITY {
            return self.prove_none_better();
        }
        let margin = reading.margin(value);
        let mut safe = (value - margin).max(0.0);
        if let Some(grain) = reading.grain {
            safe = (safe / grain - GRAIN_NOISE).ceil() * grain;
        }
        safe += reading.floor;
        if self.goal == Goal::Vehicles {
            return self.prove_vehicles(safe as usize);
        }
        let terms = (self.problem.visits.len() + 4) as f64;
        if best - safe <= terms * f64::EPSILON * safe.abs().max(reading.floor.abs()) {
            return self.prove_sum(best, 0.0);
        }
        // A tolerance must not hide a whole unit of any term.
        let most = (MOST_TOLERANCE * best.abs()).min(reading.least_weight / 2.0);
        let tolerance = (4.0 * margin).min(most);
        self.prove_sum(safe, if best - safe <= tolerance { tolerance } else { 0.0 });
    }

    /// Takes a proof that needs no margin.
    pub(crate) fn prove_none_better(&mut self) {
        match (self.best_value(), self.goal) {
            (None, _) => self.prove_vehicles(self.problem.fleet_size() + 1),
            (Some(best), Goal::Vehicles) => self.prove_vehicles(best as usize),
            (Some(best), Goal::Sum) => self.prove_sum(best, 0.0),
        }
    }

    fn prove_vehicles(&mut self, vehicles: usize) {
        if vehicles > self.fewest_vehicles {
            self.fewest_vehicles = vehicles;
            let method = self.method.into();
            let sentence =
                format!("A search of the {method} model leaves no plan with fewer vehicles.");
            let witness = Witness::new(sentence);
            (self.sink)(Finding::FleetBound(FleetBound { vehicles, method, witness }));
        }
    }

    fn prove_sum(&mut self, objective: f64, tolerance: f64) {
        if objective + tolerance > self.lowest_sum + self.tolerance {
            (self.lowest_sum, self.tolerance) = (objective, tolerance);
            let ranked = self.best_cost().filter(|_| self.problem.objective.fleet_first);
            let most_vehicles = ranked.map(|cost| cost.vehicles);
            let bound = ObjectiveBound { objective, most_vehicles, tolerance };
            (self.sink)(Finding::ObjectiveBound(bound));
        }
    }
}
