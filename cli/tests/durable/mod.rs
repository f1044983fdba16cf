//! A cluster of real processes that are killed, frozen, restarted and refused.

mod access;
mod campaigns;
mod damage;
mod matrices;
mod monitor;
mod relay;
mod restarts;
mod secrets;
mod site;
mod store;
mod web;
mod workers;
