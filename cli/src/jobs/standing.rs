//! Prints and saves where a job stands.

use serde::Serialize;
use syncroute_client::{Client, Ending, Snapshot};
use syncroute_model::{Problem, Replan, TimedPlan};
use syncroute_report::{BoundReport, Compared, Comparison, Records};

use super::delivery::Delivery;
use crate::failure::{Failure, Outcome};
use crate::output::{note, print, print_json};

pub(super) struct Standing {
    problem: Problem,
    snapshot: Snapshot,
    /// Shown instead of the report, for a job that only proves a bound.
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
        let snapshot = client.snapshot(id, &problem).await?.after(ending);
        Ok(Self::new(problem, snapshot))
    }

    pub(super) fn new(problem: Problem, snapshot: Snapshot) -> Self {
        let Snapshot { job, report, result, .. } = &snapshot;
        let bound = BoundReport::of_job(&problem, job, report, result);
        Self { problem, snapshot, bound, best_known: None }
    }

    /// The job was on the derived problem of `replan`, and is shown for the user's own.
    pub(super) fn replanned(mut self, replan: &Replan<'_>, problem: Problem) -> Self {
        let found = self.snapshot.result.plan.as_ref().map(TimedPlan::from);
        let found = found.as_ref().unwrap_or(replan.initial());
        self.snapshot.report = replan.report(found, self.snapshot.report);
        Self { problem, ..self }
    }

    pub(super) fn compare(&mut self, records: &Records) {
        self.best_known = records.compare(&self.problem, &self.snapshot.report);
    }

    fn answer(&self) -> Answer<'_> {
        let plan = Compared {
            report: &self.snapshot.report,
            best_known: self.best_known.as_ref(),
            roads: None,
        };
        self.bound.as_ref().map_or(Answer::Plan(plan), Answer::Bound)
    }

    /// Compares the plan with the best known, and saves it if it is a new record.
    pub(super) fn keep_record(&mut self, delivery: &Delivery) {
        if self.bound.is_none() {
            self.best_known = delivery.keep_record(&self.problem, &self.snapshot.report);
        }
    }

    pub(super) fn with_state(&self) -> WithState<'_> {
        WithState {
            answer: self.answer(),
            job: &self.snapshot.job.id,
            state: self.snapshot.job.state_name(),
            failure: &self.snapshot.job.failure,
            owner: &self.snapshot.job.owner,
        }
    }

    pub(super) fn outcome(&self) -> Result<Outcome, Failure> {
        self.snapshot.check_failure()?;
        let is_answered = self.bound.is_some() || self.snapshot.report.status.is_complete();
        Ok(if is_answered { Outcome::Success } else { Outcome::NoPlan })
    }

    /// Saves and prints. Each is tried even if the other fails, so that the plan is not lost.
    pub(super) fn present(mut self, delivery: &Delivery, json: bool) -> Result<Outcome, Failure> {
        self.keep_record(delivery);
        let saved = match self.answer() {
            Answer::Plan(plan) => delivery.save_plan(&self.problem, plan),
            Answer::Bound(bound) => delivery.save_bound(bound),
        };
        let certified = delivery.save_certificate(&self.problem, &self.snapshot.result);
        let printed = match self.answer() {
            answer if json => print_json(&answer),
            Answer::Plan(plan) => print(&plan.render(&self.problem)),
            Answer::Bound(bound) => print(&bound.render()),
        };
        if !self.snapshot.job.has_ended() {
            let (id, state) = (&self.snapshot.job.id, self.snapshot.job.state_name());
            let what = if self.bound.is_some() { "bound" } else { "plan" };
            note(&format!(
                "job {id} is still {state}, so this is its best {what} so far; `syncroute cancel {id}` ends it"
            ));
        }
        saved.and(certified).and(printed).and(self.outcome())
    }
}
