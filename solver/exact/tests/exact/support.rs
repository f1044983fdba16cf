//! Runs a model, and judges all that it claims by brute force.

use syncroute_exact::{Ending, Finding, Model, ObjectiveBound, Settings, solve};
use syncroute_model::{Cost, Plan, Problem, Stop, Verdict, check};

use crate::tiny;

pub(crate) const MODELS: [Model; 3] = [Model::Reduced, Model::Classic, Model::Constraint];

/// `SYNCROUTE_TEST_SEEDS=50` tries fifty times as many.
pub(crate) fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("SYNCROUTE_TEST_SEEDS").map_or(1, |times| times.parse().unwrap())
}

/// Every complete plan, best first.
pub(crate) fn ranked_plans(problem: &Problem) -> Vec<Verdict> {
    let plans = tiny::plans(problem).into_iter();
    let whole = plans.filter(|plan| plan.served().count() == problem.visits.len());
    let mut valid: Vec<_> =
        whole.map(|it| check(problem, &it)).filter(Verdict::is_complete).collect();
    let vehicles = |it: &Verdict| it.cost.vehicles * usize::from(problem.objective.fleet_first);
    valid.sort_by(|a, b| {
        vehicles(a).cmp(&vehicles(b)).then(a.cost.objective.total_cmp(&b.cost.objective))
    });
    valid
}

#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) ending: Ending,
    pub(crate) first_incumbent: Option<f64>,
    /// The start, and then those found.
    pub(crate) plans: Vec<Plan>,
    pub(crate) fewest_vehicles: usize,
    pub(crate) bounds: Vec<ObjectiveBound>,
}

impl Run {
    pub(crate) fn new(problem: &Problem, settings: &Settings, stop: &Stop) -> Self {
        let (mut plans, mut bounds) = (Vec::from_iter(settings.start.clone()), Vec::new());
        let (mut first_incumbent, mut fewest_vehicles) = (None, problem.visits.len().min(1));
        let ending = solve(problem, settings, stop, &mut |finding| match finding {
            Finding::FirstIncumbent(objective) => first_incumbent = Some(objective),
            Finding::Plan(plan) => plans.push(plan),
            Finding::FleetBound(bound) => fewest_vehicles = bound.vehicles,
            Finding::ObjectiveBound(bound) => bounds.push(bound),
        });
        Self { ending: ending.unwrap(), first_incumbent, plans, fewest_vehicles, bounds }
    }

    pub(crate) fn cost(&self, problem: &Problem) -> Option<Cost> {
        self.plans.last().map(|plan| check(problem, plan).cost)
    }

    pub(crate) fn is_proved(&self, problem: &Problem) -> bool {
        let Some(cost) = self.cost(problem) else {
            return self.fewest_vehicles > problem.fleet_size();
        };
        self.bounds.last().is_some_and(|it| cost.objective - it.objective <= it.tolerance)
            && (!problem.objective.fleet_first || self.fewest_vehicles == cost.vehicles)
    }

    /// No plan is invalid, and no bound or claim of optimality is false.
    pub(crate) fn assert_sound(&self, problem: &Problem, ranked: &[Verdict], case: &str) {
        assert!(self.plans.iter().all(|plan| check(problem, plan).is_complete()), "{case}");
        for Verdict { cost, .. } in ranked {
            assert!(self.fewest_vehicles <= cost.vehicles, "{case}: {self:?} against {cost:?}");
            let noise = 2e-15 * (cost.objective.abs() + cost.preference.abs().min(1.0));
            for bound in &self.bounds {
                let applies = bound.most_vehicles.is_none_or(|most| cost.vehicles <= most);
                let holds = bound.objective <= cost.objective + noise;
                assert!(holds || !applies, "{case}: {bound:?} against {cost:?}");
            }
        }
        if let Some(cost) = self.cost(problem).filter(|_| self.is_proved(problem)) {
            let best = ranked[0].cost.objective;
            assert!((cost.objective - best).abs() <= 1e-7 * best.abs().max(1.0), "{case}: {best}");
        }
    }
}

/// Runs every model, with and without cuts and a start, and gives each sound run to `judge`.
/// Returns whether the problem has a complete plan.
pub(crate) fn try_all(problem: &Problem, name: &str, judge: impl Fn(&Run, &str)) -> bool {
    let ranked = ranked_plans(problem);
    let start = ranked.get(ranked.len() / 2).map(|middling| middling.plan.clone());
    for model in MODELS {
        for cuts in [true, false] {
            for start in [None].into_iter().chain(start.clone().map(Some)) {
                let case = format!("{name}, {model:?}, cuts {cuts}, start {start:?}");
                let mut settings = Settings::new(model);
                (settings.cuts, settings.start) = (cuts, start);
                let run =
                    std::panic::catch_unwind(|| Run::new(problem, &settings, &Stop::default()));
                let run = run.unwrap_or_else(|_| panic!("{case}"));
                run.assert_sound(problem, &ranked, &case);
                assert!(run.ending.is_finished, "{case}");
                judge(&run, &case);
            }
        }
    }
    !ranked.is_empty()
}

/// Returns whether the problem has a complete plan.
pub(crate) fn assert_all_prove(problem: &Problem, name: &str) -> bool {
    try_all(problem, name, |run, case| assert!(run.is_proved(problem), "{case}: {run:?}"))
}
