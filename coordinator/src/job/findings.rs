//! A job's board as messages: what workers find, what clients see, and what a store gives back.

use prost::Message;
use syncroute_model::TimedPlan;
use syncroute_portfolio::{Board, DistanceProof, ObjectiveBound, Portfolio};
use syncroute_proto::v1;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;

pub(super) fn take(portfolio: &mut Portfolio, finding: v1::Finding) {
    match finding.found {
        Some(Found::Plan(plan)) => portfolio.offer_plan(&(&plan).into(), &finding.method),
        Some(Found::FleetBound(bound)) => take_fleet_bound(portfolio.board_mut(), &bound),
        Some(Found::ObjectiveBound(bound)) => take_objective_bound(portfolio.board_mut(), bound),
        None => {}
    }
}

/// The plans with times that an outcome puts forward as feasible.
pub(super) fn timed_plans(outcome: &Outcome) -> Vec<TimedPlan> {
    let plans = match outcome {
        Outcome::Construct(end) => end.plan.as_slice(),
        Outcome::Improve(end) => end.plan.as_slice(),
        Outcome::Cover(end) => end.plan.as_slice(),
        Outcome::Eliminate(end) => end.complete.as_slice(),
        Outcome::Anneal(end) => end.best.as_slice(),
        Outcome::Elastic(end) => end.best.as_slice(),
        Outcome::SaIls(end) => end.best.as_slice(),
        Outcome::Pso(end) => end.swarm.as_ref().map_or(&[][..], |swarm| &swarm.personal_bests),
        // Bounds and exact models send their plans as findings.
        _ => &[],
    };
    let has_times = |plan: &&v1::Plan| plan.routes.iter().any(|route| !route.starts.is_empty());
    plans.iter().filter(has_times).map(Into::into).collect()
}

fn take_fleet_bound(board: &mut Board, bound: &v1::FleetBound) {
    match bound.to_model(board.problem().visits.len()) {
        Some(bound) => board.offer_fleet_bound(bound),
        None => tracing::error!("dropped a bound whose witness does not fit the problem"),
    }
}

fn take_objective_bound(board: &mut Board, bound: v1::ObjectiveBound) {
    let v1::ObjectiveBound { objective, method, most_vehicles, tolerance } = bound;
    let most_vehicles = most_vehicles.map(|most| most as usize);
    board.offer_objective_bound(ObjectiveBound { objective, method, most_vehicles, tolerance });
}

/// Takes back what [`result`] and [`accounts`] gave. The plan is checked again.
pub(super) fn restore(board: &mut Board, result: &v1::JobResult, accounts: &[v1::MethodAccount]) {
    if let Some(plan) = &result.plan {
        board.offer_checked(TimedPlan::from(plan).check(board.problem()), "initial");
    }
    for bound in result.fleet_bound.iter().chain(&result.method_bounds) {
        take_fleet_bound(board, bound);
    }
    if let Some(bound) = &result.objective_bound {
        take_objective_bound(board, bound.clone());
    }
    if let Some(v1::DistanceProof { distance, objective, solution: Some(solution) }) =
        &result.distance_proof
    {
        let most_vehicles = solution.most_vehicles.map(|most| most as usize);
        let (distance, objective, solution) = (*distance, *objective, solution.encode_to_vec());
        board.offer_distance_proof(DistanceProof { objective, distance, most_vehicles, solution });
    }
    board.restore_past(
        result.history.iter().map(Into::into).collect(),
        result.bound_history.iter().map(Into::into).collect(),
        accounts.iter().map(|account| (account.method.clone(), account.into())).collect(),
    );
}

/// The improvements after the first `seen`.
pub(super) fn history(board: &Board, seen: usize) -> Vec<v1::Improvement> {
    board.history().iter().skip(seen).map(Into::into).collect()
}

pub(super) fn accounts(board: &Board) -> Vec<v1::MethodAccount> {
    board.accounts().values().map(Into::into).collect()
}

/// Without the parts that go by id. Refuted bounds are left out.
pub(super) fn result(board: &Board) -> v1::JobResult {
    let is_trusted = board.contradiction().is_none();
    let status = match board.complete_best() {
        Some(_) if is_trusted && board.is_within(0.0) => v1::Status::Optimal,
        Some(_) => v1::Status::Feasible,
        None if board.is_infeasible() => v1::Status::Infeasible,
        None => v1::Status::Unknown,
    };
    let mut result = v1::JobResult {
        status: status.into(),
        plan: board.best().map(Into::into),
        history: history(board, 0),
        solver_version: env!("CARGO_PKG_VERSION").into(),
        ..v1::JobResult::default()
    };
    if is_trusted {
        result.fleet_bound = board.best_fleet_bound().map(Into::into);
        result.objective_bound = board.objective_bound().map(|bound| v1::ObjectiveBound {
            objective: bound.objective,
            method: bound.method.clone(),
            most_vehicles: bound.most_vehicles.map(|most| most as u32),
            tolerance: bound.tolerance,
        });
        result.distance_proof = board.distance_proof().map(|proof| v1::DistanceProof {
            distance: proof.distance,
            objective: proof.objective,
            solution: v1::DualSolution::decode(&proof.solution[..]).ok(),
        });
        result.method_bounds = board.fleet_bounds().map(Into::into).collect();
        result.bound_history = board.bound_history().iter().map(Into::into).collect();
    }
    result
}
