//! Campaigns, run by real processes.

mod files;
mod fixtures;
mod formats;
mod killed;
mod lifecycle;
mod published;
mod tables;
