//! Tasks that bound the fleet.

use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{BoundOutcome, BoundTask};

use super::{Context, Ran};

pub(super) fn bound(_task: &BoundTask, context: &Context) -> Ran {
    let bound = syncroute_bounds::capacity_bound(&context.prepared.problem);
    (context.found)(&bound.method, Found::FleetBound((&bound).into()));
    Ok((Outcome::Bound(BoundOutcome {}), 0))
}
