//! Route minimisation, which also completes a plan that leaves visits out.
//!
//! Attempts race, and all start again from the first to succeed. It has most of the slots until it
//! has failed for a while, and then a share that falls.

mod attempt;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use syncroute_model::feature::Feature;

use super::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::population::{Rank, rank};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Board, Outcome};
use attempt::Attempt;

pub(super) const NAME: &str = "route-elimination";
/// With this few visits left over, success is likely enough to wait longer for.
const NEARLY_DONE: usize = 2;
/// A plan that leaves out so many visits, or one in so many, may well be completed.
const FEW_OUT: usize = 3;
const FEW_OUT_ONE_IN: usize = 25;
/// A fleet that took more than one task, and this many iterations for each visit, was hard to reach.
const HARD_DEPTH: f64 = 8.0;
/// In tasks.
const HEAD_START: f64 = 1.5;
const LEAST_SHARE: f64 = 0.01;
/// Without a complete plan, it presses on until this share of the budget.
const COMPLETION_DUE: f64 = 0.9;
/// The fewest visits on which dissolving is worth its tables.
const FEWEST_TO_DISSOLVE: usize = 30;

/// How it has fared since the best plan reached its rank.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Spell {
    rank: Rank,
    /// Slot seconds, of ejection and of dissolving.
    spent: [f64; 2],
    is_nearly_done: bool,
    /// Whether that rank was hard to reach.
    is_hard: bool,
}

#[derive(Default)]
pub(super) struct Minimisation {
    spell: Spell,
    /// Slot seconds over the whole job.
    spent: f64,
    /// Whether dissolving had the latest success.
    has_dissolved: bool,
    tasks_ended: usize,
    /// Of a brief job: the least distance of its best plans, and whether one has been so much longer
    /// that no more routes should go.
    shortest: Option<f64>,
    has_scrambled: bool,
    waiting: Vec<Attempt>,
    out: BTreeMap<u64, Attempt>,
}

/// Whether the best plan is incomplete, or may have a vehicle too many.
pub(super) fn has_work(board: &Board) -> bool {
    match board.complete_best() {
        Some(best) => {
            board.problem().objective.fleet_first
                && best.cost.vehicles > board.fleet_bound().unwrap_or(0).max(1)
        }
        None => board.best().is_some() && !board.is_infeasible(),
    }
}

/// The iterations in which a small problem is tried out.
pub(super) fn enough_iterations(visits: usize) -> u64 {
    (visits as u64).saturating_pow(3).max(2_000)
}

impl Minimisation {
    /// The time that has failed, over the time for which it presses on.
    fn failure(&self, shared: &Shared, pace: &Pace) -> f64 {
        let mut patience = shared.parameters.minimisation_patience * pace.total;
        patience *= match self.spell.rank.0 {
            0 => 1.0,
            out if out <= FEW_OUT.max(shared.board.problem().visits.len() / FEW_OUT_ONE_IN) => 4.0,
            // Such a day can seldom be covered, and annealing chooses better which visits to serve.
            _ => 0.5,
        };
        patience *= if self.spell.is_nearly_done { 2.0 } else { 1.0 };
        let enough = enough_iterations(shared.board.problem().visits.len()) as f64 / pace.speed;
        self.spell.spent.iter().sum::<f64>() / (patience.min(enough) * pace.slots as f64)
    }

    /// When it must end, for the routes that it changes to be shortened again.
    fn end(&self, shared: &Shared, pace: &Pace) -> f64 {
        let (visits, it) = (shared.board.problem().visits.len(), &shared.parameters);
        let changed = if attempt::takes_parts(shared) { it.minimisation_part } else { visits };
        let depth = if shared.is_brief(pace) { it.brief_repair_depth } else { it.repair_depth };
        let repair = depth / pace.depth(1.0, changed);
        match self.spell.rank.0 {
            0 if self.has_scrambled => 0.0,
            0 => (it.minimisation_end * pace.total).min(pace.total - repair),
            _ => pace.total,
        }
    }

    /// It grows with the work so far, as far as the time that is left could repair.
    fn part_size(&self, shared: &Shared, pace: &Pace) -> usize {
        let it = &shared.parameters;
        let work = self.spent * pace.speed / pace.slots as f64;
        let affordable = pace.depth(pace.left(), 1) / it.repair_depth;
        ((2.0 * work / it.minimisation_part_depth).min(affordable) as usize)
            .max(it.minimisation_part)
    }

    fn is_pressing(&self, shared: &Shared, pace: &Pace) -> bool {
        let due =
            if self.spell.rank.0 > 0 { COMPLETION_DUE } else { shared.parameters.minimisation_due };
        has_work(&shared.board)
            && self.failure(shared, pace) < 1.0
            && pace.now < self.end(shared, pace).min(due * pace.total)
    }
}

impl Method for Minimisation {
    fn review(&mut self, shared: &mut Shared, pace: &Pace) {
        let Some(best) = shared.board.best() else { return };
        let rank = rank(shared.board.problem(), &best.cost);
        if rank != self.spell.rank {
            // Serving one more visit is no reason for more patience, as attempts do so by the way.
            let goes_on = rank.0 > 0 && self.spell.rank.0 > 0;
            let work = self.spent * pace.speed / pace.slots as f64;
            let is_hard = self.tasks_ended > 1 && work > HARD_DEPTH * best.starts.len() as f64;
            self.spell =
                Spell { rank, is_hard, ..if goes_on { self.spell } else { Spell::default() } };
        }
        let shortest = self.shortest.map_or(best.cost.distance, |it| it.min(best.cost.distance));
        // With prizes, a longer plan may only serve more.
        let counts = shared.is_brief(pace) && !shared.features.contains(Feature::Prizes);
        self.shortest = counts.then_some(shortest);
        self.has_scrambled = self.shortest.is_some()
            && (self.has_scrambled
                || best.cost.distance > shared.parameters.brief_growth * shortest);
        self.waiting.retain(|attempt| attempt.is_ahead(&shared.board));
        shared.fleet_has_stood = self.spell.spent.iter().sum::<f64>() / pace.slots as f64;
        shared.was_fleet_hard = self.spell.is_hard;
        shared.is_fleet_open = self.is_pressing(shared, pace);
    }

    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        let it = &shared.parameters;
        if !has_work(&shared.board) || pace.now >= self.end(shared, pace) {
            Claim::Nothing
        } else if shared.is_fleet_open {
            Claim::Share(it.minimisation_share)
        } else {
            let failure = self.failure(shared, pace).max(1.0);
            Claim::Share((it.minimisation_later_share / (failure * failure)).max(LEAST_SHARE))
        }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (problem, best) = (shared.board.problem(), shared.board.best()?);
        let visits = problem.visits.len();
        // The way that had the latest success has a head start, and after that they take turns.
        let head_start = if self.has_dissolved { HEAD_START } else { -HEAD_START } * offer.seconds;
        let dissolves = best.is_complete()
            && visits >= FEWEST_TO_DISSOLVE
            && shared.suits_penalties()
            && self.spell.spent[1] < self.spell.spent[0] + head_start;
        let doing = match best.cost.unserved {
            0 => format!("trying for {} vehicles", best.cost.vehicles - 1),
            unserved => format!("placing the last {unserved} of the visits"),
        };
        // A brief job sees what each route has cost before the next one goes.
        let least = if shared.is_brief(&offer.pace) { best.cost.vehicles - 1 } else { 0 };
        let suits = |attempt: &Attempt| attempt.dissolves() == dissolves && attempt.suits(offer);
        let mut attempt = match self.waiting.iter().position(suits) {
            Some(at) => self.waiting.remove(at),
            None => Attempt::new(shared, dissolves, self.part_size(shared, &offer.pace), offer)?,
        };
        let enough = enough_iterations(visits) as f64 / offer.pace.speed;
        let seconds = offer.seconds.min(enough).min(self.end(shared, &offer.pace) - offer.pace.now);
        let work = attempt.work(&shared.board, least, seconds * offer.pace.speed);
        self.spell.spent[usize::from(dissolves)] += seconds;
        self.spent += seconds;
        self.out.insert(offer.ticket, attempt);
        Some(Draft::slice(work, seconds, NAME, doing))
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared) {
        let Some(attempt) = self.out.remove(&ticket) else { return };
        self.tasks_ended += 1;
        let fewest =
            if let Outcome::Eliminated(it) = &outcome { it.fewest_unserved } else { usize::MAX };
        let (dissolves, improvements) = (attempt.dissolves(), shared.board.history().len());
        let attempt = attempt.go_on(outcome, shared);
        if shared.board.history().len() > improvements {
            self.has_dissolved = dissolves;
        }
        if let Some(attempt) = attempt.filter(|it| it.is_ahead(&shared.board)) {
            self.spell.is_nearly_done |= fewest <= NEARLY_DONE;
            self.waiting.push(attempt);
        }
    }

    fn is_pointless(&self, ticket: u64, shared: &Shared) -> bool {
        !has_work(&shared.board)
            || self.out.get(&ticket).is_some_and(|it| !it.is_ahead(&shared.board))
    }

    fn save(&self) -> Value {
        serde_json::to_value(self.spell).unwrap_or_default()
    }

    fn resume(&mut self, saved: Value, _: &Shared) {
        self.spell = serde_json::from_value(saved).unwrap_or_default();
    }
}
