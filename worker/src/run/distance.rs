//! Tasks that bound distance by column generation.

use syncroute_bounds::{DualSolution, improve_duals, price_exactly};
use syncroute_proto::plan_of;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, DualsOutcome, DualsTask, PricingOutcome, PricingTask};

use super::{Context, Ran, bound};

pub(super) fn improve(task: &DualsTask, context: &Context) -> Ran {
    let (problem, stop) = (&context.prepared.problem, &context.effort.stop);
    let mut state = task.state.clone().map(bound::from_wire).unwrap_or_default();
    state.routes.extend(task.overlooked.iter().map(|route| (route.nodes.clone(), 0.0)));
    let rounds = context.effort.iterations.unwrap_or(u64::MAX);
    let improved = improve_duals(problem, &plan_of(&task.seed), &mut state, rounds, stop);
    let outcome = improved.map(|improved| DualsOutcome {
        state: Some(bound::to_wire(state)),
        solution: Some(to_wire(improved.solution)),
        estimate: improved.estimate,
        has_converged: improved.has_converged,
    });
    Ok((Outcome::Duals(outcome.unwrap_or_default()), 0))
}

pub(super) fn price(task: &PricingTask, context: &Context) -> Ran {
    let (problem, stop) = (&context.prepared.problem, &context.effort.stop);
    let solution = from_wire(task.solution.clone().unwrap_or_default());
    let priced = price_exactly(problem, &solution, [task.part as usize, task.parts as usize], stop);
    let outcome = priced.map(|priced| PricingOutcome {
        objective: Some(priced.objective),
        distance: priced.distance,
        overlooked: priced
            .routes
            .into_iter()
            .map(|nodes| v1::LpRoute { nodes, weight: 0.0 })
            .collect(),
        rescaled: Some(to_wire(priced.rescaled)),
        estimate: priced.estimate,
    });
    Ok((Outcome::Pricing(outcome.unwrap_or_default()), 0))
}

fn from_wire(wire: v1::DualSolution) -> DualSolution {
    let mut solution = DualSolution::default();
    (solution.duals, solution.route_dual) = (wire.duals, wire.route_dual);
    solution.neighbours = wire.neighbours.into_iter().map(|list| list.nodes).collect();
    solution.heeds_capacity = wire.heeds_capacity;
    solution.cuts = wire.cuts.into_iter().map(bound::cut_from_wire).collect();
    solution.most_vehicles = wire.most_vehicles.map(|most| most as usize);
    solution
}

fn to_wire(solution: DualSolution) -> v1::DualSolution {
    v1::DualSolution {
        duals: solution.duals,
        route_dual: solution.route_dual,
        neighbours: solution
            .neighbours
            .into_iter()
            .map(|nodes| v1::LpNeighbours { nodes })
            .collect(),
        heeds_capacity: solution.heeds_capacity,
        cuts: solution.cuts.into_iter().map(bound::cut_to_wire).collect(),
        most_vehicles: solution.most_vehicles.map(|most| most as u32),
    }
}
