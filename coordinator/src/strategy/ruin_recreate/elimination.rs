//! A spell of route elimination, in rounds. Lanes race, and all go on from the first to succeed.
//!
//! Where elastic annealing suits the problem, half of the lanes shed routes and the rest eject visits.

use syncroute_proto::plan_of;
use syncroute_proto::v1::EliminateTask;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;

use super::Round;
use super::pace::Pace;
use super::shedding::Shedding;
use crate::board::Board;

pub(super) const NAME: &str = "route-elimination";
/// With this few visits left over, success is likely enough to wait longer for.
const NEARLY_DONE: u32 = 2;
const EXTRA_PATIENCE: f64 = 2.0;

pub(super) struct Elimination {
    /// By lane; `None` starts afresh from the best plan.
    attempts: Vec<Option<EliminateTask>>,
    shedding: Shedding,
    rounds: usize,
    /// The share of the job's budget that it may go without success, and that it must end by.
    patience: f64,
    due: f64,
    /// Since the last success.
    seconds: f64,
    iterations: u64,
    fewest_unserved: u32,
    seen_at: Option<f64>,
}

impl Elimination {
    pub(super) fn new(patience: f64, due: f64) -> Self {
        Self {
            attempts: Vec::new(),
            shedding: Shedding::default(),
            rounds: 0,
            patience,
            due,
            seconds: 0.0,
            iterations: 0,
            fewest_unserved: u32::MAX,
            seen_at: None,
        }
    }

    /// Whether the best plan is incomplete, or may have a vehicle too many.
    pub(super) fn has_work(board: &Board) -> bool {
        match board.complete_best() {
            Some(best) => {
                board.problem().objective.fleet_first
                    && best.cost.vehicles > board.fleet_bound().unwrap_or(0).max(1)
            }
            None => !board.is_infeasible(),
        }
    }

    /// `None` once it has succeeded or stalled.
    pub(super) fn plan_round(&mut self, board: &Board, pace: &Pace) -> Option<Round> {
        let (problem, best) = (board.problem(), board.best()?);
        self.seconds += self.seen_at.replace(pace.used).map_or(0.0, |then| pace.used - then);
        let extra = if self.fewest_unserved <= NEARLY_DONE { EXTRA_PATIENCE } else { 1.0 };
        // However long the job is, a small problem is soon tried out.
        let enough = (problem.visits.len() as f64).powi(3).max(2_000.0) * pace.lanes as f64;
        let has_stalled =
            self.seconds >= extra * self.patience * pace.total || self.iterations as f64 >= enough;
        if !Self::has_work(board) || has_stalled || pace.used >= self.due * pace.total {
            return None;
        }
        let target = if problem.objective.fleet_first {
            board.fleet_bound().unwrap_or(1)
        } else {
            problem.fleet_size()
        };
        let (plan, route_limit) =
            (Some((&best.plan).into()), problem.fleet_size().min(problem.visits.len()) as u32);
        let fresh = EliminateTask { plan, route_limit, ..EliminateTask::default() };
        self.rounds += 1;
        // An odd lane does each in turn.
        let may_shed = self.shedding.suits(problem, best);
        let shedding_lanes = if may_shed { (pace.lanes + self.rounds % 2) / 2 } else { 0 };
        let ejecting_lanes = pace.lanes - shedding_lanes;
        self.attempts.resize(ejecting_lanes.max(self.attempts.len()), None);
        let task = |attempt: &mut Option<EliminateTask>| {
            let attempt = attempt.take().unwrap_or_else(|| fresh.clone());
            Work::Eliminate(EliminateTask {
                target: target.min(route_limit as usize) as u32,
                ..attempt
            })
        };
        let mut work: Vec<_> = self.attempts[..ejecting_lanes].iter_mut().map(task).collect();
        work.extend(self.shedding.tasks(problem, best, target, shedding_lanes));
        Some(Round {
            work,
            seconds: pace.round.min(enough / pace.lanes as f64 / pace.iterations_per_second),
            doing: match best.cost.unserved {
                0 => format!("trying for {} vehicles", best.cost.vehicles - 1),
                unserved => format!("placing the last {unserved} of the visits"),
            },
        })
    }

    pub(super) fn finish_round(
        &mut self,
        work: &[Work],
        mut outcomes: Vec<Option<Outcome>>,
        iterations: u64,
        board: &mut Board,
    ) {
        let standing =
            |board: &Board| board.best().map(|best| (best.cost.unserved, best.cost.vehicles));
        let before = standing(board);
        let ejecting_lanes = work.partition_point(|work| matches!(work, Work::Eliminate(_)));
        self.shedding.finish(&work[ejecting_lanes..], outcomes.split_off(ejecting_lanes), board);
        let outcomes: Vec<_> = (outcomes.into_iter())
            .map(|outcome| {
                if let Some(Outcome::Eliminate(outcome)) = outcome {
                    outcome
                } else {
                    Default::default()
                }
            })
            .collect();
        for complete in outcomes.iter().filter_map(|outcome| outcome.complete.as_ref()) {
            board.offer_plan(&complete.into(), NAME);
        }
        self.iterations = self.iterations.saturating_add(iterations);
        if board.complete_best().is_some() && standing(board) != before {
            (self.seconds, self.iterations, self.fewest_unserved) = (0.0, 0, u32::MAX);
        }
        for (slot, outcome) in self.attempts.iter_mut().zip(outcomes) {
            // An attempt is behind if success would only match the best plan.
            *slot = outcome.attempt.filter(|attempt| {
                board.offer_plan(&plan_of(&attempt.plan), NAME).is_some()
                    && board
                        .complete_best()
                        .is_none_or(|best| (attempt.route_limit as usize) < best.cost.vehicles)
            });
            if slot.is_some() {
                self.fewest_unserved = self.fewest_unserved.min(outcome.fewest_unserved);
            }
        }
    }
}
