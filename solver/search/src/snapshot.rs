//! Copies of the plan that are kept up to date by copying only the routes that changed.

use syncroute_model::{Plan, Route};

use crate::score::Score;
use crate::state::State;

/// The plan as it was at some earlier commit.
pub(crate) struct Snapshot {
    pub(crate) score: Score,
    routes: Vec<Route>,
    /// Routes in which the state has come to differ from the copy.
    stale: Vec<u32>,
    is_stale: Vec<bool>,
}

impl Snapshot {
    pub(crate) fn new(state: &State) -> Self {
        Self {
            score: Score::of(state),
            routes: (0..state.route_count() as u32).map(|route| state.to_route(route)).collect(),
            stale: Vec::new(),
            is_stale: vec![false; state.route_count()],
        }
    }

    /// Must be called before each commit. If `take`, the copy becomes the state as it is now.
    #[inline]
    pub(crate) fn follow(&mut self, state: &State, score: &Score, take: bool) {
        for route in state.changed_routes() {
            if !std::mem::replace(&mut self.is_stale[route as usize], true) {
                self.stale.push(route);
            }
        }
        if take {
            self.score = *score;
            for route in self.stale.drain(..) {
                self.is_stale[route as usize] = false;
                let visits = &mut self.routes[route as usize].visits;
                visits.clear();
                visits.extend(state.visits_of(route).map(|visit| visit as usize));
            }
        }
    }

    /// Commits the state's changes, and takes the state if it is better. Returns whether it was.
    #[inline]
    pub(crate) fn commit_keeping_best(&mut self, state: &mut State, score: &Score) -> bool {
        let is_better = !state.is_overloaded() && score.beats(&self.score);
        self.follow(state, score, is_better);
        state.commit();
        is_better
    }

    pub(crate) fn to_plan(&self) -> Plan {
        Plan::new(self.routes.iter().filter(|route| !route.visits.is_empty()).cloned())
    }
}
