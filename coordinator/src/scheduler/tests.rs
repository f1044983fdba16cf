//! The scheduler and the strategies, with scripted workers and a clock that the test moves.

use std::time::{Duration, Instant};

use syncroute_model::generate::{Generated, Homberger, HomeCare};
use syncroute_model::{FleetBound, Plan, Route, Witness};
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::work_response::Order;
use syncroute_proto::v1::{self, JobState, Stopped};

use super::{Scheduler, WorkerId};
use crate::submission::Submission;

/// Its workers build the planted plan, and hand every other plan back unchanged.
struct Rig {
    scheduler: Scheduler,
    now: Instant,
    generated: Generated,
    running: Vec<(WorkerId, v1::Task)>,
    deliveries: usize,
    cancelled: Vec<u64>,
}

impl Rig {
    fn new() -> Self {
        let mut settings = Homberger::default();
        settings.customers = 400;
        Self::with(settings.generate(1).unwrap())
    }

    fn with(generated: Generated) -> Self {
        Self {
            scheduler: Scheduler::default(),
            now: Instant::now(),
            generated,
            running: Vec::new(),
            deliveries: 0,
            cancelled: Vec::new(),
        }
    }

    fn event<T>(&mut self, event: impl FnOnce(&mut Scheduler, Instant) -> T) -> T {
        let now = self.now;
        let answer = self.scheduler.at(now, |scheduler| event(scheduler, now));
        for (worker, order) in self.scheduler.orders.drain(..) {
            match order {
                Order::Task(task) => self.running.push((worker, task)),
                Order::Problem(_) => self.deliveries += 1,
                Order::CancelTask(id) => self.cancelled.push(id),
                Order::ForgetProblem(_) => {}
            }
        }
        answer
    }

    fn wait(&mut self, seconds: f64) {
        self.now += Duration::from_secs_f64(seconds);
        self.event(|_, _| ());
    }

    fn join(&mut self, slots: usize) -> WorkerId {
        self.event(|scheduler, _| scheduler.worker_joined("scripted".into(), slots))
    }

    fn leave(&mut self, worker: WorkerId) {
        self.running.retain(|(holder, _)| *holder != worker);
        self.event(|scheduler, _| scheduler.worker_left(worker));
    }

    fn submit(&mut self, id: &str, seconds: f64, threads: u32) {
        self.submit_with(
            id,
            v1::Settings { seconds: Some(seconds), threads, ..Default::default() },
        );
    }

    fn submit_with(&mut self, id: &str, settings: v1::Settings) {
        let problem = Some((&self.generated.problem).into());
        let request =
            v1::SubmitJobRequest { problem, settings: Some(settings), ..Default::default() };
        self.event(|scheduler, now| {
            scheduler.submit(id.into(), Submission::new(request).unwrap(), now)
        });
    }

    fn find(&mut self, job: &str, found: Found) {
        let finding =
            v1::Finding { job_id: job.into(), method: "scripted".into(), found: Some(found) };
        self.event(|scheduler, _| scheduler.take_finding(finding));
    }

    fn find_bound(&mut self, job: &str, vehicles: usize) {
        let bound =
            FleetBound { vehicles, method: "scripted".into(), witness: Witness::new("so it is") };
        self.find(job, Found::FleetBound((&bound).into()));
    }

    fn end(&mut self, worker: WorkerId, task_id: u64, outcome: Outcome) {
        let ended = v1::TaskEnded { task_id, iterations: 1_000, outcome: Some(outcome) };
        self.event(|scheduler, _| scheduler.task_ended(worker, ended));
    }

    /// Lets the running tasks take their time and end. Returns them.
    fn step(&mut self) -> Vec<v1::Task> {
        let running = std::mem::take(&mut self.running);
        let is_slice =
            |task: &&v1::Task| matches!(task.work, Some(Work::Anneal(_) | Work::Eliminate(_)));
        let seconds =
            running.iter().map(|(_, task)| task).filter(is_slice).filter_map(|task| task.seconds);
        self.now += Duration::from_secs_f64(seconds.fold(1e-3, f64::max));
        for (worker, task) in running.clone() {
            let outcome = match task.work.unwrap() {
                Work::Construct(_) => Outcome::Construct(v1::ConstructOutcome {
                    plan: Some((&self.generated.plan).into()),
                }),
                Work::Anneal(task) => Outcome::Anneal(v1::AnnealOutcome {
                    best: task.plan.clone(),
                    current: task.plan,
                    ..Default::default()
                }),
                Work::Eliminate(_) => Outcome::Eliminate(v1::EliminateOutcome {
                    fewest_unserved: 9,
                    ..Default::default()
                }),
                Work::Bound(_) => Outcome::Bound(Default::default()),
                _ => Outcome::Relax(Default::default()),
            };
            self.end(worker, task.id, outcome);
        }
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
        self.scheduler.summary(self.scheduler.job(id).unwrap())
    }
}

fn anneals(work: &Work) -> bool {
    matches!(work, Work::Anneal(_))
}

fn eliminates(work: &Work) -> bool {
    matches!(work, Work::Eliminate(_))
}

#[test]
fn the_clock_runs_only_while_the_job_has_a_worker() {
    let mut rig = Rig::new();
    rig.submit("a", 10.0, 0);
    rig.wait(100.0);
    let worker = rig.join(1);
    rig.wait(2.0);
    rig.leave(worker);
    rig.wait(100.0);
    assert_eq!((rig.job("a").state(), rig.job("a").seconds), (JobState::Queued, 2.0));
    rig.join(2);
    while !rig.step().is_empty() {}
    assert_eq!((rig.job("a").stopped(), rig.job("a").seconds.round()), (Stopped::Time, 10.0));
}

#[test]
fn a_lost_task_is_leased_again_and_only_its_plan_still_counts() {
    let mut rig = Rig::new();
    rig.submit("a", 100.0, 1);
    let gone = rig.join(1);
    let (_, lost) = rig.running[0].clone();
    rig.leave(gone);
    rig.join(1);
    let (_, again) = rig.running[0].clone();
    assert_eq!((&again.work, again.seed, again.attempt), (&lost.work, lost.seed, 2));

    rig.end(gone, lost.id, Outcome::Construct(Default::default()));
    assert_eq!(rig.job("a").best, None);
    rig.find("a", Found::Plan((&rig.generated.plan).into()));
    assert_eq!(rig.job("a").best.unwrap().unserved, 0);
}

#[test]
fn a_frozen_workers_task_moves_on() {
    let mut rig = Rig::new();
    rig.submit("a", 100.0, 1);
    rig.join(1);
    rig.step_until(anneals);
    let (_, frozen) = rig.running.remove(0);
    let healthy = rig.join(1);
    rig.wait(11.0);
    rig.wait(0.0);
    assert_eq!((rig.running[0].0, &rig.running[0].1.work), (healthy, &frozen.work));
}

#[test]
fn slots_are_shared_within_each_jobs_cap_and_a_problem_is_sent_once() {
    let mut rig = Rig::new();
    rig.join(7);
    [("a", 0), ("b", 1), ("c", 0)]
        .into_iter()
        .for_each(|(id, threads)| rig.submit(id, 600.0, threads));
    rig.step_until(anneals);
    rig.step();
    rig.step_until(anneals);
    let held = |id| rig.running.iter().filter(|(_, task)| task.job_id == id).count();
    assert_eq!(([held("a"), held("b"), held("c")], rig.deliveries), ([3, 1, 3], 1));
}

#[test]
fn parts_hold_every_route_once_and_pin_the_links_between_them() {
    let mut settings = HomeCare::default();
    settings.visits = 400;
    let mut rig = Rig::with(settings.generate(1).unwrap());
    rig.submit("a", 60.0, 0);
    rig.join(3);
    rig.step_until(anneals);
    rig.step_until(anneals);
    let parts: Vec<_> = (rig.running.iter())
        .filter_map(
            |(_, task)| if let Some(Work::Anneal(part)) = &task.work { Some(part) } else { None },
        )
        .collect();
    let problem = &rig.generated.problem;
    let part_of = |visit: usize| {
        let holds = |&part: &usize| {
            syncroute_proto::plan_of(&parts[part].plan).served().any(|served| served == visit)
        };
        let holders: Vec<_> = (0..parts.len()).filter(holds).collect();
        assert_eq!(holders.len(), 1);
        holders[0]
    };
    let links = problem
        .together
        .iter()
        .map(|pair| [pair[0], pair[1]])
        .chain(problem.gaps.iter().map(|gap| [gap.first, gap.then]));
    let crossing: Vec<_> = links.filter(|&[a, b]| part_of(a) != part_of(b)).flatten().collect();
    assert!(parts.len() == 3 && !crossing.is_empty());
    for visit in (0..problem.visits.len()).filter(|visit| crossing.contains(visit)) {
        assert!(parts[part_of(visit)].pins.iter().any(|pin| pin.visit as usize == visit));
    }
    for (kind, vehicle) in problem.vehicles.iter().enumerate() {
        assert_eq!(
            parts.iter().map(|part| part.vehicles[kind] as usize).sum::<usize>(),
            vehicle.count
        );
    }
}

#[test]
fn stalled_elimination_gives_its_time_back() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.join(1);
    let mut eliminating = 0.0;
    while !rig.running.is_empty() {
        let tasks =
            rig.step().into_iter().filter(|task| task.work.as_ref().is_some_and(eliminates));
        eliminating += tasks.filter_map(|task| task.seconds).sum::<f64>();
    }
    assert!((3.0..15.0).contains(&eliminating), "{eliminating}");
}

#[test]
fn a_bound_that_meets_the_fleet_ends_elimination() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.join(2);
    rig.step_until(eliminates);
    rig.find_bound("a", rig.generated.plan.routes.len());
    rig.step();
    while !rig.running.is_empty() {
        assert!(!rig.step().iter().any(|task| task.work.as_ref().is_some_and(eliminates)));
    }
}

#[test]
fn a_plan_that_fails_the_checker_is_dropped() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    for visits in [(0..400).collect(), vec![400]] {
        rig.find("a", Found::Plan((&Plan::new([Route { vehicle: 0, visits }])).into()));
    }
    assert_eq!(rig.job("a").best, None);
}

#[test]
fn a_bound_above_a_checked_plan_fails_the_job_and_is_not_shown() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.find("a", Found::Plan((&rig.generated.plan).into()));
    rig.find_bound("a", rig.generated.plan.routes.len() + 1);
    let (job, result) = (rig.job("a"), rig.scheduler.job("a").unwrap().board.result());
    assert!(job.state() == JobState::Failed && job.failure.contains("internal error"));
    assert_eq!((result.status(), result.fleet_bound), (v1::Status::Feasible, None));
}

#[test]
fn work_that_keeps_failing_fails_its_job() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.join(1);
    for attempt in 1..=3 {
        let (worker, task) = rig.running.remove(0);
        assert_eq!(task.attempt, attempt);
        rig.end(worker, task.id, Outcome::Failure("it broke".into()));
    }
    assert!(rig.job("a").failure.contains("it broke") && rig.running.is_empty());
}

#[test]
fn a_job_ends_on_time_even_if_its_tasks_never_report() {
    let mut rig = Rig::new();
    rig.submit("a", 5.0, 0);
    rig.join(2);
    rig.step_until(anneals);
    rig.wait(5.0);
    assert!(rig.running.iter().all(|(_, task)| rig.cancelled.contains(&task.id)));
    rig.wait(0.3);
    assert_eq!(rig.job("a").stopped(), Stopped::Time);
}

#[test]
fn iterations_that_are_out_of_reach_leave_the_pace_to_the_clock() {
    let mut rig = Rig::new();
    rig.submit_with(
        "a",
        v1::Settings { seconds: Some(10.0), iterations: Some(1 << 40), ..Default::default() },
    );
    rig.join(2);
    let mut cooled = 0.0;
    while !rig.running.is_empty() {
        if let Some(Work::Anneal(task)) = rig.step().pop().and_then(|task| task.work) {
            cooled = task.cooling_to;
        }
    }
    assert!(cooled > 0.99 && rig.job("a").stopped() == Stopped::Time, "{cooled}");
}
