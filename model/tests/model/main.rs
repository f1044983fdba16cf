//! The model, through its public interface.

mod benchmarks;
mod checker;
mod cordeau;
mod days;
mod declarations;
mod diagnosis;
mod exports;
mod features;
mod generators;
mod geography;
mod limits;
mod matrices;
mod native;
mod plans;
mod published;
mod reports;
mod resaved;
mod round_trips;
mod schedules;
mod spreadsheets;
mod support;
mod times;
mod tiny;
