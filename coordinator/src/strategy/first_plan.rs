//! Gets every job a plan at once, whatever its method.

use syncroute_proto::plan_of;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{ConstructTask, Stopped};

use super::{Budget, Draft, Method, Once};
use crate::board::Board;

const NAME: &str = "insertion";

#[derive(Default)]
pub(super) struct FirstPlan(Once);

impl Method for FirstPlan {
    fn next_task(&mut self, board: &Board, _: Budget) -> Option<Draft> {
        if board.complete_best().is_some() && self.0 == Once::Waiting {
            self.0 = Once::Done;
        }
        self.0.start().then(|| {
            let start = board.best().map(|initial| (&initial.plan).into());
            Draft::unlimited(
                0,
                Work::Construct(ConstructTask { start }),
                NAME,
                "building a first plan",
            )
        })
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, _: u64, board: &mut Board) {
        self.0 = Once::Done;
        let plan = if let Outcome::Construct(outcome) = outcome { outcome.plan } else { None };
        if board.offer_plan(&plan_of(&plan), NAME).is_none() {
            // The search needs a start, and the empty plan breaks no rule.
            board.offer_plan(&plan_of(&None), NAME);
        }
    }

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        self.0.conclusion()
    }
}
