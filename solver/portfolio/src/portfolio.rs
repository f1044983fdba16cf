//! The driver: it offers each free slot to the methods in turn, and merges each outcome as it comes.

use syncroute_model::{TimedPlan, Verdict, mix_seed};

use crate::flights::{Flight, Flights, Survey};
use crate::methods::{self, Draft, Method};
use crate::pace::{NOMINAL_SPEED, Offer, Pace};
use crate::shared::Shared;
use crate::shares::{Claim, Shares};
use crate::{Board, Ended, Outcome, Search, Settings, Slot, Task, Work};

/// Under a budget of iterations, the share of it that a search has before a named exact model.
const SEARCH_BEFORE_A_MODEL: f64 = 0.1;
/// The share of the time that a search has in a job that only bounds the objective.
const SEARCH_BEFORE_A_BOUND: f64 = 0.08;
/// A task is overdue after this many times its length and round trip, and these seconds more.
const OVERDUE: [f64; 2] = [1.5, 0.1];
/// With more tasks out than this, they are surveyed only every so many seconds.
const SURVEYED_EACH_TIME: usize = 32;
const SURVEY_INTERVAL: f64 = 0.05;
/// The weight of the latest task in the estimate of a slot's speed.
const SPEED_UPDATE: f64 = 0.1;
/// A window's tasks are all made at once, however few slots there are to run them.
const WIDEST_WINDOW: usize = 4_096;
const SHORTEST_TASK: f64 = 0.001;

/// Why a portfolio has no more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    Proved,
    Iterations,
    Converged,
}

pub struct Portfolio {
    settings: Settings,
    pub(crate) shared: Shared,
    pub(crate) methods: Vec<Box<dyn Method>>,
    pub(crate) shares: Shares,
    pub(crate) speed: f64,
    flights: Flights,
    tickets: u64,
    /// Whether the plan must follow from the seed, the iterations and the threads alone.
    is_repeatable: bool,
    /// The job's slots. Where it is repeatable they are fixed, and are the window's width.
    pub(crate) share: Option<usize>,
    /// The search's iterations: those that were made, and those that tasks that are out may make.
    iterations: u64,
    survey: (f64, Survey),
}

impl Portfolio {
    /// `board` holds what is known already, and `iterations` of the budget are spent.
    pub fn new(settings: Settings, board: Board, iterations: u64) -> Self {
        let methods = methods::line_up(&settings, board.problem());
        // When the clock is sure to run out first, the iterations are only a cap.
        let speed = NOMINAL_SPEED * settings.threads.unwrap_or(1) as f64;
        let is_in_reach = |most| settings.seconds.is_none_or(|it| most as f64 <= 2.0 * it * speed);
        Self {
            shared: Shared::new(board, &settings),
            shares: Shares::new(methods.len()),
            methods,
            speed: NOMINAL_SPEED,
            flights: Flights::default(),
            tickets: 0,
            is_repeatable: settings.iterations.is_some_and(is_in_reach),
            share: None,
            iterations,
            survey: (f64::NEG_INFINITY, Survey::default()),
            settings,
        }
    }

    pub fn board(&self) -> &Board {
        &self.shared.board
    }

    /// For the job's clock, and for the bounds that running tasks find.
    pub fn board_mut(&mut self) -> &mut Board {
        &mut self.shared.board
    }

    /// Takes a plan that a running task has found.
    pub fn offer_plan(&mut self, plan: &TimedPlan, method: &str) {
        self.shared.offer_checked(plan.check(self.board().problem()), method);
    }

    pub fn is_repeatable(&self) -> bool {
        self.is_repeatable
    }

    /// Whether it should have only slots that know [`Work::Improve`], as long as there are any.
    pub fn wants_able_slots(&self) -> bool {
        self.is_repeatable || self.settings.is_faithful
    }

    /// A task for a free slot of a job that has `share` of them.
    pub fn next_task(&mut self, share: usize, slot: Slot) -> Option<Task> {
        if self.settings.is_faithful && !slot.can_improve {
            return None;
        }
        if !self.is_repeatable {
            self.share = Some(share);
            return self.choose(slot);
        }
        if self.tickets == 0 {
            self.share
                .get_or_insert(self.settings.threads.unwrap_or(share).clamp(1, WIDEST_WINDOW));
            self.shared.can_improve = slot.can_improve;
            self.fill_window();
        }
        self.flights.ready.pop_front()
    }

    /// Each task must end once. One that is lost and not leased again ends as failed.
    pub fn task_ended(&mut self, number: u64, ended: Ended) {
        self.flights.land(number, ended);
        let next = Some(number).filter(|_| !self.is_repeatable);
        while let Some((number, flight, ended)) = self.flights.take(next) {
            self.merge(number, &flight, ended);
            if self.is_repeatable {
                self.fill_window();
            }
        }
    }

    /// Whether a running task should hand in what it has.
    pub fn has_no_use_for(&self, number: u64) -> bool {
        let is_pointless = |it: &Flight| self.methods[it.method].is_pointless(number, &self.shared);
        !self.is_repeatable && self.flights.get(number).is_none_or(is_pointless)
    }

    /// Why the job should end, if it should before its time is up.
    pub fn conclusion(&self) -> Option<Conclusion> {
        if self.is_repeatable && self.flights.count() > 0 {
            return None;
        } else if self.board().is_within(self.settings.gap) {
            return Some(Conclusion::Proved);
        }
        let is_pending = self.methods.iter().any(|method| method.is_pending(&self.shared));
        self.shared.search_end.filter(|_| !is_pending)
    }

    /// The job is ending: merges whatever waits in the window.
    pub fn close(&mut self) {
        for number in self.flights.numbers() {
            if let Some((number, flight, ended)) = self.flights.take(Some(number)) {
                self.merge(number, &flight, ended);
            }
        }
        self.methods.iter_mut().for_each(|method| method.close(&mut self.shared));
    }

    fn fill_window(&mut self) {
        let slot = Slot { round_trip: 0.0, can_improve: self.shared.can_improve, can_price: false };
        // Other tasks report while they run, so they have the window to themselves.
        while Some(self.flights.count()) < self.share
            && self.flights.oldest().is_none_or(|flight| flight.slice.is_some())
            && !self.board().is_within(self.settings.gap)
            && let Some(task) = self.choose(slot)
        {
            self.flights.ready.push_back(task);
        }
    }

    /// Lets every method see how things stand, and offers the slot to each in the order of their
    /// shares, until one has work for it.
    fn choose(&mut self, slot: Slot) -> Option<Task> {
        let pace = self.pace(slot);
        self.review(&pace);
        let visits = self.board().problem().visits.len();
        let offer = Offer::new(pace, self.tickets + 1, slot, visits, &self.settings.parameters);
        let mut claims = self.claims(&pace);
        for method in self.shares.order(&claims, offer.seconds) {
            if let Some(draft) = self.methods[method].next_task(&mut self.shared, &offer) {
                self.shares.charge(method, draft.seconds.unwrap_or(0.0), &claims);
                return Some(self.launch(method, draft, &offer, slot));
            }
            claims[method] = Claim::Nothing;
        }
        None
    }

    fn review(&mut self, pace: &Pace) {
        let left = pace.left() / pace.total.max(f64::MIN_POSITIVE);
        self.shared.population.diversity = self.settings.parameters.diversity * left;
        self.shared.follow_the_best();
        self.methods.iter_mut().for_each(|method| method.review(&mut self.shared, pace));
        if self.shared.search_end.is_none() {
            let is_spent = self.iterations_left() == Some(0) && self.flights.count() == 0;
            let end = self.methods.iter().find_map(|method| method.conclusion(&self.shared));
            let has_begun = self.board().best().is_some();
            self.shared.search_end =
                (is_spent && has_begun).then_some(Conclusion::Iterations).or(end);
        }
    }

    fn claims(&self, pace: &Pace) -> Vec<Claim> {
        let shared = &self.shared;
        let may_search = shared.search_end.is_none()
            && !shared.is_search_held
            && self.iterations_left() != Some(0);
        let may_go_first = !self.is_repeatable || self.flights.count() == 0;
        let allowed = |claim| match claim {
            Claim::First if may_go_first => claim,
            Claim::Share(_) | Claim::Earned(_) if may_search => claim,
            _ => Claim::Nothing,
        };
        self.methods.iter().map(|method| allowed(method.claim(shared, pace))).collect()
    }

    fn search_iterations(&self) -> Option<u64> {
        let is_named = matches!(self.settings.search, Search::Exact(_));
        let of_search =
            |all| if is_named { (all as f64 * SEARCH_BEFORE_A_MODEL) as u64 } else { all };
        self.settings.iterations.map(of_search)
    }

    fn iterations_left(&self) -> Option<u64> {
        Some(self.search_iterations()?.saturating_sub(self.iterations))
    }

    fn pace(&mut self, slot: Slot) -> Pace {
        let (share, seconds) = (self.share.unwrap_or(1).max(1), self.board().seconds);
        let (now, end) = match self.search_iterations().filter(|_| self.is_repeatable) {
            Some(all) => {
                [self.iterations, all].map(|it| it as f64 / share as f64 / NOMINAL_SPEED).into()
            }
            None => (seconds, self.settings.seconds.unwrap_or(0.0)),
        };
        let is_stale = seconds >= self.survey.0 + SURVEY_INTERVAL;
        if !self.is_repeatable && (is_stale || self.flights.count() <= SURVEYED_EACH_TIME) {
            for (number, method) in self.flights.newly_overdue(now) {
                self.methods[method].task_overdue(number);
            }
            self.survey = (seconds, self.flights.survey(slot.round_trip));
        }
        let for_swarms = self.settings.swarms.as_ref().and_then(|swarms| swarms.share);
        Pace {
            now,
            total: match self.settings.search {
                Search::ObjectiveBound => end * SEARCH_BEFORE_A_BOUND,
                _ => end * (1.0 - for_swarms.unwrap_or(0.0)),
            },
            end,
            share,
            slots: share.saturating_sub(self.survey.1.aside).max(1),
            speed: self.speed,
            round_trip: self.survey.1.round_trip,
            is_repeatable: self.is_repeatable,
        }
    }

    fn launch(&mut self, method: usize, draft: Draft, offer: &Offer, slot: Slot) -> Task {
        let Draft { work, mut seconds, mut iterations, is_slice, is_optional, name, doing } = draft;
        let pace = &offer.pace;
        let slice =
            seconds.filter(|_| is_slice).map(|it| it.min(pace.end - pace.now).max(SHORTEST_TASK));
        if let Some(slice) = slice {
            seconds = Some(slice).filter(|_| !self.is_repeatable);
            if let Some(left) = self.iterations_left().filter(|_| self.is_repeatable) {
                let planned = ((slice * NOMINAL_SPEED) as u64).min(iterations.unwrap_or(u64::MAX));
                iterations = Some(planned.clamp(1, left));
                self.iterations += planned.clamp(1, left);
            }
        }
        // Not every worker could take one of these over.
        let prices = matches!(work, Work::Duals(_) | Work::Pricing(_) | Work::Subtree(_));
        let flight = Flight {
            method,
            name,
            slice,
            iterations,
            anneals: matches!(work, Work::Anneal(_) | Work::Penalised(_) | Work::Improve(_)),
            is_aside: offer.is_far || prices || matches!(work, Work::Exact(_)),
            round_trip: slot.round_trip,
            due: slice.map(|slice| pace.now + OVERDUE[0] * (slice + slot.round_trip) + OVERDUE[1]),
            ended: None,
        };
        self.tickets = offer.ticket;
        self.flights.add(offer.ticket, flight);
        Task {
            number: offer.ticket,
            seed: mix_seed(self.settings.seed, offer.ticket),
            work,
            seconds,
            iterations,
            is_optional,
            is_kept: self.is_repeatable || !(is_slice || prices),
            method: name,
            doing,
        }
    }

    fn merge(&mut self, number: u64, flight: &Flight, ended: Ended) {
        let Ended { outcome, timed_plans, iterations, seconds } = ended;
        let timed: Vec<_> = timed_plans.iter().map(|it| it.check(self.board().problem())).collect();
        // A method sees only the routes, and would go on with other times than those that failed.
        let outcome =
            if timed.iter().all(Verdict::is_feasible) { outcome } else { Outcome::Failed };
        let has_failed = matches!(outcome, Outcome::Failed);
        let before = (self.shared.population.gain, self.board().history().len());
        self.methods[flight.method].task_ended(number, outcome, &mut self.shared);
        timed.into_iter().for_each(|verdict| drop(self.shared.offer_checked(verdict, flight.name)));
        self.shared.follow_the_best();
        self.shared.board.book(flight.name, seconds);
        if let Some(slice) = flight.slice {
            let gain = (!has_failed).then_some(self.shared.population.gain - before.0);
            self.shares.note(flight.method, slice, gain, self.settings.parameters.memory);
            self.shared.fruitless += slice * self.speed;
            match flight.iterations.filter(|_| self.is_repeatable) {
                // A task that did nothing keeps its iterations, or the budget would never run out.
                Some(planned) if iterations > 0 => {
                    self.iterations -= planned.saturating_sub(iterations)
                }
                Some(_) => {}
                None => self.iterations = self.iterations.saturating_add(iterations),
            }
            if flight.anneals && !self.is_repeatable && iterations > 0 && seconds > slice / 2.0 {
                self.speed += SPEED_UPDATE * (iterations as f64 / seconds - self.speed);
            }
        }
        if self.board().history().len() > before.1 {
            self.shared.fruitless = 0.0;
        }
    }
}
