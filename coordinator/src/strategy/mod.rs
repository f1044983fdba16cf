//! What a job does next. Each method is a small state machine, and they share a [`Board`].
//!
//! With a budget of iterations the plan must not depend on timing. Methods then wait for those
//! before them to finish, and act on outcomes in the order in which the tasks were made.

mod bounds;
mod cover;
mod exact;
mod first_plan;
mod pso;
mod relaxation;
mod ruin_recreate;
mod sa_ils;

use syncroute_model::Problem;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, Stopped};

use crate::board::Board;

/// What a method has to work with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The job's share, less what other methods hold.
    pub(crate) slots: usize,
    /// The job's whole share.
    pub(crate) share: usize,
    /// The job's seconds in all, and those that it has used.
    pub(crate) time: Option<f64>,
    pub(crate) used: f64,
    pub(crate) iterations: Option<u64>,
}

impl Budget {
    pub(crate) fn time_left(&self) -> Option<f64> {
        self.time.map(|time| (time - self.used).max(0.0))
    }
}

/// A task that a method wants done. If its worker is lost, it is leased again as it is.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// The method's own number for it. The task's seed follows from this.
    pub(crate) ticket: u64,
    pub(crate) work: Work,
    /// A task with a time limit may also be cut shorter, to let another job in.
    pub(crate) seconds: Option<f64>,
    pub(crate) iterations: Option<u64>,
    /// If it fails, its method is told so and the job goes on without it.
    pub(crate) is_optional: bool,
    /// For the progress display.
    pub(crate) method: &'static str,
    pub(crate) doing: String,
}

impl Draft {
    fn unlimited(ticket: u64, work: Work, method: &'static str, doing: impl Into<String>) -> Self {
        let doing = doing.into();
        Self { ticket, work, seconds: None, iterations: None, is_optional: false, method, doing }
    }
}

trait Method: Send {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft>;

    /// `outcome` comes from a worker, so it may be of any kind and hold anything.
    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board);

    /// Why it will make no more tasks and awaits none, if that is so.
    fn conclusion(&self, board: &Board) -> Option<Stopped>;

    /// Whether a running task should hand in what it has.
    fn is_pointless(&self, _ticket: u64, _board: &Board) -> bool {
        false
    }

    /// The job is ending: offer the board whatever is still held back.
    fn close(&mut self, _board: &mut Board) {}
}

/// Fills in the settings that depend on the problem. The error says why they do not suit it.
pub(crate) fn settle(settings: &mut v1::Settings, problem: &Problem) -> Result<(), String> {
    exact::check(settings, problem)?;
    pso::settle(settings, problem)?;
    cover::settle(settings, problem)
}

pub(crate) struct Strategy {
    /// In the order in which they are offered a slot. The job ends when the last one does.
    methods: Vec<Box<dyn Method>>,
}

impl Strategy {
    pub(crate) fn new(settings: &v1::Settings, board: &Board) -> Self {
        let bounds = Box::new(bounds::Bounds::new(settings));
        if let Some(alone) = settings.bound_only {
            let mut methods: Vec<Box<dyn Method>> = Vec::new();
            if alone.upper.is_none() && bounds.may_take_long() {
                methods.push(Box::new(first_plan::FirstPlan::default()));
                methods.push(Box::new(bounds::Ceiling::default()));
            }
            methods.push(bounds);
            return Self { methods };
        }
        let lanes = (settings.threads > 0).then_some(settings.threads as usize);
        let search: Box<dyn Method> = match settings.method() {
            v1::Method::SaIls => Box::new(sa_ils::SaIls::new(lanes)),
            v1::Method::Pso => Box::new(pso::Islands::new(settings)),
            _ => Box::new(ruin_recreate::RuinRecreate::new(lanes)),
        };
        let search = cover::Covering::around(pso::Relay::after(search, settings), settings);
        let search = exact::Proving::around(search, settings, board);
        let first_plan = Box::new(first_plan::FirstPlan::default());
        let relaxation = Box::new(relaxation::Relaxation::default());
        Self { methods: vec![first_plan, relaxation, bounds, search] }
    }

    /// `held` names the method of each task that is out.
    pub(crate) fn next_task(
        &mut self,
        board: &Board,
        budget: Budget,
        held: &[usize],
    ) -> Option<(usize, Draft)> {
        for (index, method) in self.methods.iter_mut().enumerate() {
            let others = held.iter().filter(|&&holder| holder != index).count();
            let slots = budget.slots.saturating_sub(others).max(1);
            if let Some(draft) = method.next_task(board, Budget { slots, ..budget }) {
                return Some((index, draft));
            }
            if budget.iterations.is_some() && method.conclusion(board).is_none() {
                break;
            }
        }
        None
    }

    pub(crate) fn task_ended(
        &mut self,
        method: usize,
        ticket: u64,
        outcome: Outcome,
        iterations: u64,
        board: &mut Board,
    ) {
        self.methods[method].task_ended(ticket, outcome, iterations, board);
    }

    pub(crate) fn is_pointless(&self, method: usize, ticket: u64, board: &Board) -> bool {
        self.methods[method].is_pointless(ticket, board)
    }

    pub(crate) fn conclusion(&self, board: &Board) -> Option<Stopped> {
        self.methods.last()?.conclusion(board)
    }

    /// Gathers the last plans, and frees the methods' memory.
    pub(crate) fn close(&mut self, board: &mut Board) {
        self.methods.drain(..).for_each(|mut method| method.close(board));
    }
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

    fn conclusion(self) -> Option<Stopped> {
        (self == Self::Done).then_some(Stopped::Converged)
    }
}
