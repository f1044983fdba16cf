//! Tasks that bound the fleet.

use syncroute_bounds::{self as bounds, CheapMethod, CheapSettings, Cut, Goal, LpState};
use syncroute_model::FleetBound;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, BoundMethod, BoundOutcome, BoundTask};
use syncroute_proto::{bound_method_name, plan_of};

use super::{Context, Ran};

pub(super) fn bound(task: &BoundTask, context: &Context) -> Ran {
    let method =
        BoundMethod::try_from(task.method).map_err(|_| "this worker does not know that bound")?;
    let (problem, stop) = (&context.prepared.problem, &context.effort.stop);
    let enough = task.enough.map(|enough| enough as usize);
    let (goal, range) =
        (Goal::new(task.known as usize, enough), task.first as usize..task.end as usize);
    let mut sink =
        |bound: FleetBound| (context.found)(&bound.method, Found::FleetBound((&bound).into()));
    let mut cheap = CheapSettings::default();
    (cheap.enough, cheap.wants_best_only) = (enough, task.wants_best_only);
    let (mut total, mut lp_state) = (1, None);
    match method {
        BoundMethod::Unspecified | BoundMethod::All => {
            bounds::cheap_bounds(problem, cheap, stop, &mut sink)
        }
        BoundMethod::Capacity | BoundMethod::Clique | BoundMethod::Bp | BoundMethod::Er => {
            cheap.last = match method {
                BoundMethod::Capacity => CheapMethod::Capacity,
                BoundMethod::Clique => CheapMethod::Clique,
                BoundMethod::Bp => CheapMethod::TravelTime,
                _ => CheapMethod::Energy,
            };
            let mut last = None;
            bounds::cheap_bounds(problem, cheap, stop, &mut |bound| last = Some(bound));
            // It ends before the method asked for only if stopped, or if there is nothing to add.
            let renamed = |bound| FleetBound { method: bound_method_name(method).into(), ..bound };
            if let Some(bound) = last {
                sink(if stop.fired() { bound } else { renamed(bound) });
            }
        }
        BoundMethod::Erbpp => {
            total = bounds::interval_packing_bound(problem, range, goal, stop, &mut sink)
        }
        BoundMethod::Erbppc => {
            total = bounds::interval_conflict_bound(problem, range, goal, stop, &mut sink)
        }
        BoundMethod::Subsets => total = bounds::subset_bound(problem, range, goal, stop, &mut sink),
        BoundMethod::Shaving => bounds::shaving_bound(problem, goal, stop, &mut sink),
        BoundMethod::Lp => {
            let mut state = task.lp_state.clone().map(from_wire).unwrap_or_default();
            bounds::lp_bound(problem, &plan_of(&task.seed), &mut state, goal, stop, &mut sink);
            lp_state = stop.fired().then(|| to_wire(state));
        }
    }
    Ok((
        Outcome::Bound(BoundOutcome { is_cut_short: stop.fired(), total: total as u32, lp_state }),
        0,
    ))
}

pub(super) fn from_wire(wire: v1::LpState) -> LpState {
    let mut state = LpState::default();
    state.routes = wire.routes.into_iter().map(|route| (route.nodes, route.weight)).collect();
    state.prices = wire.prices;
    state.neighbours = wire.neighbours.into_iter().map(|list| list.nodes).collect();
    state.heeds_capacity = wire.heeds_capacity;
    state.sharpenings = wire.sharpenings;
    (state.rounds, state.route_dual, state.step) = (wire.rounds, wire.route_dual, wire.step);
    state.cuts = wire.cuts.into_iter().map(cut_from_wire).collect();
    state
}

pub(super) fn to_wire(state: LpState) -> v1::LpState {
    v1::LpState {
        routes: state
            .routes
            .into_iter()
            .map(|(nodes, weight)| v1::LpRoute { nodes, weight })
            .collect(),
        prices: state.prices,
        neighbours: state.neighbours.into_iter().map(|nodes| v1::LpNeighbours { nodes }).collect(),
        heeds_capacity: state.heeds_capacity,
        sharpenings: state.sharpenings,
        rounds: state.rounds,
        route_dual: state.route_dual,
        step: state.step,
        cuts: state.cuts.into_iter().map(cut_to_wire).collect(),
    }
}

pub(super) fn cut_from_wire(wire: v1::LpCut) -> Cut {
    let mut cut = Cut::default();
    (cut.visits, cut.memory, cut.dual) = (wire.visits, wire.memory, wire.dual);
    cut
}

pub(super) fn cut_to_wire(Cut { visits, memory, dual, .. }: Cut) -> v1::LpCut {
    v1::LpCut { visits, memory, dual }
}
