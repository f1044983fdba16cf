//! Annealing runs over whole plans: a short one for each fleet, the long ones that found the
//! population, and restarts.

mod cutting;
mod founding;
mod recipe;
mod run;
mod schedule;
mod solution;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::exact::MOST_VISITS_AFTER_SEARCH;
use super::{Draft, Method};
use crate::pace::{Offer, Pace, enough_for_a_run, within_reach};
use crate::population::{Rank, rank};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Conclusion, Outcome};
use cutting::most_slots;
use founding::Founding;
use recipe::{Occasion, Recipe};
use run::{Purpose, Run};
use schedule::Schedule;
use solution::Solution;

const NAME: &str = "ruin-recreate";
/// Initial runs are short and come before all else. Founding leaves a little for the best plan.
const INITIAL_SHARE: f64 = 20.0;
const FOUNDING_SHARE: f64 = 0.98;
/// An initial run that would take more than this share of the time left is not worth it.
const MOST_FOR_AN_INITIAL_RUN: f64 = 0.2;
/// It is shortened by up to half, to be cold by this share of the budget.
const FIRST_GOOD_PLAN: f64 = 0.088;
/// Nor is one worth it if the first member comes within this many times its length.
const SOON: f64 = 1.5;
/// While route minimisation presses on, a fleet must withstand it for so many times that length to get one:
/// the job's first, and a later one.
const INITIAL_WAITS: [f64; 2] = [0.25, 2.0];
/// A run lends its solution to probes if it is this many times as long as one.
const WORTH_A_PROBE: f64 = 15.0;
/// A search converges only this near its bound, or where a proof is tried next.
const NEAR_THE_BOUND: f64 = 0.01;

/// The search since the best plan reached its rank.
#[derive(Default, Serialize, Deserialize)]
struct Era {
    rank: Rank,
    has_had_initial_run: bool,
    founding_began: Option<f64>,
    founding_runs: usize,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Runs {
    /// Whether its patience ends the search.
    leads: bool,
    era: Era,
    /// The first to have work for a slot gets it.
    runs: Vec<Run>,
    started: usize,
    setbacks: usize,
    #[serde(skip)]
    founding: Founding,
}

impl Runs {
    pub(super) fn new(leads: bool) -> Self {
        Self { leads, ..Self::default() }
    }

    fn count(&self, purpose: Purpose) -> usize {
        self.runs.iter().filter(|run| run.purpose == purpose).count()
    }

    /// Hands the plans of the runs that are over to the population.
    fn finish_runs(&mut self, shared: &mut Shared) {
        for run in self.runs.extract_if(.., |run| run.is_over()).collect::<Vec<_>>() {
            if run.current.is_penalised {
                self.setbacks = if run.best.is_some() { 0 } else { self.setbacks + 1 };
            }
            match &run.best {
                Some(best) if run.purpose == Purpose::Initial => {
                    shared.population.challenge(shared.board.problem(), best)
                }
                Some(best) => shared.population.admit(shared.board.problem(), best),
                // The rest of its time goes to a run without penalties.
                None if run.is_declined => self.runs.extend(shared.board.best().map(|best| {
                    let current = Solution::new(shared.board.problem(), best, false);
                    Run::new(run.purpose, run.schedule, current, run.laxity)
                })),
                None => {}
            }
        }
    }

    /// A run from the best plan, on so many slots for so many seconds.
    fn start(
        &mut self,
        shared: &Shared,
        pace: &Pace,
        purpose: Purpose,
        slots: usize,
        seconds: f64,
    ) {
        let (visits, it) = (shared.board.problem().visits.len(), &shared.parameters);
        let seconds =
            seconds.min(enough_for_a_run(visits) / pace.speed / slots as f64).min(pace.left());
        let occasion = Occasion {
            number: self.started,
            setbacks: self.setbacks,
            depth: seconds * slots as f64 * pace.speed / visits.max(1) as f64,
            is_repeat: purpose == Purpose::Restart
                || (self.founding.is_short && self.era.founding_runs > 1),
            is_one_of_many: self.founding.is_short,
        };
        let Some((best, Recipe { is_penalised, from, laxity })) =
            shared.board.best().zip(Recipe::new(shared, occasion))
        else {
            return;
        };
        // A restart cools with the slot time that it gets, and the others with the clock.
        let (due, allotted) = match purpose == Purpose::Restart || self.founding.is_short {
            true => (pace.total, seconds * slots as f64),
            false => (pace.now + seconds, f64::MAX),
        };
        let schedule = Schedule { from, began: pace.now, due, allotted, spent: 0.0 };
        let current = Solution::new(shared.board.problem(), best, is_penalised);
        let mut run = Run::new(purpose, schedule, current, laxity);
        let is_long = seconds > WORTH_A_PROBE * it.probe_share * pace.total;
        if purpose == Purpose::Founding && self.era.founding_runs == 1 && is_penalised && is_long {
            run.probes = it.probes.into_iter().rev().collect();
        }
        self.started += 1;
        self.runs.insert(if purpose == Purpose::Initial { 0 } else { self.runs.len() }, run);
    }

    /// For a fleet that is settled, or has stood for a while.
    fn start_initial_run(&mut self, shared: &mut Shared, pace: &Pace, slots: usize) {
        let (it, visits) = (shared.parameters, shared.board.problem().visits.len());
        let [least, most] =
            it.initial_depths.map(|it| it * visits as f64 / pace.speed / slots as f64);
        let share =
            (FIRST_GOOD_PLAN - pace.now / pace.total).clamp(it.initial_run / 2.0, it.initial_run);
        let seconds = (share * pace.total).min(most).max(least);
        // Routes are removed far more gently from a good plan.
        if self.started == 0 && shared.is_fleet_open && shared.is_brief(pace) {
            self.era.has_had_initial_run = true;
            return self.start(
                shared,
                pace,
                Purpose::Initial,
                slots,
                seconds.min(it.brief_run * pace.left()),
            );
        }
        let wait = INITIAL_WAITS[usize::from(self.started > 0)] * seconds;
        let has_stood = shared.fleet_has_stood >= wait;
        if !self.era.has_had_initial_run
            && self.count(Purpose::Initial) == 0
            && (has_stood || !shared.is_fleet_open)
        {
            self.era.has_had_initial_run = true;
            let comes_soon = !shared.is_fleet_open && self.founding.seconds <= SOON * seconds;
            if seconds <= MOST_FOR_AN_INITIAL_RUN * pace.left() && !comes_soon {
                self.start(shared, pace, Purpose::Initial, slots, seconds);
            }
        }
    }

    /// A long run has no good plan until late, so it lends copies to short runs on the way.
    fn start_probes(&mut self, shared: &Shared, pace: &Pace) {
        let probe = |run: &mut Run| {
            let from = run.schedule.cooled(pace.now);
            run.probes.pop_if(|&mut at| from >= at)?;
            let due = pace.now + shared.parameters.probe_share * pace.total;
            let mut copy = run.current.clone();
            copy.entries.iter_mut().for_each(|entry| entry.holder = None);
            let schedule = Schedule { from, began: pace.now, due, ..run.schedule };
            Some(Run::new(Purpose::Initial, schedule, copy, run.laxity))
        };
        if let Some(probe) = self.runs.iter_mut().find_map(probe) {
            self.runs.insert(0, probe);
        }
    }

    fn may_found(&self, shared: &Shared, pace: &Pace) -> bool {
        let visits = shared.board.problem().visits.len();
        !shared.is_fleet_open
            && self.founding.depth >= within_reach(shared.parameters.least_depth, visits)
            && (self.count(Purpose::Initial) == 0 || self.era.founding_runs > 0)
            && self.era.founding_runs < self.founding.runs
            && (self.era.founding_runs < self.founding.at_once
                || self.founding.seconds <= pace.left())
    }
}

impl Method for Runs {
    fn review(&mut self, shared: &mut Shared, pace: &Pace) {
        self.finish_runs(shared);
        let Some(best) = shared.board.best().filter(|_| pace.left() > 0.0) else { return };
        let (problem, it) = (shared.board.problem(), &shared.parameters);
        let rank = rank(problem, &best.cost);
        if rank != self.era.rank {
            let vehicles = |run: &Run| if rank.1 > 0 { run.current.entries.len() } else { 0 };
            self.runs.retain(|run| (run.current.unserved(problem), vehicles(run)) <= rank);
            if rank.0 == 0 && self.era.rank.0 > 0 && shared.suits_penalties() {
                // Runs that began on a plan that left visits out have no penalties.
                self.runs.clear();
            }
            self.era.rank = rank;
            if self.count(Purpose::Founding) == 0 {
                self.era = Era { rank, ..Era::default() };
                shared.population.size = 1;
            }
        }
        let seconds = pace.total - self.era.founding_began.unwrap_or(pace.now);
        let widest = most_slots(problem, best.cost.vehicles, it);
        self.founding = Founding::new(pace, seconds, problem.visits.len(), widest, it);
        self.start_initial_run(shared, pace, pace.slots.min(widest));
        self.start_probes(shared, pace);
        shared.is_ample = self.founding.members > 2 && shared.population.members().len() > 1;
    }

    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        let it = &shared.parameters;
        if shared.board.best().is_none() || pace.left() == 0.0 {
            Claim::Nothing
        } else if self.count(Purpose::Initial) > 0 {
            Claim::Share(INITIAL_SHARE)
        } else if self.count(Purpose::Founding) > 0 || self.may_found(shared, pace) {
            Claim::Share(FOUNDING_SHARE)
        } else if self.founding.is_short || self.era.rank.0 > 0 {
            Claim::Earned(it.least_for_short_restarts)
        } else {
            Claim::Earned(it.least_for_restarts)
        }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (pace, Founding { slots, seconds, members, .. }) = (&offer.pace, self.founding);
        let is_urgent = matches!(self.claim(shared, pace), Claim::Share(_));
        let slots_of = |run: &Run| match run.purpose {
            Purpose::Initial => pace.slots,
            Purpose::Founding => slots,
            Purpose::Restart => 1,
        };
        // A far slot would hold routes that others need for too long.
        let is_open = |run: &&mut Run| match run.purpose {
            Purpose::Restart => !is_urgent || !offer.can_improve,
            _ => !offer.is_far,
        };
        let mut open = self.runs.iter_mut().filter(is_open);
        if let Some(draft) = open.find_map(|run| run.next_task(shared, offer, slots_of(run))) {
            return Some(draft);
        }
        self.finish_runs(shared);
        // A worker that cannot improve plans has nothing else to do.
        let may_restart = !offer.can_improve
            || shared.board.best()?.cost.vehicles == 0
            || (!is_urgent
                && !shared.is_fleet_open
                && self.era.founding_runs > 0
                && seconds * slots as f64 <= pace.left());
        if self.may_found(shared, pace)
            && !offer.is_far
            && self.count(Purpose::Founding) < self.founding.at_once
        {
            self.era.founding_began.get_or_insert(pace.now);
            self.era.founding_runs += 1;
            shared.population.size = shared.population.size.max(members);
            let seconds = seconds.min(shared.parameters.founding_share * pace.left());
            self.start(shared, pace, Purpose::Founding, slots, seconds);
        } else if may_restart {
            self.start(shared, pace, Purpose::Restart, 1, seconds * slots as f64);
        } else {
            return None;
        }
        let run = self.runs.last_mut()?;
        run.next_task(shared, offer, slots_of(run))
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared) {
        if let Some(run) = self.runs.iter_mut().find(|run| run.has(ticket)) {
            run.task_ended(ticket, outcome, shared);
            self.finish_runs(shared);
        }
    }

    fn task_overdue(&mut self, ticket: u64) {
        self.runs.iter_mut().filter(|run| run.has(ticket)).for_each(|run| run.release(ticket));
    }

    fn is_pointless(&self, ticket: u64, _: &Shared) -> bool {
        !self.runs.iter().any(|run| run.has(ticket))
    }

    fn conclusion(&self, shared: &Shared) -> Option<Conclusion> {
        let (board, visits) = (&shared.board, shared.board.problem().visits.len());
        let may_converge = visits <= MOST_VISITS_AFTER_SEARCH
            || board.is_within(NEAR_THE_BOUND)
            || board.is_infeasible();
        let is_stuck = shared.fruitless >= shared.parameters.patience * enough_for_a_run(visits);
        let is_idle = board
            .best()
            .is_some_and(|it| it.cost.vehicles == 0 && board.wanted(&it.starts).is_empty());
        (self.leads && (is_idle || (may_converge && is_stuck && !shared.is_fleet_open)))
            .then_some(Conclusion::Converged)
    }

    fn save(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    fn resume(&mut self, saved: Value, shared: &Shared) {
        if let Ok(saved) = serde_json::from_value(saved) {
            *self = Self { leads: self.leads, ..saved };
            self.runs.retain(|run| run.current.fits(shared.board.problem()));
        }
    }
}
