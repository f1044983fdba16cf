//! One attempt at a smaller fleet, by the ejection pool or by dissolving a route: forcing its visits
//! into the others, and annealing with penalties until all fit.
//!
//! On a large plan it takes only a part that has the room for it, so the rest stays as it is.

use rand::RngExt;
use syncroute_model::{Plan, Route};
use syncroute_search::{Elimination, Goal, Penalised};

use super::NAME;
use crate::merge::merged;
use crate::pace::Offer;
use crate::parts::MOST_VISITS_WHOLE;
use crate::shared::Shared;
use crate::{Board, Outcome, Work, parts};

/// An attempt starts again if the best plan has become shorter by this share.
const OUTDATED: f64 = 0.15;
/// A part is drawn around the lightest of this many routes.
const DRAWS: usize = 8;
const FEWEST_ROUTES: usize = 8;
/// A part should have room for this many vehicles' loads.
const ROOM: f64 = 1.5;

/// A part knows nothing of links that leave it, or of which vehicles the other routes hold.
pub(super) fn takes_parts(shared: &Shared) -> bool {
    shared.board.problem().visits.len() > MOST_VISITS_WHOLE && shared.is_plain()
}

enum State {
    Ejecting(Elimination),
    Dissolving(Penalised),
}

pub(super) struct Attempt {
    state: State,
    /// Of the plan that it started from.
    distance: f64,
    /// If it has only a part: the other routes, and the iterations that it may still have.
    rest: Option<(Vec<Route>, f64)>,
}

impl Attempt {
    /// A part has about so many `visits`. Where that is most of the plan, ejection takes it whole.
    pub(super) fn new(
        shared: &mut Shared,
        dissolves: bool,
        visits: usize,
        offer: &Offer,
    ) -> Option<Self> {
        let takes_parts = takes_parts(shared);
        let Shared { board, links, parameters: it, random, .. } = shared;
        let (problem, best) = (board.problem(), board.best()?);
        let mut routes: Vec<_> = best.plan.routes.iter().enumerate().collect();
        let mut count = routes.len();
        let is_cut = takes_parts
            && best.is_complete()
            && (dissolves || (offer.can_improve && 2 * visits < problem.visits.len()));
        if is_cut {
            let drawn = (0..DRAWS).map(|_| routes[random.random_range(0..count)].1);
            let load = |route: &Route| parts::load(problem, &route.visits);
            let lightest = drawn.min_by(|a, b| load(a).total_cmp(&load(b)))?;
            let pole = parts::random_visit(lightest, random);
            let most = if dissolves { MOST_VISITS_WHOLE } else { usize::MAX };
            count = parts::nearest(problem, &mut routes, pole, visits.min(most / 4 * 3), |_| 1.0)
                .max(count.min(FEWEST_ROUTES));
            let capacity = problem.vehicles[lightest.vehicle].capacity;
            count = parts::with_room(problem, &mut routes, count, ROOM * capacity, most);
        }
        let plan = Plan::new(routes[..count].iter().map(|&(_, route)| route.clone()));
        let iterations = it.minimisation_part_depth * visits as f64;
        let rest = routes[count..].iter().map(|&(_, route)| route.clone());
        let state = if dissolves {
            let mut start = Penalised::default();
            start.current.unassigned_penalties = vec![0.0; plan.served().count()];
            start.current.starts = parts::linked_starts(links, plan.served(), &best.starts);
            (start.cooling, start.laxity) = ([it.dissolving_cooled; 2], it.dissolving_laxity);
            start.current.plan = plan;
            State::Dissolving(start)
        } else {
            let mut start = Elimination::default();
            start.route_limit = problem.fleet_size().min(problem.visits.len());
            (start.plan, start.wanted) = (plan, is_cut.then(Vec::new));
            State::Ejecting(start)
        };
        Some(Self {
            state,
            distance: best.cost.distance,
            rest: is_cut.then(|| (rest.collect(), iterations)),
        })
    }

    pub(super) fn dissolves(&self) -> bool {
        matches!(self.state, State::Dissolving(_))
    }

    /// A worker that cannot improve plans is older than ejection on parts too.
    pub(super) fn suits(&self, offer: &Offer) -> bool {
        offer.can_improve || self.dissolves() || self.rest.is_none()
    }

    fn other_routes(&self) -> &[Route] {
        self.rest.as_ref().map_or(&[], |rest| &rest.0)
    }

    /// Whether success would beat the best plan, and not undo much. A part's may, whatever others
    /// have done.
    pub(super) fn is_ahead(&self, board: &Board) -> bool {
        let routes = match &self.state {
            State::Ejecting(it) => it.route_limit.min(it.plan.routes.len()),
            State::Dissolving(it) => it.current.plan.routes.len(),
        };
        let has_begun = match &self.state {
            State::Ejecting(it) => !it.failures.is_empty(),
            State::Dissolving(it) => !it.current.weights.is_empty(),
        };
        match (&self.rest, board.complete_best()) {
            (_, Some(best)) if best.cost.distance < (1.0 - OUTDATED) * self.distance => false,
            (Some((_, iterations)), _) => *iterations > 0.0 || !has_begun,
            (None, Some(best)) => routes < best.cost.vehicles + usize::from(!has_begun),
            (None, None) => true,
        }
    }

    /// It stops at `least` routes, or at the bound.
    pub(super) fn work(&mut self, board: &Board, least: usize, iterations: f64) -> Work {
        let problem = board.problem();
        let fleet = match problem.objective.fleet_first {
            true => board.fleet_bound().unwrap_or(1).max(least),
            false => problem.fleet_size(),
        };
        let target = fleet.saturating_sub(self.other_routes().len());
        self.rest.iter_mut().for_each(|rest| rest.1 -= iterations);
        match &mut self.state {
            State::Ejecting(start) => {
                start.target = target.min(start.route_limit);
                Work::Eliminate(start.clone())
            }
            State::Dissolving(start) => {
                // A part has like vehicles, and no use for others.
                if self.rest.is_none() {
                    let fleet = board.complete_best().map_or(0, |best| best.cost.vehicles);
                    start.openings = fleet.saturating_sub(1 + start.current.plan.routes.len());
                    start.spare_vehicles =
                        parts::vehicles_beside(problem, start.current.plan.routes.iter());
                }
                start.goal = Goal::MinimiseRoutes { target };
                Work::Penalised(start.clone())
            }
        }
    }

    /// Hands in what the task has found. `None` if there is nothing to go on from.
    pub(super) fn go_on(mut self, outcome: Outcome, shared: &mut Shared) -> Option<Self> {
        let found = match (&mut self.state, outcome) {
            (State::Ejecting(start), Outcome::Eliminated(end)) => {
                *start = end.attempt;
                if shared.board.complete_best().is_none() {
                    shared.offer(&start.plan, NAME)?;
                }
                end.complete
            }
            (State::Dissolving(start), Outcome::Penalised(end)) => {
                start.current = end.current;
                end.best
            }
            (_, Outcome::Failed) => None,
            _ => return None,
        };
        if let Some(found) = found {
            self.hand_in(&found, shared);
        }
        Some(self)
    }

    /// A part goes into the best plan if its routes still stand, or else beside those that it left.
    fn hand_in(&self, found: &Plan, shared: &mut Shared) {
        let board = &mut shared.board;
        if let Some(best) = board.best().filter(|_| self.rest.is_some()) {
            for plan in merged(board.problem(), &best.plan, found) {
                board.try_plan(&plan, NAME);
            }
        }
        let whole = Plan::new(self.other_routes().iter().chain(&found.routes).cloned());
        if board.complete_best().is_none_or(|best| whole.routes.len() < best.cost.vehicles) {
            board.try_plan(&whole, NAME);
        }
    }
}
