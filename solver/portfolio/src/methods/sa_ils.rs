//! Seeded restarts of SA-ILS. One that is cut short goes on from its best plan.

use syncroute_model::{Plan, Problem};

use super::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Conclusion, Outcome, Search, Settings, Work};

const NAME: &str = "sa-ils";
/// A lost worker costs no more than this.
const LONGEST_TASK_SECONDS: f64 = 30.0;
/// Divided by the square of the visits, the iterations that take a few seconds.
const LONGEST_TASK_WORK: u64 = 10_000_000;
/// Restarts in a row without a better plan, after which more are unlikely to find one.
const PATIENCE: usize = 100;
/// Beside other methods: the most visits that it suits, and a task's length in usual ones.
const MOST_VISITS: usize = 200;
const SLICES: f64 = 3.0;

#[derive(Default)]
pub(super) struct SaIls {
    /// Whether it is the job's only search.
    leads: bool,
    /// The budget of iterations, if it leads.
    iterations: Option<u64>,
    has_begun: bool,
    unfinished: Vec<Plan>,
    /// The length of the history after the latest restart, and the restarts since it grew.
    improvements_seen: usize,
    fruitless_restarts: usize,
}

impl SaIls {
    pub(super) fn new(settings: &Settings, problem: &Problem) -> Option<Self> {
        let leads = settings.search == Search::SaIls;
        // Its iterations are a hundred times those of the others, so they cannot share a budget.
        let feeds = settings.search == Search::Auto
            && settings.iterations.is_none()
            && problem.visits.len() <= MOST_VISITS
            && syncroute_search::Method::SaIls.takes(problem.features());
        (leads || feeds).then(|| Self { leads, iterations: settings.iterations, ..Self::default() })
    }
}

impl Method for SaIls {
    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        if self.leads && shared.board.best().is_some() {
            Claim::Share(1.0)
        } else if shared.is_ample && pace.left() > 0.0 {
            Claim::Earned(shared.parameters.least_for_others)
        } else {
            Claim::Nothing
        }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let best = shared.board.best()?;
        if !std::mem::replace(&mut self.has_begun, true) {
            // One restart builds on the first plan, which may be the user's.
            self.unfinished.push(best.plan.clone());
        }
        let longest = (LONGEST_TASK_WORK / (best.starts.len() as u64 + 1).pow(2)).max(1);
        let each = |all: u64| all.div_ceil(offer.pace.share as u64).min(longest);
        let seconds = if self.leads { LONGEST_TASK_SECONDS } else { SLICES * offer.seconds };
        let work = Work::SaIls(self.unfinished.pop().unwrap_or_default());
        let draft = Draft::slice(work, seconds, NAME, "running seeded restarts");
        Some(Draft { iterations: self.iterations.map(each), ..draft })
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, shared: &mut Shared) {
        let Outcome::SaIls { best, is_finished } = outcome else { return };
        if shared.offer(&best, NAME).is_some() && !is_finished {
            self.unfinished.push(best);
        }
        self.fruitless_restarts += usize::from(is_finished);
        let improvements = shared.board.history().len();
        if std::mem::replace(&mut self.improvements_seen, improvements) < improvements {
            self.fruitless_restarts = 0;
        }
    }

    fn conclusion(&self, _: &Shared) -> Option<Conclusion> {
        (self.leads && self.fruitless_restarts >= PATIENCE).then_some(Conclusion::Converged)
    }
}
