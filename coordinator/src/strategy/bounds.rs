//! Bounds the fleet, which tells route elimination when to stop.

use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{BoundTask, Stopped};

use super::{Budget, Draft, Method, Once};
use crate::board::Board;

#[derive(Default)]
pub(super) struct Bounds(Once);

impl Method for Bounds {
    fn next_task(&mut self, _: &Board, _: Budget) -> Option<Draft> {
        self.0.start().then(|| {
            Draft::unlimited(0, Work::Bound(BoundTask {}), "capacity", "bounding the fleet")
        })
    }

    fn task_ended(&mut self, _: u64, _: Outcome, _: u64, _: &mut Board) {
        self.0 = Once::Done;
    }

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        self.0.conclusion()
    }
}
