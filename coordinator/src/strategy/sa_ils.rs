//! Spreads seeded restarts of SA-ILS over the slots.
//!
//! Each slot is a lane with its own seeds. A restart that is cut short goes on from its best plan.
//! Under an iteration budget the lanes move in step, and their plans count when all have reported.

use syncroute_proto::plan_of;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, SaIlsOutcome, SaIlsTask, Stopped};

use super::{Budget, Draft, Method};
use crate::board::Board;

const NAME: &str = "sa-ils";
/// A lost worker costs no more than this.
const LONGEST_TASK_SECONDS: f64 = 30.0;
/// Divided by the square of the visits, the iterations that take a few seconds.
const LONGEST_TASK_WORK: u64 = 10_000_000;
/// Restarts in a row without a better plan, after which more are unlikely to find one.
const PATIENCE: usize = 100;

#[derive(Default)]
struct Lane {
    tasks_made: u32,
    is_busy: bool,
    /// An outcome that waits for the other lanes.
    held: Option<SaIlsOutcome>,
    unfinished: Option<v1::Plan>,
}

#[derive(Default)]
pub(super) struct SaIls {
    /// With an iteration budget the number of lanes must not follow the workers.
    fixed_lanes: Option<usize>,
    lanes: Vec<Lane>,
    /// Of an iteration budget: what was left when the present step began, and what it has used.
    iterations_left: Option<u64>,
    iterations_in_step: u64,
    /// The length of the history after the latest restart, and the restarts since it grew.
    improvements_seen: usize,
    fruitless_restarts: usize,
}

impl SaIls {
    pub(super) fn new(fixed_lanes: Option<usize>) -> Self {
        Self { fixed_lanes, ..Self::default() }
    }

    fn hand_in(&mut self, board: &mut Board) {
        for lane in &mut self.lanes {
            let Some(outcome) = lane.held.take() else { continue };
            let is_sound = board.offer_plan(&plan_of(&outcome.best), NAME).is_some();
            lane.unfinished = outcome.best.filter(|_| is_sound && !outcome.finished);
            self.fruitless_restarts += usize::from(outcome.finished);
        }
        if board.history().len() > self.improvements_seen {
            (self.improvements_seen, self.fruitless_restarts) = (board.history().len(), 0);
        }
        let used = std::mem::take(&mut self.iterations_in_step);
        self.iterations_left = self.iterations_left.map(|left| left.saturating_sub(used));
    }
}

impl Method for SaIls {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        let best = board.best()?;
        let mut lanes = budget.slots;
        if let Some(iterations) = budget.iterations {
            lanes = *self.fixed_lanes.get_or_insert(budget.slots);
            self.iterations_left.get_or_insert(iterations);
        }
        if self.conclusion(board).is_some() {
            return None;
        }
        if self.lanes.is_empty() {
            // One lane builds on the first plan, which may be the user's.
            self.lanes.push(Lane { unfinished: Some((&best.plan).into()), ..Lane::default() });
        }
        self.lanes.resize_with(lanes.max(self.lanes.len()), Lane::default);
        let longest = (LONGEST_TASK_WORK / (best.starts.len() as u64 + 1).pow(2)).max(1);
        let iterations = self.iterations_left.map(|left| left.div_ceil(lanes as u64).min(longest));
        let is_free = |(_, lane): &(usize, &mut Lane)| !lane.is_busy && lane.held.is_none();
        let (index, lane) = self.lanes.iter_mut().enumerate().find(is_free)?;
        lane.is_busy = true;
        lane.tasks_made += 1;
        Some(Draft {
            is_optional: false,
            ticket: (index as u64) << 32 | u64::from(lane.tasks_made),
            work: Work::SaIls(SaIlsTask { start: lane.unfinished.take() }),
            seconds: iterations.is_none().then_some(LONGEST_TASK_SECONDS),
            iterations,
            method: NAME,
            doing: "running seeded restarts".into(),
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board) {
        let lane = &mut self.lanes[(ticket >> 32) as usize];
        lane.is_busy = false;
        lane.held =
            Some(if let Outcome::SaIls(outcome) = outcome { outcome } else { Default::default() });
        self.iterations_in_step = self.iterations_in_step.saturating_add(iterations.max(1));
        if self.iterations_left.is_none() || self.lanes.iter().all(|lane| lane.held.is_some()) {
            self.hand_in(board);
        }
    }

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        if self.iterations_left == Some(0) {
            return Some(Stopped::Iterations);
        }
        (self.fruitless_restarts >= PATIENCE).then_some(Stopped::Converged)
    }

    fn close(&mut self, board: &mut Board) {
        self.hand_in(board);
    }
}
