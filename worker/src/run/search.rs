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
    self as search, Aim, Annealing, Elastic, Elimination, Improving, Operator, RoutePrices,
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

pub(super) fn anneal_elastic(task: &ElasticTask, context: &Context) -> Ran {
    let mut start = Elastic::default();
    start.plan = plan_of(&task.plan);
    start.prices =
        task.prices.iter().map(|it| RoutePrices::new(it.lateness, it.overload)).collect();
    start.left_out = widen(&task.left_out);
    start.prizes.clone_from(&task.prizes);
    start.spare_vehicles = task.spare_vehicles as usize;
    start.cooling = [task.cooling_from, task.cooling_to];
    start.laxity = task.laxity;
    start.aim = match task.aim() {
        v1::ElasticAim::Unspecified => Aim::Roam,
        v1::ElasticAim::Probe => Aim::Probe,
        v1::ElasticAim::Close => Aim::Close,
        v1::ElasticAim::Repair => Aim::Repair,
        v1::ElasticAim::Shed => Aim::Shed { target: task.target as usize },
    };
    let Some(end) = search::anneal_elastic(context.prepared.instance(), &start, &context.effort)
    else {
        return Ok((Outcome::Elastic(ElasticOutcome::default()), 0));
    };
    let prices =
        |it: &RoutePrices| v1::RoutePrices { lateness: it.lateness, overload: it.overload };
    let outcome = ElasticOutcome {
        best: end.best.as_ref().map(Into::into),
        current: Some((&end.current).into()),
        prices: end.prices.iter().map(prices).collect(),
        current_cost: end.current_cost,
        is_sound: end.is_sound,
        left_out: narrow(&end.left_out),
        prizes: end.prizes,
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
    let Some(end) = search::sa_ils(instance, &start, &context.effort, &mut improved) else {
        return declined(Outcome::SaIls(SaIlsOutcome::default()), context);
    };
    let outcome = SaIlsOutcome { best: Some((&end.best).into()), finished: end.finished };
    Ok((Outcome::SaIls(outcome), end.iterations))
}
