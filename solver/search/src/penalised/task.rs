//! What annealing with penalties starts from, and what it gives back.

use syncroute_model::Plan;

use crate::PenaltyWeights;

/// A slice of an annealing run, on a whole plan or on some of its routes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Penalised {
    pub current: PenalisedSolution,
    /// How many more routes it may open.
    pub openings: usize,
    /// By kind, the unused vehicles that it may take. If empty, they are of its first route's kind.
    pub spare_vehicles: Vec<usize>,
    /// Visits that must keep their start, because they are linked to visits outside the slice.
    pub pins: Vec<(usize, f64)>,
    /// Where on the way from hot (0) to cold (1) it starts and ends. Below 0 is hotter still.
    pub cooling: [f64; 2],
    /// The share of the time for which a route should break a limit, compared with the usual.
    pub laxity: f64,
    pub goal: Goal,
}

/// Routes that may be late or overloaded, with the penalties that they have come to pay.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PenalisedSolution {
    pub plan: Plan,
    /// By route. May be empty.
    pub weights: Vec<PenaltyWeights>,
    /// Visits that belong to it and are on no route.
    pub unassigned: Vec<usize>,
    /// What leaving a visit out costs in distance, or 0 for the usual at first. They follow the
    /// visits of `plan`, and then `unassigned`. If both lists are empty, no visit is left out.
    pub unassigned_penalties: Vec<f32>,
    /// The target starts of linked visits that are not pinned. Missing ones start early.
    pub starts: Vec<(usize, f64)>,
}

/// How a slice comes to a feasible plan: one that breaks no limit and leaves no visit out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// Only by chance.
    #[default]
    Explore,
    /// It spends its last part on repairing a copy of its solution.
    RepairCopy,
    /// It raises penalties so as to meet them often, and ends at the latest.
    Repair,
    /// It makes one at once by ejecting visits, if it must, and goes on as under `Repair`.
    Eject,
    /// It gives up a route whenever it has met one, and stops at one with `target` routes.
    MinimiseRoutes { target: usize },
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PenalisedOutcome {
    /// The cheapest feasible plan met.
    pub best: Option<Plan>,
    /// For the next slice to go on from.
    pub current: PenalisedSolution,
    /// In distance, with its penalties.
    pub current_cost: f64,
    pub is_feasible: bool,
    pub iterations: u64,
}

impl PenalisedSolution {
    /// In the order of `unassigned_penalties`.
    pub fn visits(&self) -> impl Iterator<Item = usize> {
        self.plan.served().chain(self.unassigned.iter().copied())
    }
}
