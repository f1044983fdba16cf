//! Which job gets which slot. A synchronous state machine: events in, orders out.

mod shares;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use syncroute_proto::v1::work_response::Order;
use syncroute_proto::v1::{self, Stopped};

use crate::job::Job;
use crate::submission::{Subject, Submission};
use shares::fair_shares;

/// Jobs beyond this many, or beyond one per slot, wait until an older one ends.
const JOBS_TAKING_TURNS: usize = 8;
/// A task that has run this long may be cut short for a job that has no slot.
const FAIR_TURN: Duration = Duration::from_secs(1);
/// A task that is this late is leased again, so that a frozen worker does not hold up its job.
const LATENESS_ALLOWED: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WorkerId(u64);

struct Worker {
    name: String,
    slots: usize,
    /// By task id. A slot is busy until its task reports, even if the lease has ended.
    leases: BTreeMap<u64, Lease>,
    /// The hashes of the problems that it has.
    problems: HashSet<String>,
    tasks_done: u64,
}

struct Lease {
    job: usize,
    began: Instant,
    due: Option<Instant>,
    is_cancelled: bool,
}

#[derive(Default)]
pub(crate) struct Scheduler {
    jobs: Vec<Job>,
    by_id: HashMap<String, usize>,
    /// By hash, so that jobs on one problem share its memory.
    subjects: HashMap<String, Arc<Subject>>,
    /// The jobs that have not ended, each with the id of its latest task.
    open: BTreeMap<usize, u64>,
    workers: BTreeMap<WorkerId, Worker>,
    last_worker: u64,
    last_task: u64,
    /// For the caller to deliver.
    pub(crate) orders: Vec<(WorkerId, Order)>,
    /// The ids of jobs that have just ended, for the caller to announce.
    pub(crate) ended: Vec<String>,
}

impl Scheduler {
    pub(crate) fn job(&self, id: &str) -> Option<&Job> {
        self.by_id.get(id).map(|&index| &self.jobs[index])
    }

    pub(crate) fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub(crate) fn summary(&self, job: &Job) -> v1::Job {
        job.summary(!self.workers.is_empty())
    }

    pub(crate) fn workers(&self) -> Vec<v1::Worker> {
        let describe = |(id, worker): (&WorkerId, &Worker)| v1::Worker {
            id: id.0,
            name: worker.name.clone(),
            slots: worker.slots as u32,
            busy_slots: worker.leases.len() as u32,
            tasks_done: worker.tasks_done,
        };
        self.workers.iter().map(describe).collect()
    }

    /// Applies an event at the time `now`, then works out what follows from it.
    pub(crate) fn at<T>(&mut self, now: Instant, event: impl FnOnce(&mut Self) -> T) -> T {
        self.open.keys().for_each(|&job| self.jobs[job].advance_clock(now));
        let answer = event(self);
        self.review_jobs(now);
        self.dispatch(now);
        // Asking a job for work can be how it learns that it has none left.
        self.review_jobs(now);
        self.review_leases(now);
        answer
    }

    /// `id` must be new.
    pub(crate) fn submit(&mut self, id: String, mut submission: Submission, now: Instant) {
        let known = self.subjects.entry(submission.subject.hash.clone());
        submission.subject = Arc::clone(known.or_insert(submission.subject));
        self.by_id.insert(id.clone(), self.jobs.len());
        self.open.insert(self.jobs.len(), 0);
        self.jobs.push(Job::new(id, submission, now));
    }

    pub(crate) fn cancel(&mut self, id: &str, now: Instant) {
        if let Some(&job) = self.by_id.get(id) {
            self.jobs[job].stop(Stopped::Cancelled, now);
        }
    }

    pub(crate) fn cancel_all(&mut self, now: Instant) {
        self.open.keys().for_each(|&job| self.jobs[job].stop(Stopped::Interrupted, now));
    }

    pub(crate) fn worker_joined(&mut self, name: String, slots: usize) -> WorkerId {
        self.last_worker += 1;
        let id = WorkerId(self.last_worker);
        let worker = Worker {
            name,
            slots,
            leases: BTreeMap::new(),
            problems: HashSet::new(),
            tasks_done: 0,
        };
        self.workers.insert(id, worker);
        id
    }

    pub(crate) fn worker_left(&mut self, id: WorkerId) {
        for (task, lease) in self.workers.remove(&id).into_iter().flat_map(|worker| worker.leases) {
            self.jobs[lease.job].task_lost(task);
        }
    }

    pub(crate) fn take_finding(&mut self, finding: v1::Finding) {
        if let Some(&job) =
            self.by_id.get(&finding.job_id).filter(|job| self.open.contains_key(job))
        {
            self.jobs[job].take_finding(finding);
        }
    }

    pub(crate) fn task_ended(&mut self, id: WorkerId, ended: v1::TaskEnded) {
        if let Some(worker) = self.workers.get_mut(&id)
            && let Some(lease) = worker.leases.remove(&ended.task_id)
        {
            worker.tasks_done += 1;
            self.jobs[lease.job].task_ended(ended);
        }
    }

    fn review_jobs(&mut self, now: Instant) {
        let already_ended = self.ended.len();
        self.open.retain(|&job, _| {
            let job = &mut self.jobs[job];
            job.review(now);
            self.ended.extend(job.has_ended().then(|| job.id.clone()));
            !job.has_ended()
        });
        if self.ended.len() > already_ended {
            let needed: HashSet<_> =
                self.open.keys().map(|&job| &self.jobs[job].board.subject.hash).collect();
            for (&id, worker) in &mut self.workers {
                let unneeded = worker.problems.extract_if(|hash| !needed.contains(hash));
                self.orders.extend(unneeded.map(|hash| (id, Order::ForgetProblem(hash))));
            }
        }
    }

    /// The jobs that may have slots now, each with its share.
    fn shares(&self) -> Vec<(usize, usize)> {
        let slots: usize = self.workers.values().map(|worker| worker.slots).sum();
        let working = self.open.keys().copied().filter(|&job| self.jobs[job].is_working());
        let admitted: Vec<_> = working.take(slots.max(JOBS_TAKING_TURNS)).collect();
        let caps: Vec<_> = admitted.iter().map(|&job| self.jobs[job].most_slots()).collect();
        admitted.into_iter().zip(fair_shares(slots, &caps)).collect()
    }

    fn dispatch(&mut self, now: Instant) {
        let mut hungry = self.shares();
        loop {
            hungry.retain(|&(job, share)| self.jobs[job].slots_held() < share);
            let need =
                |at: &usize| (self.jobs[hungry[*at].0].slots_held(), self.open.get(&hungry[*at].0));
            let Some(neediest) = (0..hungry.len()).min_by_key(need) else { return };
            let (job, share) = hungry[neediest];
            let Some(worker) = self.free_worker(&self.jobs[job].board.subject.hash) else {
                return self.make_room_for(job, now);
            };
            match self.jobs[job].lease(self.last_task + 1, share) {
                Some(task) => self.send(task, job, worker, now),
                None => drop(hungry.swap_remove(neediest)),
            }
        }
    }

    /// Prefers one that has the problem already, then the least busy.
    fn free_worker(&self, hash: &str) -> Option<WorkerId> {
        let free = self.workers.iter().filter(|(_, worker)| worker.leases.len() < worker.slots);
        free.min_by_key(|(_, worker)| (!worker.problems.contains(hash), worker.leases.len()))
            .map(|(&id, _)| id)
    }

    fn send(&mut self, task: v1::Task, job: usize, id: WorkerId, now: Instant) {
        let Some(worker) = self.workers.get_mut(&id) else { return };
        let subject = &self.jobs[job].board.subject;
        if worker.problems.insert(subject.hash.clone()) {
            let delivery = v1::ProblemDelivery {
                hash: subject.hash.clone(),
                problem: Some((&subject.problem).into()),
            };
            self.orders.push((id, Order::Problem(delivery)));
        }
        let due =
            task.seconds.map(|seconds| now + Duration::from_secs_f64(seconds) + LATENESS_ALLOWED);
        worker.leases.insert(task.id, Lease { job, began: now, due, is_cancelled: false });
        self.last_task = task.id;
        self.open.insert(job, task.id);
        self.orders.push((id, Order::Task(task)));
    }

    /// Cuts one long task short if the job has no slot and none is about to come free.
    fn make_room_for(&mut self, job: usize, now: Instant) {
        let leases = self
            .workers
            .iter_mut()
            .flat_map(|(&id, worker)| worker.leases.iter_mut().map(move |lease| (id, lease)));
        let spare = leases.filter(|(_, (task, lease))| self.jobs[lease.job].can_spare(**task));
        if self.jobs[job].slots_held() == 0
            && let Some((id, (&task, lease))) = spare.min_by_key(|(_, (_, lease))| lease.began)
            && !lease.is_cancelled
            && now >= lease.began + FAIR_TURN
        {
            lease.is_cancelled = true;
            self.orders.push((id, Order::CancelTask(task)));
        }
    }

    fn review_leases(&mut self, now: Instant) {
        for (&id, worker) in &mut self.workers {
            for (&task, lease) in &mut worker.leases {
                let job = &mut self.jobs[lease.job];
                if lease.due.take_if(|due| now >= *due).is_some() {
                    tracing::warn!(worker = ?worker.name, job = job.id, "a task is overdue, and is leased again");
                    job.task_lost(task);
                }
                if !lease.is_cancelled && job.has_no_use_for(task) {
                    lease.is_cancelled = true;
                    self.orders.push((id, Order::CancelTask(task)));
                }
            }
        }
    }
}
