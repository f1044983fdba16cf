//! Whole jobs in virtual time, with real tasks. Every figure here repeats exactly.

mod budgets;
mod quality;
mod simulation;
#[path = "../../../../model/tests/model/tiny.rs"]
mod tiny;
mod workers;

use std::sync::Arc;

use simulation::{Machine, Simulation};
use syncroute_model::generate::Homberger;
use syncroute_model::{Cost, Problem, check};
use syncroute_portfolio::{Search, Settings};

fn deliveries(customers: usize, long_routes: bool, seed: u64) -> Arc<Problem> {
    let mut settings = Homberger::default();
    (settings.customers, settings.long_routes) = (customers, long_routes);
    Arc::new(settings.generate(seed).unwrap().problem)
}

fn timed(seconds: f64) -> Settings {
    Settings {
        search: Search::RuinRecreate,
        seconds: Some(seconds),
        seed: 1,
        ..Settings::default()
    }
}

fn solved(problem: &Arc<Problem>, settings: Settings, machines: &[Machine]) -> Simulation {
    let mut simulation = Simulation::new(problem, settings, machines.to_vec());
    simulation.run();
    simulation
}

/// Of the best plan, which must break no rule.
#[track_caller]
fn cost(simulation: &Simulation) -> Cost {
    let board = simulation.portfolio.board();
    let verdict = check(board.problem(), &board.best().unwrap().plan);
    assert!(verdict.is_feasible(), "{:?}", verdict.violations);
    verdict.cost
}

/// By how many percent `own` is longer than `other`, at a fleet that must be the same.
#[track_caller]
fn excess(own: Cost, other: Cost) -> f64 {
    assert_eq!((own.unserved, own.vehicles), (0, other.vehicles));
    100.0 * (own.distance / other.distance - 1.0)
}
