//! The tests that run the binary. They are one program, because each program is compiled and linked anew.

mod campaign;
mod commands;
mod durable;
mod export;
mod pages;
mod proofs;
mod pso;
mod roads;
#[path = "commands/support.rs"]
mod support;
