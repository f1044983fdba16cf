//! Particle swarms as islands: one for each slot, flying one epoch a task.
//!
//! The swarms live here between tasks, so a lost worker costs one epoch, and an island without a
//! slot just waits. Islands do not wait for each other, except under an iteration budget.

mod island;
mod relay;
mod settings;
#[cfg(test)]
pub(super) mod tests;

use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, PsoSettings, Stopped};

use super::{Budget, Draft, Method};
use crate::board::Board;
use island::Island;
pub(super) use relay::Relay;
pub(crate) use settings::settle;

const NAME: &str = "pso";
const ELIMINATION: &str = "route-elimination";
const EPOCHS_PER_JOB: u64 = 40;
const EPOCH_SECONDS: [f64; 2] = [0.05, 5.0];
const EPOCH_ITERATIONS: [u64; 2] = [2_000, 500_000];
/// Swarms in a row that converge without a better plan, after which more are unlikely to find one.
const PATIENCE: usize = 40;

#[derive(Default)]
enum Errand {
    #[default]
    None,
    Out,
    /// With its iterations, waiting for the other islands.
    Back(Box<Outcome>, u64),
}

struct Lane {
    island: Island,
    tasks_made: u32,
    errand: Errand,
}

pub(super) struct Islands {
    settings: PsoSettings,
    /// With an iteration budget the number of islands must not follow the workers.
    fixed_lanes: Option<usize>,
    lanes: Vec<Lane>,
    iterations_left: Option<u64>,
    /// The length of the history after the latest task, and the swarms that converged since it grew.
    improvements_seen: usize,
    fruitless_swarms: usize,
}

impl Islands {
    pub(super) fn new(settings: &v1::Settings) -> Self {
        Self {
            settings: settings.pso.unwrap_or_default(),
            fixed_lanes: (settings.threads > 0).then_some(settings.threads as usize),
            lanes: Vec::new(),
            iterations_left: None,
            improvements_seen: 0,
            fruitless_swarms: 0,
        }
    }

    /// The seconds and iterations of one task.
    fn limits(&self, budget: Budget, lanes: u64) -> (Option<f64>, Option<u64>) {
        if let Some((all, left)) = budget.iterations.zip(self.iterations_left) {
            let [least, most] = EPOCH_ITERATIONS;
            let epoch = (all / lanes / EPOCHS_PER_JOB).clamp(least, most);
            return (None, Some(epoch.min(left.div_ceil(lanes))));
        }
        let [least, most] = EPOCH_SECONDS;
        (
            Some(budget.time.map_or(most, |time| time / EPOCHS_PER_JOB as f64).clamp(least, most)),
            None,
        )
    }

    /// Acts on the outcomes that are back, in the order of the islands.
    fn take_in(&mut self, board: &mut Board) {
        let is_back = |lane: &&mut Lane| matches!(lane.errand, Errand::Back(..));
        for lane in self.lanes.iter_mut().filter(is_back) {
            let Errand::Back(outcome, iterations) = std::mem::take(&mut lane.errand) else {
                continue;
            };
            // Even a task with nothing to do counts, or an iteration budget would never run out.
            self.iterations_left =
                self.iterations_left.map(|left| left.saturating_sub(iterations.max(1)));
            match *outcome {
                Outcome::Pso(outcome) => {
                    self.fruitless_swarms += usize::from(outcome.has_converged);
                    lane.island.epoch_ended(outcome, self.settings.migrants() as usize, board);
                }
                Outcome::Eliminate(outcome) => lane.island.slice_ended(outcome, board),
                _ => {}
            }
        }
        if board.history().len() > self.improvements_seen {
            (self.improvements_seen, self.fruitless_swarms) = (board.history().len(), 0);
        }
    }
}

impl Method for Islands {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        let (best, mut count) = (board.best()?, budget.slots);
        if let Some(iterations) = budget.iterations {
            count = *self.fixed_lanes.get_or_insert(budget.slots);
            self.iterations_left.get_or_insert(iterations);
        }
        if self.conclusion(board).is_some() {
            return None;
        }
        let lane =
            || Lane { island: Island::new(best.clone()), tasks_made: 0, errand: Errand::None };
        self.lanes.resize_with(count.max(self.lanes.len()), lane);
        let index =
            self.lanes[..count].iter().position(|lane| matches!(lane.errand, Errand::None))?;
        let (seconds, mut iterations) = self.limits(budget, count as u64);
        let neighbour = &self.lanes[(index + count - 1) % count];
        let immigrants = if count > 1 { neighbour.island.emigrants.clone() } else { Vec::new() };
        let Lane { island, tasks_made, errand } = &mut self.lanes[index];
        (*errand, *tasks_made) = (Errand::Out, *tasks_made + 1);
        if self.settings.migrants() > 0 {
            island.hear_of(best, board);
        }
        let slice = if self.settings.elimination() { island.slice(board) } else { None };
        let (work, method, doing) = if let Some(slice) = slice {
            // However long the job is, a small problem is soon tried out.
            let enough =
                (board.problem().visits.len() as u64).saturating_pow(3).max(EPOCH_ITERATIONS[0]);
            iterations = Some(iterations.map_or(enough, |most| most.min(enough)));
            (slice, ELIMINATION, "fitting the visits on fewer routes")
        } else {
            (island.epoch(self.settings, immigrants, board), NAME, "flying a swarm")
        };
        let ticket = (index as u64) << 32 | u64::from(*tasks_made);
        Some(Draft {
            ticket,
            work,
            seconds,
            iterations,
            is_optional: false,
            method,
            doing: doing.into(),
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board) {
        self.lanes[(ticket >> 32) as usize].errand = Errand::Back(Box::new(outcome), iterations);
        let are_all_back = self.lanes.iter().all(|lane| matches!(lane.errand, Errand::Back(..)));
        if self.iterations_left.is_none() || are_all_back {
            self.take_in(board);
        }
    }

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        if self.iterations_left == Some(0) {
            return Some(Stopped::Iterations);
        }
        (self.fruitless_swarms >= PATIENCE).then_some(Stopped::Converged)
    }

    fn close(&mut self, board: &mut Board) {
        self.take_in(board);
    }
}
