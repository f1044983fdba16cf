//! Puts a cheap floor under the objective, so that a plan that meets it ends the job.

use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{ObjectiveBound, RelaxTask, Stopped};

use super::{Budget, Draft, Method, Once};
use crate::board::Board;

const NAME: &str = "relaxation";

#[derive(Default)]
pub(super) struct Relaxation(Once);

impl Method for Relaxation {
    fn next_task(&mut self, _: &Board, _: Budget) -> Option<Draft> {
        self.0.start().then(|| Draft {
            // A worker of an earlier release does not know it.
            is_optional: true,
            ..Draft::unlimited(0, Work::Relax(RelaxTask {}), NAME, "bounding the objective")
        })
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, _: u64, board: &mut Board) {
        self.0 = Once::Done;
        if let Outcome::Relax(outcome) = outcome {
            let (objective, method) = (outcome.objective, NAME.into());
            board.offer_objective_bound(ObjectiveBound { objective, method, ..Default::default() });
        }
    }

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        self.0.conclusion()
    }
}
