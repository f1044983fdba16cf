//! A job's result, and the commands that show it: `result`, `watch` and `status`.

use serde::Serialize;
use syncroute_model::{Diagnosis, Problem, Report, Stopped, diagnose};
use syncroute_proto::v1::{self, JobState};

use super::JobArgs;
use super::bound::BoundReport;
use super::client::Client;
use super::delivery::{Delivery, OutputArgs};
use super::progress::{Ending, describe, follow, has_ended, note, state_name};
use crate::failure::{Failure, Outcome};
use crate::output::{methods, plain, print, print_json};
use crate::records::{Compared, Comparison, RecordsArg};
use crate::signals::interruption;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  syncroute result JOB --wait --out plan.json --report plan.html"
)]
pub(crate) struct Args {
    #[command(flatten)]
    job: JobArgs,
    /// Wait for the job to end
    #[arg(long)]
    wait: bool,
    #[command(flatten)]
    output: OutputArgs,
}

/// Where a job stands, with its plan checked again on this side.
pub(super) struct Standing {
    problem: Problem,
    job: v1::Job,
    report: Report,
    /// Shown instead of the report, for a job that only bounds the fleet.
    bound: Option<BoundReport>,
    best_known: Option<Comparison>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Answer<'a> {
    Plan(Compared<'a>),
    Bound(&'a BoundReport),
}

#[derive(Serialize)]
pub(super) struct WithState<'a> {
    #[serde(flatten)]
    answer: Answer<'a>,
    job: &'a str,
    state: &'static str,
    #[serde(skip_serializing_if = "str::is_empty")]
    failure: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    owner: &'a str,
}

impl Standing {
    /// The problem is downloaded unless it is given.
    pub(super) async fn fetch(
        client: &Client,
        id: &str,
        problem: Option<Problem>,
        ending: Ending,
    ) -> Result<Self, Failure> {
        let problem = match problem {
            Some(problem) => problem,
            None => client.problem(id).await?,
        };
        let reply = client.get(id, false).await?;
        let (job, result) = (reply.job.unwrap_or_default(), reply.result.unwrap_or_default());
        // Only a plan that leaves visits out needs the diagnosis, which can take a moment.
        let is_complete = job.best.is_some_and(|best| best.unserved == 0);
        let diagnosis = if is_complete { Diagnosis::default() } else { diagnose(&problem) };
        let mut report = syncroute_proto::report(&problem, &diagnosis, &job, &result);
        if ending == Ending::Interrupted
            && matches!(report.stopped, None | Some(Stopped::Cancelled))
        {
            report.stopped = Some(Stopped::Interrupted);
        }
        let is_bound_only = job.settings.is_some_and(|settings| settings.bound_only.is_some());
        let bound = is_bound_only.then(|| BoundReport::new(&problem, &report, &result));
        Ok(Self { problem, job, report, bound, best_known: None })
    }

    fn answer(&self) -> Answer<'_> {
        let plan = Compared { report: &self.report, best_known: self.best_known.as_ref() };
        self.bound.as_ref().map_or(Answer::Plan(plan), Answer::Bound)
    }

    /// Compares the plan with the best known, and saves it if it is a new record.
    pub(super) fn keep_record(&mut self, delivery: &Delivery) {
        if self.bound.is_none() {
            self.best_known = delivery.keep_record(&self.problem, &self.report);
        }
    }

    pub(super) fn with_state(&self) -> WithState<'_> {
        WithState {
            answer: self.answer(),
            job: &self.job.id,
            state: state_name(&self.job),
            failure: &self.job.failure,
            owner: &self.job.owner,
        }
    }

    pub(super) fn outcome(&self) -> Result<Outcome, Failure> {
        if self.job.state() == JobState::Failed {
            return Err(Failure::system(plain(&format!(
                "job {} failed: {}",
                self.job.id, self.job.failure
            ))));
        }
        let is_answered = self.bound.is_some() || self.report.status.is_complete();
        Ok(if is_answered { Outcome::Success } else { Outcome::NoPlan })
    }

    /// Saves and prints. Each is tried even if the other fails, so that the plan is not lost.
    pub(super) fn present(mut self, delivery: &Delivery, json: bool) -> Result<Outcome, Failure> {
        self.keep_record(delivery);
        let saved = match self.answer() {
            Answer::Plan(plan) => delivery.save_plan(&self.problem, plan),
            Answer::Bound(bound) => delivery.save_bound(bound),
        };
        let printed = match self.answer() {
            answer if json => print_json(&answer),
            Answer::Plan(plan) => print(&plan.render(&self.problem)),
            Answer::Bound(bound) => print(&bound.render()),
        };
        if !has_ended(&self.job) {
            let (id, state) = (&self.job.id, state_name(&self.job));
            let what = if self.bound.is_some() { "bound" } else { "plan" };
            note(&format!(
                "job {id} is still {state}, so this is its best {what} so far; `syncroute cancel {id}` ends it"
            ));
        }
        saved.and(printed).and(self.outcome())
    }
}

pub(super) async fn run(Args { job, wait, output }: Args, json: bool) -> Result<Outcome, Failure> {
    let delivery = output.prepare(None)?;
    let client = job.cluster.client()?;
    let ending = if wait {
        follow(&client, &job.job, output.progress, std::pin::pin!(interruption()?)).await?
    } else {
        Ending::Ended
    };
    Standing::fetch(&client, &job.job, None, ending).await?.present(&delivery, json)
}

pub(super) async fn watch(
    JobArgs { job, cluster }: JobArgs,
    json: bool,
) -> Result<Outcome, Failure> {
    let delivery = OutputArgs::from_environment().prepare(None)?;
    let client = cluster.client()?;
    let lines = !std::io::IsTerminal::is_terminal(&std::io::stderr());
    let ending = follow(&client, &job, lines, std::pin::pin!(interruption()?)).await?;
    Standing::fetch(&client, &job, None, ending).await?.present(&delivery, json)
}

pub(super) async fn status(
    JobArgs { job, cluster }: JobArgs,
    json: bool,
) -> Result<Outcome, Failure> {
    let client = cluster.client()?;
    if json {
        let records = RecordsArg::from_environment().load()?;
        let mut standing = Standing::fetch(&client, &job, None, Ending::Ended).await?;
        standing.best_known = records.compare(&standing.problem, &standing.report);
        print_json(&standing.with_state())?;
    } else {
        let job = client.get(&job, false).await?.job.unwrap_or_default();
        let of = if job.owner.is_empty() { "" } else { " of " };
        let name = plain(&format!("{}{of}{}", job.id, job.owner));
        let methods = methods::render(&job.methods.iter().map(Into::into).collect::<Vec<_>>());
        let (state, doing) = (state_name(&job), describe(&job));
        print(format!("job {name}: {state}\n{doing}\n\n{methods}").trim_end())?;
    }
    Ok(Outcome::Success)
}
