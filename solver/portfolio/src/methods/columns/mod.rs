//! Bounds distance by column generation. One task at a time improves the dual values, and passes
//! of exhaustive pricing, split over the slots that can be spared, turn them into bounds.

mod allowance;
mod pass;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use syncroute_model::Problem;

use super::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Board, DualsOutcome, DualsTask, Outcome, Search, Settings, Work};
use allowance::Allowance;
pub(super) use allowance::has_stalled;
use pass::{Candidate, Pass};

pub(crate) const NAME: &str = "columns";
/// Workers take no more.
const MOST_VISITS: usize = 2_000;
/// The first task that improves, and the shortest: in seconds, and seconds per visit squared.
const FIRST_TASK: [f64; 2] = [0.1, 5e-6];
const SHORTEST_TASK: [f64; 2] = [0.02, 5e-7];
const LONGEST_TASK: f64 = 20.0;
/// The time that is kept for passes, as a multiple of the last one's or as a share before the first.
const PASSES_IN_RESERVE: f64 = 2.2;
const FIRST_RESERVE: f64 = 0.6;
/// A pass must promise to close this share of the gap.
const WORTHWHILE: f64 = 0.02;
/// The most for a pass, as a multiple of the last one's time or of all that improving has had.
const PATIENCE: f64 = 3.0;
const MOST_PARTS: usize = 8;
const MOST_FAILURES: u32 = 4;

pub(super) struct Columns {
    allowance: Allowance,
    /// Under `fleet`, the vehicles of the plans that the dual values are for.
    most_vehicles: Option<usize>,
    next: DualsTask,
    /// The ticket of the task that improves, and the seconds that all such have had.
    improving: Option<u64>,
    improved_for: f64,
    has_converged: bool,
    waiting: Option<Candidate>,
    pass: Option<Pass>,
    /// How long the next pass is expected to take.
    pass_seconds: Option<f64>,
    failures: u32,
    /// When each task that is out began.
    flights: BTreeMap<u64, f64>,
    /// Whether there was no time for anything when it was last asked.
    is_out_of_time: bool,
}

impl Columns {
    /// `None` if it does not suit the job. What it proves depends on timing, which a budget of work must not.
    pub(super) fn new(settings: &Settings, problem: &Problem) -> Option<Self> {
        let is_wanted = matches!(settings.search, Search::Auto | Search::ObjectiveBound);
        let suits =
            problem.objective.distance > 0.0 && (1..=MOST_VISITS).contains(&problem.visits.len());
        (is_wanted && suits && settings.iterations.is_none()).then(|| Self {
            allowance: Allowance::new(settings),
            most_vehicles: None,
            next: DualsTask::default(),
            improving: None,
            improved_for: 0.0,
            has_converged: false,
            waiting: None,
            pass: None,
            pass_seconds: None,
            failures: 0,
            flights: BTreeMap::new(),
            is_out_of_time: false,
        })
    }

    fn is_done(&self, board: &Board) -> bool {
        let is_idle = self.flights.is_empty() && self.pass.is_none();
        let has_no_more = self.has_converged && self.waiting.is_none() || self.is_out_of_time;
        board.complete_best().is_none() || self.failures >= MOST_FAILURES || is_idle && has_no_more
    }

    fn is_worthwhile(candidate: &Candidate, board: &Board) -> bool {
        let known = board.distance_proof().map_or(0.0, |proof| proof.objective);
        let best = board.complete_best().map_or(known, |best| best.cost.objective);
        candidate.estimate > known + WORTHWHILE * (best - known)
    }

    /// `seconds` is the most that all its tasks may yet take on one slot.
    fn draft(
        &mut self,
        board: &Board,
        offer: &Offer,
        seconds: f64,
        slots: usize,
    ) -> Option<(Work, f64)> {
        let scaled =
            |[least, rate]: [f64; 2]| least + rate * board.problem().visits.len().pow(2) as f64;
        let is_affordable = seconds >= self.pass_seconds.unwrap_or(scaled(SHORTEST_TASK));
        self.waiting.take_if(|candidate| !Self::is_worthwhile(candidate, board));
        if let Some(candidate) = self.waiting.take_if(|_| self.pass.is_none() && is_affordable) {
            self.pass = Some(Pass::new(candidate, slots.saturating_sub(1).clamp(1, MOST_PARTS)));
        }
        if let Some(task) = self.pass.as_mut().and_then(Pass::next_part) {
            // Poor dual values are slow to price, so a pass gets no more than it would take to mend them.
            let most =
                PATIENCE * self.improved_for.max(self.pass_seconds.unwrap_or(scaled(FIRST_TASK)));
            return Some((Work::Pricing(task), seconds.min(most)));
        } else if self.improving.is_some() || self.has_converged {
            return None;
        }
        let reserve =
            self.pass_seconds.map_or(FIRST_RESERVE * seconds, |it| PASSES_IN_RESERVE * it);
        let wanted = self.improved_for.min(LONGEST_TASK).max(scaled(FIRST_TASK));
        let seconds =
            Some(wanted.min(seconds - reserve)).filter(|&it| it >= scaled(SHORTEST_TASK))?;
        self.improving = Some(offer.ticket);
        let (seed, overlooked) =
            (board.complete_best()?.plan.clone(), std::mem::take(&mut self.next.overlooked));
        Some((Work::Duals(DualsTask { seed, overlooked, state: self.next.state.clone() }), seconds))
    }

    fn take_duals(&mut self, outcome: Outcome) {
        let Outcome::Duals(DualsOutcome {
            state,
            solution: Some(solution),
            estimate,
            has_converged,
        }) = outcome
        else {
            self.failures += 1;
            return;
        };
        (self.next.state, self.has_converged) = (state, has_converged);
        if !has_converged {
            self.waiting =
                Some(Candidate { solution, estimate, most_vehicles: self.most_vehicles });
        }
    }

    fn take_part(&mut self, outcome: Outcome, seconds: f64, board: &mut Board) {
        let Some(pass) = &mut self.pass else { return };
        pass.take(outcome, seconds, &mut self.next.overlooked);
        let Some(pass) = self.pass.take_if(|pass| pass.has_ended()) else { return };
        self.pass_seconds = Some(pass.seconds);
        let Some((proof, rescaled)) = pass.proof() else {
            self.pass_seconds = self.pass_seconds.map(|seconds| 2.0 * seconds);
            self.failures += 1;
            return;
        };
        self.failures = 0;
        board.offer_distance_proof(proof);
        // Values that promise what these did are likely to fall as short.
        self.waiting = rescaled.filter(|it| Self::is_worthwhile(it, board)).or(self.waiting.take());
    }
}

impl Method for Columns {
    fn review(&mut self, shared: &mut Shared, _: &Pace) {
        let board = &shared.board;
        let fleet = board.complete_best().filter(|_| board.problem().objective.fleet_first);
        let most_vehicles = fleet.map(|best| best.cost.vehicles);
        if most_vehicles != self.most_vehicles && self.improving.is_none() {
            (self.most_vehicles, self.next) = (most_vehicles, DualsTask::default());
            (self.has_converged, self.improved_for) = (false, 0.0);
        }
    }

    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        let can_start = shared.board.complete_best().is_some() && self.failures < MOST_FAILURES;
        if can_start && self.allowance.is_due(shared, pace) { Claim::First } else { Claim::Nothing }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (pace, slots) = (&offer.pace, self.allowance.slots(shared, &offer.pace));
        if self.flights.len() >= slots {
            return None;
        }
        let running: f64 = self.flights.values().map(|began| pace.now - began).sum();
        let seconds = self.allowance.seconds(shared, pace, running);
        let draft =
            offer.can_price.then(|| self.draft(&shared.board, offer, seconds, slots)).flatten();
        self.is_out_of_time = draft.is_none();
        let (work, seconds) = draft?;
        self.flights.insert(offer.ticket, pace.now);
        Some(Draft {
            seconds: Some(seconds.max(0.0)),
            is_optional: true,
            ..Draft::duty(work, NAME, "bounding the distance")
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, Shared { board, .. }: &mut Shared) {
        let Some(began) = self.flights.remove(&ticket) else { return };
        self.is_out_of_time = false;
        if self.improving.take_if(|it| *it == ticket).is_some() {
            self.improved_for += board.seconds - began;
            self.take_duals(outcome);
        } else {
            self.take_part(outcome, board.seconds - began, board);
        }
    }

    fn is_pending(&self, shared: &Shared) -> bool {
        !self.is_done(&shared.board)
    }
}
