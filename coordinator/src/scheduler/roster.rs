//! The connected workers: which have a free slot, and which have which problem.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use syncroute_model::feature::{Feature, Features};
use syncroute_portfolio::Slot;
use syncroute_proto::v1;

use crate::job::{Job, JobNumber};
use crate::submission::Subject;

/// A worker's round trip is the median of this many.
const ROUND_TRIPS_KEPT: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WorkerId(u64);

pub(super) struct Worker {
    pub(super) name: String,
    pub(super) hardware: String,
    /// None once it has said that it is leaving.
    slots: usize,
    /// The job of each task, by task id. A slot is busy until its task reports.
    pub(super) tasks: BTreeMap<u64, JobNumber>,
    /// The one of them that may have killed other workers.
    suspect: Option<u64>,
    /// The hashes of the problems that it has.
    problems: HashSet<String>,
    /// Those of them that have yet to reach it.
    awaited: HashSet<String>,
    pub(super) fetches_problems: bool,
    can_improve: bool,
    can_price: bool,
    features: Features,
    /// The seconds that its latest tasks spent on the way, oldest first.
    round_trips: VecDeque<f64>,
    tasks_done: u64,
}

impl Worker {
    pub(super) fn is_leaving(&self) -> bool {
        self.slots == 0
    }

    pub(super) fn slot(&self) -> Slot {
        let mut trips = Vec::from(self.round_trips.clone());
        trips.sort_by(f64::total_cmp);
        Slot {
            round_trip: trips[(trips.len() - 1) / 2],
            can_improve: self.can_improve,
            can_price: self.can_price,
        }
    }

    fn free_slots(&self) -> usize {
        self.slots.saturating_sub(self.tasks.len())
    }
}

#[derive(Default)]
pub(super) struct Roster {
    workers: BTreeMap<WorkerId, Worker>,
    /// Those with a free slot, least busy first.
    free: BTreeSet<(usize, WorkerId)>,
    /// By the problem's hash.
    holders: HashMap<String, BTreeSet<WorkerId>>,
    slots: usize,
    /// The same by what their workers know.
    slots_knowing: HashMap<Features, usize>,
    free_slots: usize,
    last_id: u64,
}

impl Roster {
    pub(super) fn slots(&self) -> usize {
        self.slots
    }

    /// The slots of the workers that know all of `features`.
    pub(super) fn slots_for(&self, features: Features) -> usize {
        let able = self.slots_knowing.iter().filter(|it| features.missing_from(*it.0).is_none());
        able.map(|(_, slots)| slots).sum()
    }

    /// Those that can take the job's tasks.
    pub(super) fn slots_for_job(&self, job: &Job) -> usize {
        let features = job.subject.features;
        if !job.is_faithful() {
            return self.slots_for(features);
        }
        let is_able = |it: &&Worker| it.can_improve && features.missing_from(it.features).is_none();
        let able = self.workers.values().filter(is_able).map(|it| it.slots);
        able.sum::<usize>().min(self.slots_for(features))
    }

    /// Why no worker can take the job, if there are workers and none can.
    pub(super) fn obstacle(&self, job: &Job) -> Option<String> {
        let features = job.subject.features;
        (self.slots > 0 && self.slots_for_job(job) == 0).then(|| {
            let is_lacked = |&it: &Feature| self.slots_for(Features::NONE.with(it)) < self.slots;
            let lacked = features.iter().filter(is_lacked).map(Feature::name);
            let lacked: Vec<_> = lacked.chain(job.is_faithful().then_some("--faithful")).collect();
            format!("it needs a newer worker, which knows {}", lacked.join(" and "))
        })
    }

    pub(super) fn free_slots(&self) -> usize {
        self.free_slots
    }

    pub(super) fn count(&self) -> usize {
        self.workers.len()
    }

    pub(super) fn get(&self, id: WorkerId) -> Option<&Worker> {
        self.workers.get(&id)
    }

    pub(super) fn list(&self) -> Vec<v1::Worker> {
        let describe = |(id, worker): (&WorkerId, &Worker)| v1::Worker {
            id: id.0,
            name: worker.name.clone(),
            slots: worker.slots as u32,
            busy_slots: worker.tasks.len() as u32,
            tasks_done: worker.tasks_done,
        };
        self.workers.iter().map(describe).collect()
    }

    /// Keeps the sums and `free` true across a change to a worker.
    fn change<T>(&mut self, id: WorkerId, change: impl FnOnce(&mut Worker) -> T) -> Option<T> {
        let worker = self.workers.get_mut(&id)?;
        self.free.remove(&(worker.tasks.len(), id));
        let slots_knowing = self.slots_knowing.entry(worker.features).or_default();
        *slots_knowing -= worker.slots;
        self.slots -= worker.slots;
        self.free_slots -= worker.free_slots();
        let answer = change(worker);
        *slots_knowing += worker.slots;
        self.slots += worker.slots;
        self.free_slots += worker.free_slots();
        if worker.free_slots() > 0 {
            self.free.insert((worker.tasks.len(), id));
        }
        Some(answer)
    }

    pub(super) fn join(&mut self, hello: v1::Hello) -> WorkerId {
        self.last_id += 1;
        let id = WorkerId(self.last_id);
        let worker = Worker {
            can_price: hello.abilities().any(|ability| ability == v1::Ability::Price),
            can_improve: hello.abilities().any(|ability| ability == v1::Ability::Improve),
            features: hello.known_features(),
            // A first task comes with its problem, and so is no guide by itself.
            round_trips: VecDeque::from([0.0]),
            name: hello.name,
            hardware: hello.hardware,
            slots: 0,
            tasks: BTreeMap::new(),
            suspect: None,
            problems: HashSet::new(),
            awaited: HashSet::new(),
            fetches_problems: hello.fetches_problems,
            tasks_done: 0,
        };
        self.workers.insert(id, worker);
        self.change(id, |worker| worker.slots = hello.slots as usize);
        id
    }

    /// It gets no more tasks.
    pub(super) fn close(&mut self, id: WorkerId) {
        self.change(id, |worker| worker.slots = 0);
    }

    pub(super) fn remove(&mut self, id: WorkerId) -> Option<Worker> {
        self.close(id);
        let worker = self.workers.remove(&id)?;
        for hash in &worker.problems {
            self.holders.get_mut(hash).map(|holders| holders.remove(&id));
        }
        Some(worker)
    }

    /// One that knows the problem's features.
    /// Prefers one that has the problem already, then the least busy. Work that `wants_able_slots`
    /// goes to a worker of an earlier release only if there is no other kind.
    pub(super) fn choose(
        &self,
        Subject { hash, features, .. }: &Subject,
        is_suspect: bool,
        wants_able_slots: bool,
    ) -> Option<WorkerId> {
        let knows = |worker: &Worker| features.missing_from(worker.features).is_none();
        let needs_ability = wants_able_slots
            && self.workers.values().any(|it| it.can_improve && knows(it) && !it.is_leaving());
        let suits = |id: &WorkerId| {
            let worker = &self.workers[id];
            !(worker.awaited.contains(hash) || is_suspect && worker.suspect.is_some())
                && knows(worker)
                && (worker.can_improve || !needs_ability)
        };
        let mut free = self.free.iter().map(|&(_, id)| id).filter(suits);
        let holder = self.holders.get(hash).and_then(|holders| {
            if holders.len() >= self.free.len() {
                return free.clone().find(|id| holders.contains(id));
            }
            let free = holders.iter().copied().filter(|id| self.workers[id].free_slots() > 0);
            free.filter(suits).min_by_key(|id| self.workers[id].tasks.len())
        });
        holder.or_else(|| free.next())
    }

    /// Returns whether it has yet to be sent the problem.
    pub(super) fn give_problem(&mut self, id: WorkerId, hash: &str) -> bool {
        let lacking = self.workers.get_mut(&id).filter(|worker| !worker.problems.contains(hash));
        let Some(worker) = lacking else { return false };
        worker.problems.insert(hash.into());
        self.holders.entry(hash.into()).or_default().insert(id);
        true
    }

    pub(super) fn holds(&self, id: WorkerId, hash: &str) -> bool {
        self.workers.get(&id).is_some_and(|worker| worker.problems.contains(hash))
    }

    pub(super) fn set_awaited(&mut self, id: WorkerId, hash: &str, is_awaited: bool) {
        if let Some(Worker { awaited, .. }) = self.workers.get_mut(&id) {
            _ = if is_awaited { awaited.insert(hash.into()) } else { awaited.remove(hash) };
        }
    }

    /// The free slots of the workers that are fetching it.
    pub(super) fn slots_awaiting(&self, hash: &str) -> usize {
        let holders = self.holders.get(hash).into_iter().flatten().map(|id| &self.workers[id]);
        let fetching = holders.filter(|it| it.fetches_problems && it.awaited.contains(hash));
        fetching.map(Worker::free_slots).sum()
    }

    /// Returns the workers that had it.
    pub(super) fn forget_problem(&mut self, hash: &str) -> BTreeSet<WorkerId> {
        let holders = self.holders.remove(hash).unwrap_or_default();
        for id in &holders {
            self.workers.get_mut(id).map(|worker| worker.problems.remove(hash));
            self.set_awaited(*id, hash, false);
        }
        holders
    }

    pub(super) fn start_task(&mut self, id: WorkerId, task: u64, job: JobNumber, is_suspect: bool) {
        self.change(id, |worker| {
            worker.tasks.insert(task, job);
            worker.suspect = worker.suspect.or(is_suspect.then_some(task));
        });
    }

    pub(super) fn note_round_trip(&mut self, id: WorkerId, seconds: f64) {
        if let Some(Worker { round_trips, .. }) = self.workers.get_mut(&id) {
            round_trips.push_back(seconds);
            round_trips.drain(..round_trips.len().saturating_sub(ROUND_TRIPS_KEPT));
        }
    }

    /// Returns the task's job, if the worker had that task.
    pub(super) fn end_task(&mut self, id: WorkerId, task: u64) -> Option<JobNumber> {
        self.change(id, |worker| {
            let job = worker.tasks.remove(&task)?;
            worker.suspect.take_if(|suspect| *suspect == task);
            worker.tasks_done += 1;
            Some(job)
        })?
    }
}
