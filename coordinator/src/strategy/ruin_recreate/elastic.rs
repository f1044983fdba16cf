//! One run of elastic annealing, in rounds. Its walk may break limits and leave visits out, so only
//! the plans that tasks call sound go to the board.

use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Problem, Verdict};
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{ElasticAim, ElasticOutcome};

use super::pace::Pace;
use super::schedule::Schedule;
use super::walk::{MOST_VISITS_UNCUT, Walk, answer, joined_best};
use super::{NAME, Round};
use crate::board::Board;

/// Smaller problems gain more from the general annealing's wider ruins than from speed.
const FEWEST_VISITS: usize = 30;
/// A step sees only a stretch of each route, which is too little of a longer one.
const LONGEST_MEAN_ROUTE: usize = 120;
/// The last part of the run, in which the walk must be sound at the end of each round.
const CLOSING: Stretch = Stretch { rounds: 5.0, least: 0.13, most: 0.2 };
/// A walk that is not sound by this part is dropped for the best plan.
const LAST_CHANCE: Stretch = Stretch { rounds: 2.0, least: 0.04, most: 0.08 };
const ROUNDS_TO_BE_SOUND: usize = 8;
/// A hotter walk is too far from any good sound plan.
const FIRST_PROBE: f64 = 0.5;
const FEWEST_ROUNDS_BETWEEN_PROBES: usize = 8;
const MOST_ROUNDS_BETWEEN_PROBES: usize = 24;
/// Within those limits, the share of the run from one probe to the next.
const PROBE_SPACING: f64 = 0.25;

/// The end of a run: so many rounds, but within these shares of it.
struct Stretch {
    rounds: f64,
    least: f64,
    most: f64,
}

impl Stretch {
    /// `span` is the share of the run that a round takes.
    fn start(&self, span: f64) -> f64 {
        1.0 - (self.rounds * span).clamp(self.least, self.most)
    }
}

pub(super) fn suits(problem: &Problem, start: &Verdict) -> bool {
    let visits = problem.visits.len();
    start.is_complete()
        && problem.vehicles.len() == 1
        && !problem.has_links()
        && problem.objective.balance == 0.0
        && problem.objective.distance > 0.0
        && (FEWEST_VISITS..=LONGEST_MEAN_ROUTE * start.plan.routes.len()).contains(&visits)
}

pub(super) struct ElasticRun {
    pub(super) schedule: Schedule,
    /// Where each lane's walk stands. While the plan is cut there is one.
    walks: Vec<Walk>,
    /// How many parts the latest round has; `None` if the plan is whole.
    parts: Option<usize>,
    rounds: usize,
    latest_probe: usize,
    /// Whether every round ends at a sound plan. Such a run cannot get lost, but gains less.
    is_tethered: bool,
    /// Whether the method has proved to be of no use for this problem or these workers.
    pub(super) has_failed: bool,
    has_been_sound: bool,
}

impl ElasticRun {
    pub(super) fn new(start: Walk, schedule: Schedule, is_tethered: bool) -> Self {
        Self {
            schedule,
            walks: vec![start],
            parts: None,
            rounds: 0,
            latest_probe: 0,
            is_tethered,
            has_failed: false,
            has_been_sound: false,
        }
    }

    pub(super) fn plan_round(
        &mut self,
        board: &Board,
        pace: &Pace,
        random: &mut Xoshiro256PlusPlus,
    ) -> Round {
        let problem = board.problem();
        let count = self.walks[0].part_count(problem, pace.lanes);
        let slice = self.schedule.next_slice(pace, count > 1);
        let span = slice.to - slice.from;
        if let Some(best) = board.best().filter(|_| slice.from >= LAST_CHANCE.start(span)) {
            for walk in self.walks.iter_mut().filter(|walk| walk.is_broken) {
                *walk = Walk::at(problem, &best.plan);
            }
        }
        // Under `fleet` a walk may take back a vehicle that it has not yet shown to be spare.
        let fleet = match board.best() {
            Some(best) if problem.objective.fleet_first => best.cost.vehicles,
            _ => problem.fleet_size(),
        };
        // Staying sound at first shows soon if rounding leaves no sound plan.
        let is_closing = self.is_tethered || !self.has_been_sound || slice.to > CLOSING.start(span);
        let mut tasks: Vec<_> = if count > 1 {
            self.walks.truncate(1);
            // The slack that mends a part may lie in another, so lanes race to mend the whole.
            let is_mending = is_closing && self.walks[0].is_broken;
            let count =
                if is_mending && problem.visits.len() <= MOST_VISITS_UNCUT { 1 } else { count };
            let parts = self.walks[0].cut(problem, count, fleet, random);
            self.parts = Some(parts.len());
            // Slots beyond the parts try the same parts with other seeds.
            parts.iter().cycle().take(parts.len().max(pace.lanes)).cloned().collect()
        } else {
            self.walks.resize(pace.lanes, self.walks[0].clone());
            self.parts = None;
            self.walks.iter().map(|walk| walk.whole_task(fleet)).collect()
        };
        let spacing = ((PROBE_SPACING / span) as usize)
            .clamp(FEWEST_ROUNDS_BETWEEN_PROBES, MOST_ROUNDS_BETWEEN_PROBES);
        self.rounds += 1;
        let aim = if is_closing {
            ElasticAim::Close
        } else if slice.from >= FIRST_PROBE && self.rounds >= self.latest_probe + spacing {
            self.latest_probe = self.rounds;
            ElasticAim::Probe
        } else {
            ElasticAim::Unspecified
        };
        for task in &mut tasks {
            (task.cooling_from, task.cooling_to) = (slice.from, slice.to);
            task.set_aim(aim);
        }
        slice.round(tasks.into_iter().map(Work::Elastic).collect(), self.parts, pace)
    }

    /// `outcomes` are in the order of `work`, and are missing only when the job is ending.
    pub(super) fn finish_round(
        &mut self,
        work: &[Work],
        outcomes: Vec<Option<Outcome>>,
        board: &mut Board,
    ) {
        let pairs = work.iter().zip(outcomes);
        let outcomes: Vec<_> = pairs.map(|(work, outcome)| answer(work, outcome?)).collect();
        self.has_failed = outcomes.iter().any(Option::is_none);
        let winners: Vec<Option<Vec<_>>> = match self.parts {
            Some(parts) => vec![(0..parts).map(|part| winner(&outcomes, part, parts)).collect()],
            None => outcomes.iter().map(|outcome| outcome.as_ref().map(|it| vec![it])).collect(),
        };
        for (walk, parts) in self.walks.iter_mut().zip(winners) {
            let Some(parts) = parts else { continue };
            *walk = Walk::empty(board.problem());
            parts.iter().for_each(|part| walk.add(part));
            if let Some(best) = joined_best(parts) {
                self.has_been_sound |= board.offer_plan(&best, NAME).is_some();
            }
        }
        // Rounding to whole numbers can rule out every plan of a very tight problem.
        self.has_failed |= !self.has_been_sound && self.rounds >= ROUNDS_TO_BE_SOUND;
    }
}

/// The best try at a part.
fn winner(
    outcomes: &[Option<ElasticOutcome>],
    part: usize,
    parts: usize,
) -> Option<&ElasticOutcome> {
    let tries = outcomes.iter().skip(part).step_by(parts).flatten();
    tries.min_by(|a, b| {
        b.best.is_some().cmp(&a.best.is_some()).then(a.current_cost.total_cmp(&b.current_cost))
    })
}
