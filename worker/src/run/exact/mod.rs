//! Tasks that solve a MIP or the constraint model.

mod detached;

use std::time::{Duration, Instant};

use syncroute_exact::{Finding, Model, Settings};
use syncroute_proto::plan_of;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, ExactModel, ExactOutcome, ExactTask};

use super::{Context, Ran};
use detached::Threads;

/// A bound may rise at every node, so only the latest of each such spell is sent.
const BOUND_SPELL: Duration = Duration::from_millis(250);

static THREADS: Threads = Threads::new();

pub(super) fn solve(task: &ExactTask, context: &Context) -> Ran {
    let settings = settings(task, context)?;
    let (problem, stop) = (context.prepared.problem.clone(), context.effort.stop.clone());
    let mut relay = Relay {
        context,
        method: settings.model.name(),
        outcome: ExactOutcome::default(),
        bound: None,
        next_bound_at: Instant::now(),
    };
    let work = move |sink: &mut dyn FnMut(Finding)| {
        syncroute_exact::solve(&problem, &settings, &stop, sink)
    };
    let ended = THREADS.run(&context.effort.stop, work, |finding| relay.take(finding));
    relay.send_bound();
    let (mut outcome, mut nodes) = (relay.outcome, 0);
    match ended.map_err(|error| format!("cannot start the solver's thread: {error}"))? {
        Some(Ok(ending)) => (outcome.is_finished, nodes) = (ending.is_finished, ending.nodes),
        Some(Err(cause)) => (outcome.is_finished, outcome.declined) = (true, cause.to_string()),
        None => {}
    }
    Ok((Outcome::Exact(outcome), nodes))
}

fn settings(task: &ExactTask, context: &Context) -> Result<Settings, &'static str> {
    let mut settings = Settings::new(match task.model() {
        ExactModel::Mip => Model::Reduced,
        ExactModel::MipClassic => Model::Classic,
        ExactModel::Cp => Model::Constraint,
        _ => return Err("this worker does not know that model"),
    });
    settings.cuts = task.cuts;
    settings.start = task.start.is_some().then(|| plan_of(&task.start));
    settings.fewest_vehicles = task.fleet_bound as usize;
    settings.lowest_sum = task.objective_bound.filter(|bound| bound.is_finite());
    settings.most_nodes = context.effort.iterations;
    settings.seed = context.effort.seed;
    Ok(settings)
}

/// Passes a solver's findings on to the coordinator.
struct Relay<'a> {
    context: &'a Context<'a>,
    method: &'static str,
    outcome: ExactOutcome,
    /// Not sent yet.
    bound: Option<v1::ObjectiveBound>,
    next_bound_at: Instant,
}

impl Relay<'_> {
    fn take(&mut self, finding: Option<Finding>) {
        match finding {
            Some(Finding::FirstIncumbent(objective)) => {
                tracing::info!("first incumbent: {objective}");
                self.outcome.first_incumbent = Some(objective);
            }
            Some(Finding::Plan(plan)) => self.send(Found::Plan((&plan).into())),
            Some(Finding::FleetBound(bound)) => self.send(Found::FleetBound((&bound).into())),
            Some(Finding::ObjectiveBound(bound)) => {
                self.bound = Some(v1::ObjectiveBound {
                    objective: bound.objective,
                    method: self.method.into(),
                    most_vehicles: bound.most_vehicles.map(|vehicles| vehicles as u32),
                    tolerance: bound.tolerance,
                });
            }
            None => {}
        }
        // Under a budget of work, what is sent must not depend on the clock.
        if self.context.effort.iterations.is_none() && Instant::now() >= self.next_bound_at {
            self.send_bound();
        }
    }

    fn send_bound(&mut self) {
        if let Some(bound) = self.bound.take() {
            self.send(Found::ObjectiveBound(bound));
            self.next_bound_at = Instant::now() + BOUND_SPELL;
        }
    }

    fn send(&self, found: Found) {
        (self.context.found)(self.method, found);
    }
}
