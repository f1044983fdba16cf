use syncroute_model::Objective;

use super::*;
use crate::testing::{block, board, dealt, fleet_bound};

/// Its plan has 20 routes and costs 200.
fn start(objective: Objective) -> Board {
    let mut board = board(block(objective));
    board.offer_plan(&dealt(20, 20), "first").unwrap();
    board
}

fn bound(board: &mut Board, objective: f64, most_vehicles: Option<usize>, tolerance: f64) {
    let method = "mip".into();
    board.offer_objective_bound(ObjectiveBound { objective, method, most_vehicles, tolerance });
}

#[test]
fn a_plan_is_optimal_only_when_a_bound_meets_it() {
    let mut board = start(Objective::DISTANCE);
    bound(&mut board, 198.0, None, 50.0);
    assert!(!board.is_within(0.0), "a wide tolerance does not count");
    assert!(board.is_within(0.01) && !board.is_within(0.009));
    bound(&mut board, 200.0 - 1e-6, None, 0.0);
    assert!(!board.is_within(0.0));
    bound(&mut board, 200.0 - 1e-6, None, 1e-6);
    assert!(board.is_within(0.0));
    board.offer_plan(&dealt(20, 19), "search");
    assert!(board.contradiction().is_some() && !board.is_within(0.0));
}

#[test]
fn a_huge_preference_that_the_plan_avoids_forgives_no_gap() {
    let mut parts = block(Objective::new(false, 1.0, 1.0, 0.0)).into_parts();
    parts.vehicles.push(syncroute_model::Vehicle::new("never", 0));
    parts.visits.iter_mut().for_each(|visit| visit.preferences.push((1, 1e12)));
    let mut board = board(syncroute_model::Problem::new(parts).unwrap());
    board.offer_plan(&dealt(20, 20), "first").unwrap();
    bound(&mut board, 199.99, None, 1.0);
    assert!(!board.is_within(0.0));
    bound(&mut board, 200.0, None, 0.0);
    assert!(board.is_within(0.0));
}

#[test]
fn a_proof_counts_beside_a_lower_bound_that_is_a_hair_higher() {
    let (proof, quick) = ((200.0 - 1e-6, 2e-6), (200.0 - 1e-10, 0.0));
    for bounds in [[quick, proof], [proof, quick]] {
        let mut board = start(Objective::DISTANCE);
        bounds
            .into_iter()
            .for_each(|(objective, tolerance)| bound(&mut board, objective, None, tolerance));
        assert!(board.is_within(0.0));
        assert_eq!(board.objective_bound().unwrap().objective, quick.0);
    }
}

#[test]
fn under_fleet_the_bound_must_cover_the_plan_and_the_fleet_be_proved() {
    let mut board = start(Objective::FLEET);
    bound(&mut board, 500.0, Some(19), 0.0);
    assert!(board.objective_bound().is_none());
    bound(&mut board, 200.0, Some(20), 0.0);
    assert!(!board.is_within(0.5));
    board.offer_fleet_bound(fleet_bound(20, "mip"));
    assert!(board.is_within(0.0));
}

#[test]
fn a_method_is_credited_with_the_vehicles_or_the_objective_that_it_saves() {
    for (objective, saved) in [(Objective::FLEET, (5, 0.0)), (Objective::DISTANCE, (0, 50.0))] {
        let mut board = start(objective);
        for fleet in [18, 19, 15] {
            board.offer_plan(&dealt(20, fleet), "search");
        }
        let account = &board.accounts()["search"];
        assert_eq!(
            (account.improvements, (account.vehicles_saved, account.objective_saved)),
            (2, saved)
        );
    }
}
