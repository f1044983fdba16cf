//! Branch and price against brute force.

use syncroute_bounds::{Finding, PartitionSettings, Partitioned, branch_and_price};
use syncroute_model::generate::HomeCare;
use syncroute_model::{
    Cost, Location, Objective, Plan, Problem, ProblemParts, Stop, Vehicle, Verdict, Visit, Window,
    check,
};

use crate::brute_force::complete_plans;
use crate::random::{small_day, tiny_problem};
use crate::{cases, featured, tiny, with_objective};

/// All that one run passed on.
#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) ended: Partitioned,
    pub(crate) best: Option<Cost>,
    /// The objective, the most vehicles and the tolerance of each bound.
    pub(crate) bounds: Vec<(f64, Option<usize>, f64)>,
    pub(crate) fleet_bound: Option<usize>,
}

impl Run {
    pub(crate) fn new(
        problem: &Problem,
        start: &Plan,
        edit: impl Fn(&mut PartitionSettings),
    ) -> Self {
        let mut settings = PartitionSettings::default();
        settings.start = start.clone();
        edit(&mut settings);
        let mut best = Some(check(problem, start)).filter(Verdict::is_complete).map(|it| it.cost);
        let (mut bounds, mut fleet_bound) = (Vec::new(), None);
        let ended =
            branch_and_price(problem, &settings, &Stop::default(), &mut |found| match found {
                Finding::Plan(plan) => {
                    let verdict = check(problem, &plan);
                    assert!(verdict.is_complete(), "{:?}", verdict.violations);
                    best = Some(verdict.cost);
                }
                Finding::Objective { objective, most_vehicles, tolerance } => {
                    bounds.push((objective, most_vehicles, tolerance));
                }
                Finding::Fleet(bound) => fleet_bound = Some(bound.vehicles),
            });
        Self { ended, best, bounds, fleet_bound }
    }

    pub(crate) fn proves_its_plan(&self) -> bool {
        self.best.zip(self.bounds.last()).is_some_and(|(best, &(bound, _, tolerance))| {
            (-1e-12..=tolerance + 1e-12).contains(&(best.objective - bound))
        })
    }
}

/// Runs with no start and from a poor one. Returns the number of nodes, if there is a plan.
#[track_caller]
fn assert_agrees_with_brute_force(problem: &Problem, seed: u64) -> Option<u64> {
    let (plans, objective) = (complete_plans(problem), problem.objective);
    let optimum = plans.iter().map(|it| it.cost).min_by(|a, b| objective.compare(a, b));
    let poor = plans.get(seed as usize % plans.len().max(1)).map(|it| it.plan.clone());
    let mut nodes = 0;
    for start in [Plan::default()].into_iter().chain(poor) {
        let run = Run::new(problem, &start, |settings| settings.cuts = !seed.is_multiple_of(3));
        let case = format!("seed {seed}, from {start:?}: {run:?} against {optimum:?}");
        assert!(run.ended.is_finished && run.ended.declined.is_none(), "{case}");
        for &(bound, most_vehicles, _) in &run.bounds {
            let mut costs = plans.iter().map(|it| it.cost);
            let is_about = |cost: &Cost| most_vehicles.is_none_or(|most| cost.vehicles <= most);
            assert!(costs.all(|it| !is_about(&it) || bound <= it.objective + 1e-12), "{case}");
        }
        nodes += run.ended.nodes;
        let Some(optimum) = optimum else {
            assert_eq!(run.fleet_bound, Some(problem.fleet_size() + 1), "{case}");
            continue;
        };
        let best = run.best.expect(&case);
        assert!(run.fleet_bound.is_none_or(|bound| bound <= optimum.vehicles), "{case}");
        if objective.fleet_first {
            assert_eq!(
                [best.vehicles, run.fleet_bound.unwrap_or(1)],
                [optimum.vehicles; 2],
                "{case}"
            );
        }
        if objective.balance == 0.0 {
            assert!((best.objective - optimum.objective).abs() < 1e-7, "{case}");
            assert!(run.proves_its_plan(), "{case}");
        }
    }
    optimum.map(|_| nodes)
}

/// Returns how many of the problems have a plan, and how many of those took many nodes.
fn tally(seeds: u64, problem: impl Fn(u64) -> Problem) -> (u64, u64) {
    let nodes = (0..seeds).filter_map(|seed| assert_agrees_with_brute_force(&problem(seed), seed));
    nodes.fold((0, 0), |(feasible, deep), nodes| (feasible + 1, deep + u64::from(nodes > 4)))
}

#[test]
fn finds_the_optimum_or_proves_that_there_is_no_plan() {
    let (feasible, _) =
        tally(cases(), |seed| if seed % 4 == 0 { featured(seed) } else { tiny::problem(seed, 6) });
    assert!((cases() / 10..cases() * 9 / 10).contains(&feasible), "{feasible} have a plan");
}

#[test]
fn allows_for_the_checkers_tolerance_and_for_endless_windows() {
    let objective = |seed: u64| [Objective::DISTANCE, Objective::FLEET][seed as usize % 2];
    let (feasible, _) =
        tally(cases() / 5, |seed| with_objective(tiny_problem(seed), objective(seed)));
    assert!(feasible > cases() / 50, "{feasible} have a plan");
}

#[test]
fn branches_on_twins_without_losing_a_plan() {
    let (_, deep) = tally(cases() / 5, small_day);
    assert!(deep > cases() / 100, "{deep} took many nodes");
}

fn day(visits: usize) -> (Problem, Plan) {
    let mut settings = HomeCare::default();
    settings.visits = visits;
    let generated = settings.generate(1).unwrap();
    (generated.problem, generated.plan)
}

#[test]
fn a_limit_on_nodes_gives_the_same_run_every_time() {
    let (problem, plan) = day(40);
    let run = || Run::new(&problem, &plan, |settings| settings.most_nodes = Some(2));
    let first = run();
    assert_eq!((first.ended.nodes, first.ended.is_finished), (2, false));
    assert!(!first.bounds.is_empty() && !first.proves_its_plan());
    assert_eq!(first, run());
}

#[test]
fn a_run_that_is_stopped_claims_only_what_it_has_shown() {
    let ((problem, plan), stop) = (day(40), Stop::default());
    let (mut settings, mut bounds) = (PartitionSettings::default(), Vec::new());
    settings.start = plan.clone();
    let ended = branch_and_price(&problem, &settings, &stop, &mut |found| {
        if let Finding::Objective { objective, .. } = found {
            bounds.push(objective);
            (bounds.len() == 2).then(|| stop.cancel());
        }
    });
    let optimum = Run::new(&problem, &plan, |_| ());
    assert!(!ended.is_finished && optimum.proves_its_plan());
    assert!(bounds.iter().all(|&bound| bound < optimum.best.unwrap().objective));
}

#[test]
fn a_large_problem_is_declined_with_its_size() {
    let run = Run::new(&day(2_001).0, &Plan::default(), |_| ());
    assert!(run.ended.declined.unwrap().contains("2001"));
    assert!(run.bounds.is_empty() && run.fleet_bound.is_none());
}

#[test]
fn proves_a_problem_of_more_visits_than_a_word_has_bits() {
    // Each of 30 days, far apart in time, is a small problem by itself.
    let (mut parts, mut optimum) = (ProblemParts::default(), 0.0);
    parts.locations = (0..10)
        .map(|it| Location::new(it.to_string(), Some([f64::from(it * it % 7), f64::from(it)])))
        .collect();
    for day in 0..30 {
        let mut one = ProblemParts::default();
        let (open, mut vehicle) = (100.0 * day as f64, Vehicle::new(day.to_string(), 0));
        (vehicle.count, vehicle.capacity, vehicle.shift) = (3, 2.0, Window::new(open, open + 90.0));
        for place in (0..5).map(|it| 1 + (day + 2 * it) % 9) {
            let mut visit = Visit::new(format!("{day}/{place}"), place);
            (visit.demand, visit.window) = (1.0, Window::new(open, open + 50.0));
            one.visits.push(visit);
        }
        parts.visits.extend(one.visits.clone());
        parts.vehicles.push(vehicle.clone());
        (one.locations, one.vehicles) = (parts.locations.clone(), vec![vehicle]);
        let plans = complete_plans(&Problem::new(one).unwrap());
        optimum += plans.iter().map(|plan| plan.cost.objective).fold(f64::MAX, f64::min);
    }
    let run =
        Run::new(&Problem::new(parts).unwrap(), &Plan::default(), |it| it.most_nodes = Some(2_000));
    assert!(
        run.proves_its_plan() && (run.best.unwrap().objective - optimum).abs() < 1e-6,
        "{run:?}"
    );
}

#[test]
fn a_huge_cost_on_what_is_not_used_hides_no_better_plan() {
    for seed in 0..cases() / 20 {
        let mut parts = small_day(seed).into_parts();
        parts.objective = Objective::new(false, 1.0, 1.0, 0.0);
        if parts.vehicles.len() > 1 {
            parts.visits[4].preferences[0].1 = 1e9;
        }
        let problem = Problem::new(parts).unwrap();
        if complete_plans(&problem).iter().any(|plan| plan.cost.objective < 1e6) {
            assert_agrees_with_brute_force(&problem, seed);
        }
    }
}
