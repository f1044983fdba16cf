//! Slots that are far, slow, frozen, flapping or old, and a coordinator that starts again.

use syncroute_model::diagnose;
use syncroute_portfolio::{Board, Portfolio, Slot};

use super::*;

const SECONDS: f64 = 3.0;

#[test]
fn a_bad_worker_holds_no_other_up() {
    let (problem, plain) = (deliveries(400, false, 3), Machine::PLAIN);
    let alone = cost(&solved(&problem, timed(SECONDS), &[plain]));
    for bad in [
        Machine { slot: Slot { round_trip: 0.1, ..plain.slot }, ..plain },
        Machine { speed: Some(25_000.0), ..plain },
        Machine { freezes_at: 0.0, ..plain },
        Machine { freezes_at: 1.0, ..plain },
        Machine { flaps_every: 0.1, ..plain },
    ] {
        // The bad one is offered the first task.
        let simulation = solved(&problem, timed(SECONDS), &[bad, plain]);
        assert!(simulation.busy[1] > 0.95 * SECONDS, "{bad:?}: {:?}", simulation.busy);
        let excess = excess(cost(&simulation), alone);
        assert!(excess < 2.0, "{bad:?}: {excess}");
    }
}

#[test]
fn tasks_are_long_beside_a_round_trip() {
    let slot = Slot { round_trip: 0.02, can_improve: true, can_price: false };
    let far = Machine { slot, speed: Some(2_000.0), ..Machine::PLAIN };
    let simulation = solved(&deliveries(400, false, 3), timed(20.0), &[far; 16]);
    let busy = simulation.busy.iter().sum::<f64>() / (16.0 * 20.0);
    assert!(busy > 0.85, "{busy}");
}

#[test]
fn workers_of_the_first_release_are_kept_busy_with_what_they_know() {
    let (problem, old) =
        (deliveries(200, false, 3), Machine { slot: Slot::default(), ..Machine::PLAIN });
    let simulation = solved(&problem, timed(1.0), &[old; 2]);
    assert!(!simulation.portfolio.board().accounts().contains_key("parts"));
    assert!(simulation.busy.iter().all(|&busy| busy > 0.9), "{:?}", simulation.busy);
    assert!(
        excess(cost(&simulation), cost(&solved(&problem, timed(1.0), &[Machine::PLAIN; 2]))) < 5.0
    );
}

/// As a coordinator would rebuild it: from the best plan, the time used and the checkpoint.
fn restarted(problem: &Arc<Problem>, before: &Portfolio, settings: Settings) -> Simulation {
    let mut board = Board::new(Arc::clone(problem), &diagnose(problem));
    board.offer_plan(&before.board().best().unwrap().plan, "initial");
    board.seconds = before.board().seconds;
    let mut after = Simulation::new(problem, settings.clone(), vec![Machine::PLAIN]);
    after.portfolio = Portfolio::new(settings, board, 0);
    after
}

#[test]
fn a_checkpoint_brings_back_the_population_and_the_run_at_its_temperature() {
    let (problem, mut settings) = (deliveries(200, false, 3), timed(SECONDS));
    (settings.parameters.depth_per_member, settings.parameters.founding_depth) = (300.0, 0.0);
    let mut before = Simulation::new(&problem, settings.clone(), vec![Machine::PLAIN]);
    before.run_until(1.0);
    let checkpoint = before.portfolio.checkpoint();
    let saved: serde_json::Value = serde_json::from_slice(&checkpoint).unwrap();
    let has_run = |method: &serde_json::Value| method["runs"][0]["schedule"].is_object();
    assert!(saved["members"].as_array().unwrap().len() > 1);
    assert!(saved["methods"].as_array().unwrap().iter().any(has_run));

    let mut after = restarted(&problem, &before.portfolio, settings);
    assert!(after.portfolio.resume(&checkpoint));
    assert_eq!(after.portfolio.checkpoint(), checkpoint);
    after.run();
    before.run();
    assert!(excess(cost(&after), cost(&before)) < 2.0);
}

#[test]
fn a_damaged_checkpoint_costs_only_itself() {
    let problem = deliveries(100, false, 3);
    let mut before = Simulation::new(&problem, timed(0.3), vec![Machine::PLAIN]);
    before.run_until(0.15);
    let text = String::from_utf8(before.portfolio.checkpoint()).unwrap();
    for (damaged, is_read) in [
        (text[..text.len() / 2].to_owned(), false),
        (text.replace("\"version\":1", "\"version\":2"), false),
        (text.replace("\"visits\":[", "\"visits\":[999,"), true),
        (text.replace("\"vehicle\":0", "\"vehicle\":9"), true),
    ] {
        let mut after = restarted(&problem, &before.portfolio, timed(0.3));
        assert_eq!(after.portfolio.resume(damaged.as_bytes()), is_read);
        after.run();
        assert!(problem.objective.compare(&cost(&after), &cost(&before)).is_le());
    }
}
