//! Every command, through the binary.

mod bound;
mod cases;
mod check;
mod cluster;
mod convert;
mod generate;
mod protocol;
mod solve;
mod support;
