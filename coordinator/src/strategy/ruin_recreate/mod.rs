//! Route elimination and ruin and recreate, taking turns.
//!
//! Work goes out in rounds of one short task per slot. Between rounds the outcomes are merged, and
//! workers that came or went are taken into account.

mod annealing;
mod cut;
mod elastic;
mod elimination;
mod pace;
mod schedule;
mod shedding;
#[cfg(test)]
mod tests;
mod walk;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Problem, Verdict};
use syncroute_proto::v1::Stopped;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;

use super::{Budget, Draft, Method};
use crate::board::Board;
use annealing::Annealing;
use elastic::ElasticRun;
use elimination::Elimination;
use pace::Pace;
use schedule::Schedule;
use walk::Walk;

const NAME: &str = "ruin-recreate";
/// Annealing runs in a row without a better plan, after which more are unlikely to find one.
const PATIENCE: usize = 150;
/// Shares of the budget: a first, quick annealing gives elimination short routes to work with.
const WARM_UP: f64 = 0.02;
/// A long elastic run has no good plan to show until late, and may fail to find a sound one. So a
/// short tethered run scouts first: for a share of the budget, but long enough to be of use.
const SCOUT_SHARE: f64 = 0.04;
const SCOUT_SECONDS_PER_VISIT: f64 = 3e-4;
const MOST_SCOUT_SHARE: f64 = 0.15;
/// How long elimination may go without success: the first time, and on later tries.
const FIRST_PATIENCE: f64 = 0.2;
const LATER_PATIENCE: f64 = 0.08;
/// Elimination leaves at least the rest for annealing, unless there is no complete plan.
const ELIMINATION_DUE: f64 = 0.6;
const COMPLETION_DUE: f64 = 0.9;

/// What a phase wants done next.
struct Round {
    work: Vec<Work>,
    /// For each task.
    seconds: f64,
    doing: String,
}

enum Phase {
    Starting,
    Eliminating(Elimination),
    Annealing(Annealing),
    Elastic(ElasticRun),
}

/// A round that has been planned and is not finished.
struct Flight {
    round: Round,
    limits: (Option<f64>, Option<u64>),
    handed_out: usize,
    outcomes: Vec<Option<Outcome>>,
    iterations: u64,
}

pub(super) struct RuinRecreate {
    /// With an iteration budget the number of lanes must not follow the workers.
    fixed_lanes: Option<usize>,
    phase: Phase,
    flight: Option<Flight>,
    /// The ticket of the flight's first task.
    first_ticket: u64,
    iterations: u64,
    /// Of one slot, in the latest round of annealing.
    iterations_per_second: Option<f64>,
    eliminations: usize,
    /// The annealing runs that had the rest of the budget to use.
    long_runs: usize,
    /// The vehicles that counted when the latest scouting run began.
    scouted: Option<usize>,
    /// The length of the history after the latest annealing run, and the runs since it grew.
    improvements_seen: usize,
    fruitless_runs: usize,
    /// Whether elastic annealing has failed, so that only the general kind is left.
    is_rigid: bool,
    conclusion: Option<Stopped>,
    random: Xoshiro256PlusPlus,
}

impl RuinRecreate {
    pub(super) fn new(fixed_lanes: Option<usize>) -> Self {
        Self {
            fixed_lanes,
            phase: Phase::Starting,
            flight: None,
            first_ticket: 0,
            iterations: 0,
            iterations_per_second: None,
            eliminations: 0,
            long_runs: 0,
            scouted: None,
            improvements_seen: 0,
            fruitless_runs: 0,
            is_rigid: false,
            conclusion: None,
            // The plans that it cuts already depend on the job's seed.
            random: Xoshiro256PlusPlus::seed_from_u64(0),
        }
    }

    /// A run that is cold when the share `due` of the budget is used.
    fn annealing(&self, problem: &Problem, start: &Verdict, due: f64, is_tethered: bool) -> Phase {
        let schedule = Schedule::new(problem.visits.len(), due, self.long_runs);
        if self.is_elastic(problem, start) {
            let is_repeat = self.long_runs > 0 && !is_tethered;
            let schedule = if is_repeat { schedule.overheated() } else { schedule };
            Phase::Elastic(ElasticRun::new(Walk::at(problem, &start.plan), schedule, is_tethered))
        } else {
            Phase::Annealing(Annealing::new(start.clone(), schedule))
        }
    }

    fn is_elastic(&self, problem: &Problem, start: &Verdict) -> bool {
        !self.is_rigid && elastic::suits(problem, start)
    }

    /// The run that follows elimination: a scouting one if this fleet has had none, or a long one.
    fn shortening(&mut self, problem: &Problem, start: &Verdict, pace: &Pace) -> Phase {
        let fleet = Some(if problem.objective.fleet_first { start.cost.vehicles } else { 0 });
        let useful = SCOUT_SECONDS_PER_VISIT * problem.visits.len() as f64;
        let seconds = useful.max(SCOUT_SHARE * pace.total);
        if self.is_elastic(problem, start)
            && std::mem::replace(&mut self.scouted, fleet) != fleet
            && seconds <= MOST_SCOUT_SHARE * pace.left()
        {
            return self.annealing(problem, start, (pace.used + seconds) / pace.total, true);
        }
        let phase = self.annealing(problem, start, 1.0, false);
        self.long_runs += 1;
        phase
    }

    fn plan_round(&mut self, board: &Board, pace: &Pace) -> Option<Round> {
        let (problem, best) = (board.problem(), board.best()?);
        loop {
            self.phase = match &mut self.phase {
                Phase::Starting if Elimination::has_work(board) => {
                    self.annealing(problem, best, pace.used / pace.total + WARM_UP, false)
                }
                Phase::Starting => self.shortening(problem, best, pace),
                Phase::Elastic(run) if run.has_failed => {
                    self.is_rigid = true;
                    Phase::Starting
                }
                Phase::Elastic(run) if !run.schedule.is_cold() => {
                    return Some(run.plan_round(board, pace, &mut self.random));
                }
                Phase::Annealing(annealing) if !annealing.schedule.is_cold() => {
                    return Some(annealing.plan_round(board, pace, &mut self.random));
                }
                Phase::Annealing(_) | Phase::Elastic(_) => {
                    let improvements =
                        std::mem::replace(&mut self.improvements_seen, board.history().len());
                    self.fruitless_runs = if improvements == self.improvements_seen {
                        self.fruitless_runs + 1
                    } else {
                        0
                    };
                    if self.fruitless_runs >= PATIENCE {
                        self.conclusion = Some(Stopped::Converged);
                        return None;
                    }
                    let patience =
                        if self.eliminations == 0 { FIRST_PATIENCE } else { LATER_PATIENCE };
                    self.eliminations += 1;
                    Phase::Eliminating(if best.is_complete() {
                        Elimination::new(patience, ELIMINATION_DUE)
                    } else {
                        Elimination::new(patience * 4.0, COMPLETION_DUE)
                    })
                }
                Phase::Eliminating(elimination) => match elimination.plan_round(board, pace) {
                    Some(round) => return Some(round),
                    None => self.shortening(problem, best, pace),
                },
            };
        }
    }

    fn finish_round(&mut self, board: &mut Board) {
        let Some(Flight { round, outcomes, iterations, limits, .. }) = self.flight.take() else {
            return;
        };
        self.first_ticket += outcomes.len() as u64;
        self.iterations = self.iterations.saturating_add(iterations);
        if let Some(seconds) = limits.0.filter(|&seconds| seconds > 0.0)
            && !matches!(self.phase, Phase::Eliminating(_))
        {
            let lanes = outcomes.len() as f64;
            self.iterations_per_second = Some(iterations as f64 / lanes / seconds);
        }
        match &mut self.phase {
            Phase::Starting => {}
            Phase::Eliminating(elimination) => {
                elimination.finish_round(&round.work, outcomes, iterations, board)
            }
            Phase::Annealing(annealing) => annealing.finish_round(&round.work, outcomes, board),
            Phase::Elastic(run) => run.finish_round(&round.work, outcomes, board),
        }
    }
}

impl Method for RuinRecreate {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        if self.flight.is_none() && self.conclusion.is_none() && board.best().is_some() {
            if budget.iterations.is_some_and(|most| self.iterations >= most) {
                self.conclusion = Some(Stopped::Iterations);
                return None;
            }
            let lanes = if budget.iterations.is_some() {
                *self.fixed_lanes.get_or_insert(budget.slots)
            } else {
                budget.slots
            };
            let pace = Pace::new(
                budget,
                lanes,
                board.problem().visits.len(),
                self.iterations,
                self.iterations_per_second,
            );
            let round = self.plan_round(board, &pace).filter(|_| pace.left() > 0.0)?;
            let (limits, outcomes) = (pace.limits(round.seconds), vec![None; round.work.len()]);
            self.flight = Some(Flight { round, limits, handed_out: 0, outcomes, iterations: 0 });
        }
        let flight = self.flight.as_mut()?;
        let work = flight.round.work.get(flight.handed_out)?.clone();
        flight.handed_out += 1;
        Some(Draft {
            ticket: self.first_ticket + flight.handed_out as u64 - 1,
            method: if matches!(self.phase, Phase::Eliminating(_)) {
                elimination::NAME
            } else {
                NAME
            },
            // A worker of an earlier release does not know it.
            is_optional: matches!(work, Work::Elastic(_)),
            work,
            seconds: flight.limits.0,
            iterations: flight.limits.1,
            doing: flight.round.doing.clone(),
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board) {
        let Some(flight) = &mut self.flight else { return };
        flight.outcomes[(ticket - self.first_ticket) as usize] = Some(outcome);
        // Even a task with nothing to do counts, or an iteration budget would never run out.
        flight.iterations = flight.iterations.saturating_add(iterations.max(1));
        if flight.outcomes.iter().all(Option::is_some) {
            self.finish_round(board);
        }
    }

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        self.conclusion
    }

    fn close(&mut self, board: &mut Board) {
        self.finish_round(board);
    }
}
