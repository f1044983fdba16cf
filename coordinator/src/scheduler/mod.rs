//! Which job gets which slot. A synchronous state machine: events in, orders out.
//!
//! An event costs time only for the jobs that it touches. A tick touches all that are under way.

mod dispatch;
mod events;
mod review;
mod roster;
mod runs;
mod shares;
#[cfg(test)]
mod tests;
mod views;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Instant;

use syncroute_proto::v1::work_response::Order;

use crate::job::{Job, JobNumber};
use crate::submission::Subject;
use roster::Roster;
pub(crate) use roster::WorkerId;
use runs::Runs;
pub(crate) use views::Census;

/// For a worker. A problem is put into its wire form later, as that takes time.
pub(crate) enum Parcel {
    Problem(Arc<Subject>),
    Order(Box<Order>),
}

/// A job that is in memory, and its standing with the scheduler.
struct Seat {
    job: Job,
    /// Whether it is a campaign's run, which has all its slots or none.
    is_run: bool,
    /// The slots that it may hold now.
    share: usize,
    /// By task id. A lease stays until its task reports, even if the job has given up on it.
    leases: BTreeMap<u64, Lease>,
    last_task: u64,
    last_interrupted: Option<Instant>,
    /// It was asked for a task and had none, and nothing has happened to it since.
    has_no_work: bool,
    /// Its entry in `hungry`, its part of `slots_owed`, and its revision when last put in `unsaved`.
    rank: Option<Rank>,
    owed: usize,
    revision: u64,
}

struct Lease {
    worker: WorkerId,
    began: Instant,
    /// The seconds that its task may run.
    limit: Option<f64>,
    due: Option<Instant>,
    is_cancelled: bool,
}

/// The least is served first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_alone: bool,
    slots_held: usize,
    last_task: u64,
    number: JobNumber,
}

/// What the caller must act on after an event.
#[derive(Default)]
pub(crate) struct Outbox {
    pub(crate) parcels: Vec<(WorkerId, Parcel)>,
    /// Runs whose turn has come, to be fetched from the store.
    pub(crate) to_load: Vec<JobNumber>,
    pub(crate) has_endings: bool,
    pub(crate) tasks_leased: u64,
    pub(crate) tasks_lost: u64,
}

pub(crate) struct Scheduler {
    now: Instant,
    seats: BTreeMap<JobNumber, Seat>,
    by_id: HashMap<String, JobNumber>,
    /// How many open jobs each problem has, by hash, and the size of those problems together.
    problem_users: HashMap<String, usize>,
    problem_bytes: usize,
    /// The working jobs that were submitted on their own, and those of them that have a share.
    alone: BTreeSet<JobNumber>,
    admitted: BTreeSet<JobNumber>,
    runs: Runs,
    /// The jobs that ticks must look at.
    under_way: BTreeSet<JobNumber>,
    /// The jobs that hold less than their share and may have work.
    hungry: BTreeSet<Rank>,
    /// Slots that are idle between two tasks of a run, and are kept for it.
    slots_owed: usize,
    /// The jobs that this event may have changed.
    touched: BTreeSet<JobNumber>,
    are_shares_stale: bool,
    unsaved: BTreeSet<JobNumber>,
    /// They stay until they are retired.
    ended: BTreeSet<JobNumber>,
    is_closing: bool,
    roster: Roster,
    last_task: u64,
    pub(crate) outbox: Outbox,
}

impl Scheduler {
    pub(crate) fn new(now: Instant) -> Self {
        Self {
            now,
            seats: BTreeMap::new(),
            by_id: HashMap::new(),
            problem_users: HashMap::new(),
            problem_bytes: 0,
            alone: BTreeSet::new(),
            admitted: BTreeSet::new(),
            runs: Runs::default(),
            under_way: BTreeSet::new(),
            hungry: BTreeSet::new(),
            slots_owed: 0,
            touched: BTreeSet::new(),
            are_shares_stale: false,
            unsaved: BTreeSet::new(),
            ended: BTreeSet::new(),
            is_closing: false,
            roster: Roster::default(),
            last_task: 0,
            outbox: Outbox::default(),
        }
    }

    /// Applies an event at the time `now`, then works out what follows from it.
    pub(crate) fn at<T>(&mut self, now: Instant, event: impl FnOnce(&mut Self) -> T) -> T {
        self.now = now;
        let answer = event(self);
        loop {
            while let Some(number) = self.touched.pop_first() {
                self.review(number);
            }
            if std::mem::take(&mut self.are_shares_stale) {
                self.divide_slots();
            } else {
                // Asking a job for work can be how it learns that it has none left.
                self.dispatch();
                if self.touched.is_empty() {
                    return answer;
                }
            }
        }
    }

    /// The way to a job that is about to change.
    fn touch(&mut self, number: JobNumber) -> Option<&mut Seat> {
        let seat = self.seats.get_mut(&number)?;
        seat.job.advance_clock(self.now);
        seat.has_no_work = false;
        self.touched.insert(number);
        Some(seat)
    }
}

impl Outbox {
    fn order(&mut self, worker: WorkerId, order: Order) {
        self.parcels.push((worker, Parcel::Order(Box::new(order))));
    }
}

impl Lease {
    fn cancel(&mut self, task_id: u64, outbox: &mut Outbox) {
        if !std::mem::replace(&mut self.is_cancelled, true) {
            outbox.order(self.worker, Order::CancelTask(task_id));
        }
    }
}
