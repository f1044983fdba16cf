//! Items of release 0.1.0 that have other names now.

#![allow(deprecated)]

use syncroute_model::Plan;

use crate::{
    Effort, Goal, Instance, Penalised, PenalisedSolution, PenaltyWeights, anneal_with_penalties,
};

#[deprecated = "use `Penalised`"]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Elastic {
    pub plan: Plan,
    pub prices: Vec<RoutePrices>,
    pub left_out: Vec<usize>,
    pub prizes: Vec<f32>,
    pub spare_vehicles: usize,
    pub cooling: [f64; 2],
    pub laxity: f64,
    pub aim: Aim,
}

#[deprecated = "use `Goal`"]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    #[default]
    Roam,
    Probe,
    Close,
    Shed {
        target: usize,
    },
}

#[deprecated = "use `PenaltyWeights`"]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RoutePrices {
    pub lateness: f32,
    pub overload: f32,
}

impl RoutePrices {
    pub fn new(lateness: f32, overload: f32) -> Self {
        Self { lateness, overload }
    }
}

#[deprecated = "use `PenalisedOutcome`"]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stretched {
    pub best: Option<Plan>,
    pub current: Plan,
    pub prices: Vec<RoutePrices>,
    pub left_out: Vec<usize>,
    pub prizes: Vec<f32>,
    pub current_cost: f64,
    pub is_sound: bool,
    pub iterations: u64,
}

#[deprecated = "use `anneal_with_penalties`"]
pub fn anneal_elastic(instance: &Instance, start: &Elastic, effort: &Effort) -> Option<Stretched> {
    // These types have no room for linked visits' starts, or for a choice of vehicles.
    (instance.kinds.len() == 1 && instance.links.is_empty()).then_some(())?;
    let current = PenalisedSolution {
        plan: start.plan.clone(),
        weights: start
            .prices
            .iter()
            .map(|it| PenaltyWeights::new(it.lateness, it.overload))
            .collect(),
        unassigned: start.left_out.clone(),
        unassigned_penalties: start.prizes.clone(),
        starts: Vec::new(),
    };
    let goal = match start.aim {
        Aim::Roam => Goal::Explore,
        Aim::Probe => Goal::RepairCopy,
        Aim::Close => Goal::Repair,
        Aim::Shed { target } => Goal::MinimiseRoutes { target },
    };
    let Elastic { spare_vehicles: openings, cooling, laxity, .. } = *start;
    let start = Penalised { current, openings, cooling, laxity, goal, ..Penalised::default() };
    let end = anneal_with_penalties(instance, &start, effort)?;
    Some(Stretched {
        best: end.best,
        current: end.current.plan,
        prices: end
            .current
            .weights
            .iter()
            .map(|it| RoutePrices::new(it.time_warp, it.excess_load))
            .collect(),
        left_out: end.current.unassigned,
        prizes: end.current.unassigned_penalties,
        current_cost: end.current_cost,
        is_sound: end.is_feasible,
        iterations: end.iterations,
    })
}
