//! Where elastic annealing stands between tasks: a plan that may break limits and leave visits
//! out, and what those cost.

use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Plan, Problem};
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, ElasticOutcome, ElasticTask, RoutePrices};
use syncroute_proto::{narrow, plan_of, widen};

use super::cut::{group_routes, most_parts, share_out};

/// Larger parts fall out of the processor's caches.
const MOST_VISITS_IN_A_PART: usize = 600;
/// Up to this many, one lane loses more by a cut than it gains.
const MOST_VISITS_FOR_ONE_LANE: usize = 1_000;
/// With fewer, the routes of a tight fleet need each other too much.
const FEWEST_ROUTES_TO_CUT: usize = 16;
/// Where only the whole plan will do, a task takes up to this many.
pub(super) const MOST_VISITS_UNCUT: usize = 2_000;
/// A part with more load than capacity cannot be sound, so a few cuts are tried for one without.
const CUTS_TRIED: usize = 6;

#[derive(Clone)]
pub(super) struct Walk {
    pub(super) plan: Plan,
    /// By route.
    prices: Vec<RoutePrices>,
    left_out: Vec<usize>,
    /// By visit.
    prizes: Vec<f32>,
    pub(super) is_broken: bool,
}

impl Walk {
    pub(super) fn empty(problem: &Problem) -> Self {
        Self {
            plan: Plan::default(),
            prices: Vec::new(),
            left_out: Vec::new(),
            prizes: vec![0.0; problem.visits.len()],
            is_broken: false,
        }
    }

    pub(super) fn at(problem: &Problem, sound: &Plan) -> Self {
        let prices = vec![RoutePrices::default(); sound.routes.len()];
        Self { plan: sound.clone(), prices, ..Self::empty(problem) }
    }

    /// `part` must have come through [`answer`].
    pub(super) fn add(&mut self, part: &ElasticOutcome) {
        for (visit, &prize) in visits(&part.current, &part.left_out).zip(&part.prizes) {
            self.prizes[visit] = prize;
        }
        self.plan.routes.extend(plan_of(&part.current).routes);
        self.prices.extend(&part.prices);
        self.left_out.extend(widen(&part.left_out));
        self.is_broken |= !part.is_sound || !part.left_out.is_empty();
    }

    /// How many parts keep so many lanes busy.
    pub(super) fn part_count(&self, problem: &Problem, lanes: usize) -> usize {
        let visits = problem.visits.len();
        if (self.plan.routes.len() < FEWEST_ROUTES_TO_CUT && visits <= MOST_VISITS_UNCUT)
            || (lanes == 1 && visits <= MOST_VISITS_FOR_ONE_LANE)
        {
            return 1;
        }
        let fewest = visits.div_ceil(MOST_VISITS_IN_A_PART);
        fewest.next_multiple_of(lanes).min(most_parts(problem, &self.plan))
    }

    /// The tasks may use `fleet` vehicles between them.
    pub(super) fn cut(
        &self,
        problem: &Problem,
        count: usize,
        fleet: usize,
        random: &mut Xoshiro256PlusPlus,
    ) -> Vec<ElasticTask> {
        let hosts: Vec<_> =
            self.left_out.iter().map(|&it| self.nearest_route(problem, it)).collect();
        let demand = |visit: usize| problem.visits[visit].demand;
        let mut loads: Vec<f64> =
            self.plan.routes.iter().map(|it| it.visits.iter().copied().map(demand).sum()).collect();
        hosts.iter().zip(&self.left_out).for_each(|(&host, &visit)| loads[host] += demand(visit));
        let overload = |group: &Vec<usize>| {
            let excess = group.iter().map(|&route| loads[route] - problem.vehicles[0].capacity);
            excess.sum::<f64>().max(0.0)
        };
        let (mut groups, mut least) = (Vec::new(), f64::INFINITY);
        for _ in 0..CUTS_TRIED {
            if least > 0.0 {
                let drawn = group_routes(problem, &self.plan, count, random);
                let total = drawn.iter().map(overload).sum();
                if total < least || groups.is_empty() {
                    (groups, least) = (drawn, total);
                }
            }
        }
        let spares = share_out(self.spare(fleet), groups.len(), random);
        let task = |(group, spare): (&Vec<usize>, usize)| {
            let hosted = self.left_out.iter().zip(&hosts).filter(|(_, host)| group.contains(host));
            self.task(group, &hosted.map(|(&visit, _)| visit).collect::<Vec<_>>(), spare)
        };
        groups.iter().zip(spares).map(task).collect()
    }

    pub(super) fn whole_task(&self, fleet: usize) -> ElasticTask {
        let routes: Vec<_> = (0..self.plan.routes.len()).collect();
        self.task(&routes, &self.left_out, self.spare(fleet))
    }

    fn spare(&self, fleet: usize) -> usize {
        fleet.saturating_sub(self.plan.routes.len())
    }

    fn nearest_route(&self, problem: &Problem, visit: usize) -> usize {
        let location = |visit: usize| problem.visits[visit].location;
        let distances = self.plan.routes.iter().enumerate().flat_map(|(number, route)| {
            let others = route.visits.iter();
            others.map(move |&other| (problem.distance(location(visit), location(other)), number))
        });
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, number)| number)
    }

    fn task(&self, routes: &[usize], left_out: &[usize], spare_vehicles: usize) -> ElasticTask {
        // Not `Plan::new`, as prices and prizes go by this order.
        let plan = Plan { routes: routes.iter().map(|&at| self.plan.routes[at].clone()).collect() };
        let visits = plan.served().chain(left_out.iter().copied());
        ElasticTask {
            prizes: visits.map(|visit| self.prizes[visit]).collect(),
            plan: Some((&plan).into()),
            prices: routes.iter().map(|&route| self.prices[route]).collect(),
            left_out: narrow(left_out),
            spare_vehicles: spare_vehicles as u32,
            laxity: 1.0,
            ..ElasticTask::default()
        }
    }
}

/// `None` if the worker declined or failed, or its outcome cannot be gone on from.
pub(super) fn answer(work: &Work, outcome: Outcome) -> Option<ElasticOutcome> {
    let (Work::Elastic(task), Outcome::Elastic(mut outcome)) = (work, outcome) else { return None };
    // A worker of an earlier release sees only the routes.
    if outcome.prizes.is_empty() && !task.left_out.is_empty() {
        (outcome.left_out, outcome.best, outcome.is_sound) = (task.left_out.clone(), None, false);
        outcome.current_cost = f64::INFINITY;
    }
    let sorted = |plan, left_out| {
        let mut visits: Vec<_> = visits(plan, left_out).collect();
        visits.sort_unstable();
        visits
    };
    let (given, most_routes) =
        (sorted(&task.plan, &task.left_out), task.prices.len() + task.spare_vehicles as usize);
    let is_like_task = |plan, left_out| {
        (1..=most_routes).contains(&routes(plan).len())
            && routes(plan).iter().all(|route| !route.visits.is_empty())
            && sorted(plan, left_out) == given
    };
    let is_valid = routes(&outcome.current).len() == outcome.prices.len()
        && is_like_task(&outcome.current, &outcome.left_out)
        && (outcome.best.is_none() || is_like_task(&outcome.best, &[]));
    is_valid.then_some(outcome)
}

/// The plan made of the parts' best ones, if each has one.
pub(super) fn joined_best<'a>(parts: impl IntoIterator<Item = &'a ElasticOutcome>) -> Option<Plan> {
    let bests = parts.into_iter().map(|part| part.best.as_ref().map(Plan::from));
    Some(Plan::new(bests.collect::<Option<Vec<_>>>()?.into_iter().flat_map(|plan| plan.routes)))
}

fn routes(plan: &Option<v1::Plan>) -> &[v1::Route] {
    plan.as_ref().map_or(&[], |plan| &plan.routes)
}

/// In the order of their prizes.
fn visits<'a>(plan: &'a Option<v1::Plan>, left_out: &'a [u32]) -> impl Iterator<Item = usize> + 'a {
    routes(plan).iter().flat_map(|route| &route.visits).chain(left_out).map(|&it| it as usize)
}
