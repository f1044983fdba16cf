//! A job's board as messages: what workers find, what clients see, and what a store gives back.

use syncroute_portfolio::{Account, Board, BoundStep, Improvement, ObjectiveBound, Portfolio};
use syncroute_proto::v1;
use syncroute_proto::v1::finding::Found;

pub(super) fn take(portfolio: &mut Portfolio, finding: v1::Finding) {
    match finding.found {
        Some(Found::Plan(plan)) => portfolio.offer_plan(&(&plan).into(), &finding.method),
        Some(Found::FleetBound(bound)) => take_fleet_bound(portfolio.board_mut(), &bound),
        Some(Found::ObjectiveBound(bound)) => take_objective_bound(portfolio.board_mut(), bound),
        None => {}
    }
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
        board.offer_plan(&plan.into(), "initial");
    }
    for bound in result.fleet_bound.iter().chain(&result.method_bounds) {
        take_fleet_bound(board, bound);
    }
    if let Some(bound) = &result.objective_bound {
        take_objective_bound(board, bound.clone());
    }
    let improvement = |step: &v1::Improvement| Improvement {
        seconds: step.seconds,
        cost: step.cost.unwrap_or_default().into(),
        method: step.method.clone(),
    };
    let step = |&v1::BoundStep { seconds, vehicles, objective }: &v1::BoundStep| BoundStep {
        seconds,
        vehicles: vehicles.map(|vehicles| vehicles as usize),
        objective,
    };
    let account = |it: &v1::MethodAccount| {
        let v1::MethodAccount { slot_seconds, tasks, improvements, objective_saved, .. } = *it;
        let vehicles_saved = it.vehicles_saved as usize;
        (
            it.method.clone(),
            Account { slot_seconds, tasks, improvements, vehicles_saved, objective_saved },
        )
    };
    board.restore_past(
        result.history.iter().map(improvement).collect(),
        result.bound_history.iter().map(step).collect(),
        accounts.iter().map(account).collect(),
    );
}

/// The improvements after the first `seen`.
pub(super) fn history(board: &Board, seen: usize) -> Vec<v1::Improvement> {
    let improvement = |step: &Improvement| v1::Improvement {
        seconds: step.seconds,
        cost: Some((&step.cost).into()),
        method: step.method.clone(),
    };
    board.history().iter().skip(seen).map(improvement).collect()
}

pub(super) fn accounts(board: &Board) -> Vec<v1::MethodAccount> {
    let account = |(method, it): (&String, &Account)| v1::MethodAccount {
        method: method.clone(),
        slot_seconds: it.slot_seconds,
        tasks: it.tasks,
        improvements: it.improvements,
        vehicles_saved: it.vehicles_saved as u32,
        objective_saved: it.objective_saved,
    };
    board.accounts().iter().map(account).collect()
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
        plan: board.best().map(|best| (&best.plan).into()),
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
        result.method_bounds = board.fleet_bounds().map(Into::into).collect();
        let step = |&BoundStep { seconds, vehicles, objective }: &BoundStep| v1::BoundStep {
            seconds,
            vehicles: vehicles.map(|vehicles| vehicles as u32),
            objective,
        };
        result.bound_history = board.bound_history().iter().map(step).collect();
    }
    result
}
