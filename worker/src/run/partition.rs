//! Exact tasks for branch and price.

use syncroute_bounds::{Finding, PARTITION, PartitionSettings, branch_and_price};
use syncroute_model::check;
use syncroute_proto::plan_of;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{ExactOutcome, ExactTask, ObjectiveBound};

use super::{Context, Ran};

pub(super) fn solve(task: &ExactTask, context: &Context) -> Ran {
    let problem = &context.prepared.problem;
    let mut settings = PartitionSettings::default();
    settings.start = plan_of(&task.start);
    settings.fleet_bound = task.fleet_bound as usize;
    settings.cuts = task.cuts;
    settings.most_nodes = context.effort.iterations;
    let objective_of = |plan: &_| {
        let verdict = check(problem, plan);
        verdict.is_complete().then_some(verdict.cost.objective)
    };
    let mut first_incumbent = objective_of(&settings.start);
    let ended = branch_and_price(problem, &settings, &context.effort.stop, &mut |finding| {
        let found = match finding {
            Finding::Plan(plan) => {
                first_incumbent = first_incumbent.or_else(|| objective_of(&plan));
                Found::Plan((&plan).into())
            }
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
    });
    let declined = ended.declined.unwrap_or_default();
    let outcome = ExactOutcome { is_finished: ended.is_finished, declined, first_incumbent };
    Ok((Outcome::Exact(outcome), ended.nodes))
}
