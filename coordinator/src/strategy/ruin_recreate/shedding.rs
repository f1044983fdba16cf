//! Route elimination by elastic annealing: every visit stays on a route, and the routes are late
//! or overloaded until their prices have pushed that out.

use syncroute_model::Verdict;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{ElasticAim, ElasticTask};

use super::elimination::NAME;
use super::walk::{Walk, answer};
use crate::board::Board;

/// By lane, in turn: how far it has cooled, and its laxity. No one pair suits every problem.
const TEMPERS: [(f64, f64); 3] = [(0.0, 0.1), (0.3, 1.0), (0.3, 0.2)];

#[derive(Default)]
pub(super) struct Shedding {
    /// By lane; `None` starts afresh from the best plan.
    walks: Vec<Option<Walk>>,
    /// Whether a worker has declined it.
    pub(super) has_failed: bool,
}

impl Shedding {
    pub(super) fn tasks(&mut self, best: &Verdict, target: usize, lanes: usize) -> Vec<Work> {
        self.walks.resize(lanes.max(self.walks.len()), None);
        let task = |(walk, &(cooled, laxity)): (&mut Option<Walk>, _)| {
            // A walk is behind if success would only match the best plan.
            let ahead = walk.take().filter(|walk| walk.plan.routes.len() < best.cost.vehicles);
            let walk = ahead.unwrap_or_else(|| Walk::at(best));
            Work::Elastic(ElasticTask {
                aim: ElasticAim::Shed.into(),
                target: target as u32,
                cooling_from: cooled,
                cooling_to: cooled,
                laxity,
                ..walk.whole_task(best.cost.vehicles.saturating_sub(walk.plan.routes.len() + 1))
            })
        };
        self.walks[..lanes].iter_mut().zip(TEMPERS.iter().cycle()).map(task).collect()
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
            slot.insert(Walk::default()).add(&outcome);
        }
    }
}
