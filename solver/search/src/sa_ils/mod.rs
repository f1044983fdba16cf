//! SA-ILS: simulated annealing over iterated local search (Afifi, 2014, chapter 5).
//!
//! The thesis's wait and max-shift are kept by the state, as earliest and latest starts.

mod additions;
mod diversification;
mod insertion;
mod local_search;
mod or_opt;
mod replacement;
mod single_move;
mod two_opt_star;

use syncroute_model::Plan;

use crate::cooling::temperature_unit;
use crate::effort::Meter;
use crate::random::Random;
use crate::recreate::Inserter;
use crate::score::Score;
use crate::snapshot::Snapshot;
use crate::state::State;
use crate::{Effort, Instance};
use additions::Additions;
use local_search::LocalSearch;

/// The first temperature, in units of a typical move's cost.
const HOTTEST: f64 = 3.0;
/// Iterations without improvement, per visit, that end a cooling phase.
const PATIENCE_PER_VISIT: usize = 8;
/// For each visit left out, in the same units.
const UNSERVED_PENALTY: f64 = 7.0;
/// Phases in a row without a new best plan that end the run.
const MOST_REHEATS: usize = 3;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Restarted {
    pub best: Plan,
    /// False if the budget ran out before the method's own end.
    pub finished: bool,
    pub iterations: u64,
}

/// One run from `start`, which may be empty, telling `improved` of each new best plan.
/// Returns `None` if `start` is not feasible, or the method declines a feature of the problem.
pub fn sa_ils(
    instance: &Instance,
    start: &Plan,
    effort: &Effort,
    improved: &mut dyn FnMut(Plan),
) -> Option<Restarted> {
    run(instance, start, Additions::ALL, effort, improved)
}

/// The same as the thesis prints it, without this crate's additions.
pub fn faithful_sa_ils(
    instance: &Instance,
    start: &Plan,
    effort: &Effort,
    improved: &mut dyn FnMut(Plan),
) -> Option<Restarted> {
    run(instance, start, Additions::none(instance.objective), effort, improved)
}

fn run(
    instance: &Instance,
    start: &Plan,
    additions: Additions,
    effort: &Effort,
    improved: &mut dyn FnMut(Plan),
) -> Option<Restarted> {
    crate::Method::SaIls.takes(instance.features).then_some(())?;
    let mut search = Search::new(State::of_plan(instance, start)?, additions, effort);
    let mut local = LocalSearch::default();
    search.best_insertion();
    local.run(&mut search);
    let mut best = Snapshot::new(&search.state);
    improved(best.to_plan());
    let count = instance.visits.len();
    let mut reheats = 0;
    while reheats < MOST_REHEATS && !search.meter.is_spent() {
        let mut current = Score::of(&search.state);
        let mut phase_best = current;
        let unit = temperature_unit(&search.state);
        let mut temperature = HOTTEST * unit;
        let mut idle = 0;
        reheats += 1;
        while idle < PATIENCE_PER_VISIT * count && search.meter.next_batch(1).is_some() {
            let reach =
                1.0 + additions.widening * idle as f64 / (PATIENCE_PER_VISIT * count) as f64;
            let most_removed = (reach * search.visits_per_vehicle() as f64) as usize;
            idle += 1;
            temperature *= additions.cooling;
            for step in 0..=additions.light_steps {
                let mark = search.state.mark();
                if search.meter.is_stopped() {
                    break;
                } else if step == additions.light_steps {
                    search.diversify(1, most_removed, &mut local);
                    local.run(&mut search);
                } else {
                    search.diversify_lightly(most_removed);
                }
                let (score, allowance) =
                    (Score::of(&search.state), search.random.allowance(temperature));
                if !is_acceptable(&score, &current, allowance, UNSERVED_PENALTY * unit)
                    && !score.beats(&best.score)
                {
                    search.state.roll_back(&mark);
                    continue;
                }
                current = score;
                if score.beats(&phase_best) {
                    (phase_best, idle) = (score, 0);
                }
                if best.commit_keeping_best(&mut search.state, &score) {
                    reheats = 0;
                    improved(best.to_plan());
                }
            }
        }
        if !search.meter.is_spent() {
            search.diversify(count / 2, count, &mut local);
            let score = Score::of(&search.state);
            best.commit_keeping_best(&mut search.state, &score);
        }
    }
    Some(Restarted {
        best: best.to_plan(),
        finished: !search.meter.is_spent(),
        iterations: search.meter.iterations,
    })
}

/// The Metropolis rule, with a penalty for each visit left out: the search may cross partial plans.
fn is_acceptable(score: &Score, current: &Score, allowance: f64, penalty: f64) -> bool {
    let more_unserved = score.rank.0 as f64 - current.rank.0 as f64;
    let is_same_fleet = score.rank.1 == current.rank.1;
    if is_same_fleet {
        score.guide + more_unserved * penalty <= current.guide + allowance
    } else {
        score.rank < current.rank
    }
}

/// What the steps of the method share.
struct Search<'a> {
    state: State<'a>,
    inserter: Inserter,
    /// For rebuilding, where `inserter` is for descent.
    rebuilder: Inserter,
    /// By visit, how often it could not be inserted. The highest go in first.
    priorities: Vec<u32>,
    additions: Additions,
    scratch: Vec<u32>,
    meter: Meter<'a>,
    random: Random,
}

impl<'a> Search<'a> {
    fn new(state: State<'a>, additions: Additions, effort: &'a Effort) -> Self {
        Self {
            inserter: Inserter::greedy(&state),
            rebuilder: Inserter::greedy(&state).with_blinks(additions.blink_rate),
            priorities: vec![0; state.instance.visits.len()],
            additions,
            scratch: Vec::new(),
            meter: Meter::new(effort),
            random: Random::new(effort.seed),
            state,
        }
    }

    /// The thesis's `d`: how many visits a diversification removes or a neighbourhood samples.
    fn visits_per_vehicle(&self) -> usize {
        let count = self.state.instance.visits.len();
        count.div_ceil(self.state.used_routes().len().max(1)).max(count.min(4))
    }

    /// The served or the unserved visits, with one standing for each crew.
    fn leaders(&self, served: bool) -> Vec<u32> {
        let state = &self.state;
        let leads = |&visit: &u32| state.crew(visit).is_none_or(|crew| crew[0] == visit);
        (0..state.instance.visits.len() as u32)
            .filter(|&visit| state.is_served(visit) == served)
            .filter(leads)
            .collect()
    }

    /// Up to `count` served visits, drawn at random.
    fn sample(&mut self, count: usize) -> Vec<u32> {
        let all = 0..self.state.instance.visits.len() as u32;
        let mut served: Vec<_> = all.filter(|&visit| self.state.is_served(visit)).collect();
        self.random.shuffle(&mut served);
        served.truncate(count);
        served
    }

    /// Takes a visit and its crew out. If it returns false, the change must be rolled back.
    #[must_use]
    fn remove(&mut self, visit: u32) -> bool {
        self.scratch.clear();
        self.state.detach_bundle(visit, &mut self.scratch);
        self.state.settle()
    }
}
