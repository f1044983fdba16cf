//! The best plan seen, kept up to date by copying only the routes that changed.

use syncroute_model::{Plan, Route};

use crate::score::Score;
use crate::state::State;

pub(crate) struct Best {
    pub(crate) score: Score,
    routes: Vec<Route>,
    /// Routes in which the state has come to differ from the copy.
    stale: Vec<u32>,
    is_stale: Vec<bool>,
}

impl Best {
    pub(crate) fn new(state: &State) -> Self {
        let copy = |route| Route {
            vehicle: state.route(route).kind as usize,
            visits: state.visits_of(route).map(|visit| visit as usize).collect(),
        };
        Self {
            score: Score::of(state),
            routes: (0..state.route_count() as u32).map(copy).collect(),
            stale: Vec::new(),
            is_stale: vec![false; state.route_count()],
        }
    }

    /// Commits the state's changes, and returns whether it is the new best.
    #[inline]
    pub(crate) fn commit(&mut self, state: &mut State, score: &Score) -> bool {
        for route in state.changed_routes() {
            if !std::mem::replace(&mut self.is_stale[route as usize], true) {
                self.stale.push(route);
            }
        }
        state.commit();
        let is_better = score.beats(&self.score);
        if is_better {
            self.score = *score;
            for route in self.stale.drain(..) {
                self.is_stale[route as usize] = false;
                let visits = &mut self.routes[route as usize].visits;
                visits.clear();
                visits.extend(state.visits_of(route).map(|visit| visit as usize));
            }
        }
        is_better
    }

    pub(crate) fn to_plan(&self) -> Plan {
        Plan::new(self.routes.iter().filter(|route| !route.visits.is_empty()).cloned())
    }
}
