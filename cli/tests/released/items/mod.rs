//! Every public item of the release, used as another crate may use it. This only has to compile.

#![allow(clippy::all, dead_code, deprecated, non_local_definitions, unreachable_pub, unused)]

#[rustfmt::skip]
mod coordinator;
#[rustfmt::skip]
mod exact;
#[rustfmt::skip]
mod lp;
#[rustfmt::skip]
mod model;
#[rustfmt::skip]
mod proto;
#[rustfmt::skip]
mod worker;

fn is<T>(value: T) -> T {
    value
}
