//! A job's result, and the commands that show it: `result`, `watch` and `status`.

use std::path::{Path, PathBuf};

use serde::Serialize;
use syncroute_model::{Diagnosis, Problem, Report, Stopped, diagnose};
use syncroute_proto::v1::{self, JobState};

use super::JobArgs;
use super::bound::BoundReport;
use super::client::Client;
use super::progress::{Ending, describe, follow, has_ended, note, state_name};
use crate::failure::{Failure, Outcome};
use crate::output::{check_destination, plain, print, print_json, render, save};
use crate::signals::interruption;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    job: JobArgs,
    /// Wait for the job to end
    #[arg(long)]
    wait: bool,
    /// Save the result (.json) or its routes (.sol)
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Where a job stands, with its plan checked again on this side.
pub(super) struct Standing {
    problem: Problem,
    job: v1::Job,
    report: Report,
    /// Shown instead of the report, for a job that only bounds the fleet.
    bound: Option<BoundReport>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Answer<'a> {
    Plan(&'a Report),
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
}

impl Standing {
    /// The problem is downloaded unless it is given.
    pub(super) async fn fetch(
        client: &Client,
        id: &str,
        problem: Option<Problem>,
        ending: Ending,
    ) -> Result<Self, Failure> {
        let reply = client.get(id, problem.is_none()).await?;
        let problem = problem
            .map_or_else(|| reply.problem.unwrap_or_default().try_into(), Ok)
            .map_err(Failure::system)?;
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
        Ok(Self { problem, job, report, bound })
    }

    fn answer(&self) -> Answer<'_> {
        self.bound.as_ref().map_or(Answer::Plan(&self.report), Answer::Bound)
    }

    pub(super) fn with_state(&self) -> WithState<'_> {
        WithState {
            answer: self.answer(),
            job: &self.job.id,
            state: state_name(&self.job),
            failure: &self.job.failure,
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
    pub(super) fn present(&self, out: Option<&Path>, json: bool) -> Result<Outcome, Failure> {
        let saved = out.map_or(Ok(()), |out| match self.answer() {
            Answer::Plan(report) => save(out, &self.problem, report),
            Answer::Bound(bound) => bound.save(out),
        });
        let printed = match self.answer() {
            answer if json => print_json(&answer),
            Answer::Plan(report) => print(&render(&self.problem, report)),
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

pub(super) async fn run(Args { job, wait, out }: Args, json: bool) -> Result<Outcome, Failure> {
    out.as_deref().map(check_destination).transpose()?;
    let client = job.cluster.client()?;
    let ending = if wait {
        follow(&client, &job.job, false, std::pin::pin!(interruption()?)).await?
    } else {
        Ending::Ended
    };
    Standing::fetch(&client, &job.job, None, ending).await?.present(out.as_deref(), json)
}

pub(super) async fn watch(
    JobArgs { job, cluster }: JobArgs,
    json: bool,
) -> Result<Outcome, Failure> {
    let client = cluster.client()?;
    let lines = !std::io::IsTerminal::is_terminal(&std::io::stderr());
    let ending = follow(&client, &job, lines, std::pin::pin!(interruption()?)).await?;
    Standing::fetch(&client, &job, None, ending).await?.present(None, json)
}

pub(super) async fn status(
    JobArgs { job, cluster }: JobArgs,
    json: bool,
) -> Result<Outcome, Failure> {
    let client = cluster.client()?;
    if json {
        print_json(&Standing::fetch(&client, &job, None, Ending::Ended).await?.with_state())?;
    } else {
        let job = client.get(&job, false).await?.job.unwrap_or_default();
        print(&format!("job {}: {}\n{}", plain(&job.id), state_name(&job), describe(&job)))?;
    }
    Ok(Outcome::Success)
}
