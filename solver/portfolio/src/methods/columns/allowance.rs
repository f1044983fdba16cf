//! How much of a job goes to the bound on distance.

use crate::pace::{Pace, enough_for_a_run};
use crate::shared::Shared;
use crate::{BoundMethod, Search, Settings};

/// Shares of the slot time for all the bounds together: as a rule, once the search has stalled, and
/// when the job asks for a gap.
const USUAL_SHARE: f64 = 0.1;
const STALLED_SHARE: f64 = 0.25;
const ASKED_SHARE: f64 = 0.4;
/// The search goes first for this share of the time, or for these seconds per visit squared.
const WARM_UP: [f64; 2] = [0.2, 2e-5];
/// Under `fleet` it waits for the fleet to settle, but no longer than this share of the time.
const LATEST_START: f64 = 0.5;
/// The search has stalled after this many whole runs without a better plan.
const STALLED_RUNS: f64 = 4.0;

pub(in crate::methods) fn has_stalled(shared: &Shared) -> bool {
    let visits = shared.board.problem().visits.len();
    shared.search_end.is_some() || shared.fruitless > STALLED_RUNS * enough_for_a_run(visits)
}

pub(super) struct Allowance {
    is_alone: bool,
    asks_for_a_gap: bool,
}

impl Allowance {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            is_alone: settings.search == Search::ObjectiveBound,
            asks_for_a_gap: settings.gap > 0.0,
        }
    }

    pub(super) fn is_due(&self, shared: &Shared, pace: &Pace) -> bool {
        let (board, visits) = (&shared.board, shared.board.problem().visits.len());
        let is_settled = !board.problem().objective.fleet_first
            || board.is_fleet_proved()
            || !shared.is_fleet_open
            || pace.now >= LATEST_START * pace.end;
        let is_warm = pace.now >= (WARM_UP[0] * pace.end).min(WARM_UP[1] * visits.pow(2) as f64);
        shared.search_end.is_some() || !self.is_alone && is_warm && is_settled
    }

    /// How many of its tasks may be out at once.
    pub(super) fn slots(&self, shared: &Shared, pace: &Pace) -> usize {
        (self.share(shared) * pace.share as f64).ceil() as usize
    }

    /// The most that a task may take now. Those that are out have been `running` for so long.
    pub(super) fn seconds(&self, shared: &Shared, pace: &Pace, running: f64) -> f64 {
        let names = BoundMethod::EVERY.map(BoundMethod::name).into_iter();
        let names = names.chain(["bounds", "relaxation", super::NAME]);
        let accounts = names.filter_map(|name| shared.board.accounts().get(name));
        let spent = running + accounts.map(|account| account.slot_seconds).sum::<f64>();
        let left = self.share(shared) * pace.end * pace.share as f64 - spent;
        (left / self.slots(shared, pace) as f64).min(pace.end - pace.now)
    }

    fn share(&self, shared: &Shared) -> f64 {
        match () {
            () if shared.search_end.is_some() => 1.0,
            () if self.asks_for_a_gap => ASKED_SHARE,
            () if has_stalled(shared) => STALLED_SHARE,
            () => USUAL_SHARE,
        }
    }
}
