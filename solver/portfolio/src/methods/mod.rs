//! The methods. Each is a small state machine that makes tasks and takes their outcomes.

mod annealing;
mod bounds;
mod columns;
mod cover;
mod exact;
mod first_plan;
mod improvement;
mod minimisation;
mod relaxation;
mod sa_ils;
mod short_search;
mod swarms;

use serde_json::Value;
use syncroute_model::Problem;
use syncroute_search::Operator;

use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Conclusion, Outcome, Search, Settings, Work};

pub(crate) use columns::NAME as COLUMNS;

/// A task that a method wants done.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) work: Work,
    pub(crate) seconds: Option<f64>,
    pub(crate) iterations: Option<u64>,
    /// Whether it is a slice of the search, which the job can do without.
    pub(crate) is_slice: bool,
    pub(crate) is_optional: bool,
    pub(crate) name: &'static str,
    pub(crate) doing: String,
}

impl Draft {
    /// Work that must be done. If its worker is lost, it is leased again as it is.
    fn duty(work: Work, name: &'static str, doing: impl Into<String>) -> Self {
        let doing = doing.into();
        Self {
            work,
            seconds: None,
            iterations: None,
            is_slice: false,
            is_optional: false,
            name,
            doing,
        }
    }

    fn slice(work: Work, seconds: f64, name: &'static str, doing: impl Into<String>) -> Self {
        let duty = Self::duty(work, name, doing);
        Self { seconds: Some(seconds), is_slice: true, is_optional: true, ..duty }
    }
}

pub(crate) trait Method: Send {
    /// Takes in what other methods and the time have changed. It comes before each claim.
    fn review(&mut self, _shared: &mut Shared, _pace: &Pace) {}

    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim;

    /// `None` passes the slot on.
    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft>;

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared);

    /// Nothing should wait for this task, though it may still end.
    fn task_overdue(&mut self, _ticket: u64) {}

    /// Whether a running task should hand in what it has.
    fn is_pointless(&self, _ticket: u64, _shared: &Shared) -> bool {
        false
    }

    /// Why the search should end, if this method leads it and that is so.
    fn conclusion(&self, _shared: &Shared) -> Option<Conclusion> {
        None
    }

    /// Whether the job should go on for its sake after the search has ended.
    fn is_pending(&self, _shared: &Shared) -> bool {
        false
    }

    /// The job is ending: offer the board whatever is still held back.
    fn close(&mut self, _shared: &mut Shared) {}

    /// What would take long to get back after a restart.
    fn save(&self) -> Value {
        Value::Null
    }

    /// `saved` comes from a file, so it may hold anything.
    fn resume(&mut self, _saved: Value, _shared: &Shared) {}
}

/// A job's methods. Those that claim the first place are asked in this order.
pub(crate) fn line_up(settings: &Settings, problem: &Problem) -> Vec<Box<dyn Method>> {
    let mut methods: Vec<Box<dyn Method>> = Vec::new();
    let bounds = Box::new(bounds::Bounds::new(settings));
    if let Search::FleetBound { upper, .. } = settings.search {
        if upper.is_none() && bounds.may_take_long() {
            methods.push(Box::new(first_plan::FirstPlan::default()));
            methods.push(Box::new(bounds::Ceiling::default()));
        }
        methods.push(bounds);
        return methods;
    }
    methods.push(Box::new(first_plan::FirstPlan::default()));
    methods.push(Box::new(relaxation::Relaxation::default()));
    methods.push(bounds);
    let for_swarms = settings.swarms.as_ref().and_then(|swarms| swarms.share);
    if !matches!(settings.search, Search::SaIls | Search::Swarms) {
        methods.push(Box::new(minimisation::Minimisation::default()));
        methods.push(Box::new(annealing::Runs::new(for_swarms.is_none())));
        for operator in [Operator::Parts, Operator::EdgeAssembly, Operator::RouteExchange] {
            methods.push(Box::new(improvement::Improvement::new(operator)));
        }
    }
    methods.extend(swarms::Islands::new(settings).map(|it| Box::new(it) as _));
    methods.extend(sa_ils::SaIls::new(settings, problem).map(|it| Box::new(it) as _));
    methods.extend(cover::Covering::new(settings).map(|it| Box::new(it) as _));
    if settings.search == Search::ObjectiveBound {
        methods.push(Box::new(short_search::ShortSearch));
    }
    methods.extend(columns::Columns::new(settings, problem).map(|it| Box::new(it) as _));
    methods.extend(exact::Proving::new(settings, problem).map(|it| Box::new(it) as _));
    methods
}

/// The life of a method that has one task.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Once {
    #[default]
    Waiting,
    Running,
    Done,
}

impl Once {
    /// True the first time only.
    fn start(&mut self) -> bool {
        let is_first = *self == Self::Waiting;
        if is_first {
            *self = Self::Running;
        }
        is_first
    }
}
