//! A lower bound on distance by column generation over ng-routes, in two kinds of work that can run
//! side by side. [`improve_duals`] looks for good dual values with rough pricing, and proves nothing.
//! [`price_exactly`] turns any dual values into a bound by one exhaustive pass.

mod ascent;
mod efforts;
mod legs;
mod start;

use syncroute_model::{Plan, Problem, Stop};

use super::cuts::Cuts;
use super::pricing::{Duals, Effort};
use super::{Cut, LpState};
use crate::budget::Budget;
use crate::labelling::Part;
use crate::objective::objective_from_distance;
use crate::preprocess::relaxation;
use ascent::Ascent;
use legs::Relaxed;

/// About 1.3 GB.
const MOST_LABELS: usize = 16_000_000;
/// Dual values from fewer rounds than this promise nothing, as they take very long to price.
const FEWEST_ROUNDS: u32 = 12;
/// The rest of a run's time is for scaling its dual values.
const ASCENT_SHARE: f64 = 0.88;

/// All that a bound on distance rests on. With these values on the visits and the cuts, a plan's
/// distance is at least what they add up to plus the reduced costs of its routes. The prizes that a
/// plan loses count as distance.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DualSolution {
    /// By visit.
    pub duals: Vec<f64>,
    /// No route's distance is thought to be less than this plus its visits' values.
    pub route_dual: f64,
    /// By visit: those that an ng-route still remembers there.
    pub neighbours: Vec<Vec<u32>>,
    pub heeds_capacity: bool,
    pub cuts: Vec<Cut>,
    /// It is only about plans with at most this many vehicles.
    pub most_vehicles: Option<usize>,
}

impl DualSolution {
    /// What the values add to a bound by themselves.
    fn total(&self, relaxed: &Relaxed) -> f64 {
        let of_cuts = self.cuts.iter().map(|cut| cut.dual * relaxed.need(cut));
        let of_visits =
            self.duals.iter().zip(&relaxed.prizes).map(|(dual, &prize)| dual.min(prize));
        of_visits.chain(of_cuts).sum()
    }

    /// Scales the values down to give the best bound as far as `routes` tell, and returns that bound.
    fn scale(&mut self, relaxed: &Relaxed, cuts: &Cuts, routes: &[Vec<u32>]) -> f64 {
        let collected = |route: &[u32]| {
            route.iter().map(|&it| self.duals[it as usize]).sum::<f64>() + cuts.collected(route)
        };
        let lines: Vec<_> = routes.iter().map(|it| (relaxed.cost(it), collected(it))).collect();
        let total = self.total(relaxed);
        let each = |scale: f64| {
            lines.iter().map(|it| it.0 - scale * it.1).fold(self.route_dual.max(0.0), f64::min)
        };
        let bound = |scale: f64| scale * total + relaxed.over_routes(each(scale));
        // The bound is concave in the scale.
        let (mut low, mut high) = (0.0, 1.0);
        while high - low > 1e-9 {
            let third = (high - low) / 3.0;
            if bound(low + third) < bound(high - third) { low += third } else { high -= third }
        }
        let (bound, each) = (bound(low), each(low));
        self.duals.iter_mut().for_each(|dual| *dual *= low);
        self.cuts.iter_mut().for_each(|cut| cut.dual *= low);
        self.route_dual = each;
        bound
    }
}

/// Where [`improve_duals`] has got to.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Improved {
    pub solution: DualSolution,
    /// What [`price_exactly`] would give as the objective's bound, if no route has been overlooked.
    pub estimate: f64,
    /// Whether going on would gain next to nothing.
    pub has_converged: bool,
}

/// What holds for every plan, if it holds for every part of the routes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PricedPart {
    pub distance: f64,
    pub objective: f64,
    /// Those that the dual values overlook, for [`LpState::routes`].
    pub routes: Vec<Vec<u32>>,
    /// The values scaled to allow for those routes, and the bound on the objective that they promise.
    pub rescaled: DualSolution,
    pub estimate: f64,
}

/// Goes on from `state`, which starts as the default, for at most `rounds`, one stage, or until
/// shortly before `stop` fires. The routes of `seed`, a complete plan, join the master. `None` if it cannot start.
pub fn improve_duals(
    problem: &Problem,
    seed: &Plan,
    state: &mut LpState,
    rounds: u64,
    stop: &Stop,
) -> Option<Improved> {
    let most_vehicles = problem.objective.fleet_first.then_some(seed.routes.len());
    let problem = &*relaxation(problem);
    let relaxed = Relaxed::new(problem, most_vehicles, stop)?;
    let budget = &mut Budget::new(u64::MAX, stop);
    let mut ascent = Ascent::new(&relaxed, seed, state, budget)?;
    let soon = stop
        .time_left()
        .map_or_else(|| stop.clone(), |left| stop.within(left.mul_f64(ASCENT_SHARE)));
    let has_converged = ascent.run(rounds, &mut Budget::new(u64::MAX, &soon)) == Some(true);
    let (solution, distance) = ascent.solution(budget);
    *state = ascent.state();
    let estimate =
        objective_from_distance(problem, if state.rounds < FEWEST_ROUNDS { 0.0 } else { distance });
    Some(Improved { solution: DualSolution { most_vehicles, ..solution }, estimate, has_converged })
}

/// Prices part `number` of `count`, by the routes' first visits. The least of all the parts' figures
/// is a lower bound. `None` when stopped, if the routes are too many, or if `solution` makes no sense.
pub fn price_exactly(
    problem: &Problem,
    solution: &DualSolution,
    [number, count]: [usize; 2],
    stop: &Stop,
) -> Option<PricedPart> {
    let DualSolution { duals, route_dual, neighbours, heeds_capacity, cuts, most_vehicles } =
        solution;
    let of_cuts = cuts.iter().map(|cut| cut.dual * cut.visits.len() as f64);
    let size = duals.iter().map(|dual| dual.abs()).chain(of_cuts).sum::<f64>() + route_dual.abs();
    if duals.len() != problem.visits.len() || !size.is_finite() || number >= count {
        return None;
    }
    let problem = &*relaxation(problem);
    let (relaxed, budget) =
        (Relaxed::new(problem, *most_vehicles, stop)?, &mut Budget::new(u64::MAX, stop));
    let mut pricer = relaxed.pricer(neighbours, *heeds_capacity, budget)?;
    while pricer.allow_more_labels(MOST_LABELS) {}
    let known = pricer.memory.lists().to_vec();
    let values = Duals { nodes: duals, route: *route_dual, limit: 0.0 };
    let (cuts, effort) =
        (Cuts::new(cuts.clone(), duals.len())?, Effort::Exact(Part { number, count }));
    let length = |from, to| relaxed.distance(from, to);
    let priced = pricer.price_with_cuts((values, &cuts), length, effort, budget)?;
    let each = route_dual + priced.least;
    let error = 8.0
        * (duals.len() + cuts.all.len() + 4) as f64
        * f64::EPSILON
        * (size + each.abs())
        * relaxed.routes[1];
    // A proof that had to remember more than `solution` says could not be checked from it.
    let has_grown = pricer.memory.lists() != known;
    let total = solution.total(&relaxed) + relaxed.over_routes(each) - error;
    let distance = if has_grown { 0.0 } else { total.max(0.0) };
    let objective = objective_from_distance(problem, distance);
    let mut rescaled =
        DualSolution { neighbours: pricer.memory.lists().to_vec(), ..solution.clone() };
    let estimate =
        objective_from_distance(problem, rescaled.scale(&relaxed, &cuts, &priced.routes));
    priced.is_proved.then_some(PricedPart {
        distance,
        objective,
        routes: priced.routes,
        rescaled,
        estimate,
    })
}
