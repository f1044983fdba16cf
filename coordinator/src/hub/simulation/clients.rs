//! Clients that submit, look, cancel and delete, and hold the hub to all that it has told them.

use std::path::Path;

use rand::RngExt;
use syncroute_model::generate::Homberger;
use syncroute_model::{Problem, read_plan};
use syncroute_proto::v1::{self, JobState};
use tonic::{Code, Status};

use super::Random;
use crate::hub::Hub;
use crate::job::has_ended;
use crate::store::Fault;

const OPEN_JOBS: usize = 5;

#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) jobs: usize,
    pub(super) done: usize,
    pub(super) deleted: usize,
    /// Better plans that were shown.
    pub(super) plans: usize,
    /// Calls that failed for want of room.
    pub(super) refusals: usize,
}

/// What has been shown of a job.
#[derive(Default)]
struct Known {
    job: v1::Job,
    history: Vec<v1::Improvement>,
    /// Of the campaign whose one run it is.
    campaign: Option<String>,
}

pub(super) struct Clients {
    problem: Problem,
    pub(super) planted: v1::Plan,
    known: Vec<Known>,
    deleted: Vec<String>,
    tally: Tally,
}

impl Clients {
    pub(super) fn new() -> Self {
        let mut settings = Homberger::default();
        settings.customers = 30;
        let generated = settings.generate(1).unwrap();
        let (planted, problem) = ((&generated.plan).into(), generated.problem);
        Self { problem, planted, known: Vec::new(), deleted: Vec::new(), tally: Tally::default() }
    }

    /// A full disk is the only reason that a call may fail.
    fn granted<T>(&mut self, answer: Result<T, Fault>) -> Option<T> {
        self.tally.refusals += usize::from(answer.is_err());
        answer.inspect_err(|fault| assert!(fault.is_out_of_room(), "{fault}")).ok()
    }

    pub(super) fn act(&mut self, hub: &Hub, random: &mut Random) {
        let (ended, open): (Vec<_>, Vec<_>) =
            (0..self.known.len()).partition(|&at| has_ended(&self.known[at].job));
        if open.len() < OPEN_JOBS {
            self.submit(hub, random);
        }
        for at in open {
            match random.random_range(0..100) {
                0 => drop(self.granted(hub.cancel_job(&self.known[at].job.id))),
                1..40 => self.look(hub, at),
                _ => {}
            }
        }
        if ended.len() > 8 && random.random_ratio(1, 4) {
            self.delete(hub, &ended[..4]);
        }
    }

    /// Until it is granted, each try is the same job by the same name.
    fn submit(&mut self, hub: &Hub, random: &mut Random) {
        let name = format!("job-{}", self.tally.jobs);
        let problem = v1::Problem { name: name.clone(), ..(&self.problem).into() };
        let seconds = Some(1.0 + (self.tally.jobs % 3) as f64);
        let settings = Some(v1::Settings { seconds, threads: 1, ..Default::default() });
        let is_run = self.tally.jobs.is_multiple_of(5);
        let send = || -> Result<String, Fault> {
            if !is_run {
                let (problem, request_id) = (Some(problem.clone()), name.clone());
                return hub.submit(
                    v1::SubmitJobRequest { problem, settings, request_id, initial: None },
                    "",
                );
            }
            let problem_hash = hub.add_problems(vec![problem.clone()])?.remove(0);
            let (instance, config) = (name.clone(), name.clone());
            let runs = vec![v1::RunSpec {
                instance,
                config,
                problem_hash,
                settings,
                ..Default::default()
            }];
            hub.add_runs(
                v1::AddRunsRequest { campaign: name.clone(), runs, ..Default::default() },
                "",
            )?;
            let listing = v1::ListRunsRequest { campaign: name.clone(), with_history: false };
            Ok(hub.runs_after(&listing, 0)?.0.remove(0).job.unwrap().id)
        };
        // The reply may be lost, and the client then asks again.
        let (first, again) = (send(), random.random_ratio(1, 4).then(send));
        let Some(id) = self.granted(first) else { return };
        assert!(again.and_then(|again| self.granted(again)).is_none_or(|again| again == id));
        let (job, campaign) = (v1::Job { id, ..Default::default() }, is_run.then_some(name));
        self.known.push(Known { job, campaign, ..Default::default() });
        self.tally.jobs += 1;
    }

    fn look(&mut self, hub: &Hub, at: usize) {
        let known = &mut self.known[at];
        let reply = hub.get_job(&request(&known.job.id)).expect("a job is lost");
        let (job, history) = (
            v1::Job { notice: String::new(), ..reply.job.unwrap() },
            reply.result.unwrap().history,
        );
        assert!(history.starts_with(&known.history), "a plan that was shown is lost");
        assert!(!has_ended(&known.job) || job == known.job, "{:?} became {job:?}", known.job);
        self.tally.plans += history.len() - known.history.len();
        self.tally.done += usize::from(!has_ended(&known.job) && job.state() == JobState::Done);
        (known.job, known.history) = (job, history);
    }

    pub(super) fn look_at_all(&mut self, hub: &Hub) {
        (0..self.known.len()).for_each(|at| self.look(hub, at));
        self.deleted.iter().rev().take(8).for_each(|id| assert_gone(hub, id));
    }

    /// Either a campaign, or several jobs. After a failure they must all be there still.
    fn delete(&mut self, hub: &Hub, some: &[usize]) {
        let campaign = self.known[some[0]].campaign.clone();
        let doomed = some.iter().map(|&at| &self.known[at]).filter(|it| it.campaign == campaign);
        let job_ids: Vec<_> = doomed.map(|it| it.job.id.clone()).collect();
        let request = v1::DeleteJobsRequest { job_ids, with_files: true, ended_seconds_ago: None };
        let deleted = match &campaign {
            Some(name) => hub.delete_campaign(name).map(drop),
            None => hub.delete_jobs(&request).map(drop),
        };
        if self.granted(deleted).is_some() {
            self.known.retain(|it| !request.job_ids.contains(&it.job.id));
            self.deleted.extend(request.job_ids);
        }
        self.look_at_all(hub);
    }

    /// Returns whether every job has ended.
    pub(super) fn finish(&mut self, hub: &Hub) -> bool {
        self.look_at_all(hub);
        self.known.iter().all(|it| has_ended(&it.job))
    }

    pub(super) fn audit(mut self, hub: &Hub, data: &Path) -> Tally {
        self.look_at_all(hub);
        self.deleted.iter().for_each(|id| assert_gone(hub, id));
        let alone = self.known.iter().filter(|it| it.campaign.is_none()).map(|it| &it.job);
        assert!(hub.list_jobs().unwrap().iter().eq(alone));
        for Known { job, .. } in &self.known {
            let Some(best) = job.best else { continue };
            let file = std::fs::read(data.join(format!("results/{}.json", job.id))).unwrap();
            let cost = read_plan(&file, &self.problem).unwrap().check(&self.problem).cost;
            assert!((cost.distance - best.distance).abs() < 1e-6);
        }
        Tally { deleted: self.deleted.len(), ..self.tally }
    }
}

fn request(id: &str) -> v1::GetJobRequest {
    v1::GetJobRequest { job_id: id.into(), ..Default::default() }
}

fn assert_gone(hub: &Hub, id: &str) {
    assert_eq!(Status::from(hub.get_job(&request(id)).unwrap_err()).code(), Code::NotFound);
}
