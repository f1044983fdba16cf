//! The models against brute force, with the checker as judge.

mod agreement;
mod awkward;
mod cover;
mod dense;
mod export;
mod limits;
mod support;
#[allow(dead_code)]
#[path = "../../../../model/tests/model/tiny.rs"]
mod tiny;
