//! The scheduler and its jobs' portfolios, with scripted workers and a clock that the test moves.

mod features;
mod jobs;
mod losses;
mod runs;
mod times;

use std::collections::HashMap;
use std::time::{Duration, Instant};

use syncroute_model::generate::{Generated, Homberger};
use syncroute_model::{FleetBound, Witness};
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::work_response::Order;
use syncroute_proto::v1::{self, JobState, Stopped};

use super::{Parcel, Scheduler, WorkerId};
use crate::job::{Job, JobNumber};
use crate::submission::Submission;

/// Its workers build the planted plan, and hand every other plan back unchanged.
struct Rig {
    scheduler: Scheduler,
    now: Instant,
    generated: Generated,
    running: Vec<(WorkerId, v1::Task)>,
    deliveries: usize,
    cancelled: Vec<u64>,
    last_number: JobNumber,
    /// The ids and settings of runs, as a store would hold them.
    runs: HashMap<JobNumber, (String, v1::Settings)>,
}

impl Rig {
    fn new() -> Self {
        let mut settings = Homberger::default();
        settings.customers = 400;
        Self::with(settings.generate(1).unwrap())
    }

    fn with(generated: Generated) -> Self {
        Self {
            scheduler: Scheduler::new(Instant::now()),
            now: Instant::now(),
            generated,
            running: Vec::new(),
            deliveries: 0,
            cancelled: Vec::new(),
            last_number: 0,
            runs: HashMap::new(),
        }
    }

    fn event<T>(&mut self, event: impl FnOnce(&mut Scheduler) -> T) -> T {
        let answer = self.scheduler.at(self.now, event);
        let outbox = std::mem::take(&mut self.scheduler.outbox);
        for (worker, parcel) in outbox.parcels {
            match parcel {
                Parcel::Problem(_) => self.deliveries += 1,
                Parcel::Order(order) => match *order {
                    Order::Task(task) => self.running.push((worker, task)),
                    Order::CancelTask(id) => self.cancelled.push(id),
                    _ => {}
                },
            }
        }
        outbox.to_load.into_iter().for_each(|number| self.load(number));
        answer
    }

    fn load(&mut self, number: JobNumber) {
        let (id, settings) = &self.runs[&number];
        let job = self.new_job(id, *settings);
        self.event(|scheduler| scheduler.run_loaded(number, job));
    }

    fn wait(&mut self, seconds: f64) {
        self.now += Duration::from_secs_f64(seconds);
        self.event(Scheduler::tick);
    }

    fn join(&mut self, slots: usize) -> WorkerId {
        self.join_with(slots, vec![v1::Ability::Improve.into()])
    }

    fn join_with(&mut self, slots: usize, abilities: Vec<i32>) -> WorkerId {
        let hello = v1::Hello { slots: slots as u32, abilities, ..Default::default() };
        self.event(|scheduler| scheduler.worker_joined(hello))
    }

    fn leave(&mut self, worker: WorkerId) {
        self.running.retain(|(holder, _)| *holder != worker);
        self.event(|scheduler| scheduler.worker_left(worker));
    }

    fn submit(&mut self, id: &str, seconds: f64, threads: u32) {
        self.submit_with(
            id,
            v1::Settings { seconds: Some(seconds), threads, ..Default::default() },
        );
    }

    fn submit_with(&mut self, id: &str, settings: v1::Settings) {
        self.last_number += 1;
        let (number, job) = (self.last_number, self.new_job(id, settings));
        self.event(|scheduler| scheduler.submit(number, job));
    }

    fn submission(&self, settings: v1::Settings) -> Submission {
        let (problem, settings) = (Some((&self.generated.problem).into()), Some(settings));
        Submission::new(v1::SubmitJobRequest { problem, settings, ..Default::default() }).unwrap()
    }

    fn new_job(&self, id: &str, settings: v1::Settings) -> Job {
        let summary = v1::Job { id: id.into(), ..Default::default() };
        Job::new(self.submission(settings), summary, &Default::default(), self.now)
    }

    fn find(&mut self, job: &str, found: Found) {
        let finding =
            v1::Finding { job_id: job.into(), method: "scripted".into(), found: Some(found) };
        self.event(|scheduler| scheduler.take_finding(finding));
    }

    fn find_bound(&mut self, job: &str, vehicles: usize) {
        let bound =
            FleetBound { vehicles, method: "scripted".into(), witness: Witness::new("so it is") };
        self.find(job, Found::FleetBound((&bound).into()));
    }

    fn end(&mut self, worker: WorkerId, task_id: u64, outcome: Outcome) {
        let ended =
            v1::TaskEnded { task_id, iterations: 1_000, outcome: Some(outcome), seconds: None };
        self.event(|scheduler| scheduler.task_ended(worker, ended));
    }

    /// Lets the running tasks take their time, up to a second, and end. Returns them.
    fn step(&mut self) -> Vec<v1::Task> {
        let running = std::mem::take(&mut self.running);
        let is_slice = |task: &&v1::Task| task.work.as_ref().is_some_and(searches);
        let seconds =
            running.iter().map(|(_, task)| task).filter(is_slice).filter_map(|task| task.seconds);
        self.now += Duration::from_secs_f64(seconds.fold(1e-3, f64::max).min(1.0));
        for (worker, task) in running.clone() {
            let nominal = task.seconds.map(|seconds| (1e5 * seconds) as u64);
            let is_search = task.work.as_ref().is_some_and(searches);
            let iterations = task.iterations.or(nominal).filter(|_| is_search).unwrap_or(0);
            let outcome = match task.work.unwrap() {
                Work::Construct(_) => Outcome::Construct(v1::ConstructOutcome {
                    plan: Some((&self.generated.plan).into()),
                }),
                Work::Anneal(task) => Outcome::Anneal(v1::AnnealOutcome {
                    best: task.plan.clone(),
                    current: task.plan,
                    ..Default::default()
                }),
                Work::Elastic(task) => Outcome::Elastic(v1::ElasticOutcome {
                    best: task.plan.clone(),
                    current: task.plan,
                    is_sound: true,
                    ..Default::default()
                }),
                Work::Improve(task) => Outcome::Improve(v1::ImproveOutcome { plan: task.plan }),
                Work::Eliminate(_) => Outcome::Eliminate(v1::EliminateOutcome {
                    fewest_unserved: 9,
                    ..Default::default()
                }),
                Work::Bound(_) => Outcome::Bound(Default::default()),
                _ => Outcome::Relax(Default::default()),
            };
            let (outcome, seconds) = (Some(outcome), task.seconds);
            let ended = v1::TaskEnded { task_id: task.id, iterations, outcome, seconds };
            self.event(|scheduler| scheduler.task_ended(worker, ended));
        }
        self.wait(0.0);
        running.into_iter().map(|(_, task)| task).collect()
    }

    fn step_until(&mut self, is_wanted: fn(&Work) -> bool) {
        let is_there = |rig: &Self| {
            rig.running.iter().all(|(_, task)| task.work.as_ref().is_some_and(is_wanted))
        };
        assert!(
            (0..1_000).any(|_| !self.step().is_empty() && is_there(self))
                && !self.running.is_empty()
        );
    }

    fn job(&self, id: &str) -> v1::Job {
        self.scheduler.summary(self.scheduler.number_of(id).unwrap()).unwrap()
    }

    fn result(&self, id: &str) -> v1::JobResult {
        self.scheduler.job(self.scheduler.number_of(id).unwrap()).unwrap().result()
    }

    fn held(&self, id: &str) -> usize {
        self.running.iter().filter(|(_, task)| task.job_id == id).count()
    }
}

fn anneals(work: &Work) -> bool {
    searches(work) && !eliminates(work)
}

fn eliminates(work: &Work) -> bool {
    match work {
        Work::Elastic(task) => task.aim() == v1::ElasticAim::Shed,
        work => matches!(work, Work::Eliminate(_)),
    }
}

fn searches(work: &Work) -> bool {
    matches!(work, Work::Anneal(_) | Work::Elastic(_) | Work::Improve(_) | Work::Eliminate(_))
}
