//! Exact tasks.

use syncroute_proto::v1::ExactTask;

use super::{Context, Ran};

pub(super) fn solve(_: &ExactTask, _: &Context) -> Ran {
    Err("this model is not built yet".into())
}
