//! Puts a cheap lower bound under the objective, so that a plan that meets it ends the job.

use super::{Draft, Method, Once};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{ObjectiveBound, Outcome, Work};

const NAME: &str = "relaxation";
/// The most of the job's time that it takes, and the least seconds that it may.
const SHARE: f64 = 0.01;
const SHORTEST_TASK: f64 = 0.02;

#[derive(Default)]
pub(super) struct Relaxation(Once);

impl Method for Relaxation {
    fn claim(&self, _: &Shared, _: &Pace) -> Claim {
        if self.0 == Once::Waiting { Claim::First } else { Claim::Nothing }
    }

    fn next_task(&mut self, _: &mut Shared, offer: &Offer) -> Option<Draft> {
        let pace = &offer.pace;
        let seconds = (!pace.is_repeatable).then_some((SHARE * pace.end).max(SHORTEST_TASK));
        let draft = Draft::duty(Work::Relax, NAME, "bounding the objective");
        self.0.start().then_some(Draft { seconds, is_optional: true, ..draft })
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, shared: &mut Shared) {
        self.0 = Once::Done;
        if let Outcome::Relaxed(objective) = outcome {
            let bound = ObjectiveBound { objective, method: NAME.into(), ..Default::default() };
            shared.board.offer_objective_bound(bound);
        }
    }
}
