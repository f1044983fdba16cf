//! Set covering over a pool of routes.

use syncroute_model::Route;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{CoverOutcome, CoverTask};
use syncroute_proto::{plan_of, widen};

use super::{Context, Ran};

pub(super) fn cover(task: &CoverTask, context: &Context) -> Ran {
    let routes: Vec<_> = (task.routes.iter())
        .map(|route| Route { vehicle: route.vehicle as usize, visits: widen(&route.visits) })
        .collect();
    let (problem, incumbent) = (&context.prepared.problem, plan_of(&task.incumbent));
    let plan = syncroute_exact::cover(problem, &incumbent, &routes, &context.effort.stop);
    Ok((Outcome::Cover(CoverOutcome { plan: plan.as_ref().map(Into::into) }), 0))
}
