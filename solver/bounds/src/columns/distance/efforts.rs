//! How each round of the ascent is priced, and how far it steps.

use std::time::Duration;

use crate::budget::{Budget, Turn};
use crate::columns::pricing::Effort;
use crate::labelling::Part;

const EXACT: Effort = Effort::Exact(Part::WHOLE);
/// Of the work, for the dearer kinds of pricing. That of exact pricing is for the first stage, and
/// then for the later ones.
const EXACT_SHARES: [f64; 2] = [0.25, 0.5];
const WIDE_SHARE: f64 = 0.3;
const CAREFUL_SHARE: f64 = 0.2;
/// A run prices exactly only after so many rounds, so that a short one is not spent on it.
const ROUNDS_BEFORE_EXACT: u64 = 20;
/// In this last share of a run's time, each step is shorter than the one before by this factor. The
/// dual values then come to rest where few routes gain, which is what a bound needs.
const COOLING_SHARE: f64 = 0.3;
const COOLING: f64 = 0.75;
const COLD: f64 = 0.02;
/// It then prices only exactly, if the run so far has taken as much work as so many such rounds.
const EXACT_ROUNDS_AFFORDED: u64 = 12;

/// Of one run.
pub(super) struct Efforts {
    exact: Turn,
    wide: Turn,
    careful: Turn,
    /// Of the last exact round.
    exact_work: Option<u64>,
    rounds: u64,
    /// The time that is left when cooling begins.
    cooling_from: Option<Duration>,
    /// The share of its length that a step has.
    pub(super) warmth: f64,
}

impl Efforts {
    pub(super) fn new(stage: u32, budget: &Budget) -> Self {
        let exact = EXACT_SHARES[usize::from(stage > 0)];
        let [exact, wide, careful] = [exact, WIDE_SHARE, CAREFUL_SHARE].map(Turn::with_share);
        let cooling_from = budget.stop.time_left().map(|left| left.mul_f64(COOLING_SHARE));
        Self { exact, wide, careful, exact_work: None, rounds: 0, cooling_from, warmth: 1.0 }
    }

    pub(super) fn begin_round(&mut self, budget: &Budget) {
        self.rounds += 1;
        if budget.stop.time_left() < self.cooling_from {
            self.warmth *= COOLING;
        }
    }

    pub(super) fn is_cooling(&self) -> bool {
        self.warmth < 1.0
    }

    pub(super) fn is_cold(&self) -> bool {
        self.warmth < COLD
    }

    /// Calls `price` with the dearest effort whose turn has come, of those that may be taken.
    pub(super) fn price<T>(
        &mut self,
        [may_be_exact, may_be_careful]: [bool; 2],
        budget: &mut Budget,
        price: impl FnOnce(Effort, &mut Budget) -> T,
    ) -> T {
        let before = budget.spent();
        let is_exact = match self.is_cooling() {
            true => self.exact_work.is_some_and(|work| work * EXACT_ROUNDS_AFFORDED < before),
            false => {
                may_be_exact && self.rounds > ROUNDS_BEFORE_EXACT && self.exact.has_come(budget)
            }
        };
        if is_exact {
            let priced = self.exact.take(budget, |budget| price(EXACT, budget));
            self.exact_work = Some(budget.spent() - before);
            priced
        } else if may_be_careful && self.careful.has_come(budget) {
            self.careful.take(budget, |budget| price(Effort::Careful, budget))
        } else if self.is_cooling() || self.wide.has_come(budget) {
            self.wide.take(budget, |budget| price(Effort::Wide, budget))
        } else {
            price(Effort::Quick, budget)
        }
    }
}
