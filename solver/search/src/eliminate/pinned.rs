//! Runs the ejection pool on a [`State`], with its linked visits pinned to their present starts.

use super::Attempt;
use super::pool::{self, Typical};
use crate::cooling::temperature_unit;
use crate::route::{Exact, Routes};
use crate::state::State;

/// All linked visits must be served already, and it must follow from their times alone that
/// partners are on different vehicles.
pub(super) fn can_run_pool(state: &State) -> bool {
    let links = &state.instance.links;
    (0..state.instance.visits.len() as u32).all(|visit| {
        links.of(visit).is_empty()
            || (state.is_served(visit)
                && (links.rivals(visit).is_empty() || state.node(visit).duration > 0.0))
    })
}

/// Runs until the plan is complete, or the meter reaches `until` or is spent.
pub(super) fn run_pool(state: &mut State, attempt: &mut Attempt, until: u64) {
    let (instance, members) = (state.instance, attempt.members.clone());
    let mut graph = Exact::of_part(instance, &members);
    let mut routes = Routes::new(instance.visits.len(), state.route_limit);
    for &visit in &members {
        if !state.is_served(visit) {
            routes.unassign(visit);
        } else if !instance.links.of(visit).is_empty() {
            graph.pin(visit, state.node(visit).earliest());
        }
    }
    let spares = (0..instance.kinds.len()).flat_map(|kind| state.spare_routes(kind));
    let spares = spares.take(state.openings().min(routes.unassigned.len()));
    for route in state.used_routes().iter().copied().chain(spares) {
        let visits: Vec<_> = state.visits_of(route).collect();
        routes.add(&graph, graph.vehicle(state.route(route).kind as usize), &visits);
    }
    let arc = temperature_unit(state) / instance.distance_weight;
    pool::run(&graph, &mut routes, attempt, Typical { arc, load_per_time: 1.0 }, until);
    // The state has the last word on feasibility.
    if let Some(mut moved) = State::of_plan(instance, &graph.plan(&routes)) {
        moved.route_limit = state.route_limit;
        *state = moved;
    }
}
