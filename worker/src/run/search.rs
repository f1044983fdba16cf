//! Tasks that search for plans.

use std::time::{Duration, Instant};

use syncroute_model::Plan;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{
    self, AnnealOutcome, AnnealTask, ConstructOutcome, ConstructTask, ElasticOutcome, ElasticTask,
    EliminateOutcome, EliminateTask, ImproveOutcome, ImproveTask, SaIlsOutcome, SaIlsTask,
};
use syncroute_proto::{narrow, plan_of, widen};
use syncroute_search::{
    self as search, Annealing, Elimination, Goal, Improving, Operator, Penalised, PenaltyWeights,
};

use super::{Context, Ran};

/// Improvements that come faster than this wait for the next one, or for the task's end.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// The search allows only half the checker's tolerance, so it may decline a user's plan that
/// passes. The job keeps that plan, and the task's budget counts as spent.
fn declined(unchanged: Outcome, context: &Context) -> Ran {
    tracing::debug!("the search cannot start from a plan so close to a limit");
    Ok((unchanged, context.effort.iterations.unwrap_or(0)))
}

pub(super) fn construct(task: &ConstructTask, context: &Context) -> Ran {
    let plan =
        search::construct(context.prepared.instance(), &plan_of(&task.start), &context.effort);
    Ok((Outcome::Construct(ConstructOutcome { plan: Some((&plan).into()) }), 0))
}

pub(super) fn eliminate(task: &EliminateTask, context: &Context) -> Ran {
    let mut start = Elimination::default();
    start.plan = plan_of(&task.plan);
    start.route_limit = task.route_limit as usize;
    start.failures.clone_from(&task.failures);
    start.target = task.target as usize;
    start.wanted = task.is_part.then(|| widen(&task.wanted));
    let Some(end) = search::eliminate(context.prepared.instance(), &start, &context.effort) else {
        let outcome = EliminateOutcome { fewest_unserved: u32::MAX, ..Default::default() };
        return declined(Outcome::Eliminate(outcome), context);
    };
    let outcome = EliminateOutcome {
        complete: end.complete.as_ref().map(Into::into),
        attempt: Some(EliminateTask {
            plan: Some((&end.attempt.plan).into()),
            route_limit: end.attempt.route_limit as u32,
            failures: end.attempt.failures,
            target: task.target,
            is_part: task.is_part,
            wanted: narrow(&end.attempt.wanted.unwrap_or_default()),
        }),
        fewest_unserved: end.fewest_unserved as u32,
    };
    Ok((Outcome::Eliminate(outcome), end.iterations))
}

pub(super) fn anneal(task: &AnnealTask, context: &Context) -> Ran {
    let mut start = Annealing::default();
    start.plan = plan_of(&task.plan);
    start.vehicles = widen(&task.vehicles);
    start.wanted = widen(&task.wanted);
    start.pins = pins(&task.pins);
    start.cooling = [task.cooling_from, task.cooling_to];
    start.overload_price = task.overload_price;
    let Some(end) = search::anneal(context.prepared.instance(), &start, &context.effort) else {
        let (best, current) = (task.plan.clone(), task.plan.clone());
        return declined(
            Outcome::Anneal(AnnealOutcome { best, current, ..Default::default() }),
            context,
        );
    };
    let outcome = AnnealOutcome {
        best: Some((&end.best).into()),
        current: Some((&end.current).into()),
        current_cost: end.current_cost,
        overload_price: end.overload_price,
    };
    Ok((Outcome::Anneal(outcome), end.iterations))
}

pub(super) fn anneal_with_penalties(task: &ElasticTask, context: &Context) -> Ran {
    let mut start = Penalised::default();
    start.current.plan = plan_of(&task.plan);
    start.current.weights =
        task.prices.iter().map(|it| PenaltyWeights::new(it.lateness, it.overload)).collect();
    start.current.unassigned = widen(&task.left_out);
    start.current.unassigned_penalties.clone_from(&task.prizes);
    start.current.starts = pins(&task.starts);
    start.openings = task.spare_vehicles as usize;
    (start.spare_vehicles, start.pins) = (widen(&task.spare_by_kind), pins(&task.pins));
    start.cooling = [task.cooling_from, task.cooling_to];
    start.laxity = task.laxity;
    start.goal = match task.aim() {
        v1::ElasticAim::Unspecified => Goal::Explore,
        v1::ElasticAim::Probe => Goal::RepairCopy,
        v1::ElasticAim::Close => Goal::Repair,
        v1::ElasticAim::Repair => Goal::Eject,
        v1::ElasticAim::Shed => Goal::MinimiseRoutes { target: task.target as usize },
    };
    let Some(end) =
        search::anneal_with_penalties(context.prepared.instance(), &start, &context.effort)
    else {
        return Ok((Outcome::Elastic(ElasticOutcome::default()), 0));
    };
    let weights =
        |it: &PenaltyWeights| v1::RoutePrices { lateness: it.time_warp, overload: it.excess_load };
    let target = |&(visit, start): &(usize, f64)| v1::Pin { visit: visit as u32, start };
    let outcome = ElasticOutcome {
        best: end.best.as_ref().map(Into::into),
        current: Some((&end.current.plan).into()),
        prices: end.current.weights.iter().map(weights).collect(),
        current_cost: end.current_cost,
        is_sound: end.is_feasible,
        left_out: narrow(&end.current.unassigned),
        prizes: end.current.unassigned_penalties,
        starts: end.current.starts.iter().map(target).collect(),
    };
    Ok((Outcome::Elastic(outcome), end.iterations))
}

pub(super) fn improve(task: &ImproveTask, context: &Context) -> Ran {
    let mut start = Improving::default();
    start.plan = plan_of(&task.plan);
    start.vehicles = widen(&task.vehicles);
    start.pins = pins(&task.pins);
    start.operator = match v1::Operator::try_from(task.operator) {
        Ok(v1::Operator::Unspecified) => Operator::Parts,
        Ok(v1::Operator::EdgeAssembly) => Operator::EdgeAssembly,
        Ok(v1::Operator::RouteExchange) => Operator::RouteExchange,
        Err(_) => return Err("this worker does not know that operator".into()),
    };
    start.donors = task.donors.iter().map(Into::into).collect();
    start.depth = task.depth;
    let Some(end) = search::improve(context.prepared.instance(), &start, &context.effort) else {
        return declined(Outcome::Improve(ImproveOutcome::default()), context);
    };
    Ok((Outcome::Improve(ImproveOutcome { plan: Some((&end.plan).into()) }), end.iterations))
}

fn pins(pins: &[v1::Pin]) -> Vec<(usize, f64)> {
    pins.iter().map(|pin| (pin.visit as usize, pin.start)).collect()
}

pub(super) fn sa_ils(task: &SaIlsTask, context: &Context) -> Ran {
    let mut reported: Option<Instant> = None;
    let mut improved = |plan: Plan| {
        // Under an iteration budget, when a plan arrives must not matter.
        if context.effort.iterations.is_none()
            && reported.is_none_or(|at| at.elapsed() >= REPORT_INTERVAL)
        {
            reported = Some(Instant::now());
            (context.found)("sa-ils", Found::Plan((&plan).into()));
        }
    };
    let (instance, start) = (context.prepared.instance(), plan_of(&task.start));
    let method = if task.faithful { search::faithful_sa_ils } else { search::sa_ils };
    let Some(end) = method(instance, &start, &context.effort, &mut improved) else {
        return declined(Outcome::SaIls(SaIlsOutcome::default()), context);
    };
    let outcome = SaIlsOutcome { best: Some((&end.best).into()), finished: end.finished };
    Ok((Outcome::SaIls(outcome), end.iterations))
}
