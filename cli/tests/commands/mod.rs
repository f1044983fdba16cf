//! Every command, through the binary.

mod bound;
mod cases;
mod check;
mod cluster;
mod convert;
mod day;
mod generate;
mod help;
mod limits;
mod protocol;
mod solve;
mod spreadsheets;
mod workbooks;
