//! An epoch of a particle swarm.

use syncroute_model::Plan;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, PsoOutcome, PsoTask};
use syncroute_search::{Swarm, SwarmParameters};

use super::{Context, Ran};

pub(super) fn fly(task: &PsoTask, context: &Context) -> Ran {
    let flown = syncroute_search::fly(
        context.prepared.instance(),
        &parameters(task),
        &task.swarm.as_ref().map(from_wire).unwrap_or_default(),
        &plans(&task.migrants),
        &context.effort,
    );
    let outcome =
        PsoOutcome { swarm: Some(to_wire(flown.swarm)), has_converged: flown.has_converged };
    Ok((Outcome::Pso(outcome), flown.iterations))
}

fn parameters(task: &PsoTask) -> SwarmParameters {
    let (settings, mut parameters) =
        (task.settings.unwrap_or_default(), SwarmParameters::default());
    parameters.particles = settings.particles() as usize;
    parameters.built = settings.built() as usize;
    parameters.patience = settings.patience();
    parameters.inertia = settings.inertia();
    parameters.cognitive = settings.cognitive();
    parameters.social = settings.social();
    parameters.local_search = settings.local_search;
    parameters.similarity = settings.similarity();
    parameters.vehicles = task.vehicles.map(|vehicles| vehicles as usize);
    parameters
}

fn plans(wire: &[v1::Plan]) -> Vec<Plan> {
    wire.iter().map(Plan::from).collect()
}

fn from_wire(wire: &v1::Swarm) -> Swarm {
    let mut swarm = Swarm::default();
    swarm.positions = plans(&wire.positions);
    swarm.personal_bests = plans(&wire.personal_bests);
    swarm.turn = wire.turn as usize;
    swarm.is_descending = wire.is_descending;
    swarm.idle_moves = wire.idle_moves;
    swarm.success_rates.clone_from(&wire.success_rates);
    swarm
}

fn to_wire(swarm: Swarm) -> v1::Swarm {
    v1::Swarm {
        positions: swarm.positions.iter().map(Into::into).collect(),
        personal_bests: swarm.personal_bests.iter().map(Into::into).collect(),
        turn: swarm.turn as u32,
        is_descending: swarm.is_descending,
        idle_moves: swarm.idle_moves,
        success_rates: swarm.success_rates,
    }
}
