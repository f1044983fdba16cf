//! Gets every job a plan at once, whatever its method.

use syncroute_model::Plan;

use super::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Outcome, Work};

const NAME: &str = "insertion";
/// Slots that have nothing else to do build it too, so that one frozen worker holds nothing up.
const MOST_TRIES: usize = 3;

#[derive(Default)]
pub(super) struct FirstPlan {
    tries: usize,
    is_done: bool,
}

impl Method for FirstPlan {
    fn review(&mut self, shared: &mut Shared, _: &Pace) {
        self.is_done |= self.tries == 0 && shared.board.complete_best().is_some();
    }

    fn claim(&self, shared: &Shared, _: &Pace) -> Claim {
        match self.tries {
            _ if self.is_done => Claim::Nothing,
            0 => Claim::First,
            ..MOST_TRIES if shared.board.best().is_none() => Claim::Share(1.0),
            _ => Claim::Nothing,
        }
    }

    fn next_task(&mut self, shared: &mut Shared, _: &Offer) -> Option<Draft> {
        self.tries += 1;
        let start = shared.board.best().map(|initial| initial.plan.clone()).unwrap_or_default();
        Some(Draft::duty(Work::Construct(start), NAME, "building a first plan"))
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, shared: &mut Shared) {
        self.is_done = true;
        let plan = if let Outcome::Plan(plan) = outcome { plan } else { Plan::default() };
        if shared.offer(&plan, NAME).is_none() {
            // The search needs a start, and the empty plan breaks no rule.
            shared.offer(&Plan::default(), NAME);
        }
    }

    /// Annealing never gives up its last route, though no prize may be worth it.
    fn close(&mut self, shared: &mut Shared) {
        if shared.board.problem().visits.iter().all(|visit| visit.prize.is_some()) {
            shared.offer(&Plan::default(), NAME);
        }
    }

    fn is_pointless(&self, _: u64, _: &Shared) -> bool {
        self.is_done
    }
}
