//! Where elastic annealing stands between tasks: a plan that may break limits, and its prices.

use syncroute_model::{Plan, Verdict};
use syncroute_proto::plan_of;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{ElasticOutcome, ElasticTask, RoutePrices};

#[derive(Clone, Default)]
pub(super) struct Walk {
    pub(super) plan: Plan,
    /// By route.
    prices: Vec<RoutePrices>,
    pub(super) is_broken: bool,
}

impl Walk {
    pub(super) fn at(start: &Verdict) -> Self {
        let prices = vec![RoutePrices::default(); start.plan.routes.len()];
        Self { plan: start.plan.clone(), prices, is_broken: false }
    }

    pub(super) fn task(&self, routes: &[usize], spare_vehicles: usize) -> ElasticTask {
        let plan = Plan::new(routes.iter().map(|&route| self.plan.routes[route].clone()));
        ElasticTask {
            plan: Some((&plan).into()),
            prices: routes.iter().map(|&route| self.prices[route]).collect(),
            spare_vehicles: spare_vehicles as u32,
            ..ElasticTask::default()
        }
    }

    pub(super) fn whole_task(&self, spare_vehicles: usize) -> ElasticTask {
        self.task(&(0..self.plan.routes.len()).collect::<Vec<_>>(), spare_vehicles)
    }

    pub(super) fn add(&mut self, part: &ElasticOutcome) {
        self.plan.routes.extend(plan_of(&part.current).routes);
        self.prices.extend(&part.prices);
        self.is_broken |= !part.is_sound;
    }
}

/// `None` if the worker declined or failed, or its outcome cannot be gone on from.
pub(super) fn answer(work: &Work, outcome: Outcome) -> Option<ElasticOutcome> {
    let (Work::Elastic(task), Outcome::Elastic(outcome)) = (work, outcome) else { return None };
    answers(task, &outcome).then_some(outcome)
}

/// Whether the outcome's walk has the task's visits, and no more routes than it may.
fn answers(task: &ElasticTask, outcome: &ElasticOutcome) -> bool {
    let (before, after) = (plan_of(&task.plan), plan_of(&outcome.current));
    let visits = |plan: &Plan| {
        let mut visits: Vec<_> = plan.served().collect();
        visits.sort_unstable();
        visits
    };
    after.routes.len() == outcome.prices.len()
        && after.routes.len() <= before.routes.len() + task.spare_vehicles as usize
        && after.routes.iter().all(|route| !route.visits.is_empty())
        && visits(&before) == visits(&after)
}
