//! The few things that the model needs of huub.
//!
//! Constraints go straight to its solver, since turning a huub `Model` into one cannot be stopped.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use huub::actions::{IntDecisionActions, PostingActions};
use huub::constraints::int_linear::{IntLinearLessEqBounds, IntLinearLessEqImpBounds};
use huub::solver::{
    Decision, IntLitMeaning, LiteralStrategy, Solution, Solver, Status, TerminationSignal, View,
};
use syncroute_model::Stop;

use super::watchdog::Watchdog;
use crate::Halt;

pub(super) type Flag = View<bool>;
pub(super) type Number = View<i64>;

/// Numbers with more values than this get a literal for a value only when one is needed.
const MOST_EAGER_VALUES: i64 = 255;
const MOST_PAIRWISE: usize = 16;

pub(super) enum Answer<T> {
    Found(T),
    Refuted,
    /// It was stopped, or its conflicts ran out.
    Open,
}

pub(super) struct Engine {
    solver: Solver,
    is_refuted: bool,
    conflicts_left: Rc<Cell<u64>>,
    /// Until the first search, when it has all the numbers and is posted.
    watchdog: Option<Watchdog>,
    is_stopped: Rc<Cell<bool>>,
}

impl Engine {
    pub(super) fn new(stop: &Stop) -> Result<Self, Halt> {
        // Only this way sets the options that huub needs of its SAT solver.
        let lowered = huub::model::Model::default().lower().to_solver();
        let (mut solver, _): (Solver, _) = lowered.map_err(|it| Halt::Declined(it.to_string()))?;
        let conflicts_left = Rc::new(Cell::new(0_u64));
        let is_stopped = Rc::new(Cell::new(false));
        let watchdog = Some(Watchdog {
            numbers: Vec::new(),
            stop: stop.clone(),
            has_fired: Rc::clone(&is_stopped),
        });
        let (left, stop) = (Rc::clone(&conflicts_left), stop.clone());
        solver.set_terminate_callback(Some(move || match left.get() == 0 || stop.fired() {
            true => TerminationSignal::Terminate,
            false => TerminationSignal::Continue,
        }));
        let left = Rc::clone(&conflicts_left);
        solver.set_learn_callback(Some(move |_: &mut dyn Iterator<Item = Decision<bool>>| {
            left.set(left.get().saturating_sub(1));
        }));
        Ok(Self { solver, is_refuted: false, conflicts_left, watchdog, is_stopped })
    }

    pub(super) fn flag(&mut self) -> Flag {
        self.solver.new_bool_decision().into()
    }

    /// A flag, or else plain false.
    pub(super) fn flag_if(&mut self, is_possible: bool) -> Flag {
        if is_possible { self.flag() } else { false.into() }
    }

    pub(super) fn number(&mut self, range: RangeInclusive<i64>) -> Number {
        let is_small = range.end() - range.start() < MOST_EAGER_VALUES;
        let literals = if is_small { LiteralStrategy::Eager } else { LiteralStrategy::Lazy };
        let number = self.solver.new_int_decision(range).order_literals(literals).view();
        self.watchdog.iter_mut().filter(|_| !is_small).for_each(|it| it.numbers.push(number));
        number
    }

    /// The price of whichever option holds. Exactly one must.
    pub(super) fn price_of(&mut self, mut options: Vec<(Flag, i64)>) -> Number {
        options.retain(|(flag, _)| *flag != Flag::from(false));
        options.sort_by_key(|(_, price)| *price);
        if options.is_empty() {
            return 0.into();
        }
        let levels = || options.chunk_by(|a, b| a.1 == b.1);
        let values: huub::Set<i64> = levels().map(|level| level[0].1..=level[0].1).collect();
        let price =
            self.solver.new_int_decision(values).order_literals(LiteralStrategy::Eager).view();
        for level in levels() {
            let (at_least, at_most) =
                (self.at_least(price, level[0].1), self.at_most(price, level[0].1));
            for &(flag, _) in level {
                self.clause([!flag, at_least]);
                self.clause([!flag, at_most]);
            }
            self.clause(level.iter().map(|(flag, _)| *flag).chain([!at_least, !at_most]));
        }
        price
    }

    pub(super) fn at_least(&mut self, number: Number, value: i64) -> Flag {
        number.lit(&mut self.solver, IntLitMeaning::GreaterEq(value))
    }

    pub(super) fn at_most(&mut self, number: Number, value: i64) -> Flag {
        !self.at_least(number, value + 1)
    }

    /// At least one of the flags holds.
    pub(super) fn clause(&mut self, flags: impl IntoIterator<Item = Flag>) {
        self.is_refuted |= self.solver.add_clause(flags).is_err();
    }

    pub(super) fn exactly_one(&mut self, flags: impl IntoIterator<Item = Flag>) {
        let flags: Vec<_> = flags.into_iter().filter(|&it| it != Flag::from(false)).collect();
        self.clause(flags.iter().copied());
        if flags.len() > MOST_PAIRWISE {
            return self.sum_within(flags.into_iter().map(Number::from), 1);
        }
        for (at, &flag) in flags.iter().enumerate() {
            flags[..at].iter().for_each(|&other| self.clause([!flag, !other]));
        }
    }

    pub(super) fn sum_within(&mut self, terms: impl IntoIterator<Item = Number>, limit: i64) {
        let (terms, limit) = self.without_constants(terms, limit);
        if terms.is_empty() {
            self.is_refuted |= limit < 0;
        } else {
            IntLinearLessEqBounds::post(&mut self.solver, terms, limit);
        }
    }

    /// If `flag` holds, `later` is at least `lag` above `earlier`.
    ///
    /// A clause would do where one is constant. But huub can miss that a bound made in that way
    /// holds, and then steps the number up to it one tick at a time.
    pub(super) fn lag_if(&mut self, flag: Flag, earlier: Number, later: Number, lag: i64) {
        let (terms, limit) = self.without_constants([earlier, -later], -lag);
        if terms.is_empty() {
            self.clause([!flag, (limit >= 0).into()]);
        } else {
            IntLinearLessEqImpBounds::<_, _, Decision<bool>>::post(
                &mut self.solver,
                terms,
                limit,
                flag,
            );
        }
    }

    /// huub's propagator for a sum does not notice that an empty one is above its limit.
    fn without_constants(
        &self,
        terms: impl IntoIterator<Item = Number>,
        mut limit: i64,
    ) -> (Vec<Number>, i64) {
        use huub::actions::IntInspectionActions;
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.retain(|term| term.val(&self.solver).inspect(|value| limit -= value).is_none());
        (terms, limit)
    }

    /// Takes the conflicts that it spends out of `conflicts`. Only clauses may be added after it.
    pub(super) fn solve<T>(
        &mut self,
        assumed: Vec<Flag>,
        conflicts: &mut u64,
        read: impl Fn(Solution<'_>) -> T,
    ) -> Answer<T> {
        if self.is_refuted {
            return Answer::Refuted;
        }
        if let Some(watchdog) = self.watchdog.take() {
            self.solver.add_propagator(Box::new(watchdog));
        }
        let mut found = None;
        self.conflicts_left.set(*conflicts);
        let status = self.solver.solve_assuming(assumed, |it| found = Some(read(it)), |_| {});
        *conflicts = self.conflicts_left.get();
        match (found, status) {
            (Some(found), _) => Answer::Found(found),
            (None, Status::Unsatisfiable) if !self.is_stopped.get() => Answer::Refuted,
            (None, _) => Answer::Open,
        }
    }

    /// They are never freed.
    pub(super) fn literals_made(&self) -> usize {
        self.solver.init_statistics().bool_decisions
    }
}
