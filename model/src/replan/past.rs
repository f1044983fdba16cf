//! How far each vehicle has got with the old plan.

use super::{CannotReplan, ReplanOptions};
use crate::checker::RouteTimes;
use crate::ties::Ties;
use crate::{
    Plan, PlanFile, Problem, Route, Verdict, ViolationKind as Kind, check_timed, tolerance,
};

/// One route of the old plan.
pub(super) struct Round {
    pub(super) label: String,
    pub(super) route: Route,
    /// Where it stands in the file.
    pub(super) number: usize,
    pub(super) times: RouteTimes,
    /// How many of its visits have begun; and with the one that it is on its way to, if it keeps that.
    pub(super) begun: usize,
    pub(super) pinned: usize,
    pub(super) is_absent: bool,
    /// Whether it has no time left for any more.
    pub(super) is_spent: bool,
}

pub(super) struct Past<'a> {
    pub(super) problem: &'a Problem,
    pub(super) file: &'a PlanFile,
    pub(super) options: ReplanOptions,
    pub(super) old: Verdict,
    pub(super) rounds: Vec<Round>,
    /// By visit: whether it is pinned, or goes with one that is, as a delivery with its pick-up.
    pub(super) is_owed: Vec<bool>,
}

impl<'a> Past<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        file: &'a PlanFile,
        options: &ReplanOptions,
        ties: &Ties<'_>,
    ) -> Result<Self, CannotReplan> {
        let old = file.check_as_shown(problem);
        for fault in &old.violations {
            let hint = match fault.kind {
                Kind::Unknown if fault.visits.is_empty() => "; keep it there, and call it absent",
                Kind::Duplicate | Kind::Fleet => "",
                _ => continue,
            };
            return Err(CannotReplan(format!("{}{hint}", fault.message)));
        }
        let (rounds, is_owed) = (super::rounds::read(problem, file, &old, options)?, Vec::new());
        let mut past = Self { problem, file, options: options.clone(), old, rounds, is_owed };
        past.pin_those_under_way(ties);
        past.settle(ties)?;
        Ok(past)
    }

    pub(super) fn start(&self, visit: usize) -> f64 {
        self.old.starts[visit].unwrap_or_default()
    }

    /// A vehicle that had to set off for its next visit before now keeps it, unless that needs one
    /// that is absent.
    fn pin_those_under_way(&mut self, ties: &Ties<'_>) {
        let mut is_doubtful = vec![false; self.problem.visits.len()];
        let absent = self.rounds.iter().filter(|round| round.is_absent);
        let unplanned = self.old.plan.unserved(is_doubtful.len());
        for &visit in absent.flat_map(|round| &round.route.visits).chain(&unplanned) {
            ties.take_bundle(visit, &mut is_doubtful);
        }
        for at in 0..self.rounds.len() {
            let round = &self.rounds[at];
            let next = round.route.visits.get(round.begun).filter(|&&next| !is_doubtful[next]);
            let now = self.options.now;
            if next.is_some_and(|&next| self.latest_setting_off(round, next) < now - tolerance(now))
            {
                self.rounds[at].pinned += 1;
            }
        }
    }

    fn latest_setting_off(&self, round: &Round, next: usize) -> f64 {
        let vehicle = &self.problem.vehicles[round.route.vehicle];
        let previous = round.route.visits[..round.begun].last().copied();
        let latest = self.start(next) - self.problem.leg_time(vehicle, previous, Some(next));
        let mut there =
            round.times.breaks.iter().filter(|it| it.leg == round.begun && it.is_after_travel);
        // A break on arrival may leave no time to make the journey after it.
        let is_tight =
            there.clone().any(|it| it.start + vehicle.breaks[it.index].duration > latest);
        let first = there.next().filter(|_| is_tight);
        first.map_or(latest, |first| latest - (self.start(next) - first.start))
    }

    /// Works out what is owed, and lets go of visits under way until the problem allows that.
    fn settle(&mut self, ties: &Ties<'_>) -> Result<(), CannotReplan> {
        let count = self.problem.visits.len();
        loop {
            let (mut is_owed, mut stated) = (vec![false; count], vec![None; count]);
            for &visit in self.rounds.iter().flat_map(|it| &it.route.visits[..it.pinned]) {
                ties.take_bundle(visit, &mut is_owed);
                stated[visit] = self.old.starts[visit];
            }
            let owed = self.rounds.iter().map(|Round { route, .. }| {
                let visits = route.visits.iter().copied().filter(|&visit| is_owed[visit]);
                Route { vehicle: route.vehicle, visits: visits.collect() }
            });
            let verdict = check_timed(self.problem, &Plan { routes: owed.collect() }, &stated);
            self.is_owed = is_owed;
            // A route that was feasible as a whole is so from here on, whatever its first part is alone.
            let (whole, part) = (self.faulty(&self.old), self.faulty(&verdict));
            let faulty: Vec<_> = part.into_iter().filter(|round| whole.contains(round)).collect();
            if faulty.is_empty() {
                return Ok(());
            }
            if !self.release(&faulty) {
                return Err(broken(&verdict));
            }
        }
    }

    /// The rounds at fault in a plan that has some of each one's visits.
    fn faulty(&self, verdict: &Verdict) -> Vec<usize> {
        let mut is_faulty = vec![false; self.problem.visits.len()];
        for route in verdict.faulty_routes(self.problem) {
            is_faulty[verdict.plan.routes[route].visits[0]] = true;
        }
        let has_fault = |&at: &usize| self.rounds[at].route.visits.iter().any(|&it| is_faulty[it]);
        (0..self.rounds.len()).filter(has_fault).collect()
    }

    /// Frees these rounds of the visits that they are on their way to. Returns whether any was.
    fn release(&mut self, rounds: &[usize]) -> bool {
        let mut has_changed = false;
        for &at in rounds {
            let round = &mut self.rounds[at];
            has_changed |= std::mem::replace(&mut round.pinned, round.begun) > round.begun;
        }
        has_changed
    }

    /// Asks less of the rounds that cannot go on from now, as `stuck` shows.
    pub(super) fn give_way(
        &mut self,
        stuck: &Verdict,
        ties: &Ties<'_>,
    ) -> Result<(), CannotReplan> {
        let faulty = self.faulty(stuck);
        if self.release(&faulty) {
            return self.settle(ties);
        }
        let mut has_changed = false;
        for at in faulty {
            let is_free = !self.owes_more(&self.rounds[at]);
            has_changed |= is_free && !std::mem::replace(&mut self.rounds[at].is_spent, true);
        }
        if has_changed { Ok(()) } else { Err(broken(stuck)) }
    }

    pub(super) fn owes_more(&self, round: &Round) -> bool {
        round.route.visits[round.pinned..].iter().any(|&visit| self.is_owed[visit])
    }
}

fn broken(verdict: &Verdict) -> CannotReplan {
    let fault = verdict.violations.iter().find(|fault| fault.kind != Kind::Unserved);
    let message = fault.map_or("", |fault| &fault.message);
    CannotReplan(format!("what has begun cannot stay as it was: {message}"))
}
