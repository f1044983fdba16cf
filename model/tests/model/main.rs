//! The model, through its public interface.

mod benchmarks;
mod checker;
mod diagnosis;
mod generators;
mod native;
mod plans;
mod published;
mod reports;
mod schedules;
mod support;
mod tiny;
