//! Workers that find ever more of a planted plan, and hold each task until it is cancelled.

use rand::RngExt;
use syncroute_proto::v1;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::work_response::Order;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::Random;
use crate::hub::Hub;
use crate::scheduler::{Parcel, WorkerId};

/// A partition that lasts this many rounds is noticed.
const PATIENCE: u32 = 10;

pub(super) struct Worker {
    id: WorkerId,
    orders: UnboundedReceiver<Parcel>,
    tasks: Vec<v1::Task>,
    /// The rounds of a partition that are to come, and that have passed.
    cut_for: u32,
    silent_for: u32,
}

impl Worker {
    pub(super) fn join(hub: &Hub) -> Self {
        let (parcels, orders) = unbounded_channel();
        let id = hub.admit(v1::Hello { slots: 2, ..Default::default() }, parcels);
        Self { id, orders, tasks: Vec::new(), cut_for: 0, silent_for: 0 }
    }

    pub(super) fn kill(&mut self, hub: &Hub) {
        hub.dismiss(self.id);
        *self = Self::join(hub);
    }

    pub(super) fn cut_off(&mut self, rounds: u32) {
        self.cut_for = rounds;
    }

    pub(super) fn work(&mut self, hub: &Hub, planted: &v1::Plan, random: &mut Random) {
        if self.cut_for > 0 {
            (self.cut_for, self.silent_for) = (self.cut_for - 1, self.silent_for + 1);
            if self.silent_for == PATIENCE {
                hub.dismiss(self.id);
            }
            return;
        }
        for task in &self.tasks {
            let mut plan = planted.clone();
            for route in &mut plan.routes {
                route.visits.truncate(random.random_range(1..=route.visits.len()));
            }
            let (job_id, found) = (task.job_id.clone(), Some(Found::Plan(plan)));
            hub.update(|it| {
                it.take_finding(v1::Finding { job_id, method: "scripted".into(), found })
            });
        }
        if std::mem::take(&mut self.silent_for) >= PATIENCE {
            // What it sent during the partition arrives after its tasks have gone to others.
            self.tasks.iter().for_each(|task| self.end(hub, task.id));
            *self = Self::join(hub);
        }
        let parcels: Vec<_> = std::iter::from_fn(|| self.orders.try_recv().ok()).collect();
        for parcel in parcels {
            let Parcel::Order(order) = parcel else { continue };
            match *order {
                Order::Task(task) => self.tasks.push(task),
                Order::CancelTask(id) => {
                    self.tasks.retain(|task| task.id != id);
                    self.end(hub, id);
                }
                _ => {}
            }
        }
    }

    fn end(&self, hub: &Hub, task_id: u64) {
        let outcome = Some(Outcome::Relax(Default::default()));
        let ended = v1::TaskEnded { task_id, outcome, ..Default::default() };
        hub.update(|scheduler| scheduler.task_ended(self.id, ended));
    }
}
