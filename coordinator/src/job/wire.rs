//! A portfolio's tasks as messages, and workers' messages as its outcomes.

use prost::Message;
use syncroute_model::Plan;
use syncroute_portfolio::{
    BoundOutcome, BoundTask, DualsOutcome, ExactOutcome, ExactTask, OpenNode, Outcome,
    PricingOutcome, SubtreeOutcome, Work,
};
use syncroute_proto::v1::{self, task, task_ended};
use syncroute_proto::{narrow, plan_of, widen};
use syncroute_search::{
    Annealed, Eliminated, Elimination, Goal, Operator, Penalised, PenalisedOutcome, PenaltyWeights,
};

use crate::settings::{wire_bound, wire_model};

/// Whether only a worker with [`v1::Ability::Improve`] understands all of it.
pub(super) fn needs_ability(work: &Work) -> bool {
    match work {
        Work::Improve(_) => true,
        Work::Penalised(start) => start.goal == Goal::Eject,
        Work::Eliminate(start) => start.wanted.is_some(),
        _ => false,
    }
}

pub(super) fn work(work: &Work, settings: &v1::Settings) -> task::Work {
    match work {
        Work::Construct(start) => {
            task::Work::Construct(v1::ConstructTask { start: unless_empty(start) })
        }
        Work::Relax => task::Work::Relax(v1::RelaxTask {}),
        Work::Bound(task) => task::Work::Bound(bound_task(task)),
        Work::Duals(task) => task::Work::Duals(v1::DualsTask {
            seed: Some((&task.seed).into()),
            state: task.state.as_deref().and_then(|state| v1::LpState::decode(state).ok()),
            overlooked: task
                .overlooked
                .iter()
                .map(|it| v1::LpRoute { nodes: it.clone(), weight: 0.0 })
                .collect(),
        }),
        Work::Pricing(task) => task::Work::Pricing(v1::PricingTask {
            solution: v1::DualSolution::decode(&task.solution[..]).ok(),
            part: count(task.part),
            parts: count(task.parts),
        }),
        Work::Eliminate(start) => task::Work::Eliminate(v1::EliminateTask {
            plan: Some((&start.plan).into()),
            route_limit: count(start.route_limit),
            failures: start.failures.clone(),
            target: count(start.target),
            is_part: start.wanted.is_some(),
            wanted: narrow(start.wanted.as_deref().unwrap_or_default()),
        }),
        Work::Anneal(start) => task::Work::Anneal(v1::AnnealTask {
            plan: Some((&start.plan).into()),
            vehicles: start.vehicles.iter().copied().map(count).collect(),
            wanted: narrow(&start.wanted),
            pins: pins(&start.pins),
            cooling_from: start.cooling[0],
            cooling_to: start.cooling[1],
            overload_price: start.overload_price,
        }),
        Work::Penalised(start) => task::Work::Elastic(penalised_task(start)),
        Work::Improve(start) => task::Work::Improve(v1::ImproveTask {
            plan: Some((&start.plan).into()),
            vehicles: start.vehicles.iter().copied().map(count).collect(),
            pins: pins(&start.pins),
            operator: match start.operator {
                Operator::EdgeAssembly => v1::Operator::EdgeAssembly,
                Operator::RouteExchange => v1::Operator::RouteExchange,
                _ => v1::Operator::Unspecified,
            }
            .into(),
            donors: start.donors.iter().map(Into::into).collect(),
            depth: start.depth,
        }),
        Work::SaIls(start) => task::Work::SaIls(v1::SaIlsTask {
            start: unless_empty(start),
            faithful: settings.faithful,
        }),
        Work::Swarm(epoch) => task::Work::Pso(v1::PsoTask {
            settings: settings.pso,
            faithful: settings.faithful,
            swarm: epoch.swarm.as_ref().map(Into::into),
            migrants: epoch.migrants.iter().map(Into::into).collect(),
            vehicles: epoch.vehicles.map(count),
        }),
        Work::Cover { incumbent, routes } => {
            let routes = routes.iter().map(Into::into).collect();
            task::Work::Cover(v1::CoverTask { incumbent: Some(incumbent.into()), routes })
        }
        Work::Exact(task) => task::Work::Exact(exact_task(task)),
        Work::Subtree(task) => {
            let node = |it: &OpenNode| v1::OpenNode {
                objective: it.objective,
                numbers: it.numbers.clone(),
            };
            let (exact, nodes) =
                (Some(exact_task(&task.exact)), task.nodes.iter().map(node).collect());
            task::Work::Subtree(v1::SubtreeTask { exact, nodes, pause: task.pause })
        }
    }
}

pub(super) fn outcome(outcome: task_ended::Outcome) -> Outcome {
    use task_ended::Outcome as Wire;
    let found =
        |plan: Option<v1::Plan>| plan.map_or(Outcome::Declined, |it| Outcome::Plan((&it).into()));
    match outcome {
        Wire::Failure(_) => Outcome::Failed,
        Wire::Construct(end) => found(end.plan),
        Wire::Improve(end) => found(end.plan),
        Wire::Cover(end) => found(end.plan),
        Wire::Relax(end) => Outcome::Relaxed(end.objective),
        Wire::Bound(end) => Outcome::Bound(BoundOutcome {
            is_cut_short: end.is_cut_short,
            total: end.total,
            state: end.lp_state.map(|state| state.encode_to_vec()),
        }),
        Wire::Duals(end) => Outcome::Duals(DualsOutcome {
            state: end.state.map(|state| state.encode_to_vec()),
            solution: end.solution.map(|solution| solution.encode_to_vec()),
            estimate: end.estimate,
            has_converged: end.has_converged,
        }),
        Wire::Pricing(end) => end.objective.map_or(Outcome::Declined, |objective| {
            Outcome::Priced(PricingOutcome {
                objective,
                distance: end.distance,
                overlooked: end.overlooked.into_iter().map(|route| route.nodes).collect(),
                rescaled: end.rescaled.map(|solution| solution.encode_to_vec()),
                estimate: end.estimate,
            })
        }),
        Wire::Eliminate(end) => eliminated(end).map_or(Outcome::Declined, Outcome::Eliminated),
        Wire::Anneal(end) => {
            let mut annealed = Annealed::default();
            (annealed.best, annealed.current) = (plan_of(&end.best), plan_of(&end.current));
            annealed.overload_price = end.overload_price;
            Outcome::Annealed(annealed)
        }
        Wire::Elastic(end) => penalised_outcome(end).map_or(Outcome::Declined, Outcome::Penalised),
        Wire::SaIls(end) => Outcome::SaIls { best: plan_of(&end.best), is_finished: end.finished },
        Wire::Pso(end) => Outcome::Swarm {
            swarm: (&end.swarm.unwrap_or_default()).into(),
            has_converged: end.has_converged,
        },
        Wire::Subtree(end) => end.objective.map_or(Outcome::Declined, |objective| {
            let node = |v1::OpenNode { objective, numbers }| OpenNode { objective, numbers };
            let open = end.open.into_iter().map(node).collect();
            Outcome::Subtree(SubtreeOutcome { objective, tolerance: end.tolerance, open })
        }),
        Wire::Exact(end) => Outcome::Exact(ExactOutcome {
            is_finished: end.is_finished,
            declined: Some(end.declined).filter(|cause| !cause.is_empty()),
        }),
    }
}

fn count(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

fn unless_empty(plan: &Plan) -> Option<v1::Plan> {
    (!plan.routes.is_empty()).then(|| plan.into())
}

fn pins(pins: &[(usize, f64)]) -> Vec<v1::Pin> {
    pins.iter().map(|&(visit, start)| v1::Pin { visit: count(visit), start }).collect()
}

fn exact_task(task: &ExactTask) -> v1::ExactTask {
    v1::ExactTask {
        model: wire_model(task.model).into(),
        start: task.start.as_ref().map(Into::into),
        cuts: task.cuts,
        fleet_bound: count(task.fleet_bound),
        objective_bound: task.objective_bound,
    }
}

fn bound_task(task: &BoundTask) -> v1::BoundTask {
    v1::BoundTask {
        method: wire_bound(task.method).into(),
        known: count(task.known),
        enough: task.enough.map(count),
        first: task.items.start,
        end: task.items.end,
        wants_best_only: task.wants_best_only,
        lp_state: task.state.as_deref().and_then(|state| v1::LpState::decode(state).ok()),
        seed: task.seed.as_ref().map(Into::into),
    }
}

fn eliminated(wire: v1::EliminateOutcome) -> Option<Eliminated> {
    let (task, mut attempt, mut end) =
        (wire.attempt?, Elimination::default(), Eliminated::default());
    (attempt.plan, attempt.failures) = (plan_of(&task.plan), task.failures);
    (attempt.route_limit, attempt.target) = (task.route_limit as usize, task.target as usize);
    attempt.wanted = task.is_part.then(|| widen(&task.wanted));
    (end.complete, end.attempt) = (wire.complete.as_ref().map(Into::into), attempt);
    end.fewest_unserved = wire.fewest_unserved as usize;
    Some(end)
}

fn penalised_task(start: &Penalised) -> v1::ElasticTask {
    let (aim, target) = match start.goal {
        Goal::Repair => (v1::ElasticAim::Close, 0),
        Goal::Eject => (v1::ElasticAim::Repair, 0),
        Goal::MinimiseRoutes { target } => (v1::ElasticAim::Shed, target),
        _ => (v1::ElasticAim::Unspecified, 0),
    };
    let weights =
        |it: &PenaltyWeights| v1::RoutePrices { lateness: it.time_warp, overload: it.excess_load };
    v1::ElasticTask {
        plan: Some((&start.current.plan).into()),
        prices: start.current.weights.iter().map(weights).collect(),
        left_out: narrow(&start.current.unassigned),
        prizes: start.current.unassigned_penalties.clone(),
        starts: pins(&start.current.starts),
        spare_vehicles: count(start.openings),
        spare_by_kind: start.spare_vehicles.iter().copied().map(count).collect(),
        pins: pins(&start.pins),
        cooling_from: start.cooling[0],
        cooling_to: start.cooling[1],
        laxity: start.laxity,
        aim: aim.into(),
        target: count(target),
    }
}

fn penalised_outcome(wire: v1::ElasticOutcome) -> Option<PenalisedOutcome> {
    let mut end = PenalisedOutcome::default();
    (end.best, end.is_feasible) = (wire.best.as_ref().map(Into::into), wire.is_sound);
    let current = &mut end.current;
    current.plan = wire.current.as_ref()?.into();
    current.weights =
        wire.prices.iter().map(|it| PenaltyWeights::new(it.lateness, it.overload)).collect();
    (current.unassigned, current.unassigned_penalties) = (widen(&wire.left_out), wire.prizes);
    current.starts = wire.starts.iter().map(|it| (it.visit as usize, it.start)).collect();
    Some(end)
}
