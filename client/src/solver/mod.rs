//! Solving as one blocking call.

mod background;
mod progress;

use std::ops::ControlFlow;
use std::time::Duration;

use syncroute_model::{Plan, Problem, Report};
use syncroute_proto::v1;

use crate::{Address, Error, Snapshot};
pub use progress::Progress;

/// Solves problems in this process, or on a cluster. Its calls block, and need no runtime.
#[derive(Clone)]
#[must_use]
pub struct Solver {
    cluster: Option<Address>,
    settings: v1::Settings,
    initial: Option<v1::Plan>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// As `syncroute solve` with no options: 60 seconds on all the cores of this machine.
    pub fn new() -> Self {
        let settings =
            v1::Settings { seed: 1, method: v1::Method::Auto.into(), ..Default::default() };
        Self { cluster: None, settings, initial: None }
    }

    /// Gives the job to this coordinator.
    pub fn cluster(self, address: Address) -> Self {
        Self { cluster: Some(address), ..self }
    }

    /// The wall-clock budget.
    pub fn time(self, time: Duration) -> Self {
        self.configure(|settings| settings.seconds = Some(time.as_secs_f64()))
    }

    /// A budget of work. The same seed and threads then give the same plan.
    pub fn iterations(self, iterations: u64) -> Self {
        self.configure(|settings| settings.iterations = Some(iterations))
    }

    /// The most cores, or cluster slots, to use; 0 for all.
    pub fn threads(self, threads: u32) -> Self {
        self.configure(|settings| settings.threads = threads)
    }

    pub fn seed(self, seed: u64) -> Self {
        self.configure(|settings| settings.seed = seed)
    }

    /// A feasible plan to start from, which may leave visits out. The result is never worse.
    pub fn initial(self, plan: &Plan) -> Self {
        Self { initial: Some(plan.into()), ..self }
    }

    /// The same with start times, which are checked, and kept until a better plan is found.
    pub fn initial_timed(self, plan: &syncroute_model::TimedPlan) -> Self {
        Self { initial: Some(plan.into()), ..self }
    }

    /// Changes any other setting, such as the method or the gap to stop at.
    pub fn configure(mut self, change: impl FnOnce(&mut v1::Settings)) -> Self {
        change(&mut self.settings);
        self
    }

    /// The best plan found, which has passed the checker. Its status says whether it is complete.
    pub fn solve(&self, problem: &Problem) -> Result<Report, Error> {
        self.solve_with(problem, |_| ControlFlow::Continue(()))
    }

    /// Like [`Self::solve`], and calls `watch` on this thread several times a second. `Break` ends
    /// the job, which keeps its best plan.
    pub fn solve_with(
        &self,
        problem: &Problem,
        watch: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Report, Error> {
        let snapshot = self.run(problem, watch)?;
        snapshot.check_failure()?;
        Ok(snapshot.report)
    }

    /// Like [`Self::solve_with`], but returns all that is known of the job, even if it failed.
    pub fn run(
        &self,
        problem: &Problem,
        watch: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Snapshot, Error> {
        let (settings, initial) = (Some(self.settings), self.initial.clone());
        let request = v1::SubmitJobRequest { settings, initial, ..Default::default() };
        background::run(self.cluster.as_ref(), problem, request, watch)
    }
}
