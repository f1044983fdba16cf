//! Solves a problem on simulated slots in virtual time, and prints the outcome as JSON.
//!
//! `simulate FILE '{"slots": 32, "seconds": 2, "round_trip": 0.02}'`. The options are below.

#[path = "../tests/portfolio/simulation.rs"]
mod simulation;

use std::error::Error;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use simulation::{Machine, Simulation};
use syncroute_model::{Objective, Problem, ReadOptions, read_problem};
use syncroute_portfolio::{Parameters, Settings, SwarmSettings};
use syncroute_search::Method;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Options {
    slots: usize,
    seconds: f64,
    /// Stops the job at this time, before its budget is spent.
    stop_at: Option<f64>,
    round_trip: f64,
    /// A slot's iterations a second; `null` to time the tasks on this machine.
    speed: Option<f64>,
    /// `null` for the file's own.
    objective: Option<Objective>,
    seed: u64,
    parameters: Parameters,
}

impl Default for Options {
    fn default() -> Self {
        let (speed, parameters) = (Machine::PLAIN.speed, Parameters::default());
        Self {
            slots: 1,
            seconds: 1.0,
            stop_at: None,
            round_trip: 0.0,
            speed,
            objective: Some(Objective::FLEET),
            seed: 1,
            parameters,
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, file, options] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: simulate FILE OPTIONS_AS_JSON".into());
    };
    let Options { slots, seconds, stop_at, round_trip, speed, objective, seed, parameters } =
        serde_json::from_str(options)?;
    let mut parts = read_problem(&std::fs::read(file)?, &ReadOptions::default())?.into_parts();
    parts.objective = objective.unwrap_or(parts.objective);
    let mut machine = Machine { speed, ..Machine::PLAIN };
    machine.slot.round_trip = round_trip;
    let problem = Arc::new(Problem::new(parts)?);
    let is_plain = Method::Swarm.takes(problem.features());
    let swarms = is_plain.then_some(SwarmSettings { migrants: 2, elimination: true, share: None });
    let set_covering = (!is_plain).then_some(false);
    let settings = Settings {
        seconds: Some(seconds),
        seed,
        swarms,
        set_covering,
        parameters,
        ..Settings::default()
    };
    let mut simulation = Simulation::new(&problem, settings, vec![machine; slots]);
    match stop_at {
        Some(time) => simulation.run_until(time),
        None => simulation.run(),
    }

    let board = simulation.portfolio.board();
    let cost = board.best().ok_or("no plan was found")?.cost;
    let methods = board.accounts().iter().map(|(name, account)| {
        (name.clone(), json!({"slot_seconds": account.slot_seconds, "objective_saved": account.objective_saved, "vehicles_saved": account.vehicles_saved}))
    });
    let steps = board.history().iter().map(|it| {
        json!([it.seconds, it.vehicles, it.distance, it.method, it.objective, it.unserved])
    });
    let outcome = json!({
        "vehicles": cost.vehicles,
        "distance": cost.distance,
        "objective": cost.objective,
        "unserved": cost.unserved,
        "busy": simulation.busy.iter().sum::<f64>() / (slots as f64 * stop_at.unwrap_or(seconds)),
        "methods": methods.collect::<serde_json::Map<_, _>>(),
        "history": steps.collect::<Value>(),
    });
    println!("{outcome}");
    Ok(())
}
