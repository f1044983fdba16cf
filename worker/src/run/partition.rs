//! Exact tasks for branch and price.

use std::time::Duration;

use syncroute_bounds::{
    Finding, OpenNode, PARTITION, PartitionSettings, branch_and_price, search_subtrees,
};
use syncroute_model::check;
use syncroute_proto::plan_of;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{
    self, ExactOutcome, ExactTask, ObjectiveBound, SubtreeOutcome, SubtreeTask,
};

use super::{Context, Ran};

pub(super) fn solve(task: &ExactTask, context: &Context) -> Ran {
    let (problem, settings) = (&context.prepared.problem, settings(task, context));
    let objective_of = |plan: &_| {
        let verdict = check(problem, plan);
        verdict.is_complete().then_some(verdict.cost.objective)
    };
    let mut first_incumbent = objective_of(&settings.start);
    let ended = branch_and_price(problem, &settings, &context.effort.stop, &mut |finding| {
        if let Finding::Plan(plan) = &finding {
            first_incumbent = first_incumbent.or_else(|| objective_of(plan));
        }
        pass_on(finding, context);
    });
    let declined = ended.declined.unwrap_or_default();
    let outcome = ExactOutcome { is_finished: ended.is_finished, declined, first_incumbent };
    Ok((Outcome::Exact(outcome), ended.nodes))
}

pub(super) fn search_under(task: &SubtreeTask, context: &Context) -> Ran {
    let (problem, stop) = (&context.prepared.problem, &context.effort.stop);
    let settings = settings(task.exact.as_ref().ok_or("the task has no start")?, context);
    let pause = stop.within(Duration::try_from_secs_f64(task.pause).map_err(|it| it.to_string())?);
    let node =
        |it: &v1::OpenNode| OpenNode { objective: it.objective, numbers: it.numbers.clone() };
    let nodes: Vec<_> = task.nodes.iter().map(node).collect();
    let ended =
        search_subtrees(problem, &settings, &nodes, [&pause, stop], &mut |it| pass_on(it, context));
    let (count, open) =
        (ended.as_ref().map_or(0, |it| it.nodes), |OpenNode { objective, numbers }| v1::OpenNode {
            objective,
            numbers,
        });
    let outcome = ended.map(|ended| SubtreeOutcome {
        objective: Some(ended.objective),
        tolerance: ended.tolerance,
        open: ended.open.into_iter().map(open).collect(),
    });
    Ok((Outcome::Subtree(outcome.unwrap_or_default()), count))
}

fn settings(task: &ExactTask, context: &Context) -> PartitionSettings {
    let mut settings = PartitionSettings::default();
    settings.start = plan_of(&task.start);
    settings.fleet_bound = task.fleet_bound as usize;
    settings.cuts = task.cuts;
    settings.most_nodes = context.effort.iterations;
    settings
}

fn pass_on(finding: Finding, context: &Context) {
    let found = match finding {
        Finding::Plan(plan) => Found::Plan((&plan).into()),
        Finding::Objective { objective, most_vehicles, tolerance } => {
            Found::ObjectiveBound(ObjectiveBound {
                objective,
                method: PARTITION.into(),
                most_vehicles: most_vehicles.map(|vehicles| vehicles as u32),
                tolerance,
            })
        }
        Finding::Fleet(bound) => Found::FleetBound((&bound).into()),
    };
    (context.found)(PARTITION, found);
}
