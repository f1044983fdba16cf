//! One trial: a few routes are annealed, and take their place in the region if they are better.

use syncroute_model::{Plan, Route};

use super::region::Region;
use crate::crossover::Child;
use crate::penalised::{MOST_VISITS_FOR_BOTH, anneal_to_feasible};
use crate::random::Random;
use crate::recreate::{Inserter, Reach};
use crate::score::Score;
use crate::state::State;
use crate::{
    Annealing, Effort, Goal, Instance, Penalised, PenalisedSolution, anneal, prefers_penalties,
};

/// What laying out a trial's tables counts as, in iterations for each visit.
const SET_UP: u64 = 1;

pub(super) struct Trial {
    pub(super) child: Child,
    /// Where its cooling starts, from hot (0) to cold (1).
    pub(super) cooled: f64,
    /// Whether it may stray far from feasible plans while it is hot.
    pub(super) explores: bool,
    /// How often it breaks limits, against the usual.
    pub(super) laxity: f64,
}

/// The routes that beat those given, if it found any, and the iterations that it took.
type Tried = (Option<Plan>, u64);

impl Trial {
    pub(super) fn visit_count(&self) -> usize {
        let routes = self.child.routes.iter();
        routes.map(|route| route.visits.len()).sum::<usize>() + self.child.left_out.len()
    }

    /// Returns the iterations that it took.
    pub(super) fn run(mut self, region: &mut Region, effort: &Effort) -> u64 {
        let (instance, replaced) = (region.instance, self.child.replaced.clone());
        let given = Plan::new(replaced.iter().map(|&route| region.routes[route].clone()));
        let vehicles = region.vehicles_for(&replaced);
        let most_routes =
            if instance.objective.fleet_first { replaced.len() } else { vehicles.iter().sum() };
        self.child.limit_routes(most_routes);
        // Where routes are long, or a small problem has links or mixed vehicles, each annealing finds
        // what the other misses.
        let is_mixed = !instance.is_plain() && instance.visits.len() <= MOST_VISITS_FOR_BOTH;
        let is_penalised = prefers_penalties(self.visit_count(), self.visit_count())
            && (effort.seed.is_multiple_of(2)
                || (!is_mixed && prefers_penalties(self.visit_count(), replaced.len())));
        let mut start = Annealing { vehicles, ..Annealing::default() };
        (start.pins, start.cooling) = (region.pins_for(&replaced), [self.cooled, 1.0]);
        let penalised =
            is_penalised.then(|| self.penalised(region, &given, most_routes, &start, effort));
        let (better, iterations) = (penalised.flatten()).unwrap_or_else(|| {
            self.general(instance, &given, most_routes, start, effort).unwrap_or_default()
        });
        // Which optional visits to serve is left to whole runs.
        if let Some(better) = better.filter(|it| it.served().count() == given.served().count()) {
            region.replace(&replaced, better);
        }
        iterations + SET_UP * self.visit_count() as u64
    }

    /// `None` if annealing with penalties does not suit these routes.
    fn penalised(
        &self,
        region: &Region,
        given: &Plan,
        most_routes: usize,
        terms: &Annealing,
        effort: &Effort,
    ) -> Option<Tried> {
        let (instance, mut spare_vehicles) = (region.instance, terms.vehicles.clone());
        let mut routes = self.child.routes.clone();
        // A donor's route may come with a vehicle that the parent uses elsewhere.
        for route in &mut routes {
            let mut kinds = [route.vehicle].into_iter().chain(0..spare_vehicles.len());
            route.vehicle = kinds.find(|&kind| spare_vehicles[kind] > 0)?;
            spare_vehicles[route.vehicle] -= 1;
        }
        let start = Penalised {
            openings: most_routes - routes.len(),
            current: PenalisedSolution {
                plan: Plan { routes },
                weights: Vec::new(),
                unassigned: self.child.left_out.clone(),
                unassigned_penalties: vec![0.0; self.visit_count()],
                starts: region.starts_of(given.served()),
            },
            spare_vehicles,
            pins: terms.pins.clone(),
            cooling: terms.cooling,
            laxity: self.laxity,
            goal: if self.explores { Goal::Explore } else { Goal::Repair },
        };
        let rank = |plan: &Plan, margin: f64| {
            let vehicles = if instance.objective.fleet_first { plan.routes.len() } else { 0 };
            (vehicles, margin * plan.routes.iter().map(|it| cost(instance, it)).sum::<f64>())
        };
        let to_beat = rank(given, 1.0);
        let (best, iterations) = anneal_to_feasible(instance, &start, to_beat.1, effort)?;
        Some((best.filter(|best| rank(best, 1.0 + 1e-11) < to_beat), iterations))
    }

    fn general(
        &self,
        instance: &Instance,
        given: &Plan,
        most_routes: usize,
        mut start: Annealing,
        effort: &Effort,
    ) -> Option<Tried> {
        let mut state = State::new(instance, &Plan::default(), &start.vehicles, &start.pins)?;
        state.route_limit = most_routes;
        start.plan = if self.child.routes == given.routes {
            given.clone()
        } else {
            feasible_part(state, &self.child, &mut Random::new(effort.seed))?
        };
        start.wanted = given.served().collect();
        let annealed = anneal(instance, &start, effort)?;
        let score = |plan| {
            State::new(instance, plan, &start.vehicles, &start.pins).map(|it| Score::of(&it))
        };
        let is_better = score(&annealed.best)?.beats(&score(given)?);
        Some((is_better.then_some(annealed.best), annealed.iterations))
    }
}

/// The child's routes as far as they can be driven, and its other visits wherever they fit.
fn feasible_part(mut state: State, child: &Child, random: &mut Random) -> Option<Plan> {
    let kinds = 0..state.instance.kinds.len();
    for route in &child.routes {
        let mut kinds = [route.vehicle].into_iter().chain(kinds.clone());
        let Some(number) = kinds.find_map(|kind| state.spare_routes(kind).next()) else { break };
        let mut after = state.start(number);
        for visit in route.visits.iter().map(|&visit| visit as u32) {
            if state.admits(number, visit) {
                let mark = state.mark();
                state.attach(visit, after);
                if state.settle() {
                    state.commit();
                    after = visit;
                } else {
                    state.roll_back(&mark);
                }
            }
        }
    }
    let all = child.routes.iter().flat_map(|route| &route.visits).chain(&child.left_out);
    let mut missing: Vec<_> = all.map(|&it| it as u32).filter(|&it| !state.is_served(it)).collect();
    for visit in missing.clone() {
        state.detach_bundle(visit, &mut missing);
    }
    state.settle().then(|| state.commit())?;
    let mut inserter = Inserter::greedy(&state);
    random.shuffle(&mut missing);
    for visit in missing {
        if !state.is_served(visit) {
            inserter.insert(&mut state, visit, Reach::Everywhere, f64::INFINITY, random);
            state.commit();
        }
    }
    Some(state.to_plan())
}

/// In distance, as annealing with penalties prices it.
fn cost(instance: &Instance, route: &Route) -> f64 {
    let kind = &instance.kinds[route.vehicle];
    let places = || route.visits.iter().map(|&visit| instance.visits[visit].place);
    let legs = [kind.places[0]].into_iter().chain(places()).zip(places().chain([kind.places[1]]));
    let regret = |&visit: &usize| instance.affinity.regret(visit as u32, route.vehicle as u32);
    kind.distance_cost * legs.map(|(from, to)| instance.leg(kind, from, to).distance).sum::<f64>()
        + (kind.fixed_cost + route.visits.iter().map(regret).sum::<f64>())
            / instance.distance_weight
}
