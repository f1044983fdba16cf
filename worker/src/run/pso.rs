//! An epoch of a particle swarm.

use syncroute_model::Plan;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{PsoOutcome, PsoTask};
use syncroute_search::{Swarm, SwarmParameters};

use super::{Context, Ran};

pub(super) fn fly(task: &PsoTask, context: &Context) -> Ran {
    let flown = syncroute_search::fly(
        context.prepared.instance(),
        &parameters(task),
        &task.swarm.as_ref().map(Swarm::from).unwrap_or_default(),
        &task.migrants.iter().map(Plan::from).collect::<Vec<_>>(),
        &context.effort,
    );
    let outcome =
        PsoOutcome { swarm: Some((&flown.swarm).into()), has_converged: flown.has_converged };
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
    parameters.is_faithful = task.faithful;
    parameters.vehicles = task.vehicles.map(|vehicles| vehicles as usize);
    parameters
}
