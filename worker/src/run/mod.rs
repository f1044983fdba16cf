//! Turns a task message into a call of a solver, and the answer back into a message.

mod bound;
mod cover;
mod distance;
mod exact;
mod partition;
mod pso;
mod search;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use syncroute_model::{Problem, Stop};
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{Ability, ExactModel, Finding, RelaxOutcome, Task, TaskEnded};
use syncroute_search::{Effort, Instance};

/// What [`dispatch`] knows beyond the tasks that every worker does.
pub(crate) const ABILITIES: [Ability; 2] = [Ability::Improve, Ability::Price];

/// A problem, and what its tasks share. Each part is built by the first task that needs it.
pub(crate) struct Prepared {
    problem: Problem,
    instance: OnceLock<Instance>,
}

impl Prepared {
    pub(crate) fn new(problem: Problem) -> Self {
        Self { problem, instance: OnceLock::new() }
    }

    fn instance(&self) -> &Instance {
        self.instance.get_or_init(|| Instance::new(&self.problem))
    }
}

/// All that a task has besides its own message.
struct Context<'a> {
    prepared: &'a Prepared,
    effort: Effort,
    /// Takes the name of a method and what it found.
    found: &'a dyn Fn(&str, Found),
}

/// The outcome and the iterations that it took, or why there is none.
type Ran = Result<(Outcome, u64), String>;

/// A panic fails the task and spares the worker.
pub(crate) fn run_task(
    prepared: Result<Arc<Prepared>, String>,
    task: Task,
    stop: &Stop,
    report: &dyn Fn(Finding),
) -> TaskEnded {
    let began = Instant::now();
    let found = |method: &str, found| {
        report(Finding { job_id: task.job_id.clone(), method: method.into(), found: Some(found) });
    };
    let ran = prepared.and_then(|prepared| {
        let effort = Effort::new(task.seed, stop.clone(), task.iterations);
        let context = Context { prepared: &prepared, effort, found: &found };
        let work = task.work.as_ref().ok_or("this worker does not know that kind of task")?;
        catch_unwind(AssertUnwindSafe(|| dispatch(work, &context))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
            Err(format!("the solver panicked: {}", text.unwrap_or("no message")))
        })
    });
    let (outcome, iterations) = ran.unwrap_or_else(|failure| (Outcome::Failure(failure), 0));
    let seconds = Some(began.elapsed().as_secs_f64());
    TaskEnded { task_id: task.id, iterations, seconds, outcome: Some(outcome) }
}

fn dispatch(work: &Work, context: &Context) -> Ran {
    match work {
        Work::Construct(task) => search::construct(task, context),
        Work::Eliminate(task) => search::eliminate(task, context),
        Work::Anneal(task) => search::anneal(task, context),
        Work::Elastic(task) => search::anneal_with_penalties(task, context),
        Work::Improve(task) => search::improve(task, context),
        Work::SaIls(task) => search::sa_ils(task, context),
        Work::Bound(task) => bound::bound(task, context),
        Work::Duals(task) => distance::improve(task, context),
        Work::Pricing(task) => distance::price(task, context),
        Work::Subtree(task) => partition::search_under(task, context),
        Work::Pso(task) => pso::fly(task, context),
        Work::Cover(task) => cover::cover(task, context),
        Work::Exact(task) if task.model() == ExactModel::Partition => {
            partition::solve(task, context)
        }
        Work::Exact(task) => exact::solve(task, context),
        Work::Relax(_) => {
            let objective =
                syncroute_bounds::quick_bound(&context.prepared.problem, &context.effort.stop);
            Ok((Outcome::Relax(RelaxOutcome { objective }), 0))
        }
    }
}
