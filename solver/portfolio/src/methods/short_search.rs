//! Ends the search of a job that only bounds the objective, once that has a plan to start from.

use syncroute_model::Improvement;

use super::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Conclusion, Outcome};

pub(super) struct ShortSearch;

impl Method for ShortSearch {
    fn claim(&self, _: &Shared, _: &Pace) -> Claim {
        Claim::Nothing
    }

    fn next_task(&mut self, _: &mut Shared, _: &Offer) -> Option<Draft> {
        None
    }

    fn task_ended(&mut self, _: u64, _: Outcome, _: &mut Shared) {}

    fn review(&mut self, shared: &mut Shared, pace: &Pace) {
        let is_given = |step: &Improvement| step.method == "initial" && step.unserved == 0;
        let has_had_its_time = pace.now >= pace.total && shared.board.complete_best().is_some();
        if has_had_its_time || shared.board.history().first().is_some_and(is_given) {
            shared.search_end.get_or_insert(Conclusion::Converged);
        }
    }
}
