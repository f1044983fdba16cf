//! One annealing run from hot to cold, in rounds.
//!
//! A large plan is cut into parts, differently each round, so that all slots improve one plan.
//! A small one, or one whose routes cannot be priced apart, is annealed whole in each lane.

use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Plan, Problem, Verdict};
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{AnnealOutcome, AnnealTask};
use syncroute_proto::{narrow, plan_of};

use super::cut::{cut, most_parts};
use super::pace::Pace;
use super::schedule::Schedule;
use super::{NAME, Round};
use crate::board::Board;

/// Larger parts fall out of the processor's caches.
const MOST_VISITS_IN_A_PART: usize = 1_000;
/// A part counts only when none of its routes is overloaded, which is rare if it has many.
const MOST_ROUTES_IN_A_PART: usize = 32;

pub(super) struct Annealing {
    /// Where each lane's walk stands. While the plan is cut there is one.
    walks: Vec<Verdict>,
    pub(super) schedule: Schedule,
    /// The length of the board's history after the latest round.
    improvements_seen: Option<usize>,
    /// How many parts the latest round has; `None` if the plan is whole.
    parts: Option<usize>,
    /// The geometric mean of what the latest round's tasks asked for.
    overload_price: Option<f64>,
}

impl Annealing {
    pub(super) fn new(start: Verdict, schedule: Schedule) -> Self {
        Self {
            walks: vec![start],
            schedule,
            improvements_seen: None,
            parts: None,
            overload_price: None,
        }
    }

    pub(super) fn plan_round(
        &mut self,
        board: &Board,
        pace: &Pace,
        random: &mut Xoshiro256PlusPlus,
    ) -> Round {
        let problem = board.problem();
        let wanted = wanted(board, &self.walks[0]);
        let count = if wanted.is_empty() {
            part_count(problem, &self.walks[0].plan, pace.lanes)
        } else {
            1
        };
        let mut tasks = if count > 1 {
            let better = |a: &&Verdict, b: &&Verdict| problem.objective.compare(&a.cost, &b.cost);
            self.walks = self.walks.iter().min_by(better).cloned().into_iter().collect();
            let parts = cut(problem, &self.walks[0], count, random);
            self.parts = Some(parts.len());
            // Slots beyond the parts try the same parts with other seeds.
            parts.iter().cycle().take(parts.len().max(pace.lanes)).cloned().collect()
        } else {
            self.walks.resize(pace.lanes, self.walks[0].clone());
            self.parts = None;
            self.walks.iter().map(|walk| whole(board, walk)).collect::<Vec<_>>()
        };

        let slice = self.schedule.next_slice(pace, count > 1);
        for task in &mut tasks {
            (task.cooling_from, task.cooling_to) = (slice.from, slice.to);
            task.overload_price = self.overload_price;
        }

        slice.round(tasks.into_iter().map(Work::Anneal).collect(), self.parts, pace)
    }

    /// `outcomes` are in the order of `work`, and are missing only when the job is ending.
    pub(super) fn finish_round(
        &mut self,
        work: &[Work],
        outcomes: Vec<Option<Outcome>>,
        board: &mut Board,
    ) {
        let outcomes = work.iter().zip(outcomes).filter_map(|pair| match pair {
            (_, Some(Outcome::Anneal(outcome))) => Some(outcome),
            (Work::Anneal(task), _) => Some(AnnealOutcome {
                best: task.plan.clone(),
                current: task.plan.clone(),
                current_cost: f64::INFINITY,
                overload_price: None,
            }),
            _ => None,
        });
        let outcomes: Vec<_> = outcomes.collect();
        let logarithms = outcomes.iter().map(|outcome| outcome.overload_price.map(f64::ln));
        self.overload_price =
            logarithms.sum::<Option<f64>>().map(|sum| (sum / outcomes.len() as f64).exp());
        let outcomes: Vec<_> = match self.parts {
            Some(parts) => vec![merge(outcomes, parts)],
            None => outcomes
                .iter()
                .map(|outcome| [plan_of(&outcome.best), plan_of(&outcome.current)])
                .collect(),
        };
        let is_overtaken = self.improvements_seen.is_some_and(|seen| seen < board.history().len());
        for (walk, [best, current]) in self.walks.iter_mut().zip(outcomes) {
            board.offer_plan(&best, NAME);
            if let Some(current) = board
                .offer_plan(&current, NAME)
                .filter(|current| current.cost.unserved <= walk.cost.unserved)
            {
                *walk = current;
            }
        }
        // Another method found a plan meanwhile, and the walk goes on from there if it is still the best.
        if is_overtaken && board.history().last().is_some_and(|latest| latest.method != NAME) {
            self.walks[0] = board.best().unwrap_or(&self.walks[0]).clone();
        }
        self.improvements_seen = Some(board.history().len());
    }
}

/// The best and the current plan of the whole, from the best try at each part.
fn merge(outcomes: Vec<AnnealOutcome>, parts: usize) -> [Plan; 2] {
    let (mut best, mut current) = (Plan::default(), Plan::default());
    for part in 0..parts {
        let tries = outcomes.iter().skip(part).step_by(parts);
        if let Some(winner) = tries.min_by(|a, b| a.current_cost.total_cmp(&b.current_cost)) {
            best.routes.extend(plan_of(&winner.best).routes);
            current.routes.extend(plan_of(&winner.current).routes);
        }
    }
    [best, current]
}

fn part_count(problem: &Problem, plan: &Plan, lanes: usize) -> usize {
    let visits = problem.visits.len();
    // Balance compares all vehicles, so no part can price it alone.
    let most = if problem.objective.balance > 0.0 { 1 } else { most_parts(problem, plan) };
    let fewest = visits
        .div_ceil(MOST_VISITS_IN_A_PART)
        .max(plan.routes.len().div_ceil(MOST_ROUTES_IN_A_PART));
    fewest.next_multiple_of(lanes).min(most).max(1)
}

/// The unserved visits that are worth trying.
fn wanted(board: &Board, walk: &Verdict) -> Vec<usize> {
    let mut is_hopeless = vec![false; walk.starts.len()];
    board.subject.diagnosis.impossible().iter().for_each(|&(visit, _)| is_hopeless[visit] = true);
    // A visit that only its gap rules out can still be served, if the other end is not.
    for gap in &board.problem().gaps {
        (is_hopeless[gap.first], is_hopeless[gap.then]) = (false, false);
    }
    (0..is_hopeless.len())
        .filter(|&visit| walk.starts[visit].is_none() && !is_hopeless[visit])
        .collect()
}

fn whole(board: &Board, walk: &Verdict) -> AnnealTask {
    AnnealTask {
        plan: Some((&walk.plan).into()),
        vehicles: board.problem().vehicles.iter().map(|vehicle| vehicle.count as u32).collect(),
        wanted: narrow(&wanted(board, walk)),
        ..AnnealTask::default()
    }
}
