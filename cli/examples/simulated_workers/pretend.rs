//! Cheap stand-ins for solving. Their plans are real and keep improving, so the coordinator has
//! them to check and to store.

use syncroute_model::mix_seed;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{
    AnnealOutcome, ConstructOutcome, ElasticOutcome, EliminateOutcome, ImproveOutcome, Location,
    Plan, Point, Problem, RelaxOutcome, Route, Task, Vehicle, Visit,
};

const VISITS_PER_ROUTE: usize = 10;

/// Scattered visits with no windows or loads, so that every order of them is a correct plan.
/// Visit `n` is at location `n + 1`.
pub(crate) fn problem(name: &str, visits: u32, seed: u64) -> Problem {
    let coordinate = |index: u32| (mix_seed(seed, index.into()) % 1_000) as f64;
    let location = |at: u32| Location {
        id: format!("place-{at}"),
        point: Some(Point { x: coordinate(2 * at), y: coordinate(2 * at + 1) }),
    };
    let visit = |at: u32| Visit { id: at.to_string(), location: at, ..Default::default() };
    let count = Some(visits.div_ceil(VISITS_PER_ROUTE as u32));
    Problem {
        name: name.into(),
        locations: (0..=visits).map(location).collect(),
        vehicles: vec![Vehicle { id: "van".into(), count, ..Default::default() }],
        visits: (1..=visits).map(visit).collect(),
        ..Default::default()
    }
}

/// Whether it is a slice of the search, which takes all the time that it is given.
pub(crate) fn is_search(task: &Task) -> bool {
    matches!(
        task.work,
        Some(Work::Anneal(_) | Work::Elastic(_) | Work::Improve(_) | Work::Eliminate(_))
    )
}

/// What a worker keeps of a problem.
pub(crate) struct Map {
    pub(crate) name: String,
    points: Vec<Point>,
}

impl Map {
    pub(crate) fn of(problem: Problem) -> Self {
        let points = problem.locations.iter().filter_map(|location| location.point).collect();
        Self { name: problem.name, points }
    }

    pub(crate) fn outcome(&self, task: Task) -> Outcome {
        match task.work {
            Some(Work::Construct(_)) => {
                let visits: Vec<_> = (0..self.points.len() as u32 - 1).collect();
                let route = |visits: &[u32]| Route {
                    starts: Vec::new(),
                    vehicle: 0,
                    visits: visits.into(),
                };
                let routes = visits.chunks(VISITS_PER_ROUTE).map(route).collect();
                Outcome::Construct(ConstructOutcome { plan: Some(Plan { routes }) })
            }
            Some(Work::Anneal(anneal)) => {
                let mut plan = anneal.plan.unwrap_or_default();
                let current_cost = -self.try_a_swap(&mut plan, task.seed);
                let (best, current) = (Some(plan.clone()), Some(plan));
                Outcome::Anneal(AnnealOutcome { best, current, current_cost, ..Default::default() })
            }
            Some(Work::Elastic(elastic)) => {
                let mut plan = elastic.plan.unwrap_or_default();
                let current_cost = -self.try_a_swap(&mut plan, task.seed);
                let is_sound = elastic.left_out.is_empty();
                Outcome::Elastic(ElasticOutcome {
                    best: is_sound.then(|| plan.clone()),
                    current: Some(plan),
                    prices: elastic.prices,
                    current_cost,
                    is_sound,
                    left_out: elastic.left_out,
                    prizes: elastic.prizes,
                    starts: elastic.starts,
                })
            }
            Some(Work::Improve(improve)) => {
                let mut plan = improve.plan.unwrap_or_default();
                self.try_a_swap(&mut plan, task.seed);
                Outcome::Improve(ImproveOutcome { plan: Some(plan) })
            }
            // It never saves a route, like most real slices.
            Some(Work::Eliminate(attempt)) => Outcome::Eliminate(EliminateOutcome {
                complete: None,
                attempt: Some(attempt),
                fewest_unserved: 1,
            }),
            // No method learns anything from this.
            _ => Outcome::Relax(RelaxOutcome::default()),
        }
    }

    /// Swaps two visits if that shortens the plan, and says by how much it did.
    fn try_a_swap(&self, plan: &mut Plan, seed: u64) -> f64 {
        if plan.routes.is_empty() || plan.routes.iter().any(|route| route.visits.is_empty()) {
            return 0.0;
        }
        let pick = |draw: u64, among: usize| mix_seed(seed, draw) as usize % among;
        let [a, b] = [0, 1].map(|draw| pick(draw, plan.routes.len()));
        let [i, j] = [(2, a), (3, b)].map(|(draw, at)| pick(draw, plan.routes[at].visits.len()));
        let swap = |plan: &mut Plan| {
            (plan.routes[a].visits[i], plan.routes[b].visits[j]) =
                (plan.routes[b].visits[j], plan.routes[a].visits[i]);
        };
        let length = |plan: &Plan| self.length(&plan.routes[a]) + self.length(&plan.routes[b]);
        let before = length(plan);
        swap(plan);
        let saved = before - length(plan);
        if saved <= 0.0 {
            swap(plan);
        }
        saved.max(0.0)
    }

    fn length(&self, route: &Route) -> f64 {
        let stops = route.visits.iter().map(|&visit| self.points[visit as usize + 1]);
        let depot = [self.points[0]];
        let legs = depot.into_iter().chain(stops.clone()).zip(stops.chain(depot));
        legs.map(|(from, to)| (from.x - to.x).hypot(from.y - to.y)).sum()
    }
}
