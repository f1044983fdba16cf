//! Spreads seeded restarts of SA-ILS over the slots.
//!
//! Each slot is a lane with its own seeds and its own part of any iteration budget. A restart that
//! is cut short goes on from its best plan.

use syncroute_proto::plan_of;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, SaIlsTask, Stopped};

use super::{Budget, Draft, Method};
use crate::board::Board;

const NAME: &str = "sa-ils";
/// A lost worker costs no more than this.
const LONGEST_TASK_SECONDS: f64 = 30.0;
/// Restarts in a row without a better plan, after which more are unlikely to find one.
const PATIENCE: usize = 100;

#[derive(Default)]
struct Lane {
    tasks_made: u32,
    is_busy: bool,
    iterations: u64,
    unfinished: Option<v1::Plan>,
}

pub(super) struct SaIls {
    /// With an iteration budget the number of lanes must not follow the workers.
    fixed_lanes: Option<usize>,
    lanes: Vec<Lane>,
    iterations_per_lane: Option<u64>,
    /// The length of the history after the latest restart, and the restarts since it grew.
    improvements_seen: usize,
    fruitless_restarts: usize,
}

impl SaIls {
    pub(super) fn new(fixed_lanes: Option<usize>) -> Self {
        Self {
            fixed_lanes,
            lanes: Vec::new(),
            iterations_per_lane: None,
            improvements_seen: 0,
            fruitless_restarts: 0,
        }
    }

    fn iterations_left(&self, lane: &Lane) -> Option<u64> {
        self.iterations_per_lane.map(|all| all.saturating_sub(lane.iterations))
    }
}

impl Method for SaIls {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        let best = board.best()?;
        let mut lanes = budget.slots;
        if let Some(iterations) = budget.iterations {
            lanes = *self.fixed_lanes.get_or_insert(budget.slots);
            self.iterations_per_lane = Some(iterations.div_ceil(lanes as u64));
        }
        if self.lanes.is_empty() {
            // One lane builds on the first plan, which may be the user's.
            self.lanes.push(Lane { unfinished: Some((&best.plan).into()), ..Lane::default() });
        }
        self.lanes.resize_with(lanes.max(self.lanes.len()), Lane::default);
        let index = self
            .lanes
            .iter()
            .position(|lane| !lane.is_busy && self.iterations_left(lane) != Some(0))?;
        let iterations = self.iterations_left(&self.lanes[index]);
        let lane = &mut self.lanes[index];
        lane.is_busy = true;
        lane.tasks_made += 1;
        Some(Draft {
            ticket: (index as u64) << 32 | u64::from(lane.tasks_made),
            work: Work::SaIls(SaIlsTask { start: lane.unfinished.take() }),
            seconds: iterations.is_none().then_some(LONGEST_TASK_SECONDS),
            iterations,
            method: NAME,
            doing: "annealing from a fresh start".into(),
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board) {
        let lane = &mut self.lanes[(ticket >> 32) as usize];
        lane.is_busy = false;
        lane.iterations = lane.iterations.saturating_add(iterations.max(1));
        if let Outcome::SaIls(outcome) = outcome {
            let is_sound = board.offer_plan(&plan_of(&outcome.best), NAME).is_some();
            lane.unfinished = outcome.best.filter(|_| is_sound && !outcome.finished);
            self.fruitless_restarts += usize::from(outcome.finished);
        }
        if board.history().len() > self.improvements_seen {
            (self.improvements_seen, self.fruitless_restarts) = (board.history().len(), 0);
        }
    }

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        if self.iterations_per_lane.is_none() {
            return (self.fruitless_restarts >= PATIENCE).then_some(Stopped::Converged);
        }
        self.lanes
            .iter()
            .all(|lane| self.iterations_left(lane) == Some(0))
            .then_some(Stopped::Iterations)
    }
}
