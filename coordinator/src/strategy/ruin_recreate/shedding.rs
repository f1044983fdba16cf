//! Route elimination by elastic annealing: a route's visits are forced into the others, and prices
//! and prizes then push out what that breaks.

use syncroute_model::{Problem, Verdict};
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{ElasticAim, ElasticTask};

use super::elastic;
use super::elimination::NAME;
use super::walk::{MOST_VISITS_UNCUT, Walk, answer};
use crate::board::Board;

/// How far a shedding walk has cooled, and its laxity.
const COOLED: f64 = 0.5;
const LAXITY: f64 = 0.5;

#[derive(Default)]
pub(super) struct Shedding {
    /// By lane; `None` starts afresh from the best plan.
    walks: Vec<Option<Walk>>,
    /// Whether a task has come back with nothing to go on from.
    has_failed: bool,
}

impl Shedding {
    /// It needs the whole plan, as the slack for a whole route is seldom found in one part.
    pub(super) fn suits(&self, problem: &Problem, best: &Verdict) -> bool {
        !self.has_failed
            && problem.visits.len() <= MOST_VISITS_UNCUT
            && elastic::suits(problem, best)
    }

    pub(super) fn tasks(
        &mut self,
        problem: &Problem,
        best: &Verdict,
        target: usize,
        lanes: usize,
    ) -> Vec<Work> {
        self.walks.resize(lanes.max(self.walks.len()), None);
        let task = |walk: &mut Option<Walk>| {
            // A walk is behind if success would only match the best plan.
            let ahead = walk.take().filter(|walk| walk.plan.routes.len() < best.cost.vehicles);
            let walk = ahead.unwrap_or_else(|| Walk::at(problem, &best.plan));
            Work::Elastic(ElasticTask {
                aim: ElasticAim::Shed.into(),
                target: target as u32,
                cooling_from: COOLED,
                cooling_to: COOLED,
                laxity: LAXITY,
                ..walk.whole_task(best.cost.vehicles - 1)
            })
        };
        self.walks[..lanes].iter_mut().map(task).collect()
    }

    pub(super) fn finish(
        &mut self,
        work: &[Work],
        outcomes: Vec<Option<Outcome>>,
        board: &mut Board,
    ) {
        for ((slot, work), outcome) in self.walks.iter_mut().zip(work).zip(outcomes) {
            let Some(outcome) = outcome.and_then(|outcome| answer(work, outcome)) else {
                self.has_failed = true;
                continue;
            };
            if let Some(best) = &outcome.best {
                board.offer_plan(&best.into(), NAME);
            }
            slot.insert(Walk::empty(board.problem())).add(&outcome);
        }
    }
}
