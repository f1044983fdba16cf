//! Every bound against brute force, on problems with any mix of rules.

use syncroute_bounds::{Goal, capacity_bound, quick_bound, tightened_windows};
use syncroute_model::feature::{Feature, Features};
use syncroute_model::generate::{optimum, some_features, tiny, with_needs};
use syncroute_model::{
    Location, Plan, Problem, ProblemParts, Route, Shipment, Stop, Vehicle, Verdict, Visit, Window,
    check,
};
use syncroute_verify::{FleetClaim, check_fleet};

use crate::columns::{priced, routes, settled, shaken, verified};
use crate::partition::Run;
use crate::{DEAR_METHODS, by_method, cases, cheap, dear, with_objective};

/// Those that have a complete plan, with the best. Each feature leads some of them.
fn solved(count: u64, fleet_first: Option<bool>) -> impl Iterator<Item = (u64, Problem, Verdict)> {
    (0..count).filter_map(move |seed| {
        let leading = Feature::ALL[seed as usize % Feature::ALL.len()];
        let problem = tiny(with_needs(some_features(seed).with(leading)), seed);
        let mut objective = problem.objective;
        objective.fleet_first = fleet_first.unwrap_or(objective.fleet_first);
        let problem = with_objective(problem, objective);
        let best = optimum(&problem);
        best.is_complete().then_some((seed, problem, best))
    })
}

#[test]
fn no_bound_on_the_fleet_is_above_the_smallest() {
    let (mut seen, mut met) = (Features::NONE, 0);
    for (seed, problem, best) in solved(cases() / 2, Some(true)) {
        let (fewest, mut bounds) = (best.cost.vehicles, cheap(&problem));
        let run = |method| dear(&problem, method, Goal::new(1, None), &Stop::default());
        bounds.extend(DEAR_METHODS.into_iter().filter_map(run));
        assert_eq!(bounds.iter().find(|bound| bound.vehicles > fewest), None, "seed {seed}");
        met += u64::from(fewest > 1 && bounds.iter().any(|bound| bound.vehicles == fewest));
        let windows = tightened_windows(&problem, fewest, &Stop::default()).unwrap();
        for (start, window) in best.starts.iter().zip(windows) {
            assert!(
                start.is_none_or(|it| (window.open..=window.close).contains(&it)),
                "seed {seed}"
            );
        }
        let (count, vehicles) = (problem.visits.len(), fewest + 1);
        let mut claims = vec![FleetClaim::Capacity { vehicles }];
        for subset in (1..1_usize << count).filter(|it| it.count_ones() as usize == vehicles) {
            let has = |visit: &usize| subset >> visit & 1 == 1;
            claims.push(FleetClaim::Clique { vehicles, visits: (0..count).filter(has).collect() });
            let duals: Vec<_> = (0..count).map(|visit| f64::from(has(&visit))).collect();
            let routes = routes(&duals, &vec![(0..count as u32).collect(); count], true);
            claims.push(FleetClaim::Duals { vehicles, routes });
        }
        assert_eq!(claims.iter().find(|it| check_fleet(&problem, it).is_ok()), None, "seed {seed}");
        seen = problem.features().iter().fold(seen, Features::with);
    }
    assert!(seen == Features::ALL && met > cases() / 20, "{met} met, with {seen:?}");
}

#[test]
fn no_bound_on_the_objective_is_above_the_optimum() {
    let (mut seen, mut near) = (Features::NONE, 0);
    for (seed, problem, best) in solved(cases() / 2, None) {
        let most = best.cost.objective + 1e-9;
        assert!(quick_bound(&problem, &Stop::default()) <= most, "seed {seed}");
        let good = settled(&problem, &best.plan, 1 + 3 * usize::from(seed % 8 == 0));
        for solution in [shaken(&good, seed), good] {
            let Some([distance, objective]) = priced(&problem, &solution, 1) else { continue };
            assert!(objective <= most, "seed {seed}: {objective} for {most}");
            let checked = verified(&problem, &solution, distance * (1.0 - 1e-7) - 1e-7);
            assert!(
                checked.as_ref().is_ok_and(|&it| it <= most),
                "seed {seed}: {checked:?} for {most}"
            );
            if objective > 0.5 * most {
                (seen, near) = (problem.features().iter().fold(seen, Features::with), near + 1);
            }
        }
    }
    // Whatever the rule, the bound is often of use.
    assert!(seen == Features::ALL && near > cases() / 20, "{near} near, with {seen:?}");
}

#[test]
fn branch_and_price_proves_only_what_is_true() {
    use Feature::{
        Barred, Changes, DistanceCosts, FixedCosts, OpenRoutes, Priorities, Thousandths,
    };
    let treated = [Barred, Changes, DistanceCosts, FixedCosts, OpenRoutes, Priorities, Thousandths];
    let treated =
        treated.into_iter().fold(Features::BASIC, Features::with).without(Feature::Balance);
    let mut proved_by_a_relaxation = 0;
    for (seed, problem, best) in solved(cases() / 2, None) {
        let start = if seed % 3 == 0 { best.plan.clone() } else { Plan::default() };
        let (run, best) = (Run::new(&problem, &start, |_| ()), best.cost);
        let case = format!("seed {seed}: {run:?} against {best:?}");
        if problem.features().contains(Feature::Prizes) {
            assert!(run.ended.declined.is_some_and(|it| it.contains("optional visits")), "{case}");
            continue;
        }
        assert!(run.fleet_bound.is_none_or(|bound| bound <= best.vehicles), "{case}");
        let mut bounds =
            run.bounds.iter().filter(|it| it.1.is_none_or(|most| best.vehicles <= most));
        assert!(bounds.all(|bound| bound.0 <= best.objective + 1e-9), "{case}");
        if problem.features().missing_from(treated).is_none() {
            assert!(run.proves_its_plan(), "{case}");
            assert!((run.best.unwrap().objective - best.objective).abs() < 1e-7, "{case}");
        } else {
            proved_by_a_relaxation += u64::from(run.proves_its_plan());
        }
    }
    assert!(proved_by_a_relaxation > cases() / 50, "{proved_by_a_relaxation}");
}

/// Visits at these points of a line, with the depot at 0 and as many vehicles.
fn on_a_line(points: &[f64]) -> ProblemParts {
    let mut parts = ProblemParts::default();
    let places = [0.0].iter().chain(points).enumerate();
    parts.locations =
        places.map(|(at, &x)| Location::new(at.to_string(), Some([x, 0.0]))).collect();
    parts.visits = (1..=points.len()).map(|place| Visit::new(format!("v{place}"), place)).collect();
    parts.vehicles.push(Vehicle::new("van", 0));
    parts.vehicles[0].count = points.len();
    parts
}

#[test]
fn shipments_that_no_route_can_interleave_need_a_vehicle_each() {
    let bounds = |parts: &ProblemParts| {
        let bounds = cheap(&Problem::new(parts.clone()).unwrap());
        ["clique", "er"].map(|method| by_method(&bounds, method).vehicles)
    };
    // One van can go along the line, but cannot take one load out and another back.
    let mut parts = on_a_line(&[1.0, 10.0, 10.0, 1.0]);
    parts.visits.iter_mut().for_each(|visit| visit.window = Window::new(0.0, 18.0));
    parts.visits[3].window.close = 19.0;
    parts.visits[1].duration = 1.0;
    parts.visits[1].window.close = 10.0;
    assert_eq!(bounds(&parts), [1, 1]);
    parts.shipments = vec![Shipment::new(0, 1, vec![1.0]), Shipment::new(2, 3, vec![1.0])];
    assert_eq!(bounds(&parts), [2, 2]);
    // Both must be on board at once.
    let mut parts = on_a_line(&[1.0, 10.0, 1.0, 10.0]);
    parts.visits.iter_mut().for_each(|visit| visit.window = Window::new(0.0, 12.0));
    parts.shipments = vec![Shipment::new(0, 1, vec![2.0]), Shipment::new(2, 3, vec![2.0])];
    for (capacity, needed) in [(4.0, 1), (3.0, 2)] {
        parts.vehicles[0].capacity = capacity;
        assert_eq!(bounds(&parts), [needed; 2]);
    }
}

#[test]
fn the_tightest_load_decides_the_fleet_and_its_fixed_costs() {
    let mut parts = on_a_line(&[1.0; 6]);
    parts.load_names = vec!["kg".into(), "crates".into()];
    (parts.vehicles[0].more_capacity, parts.vehicles[0].fixed_cost) = (vec![3.0], 100.0);
    parts.visits.iter_mut().for_each(|visit| visit.more_collect = vec![1.0]);
    let problem = Problem::new(parts.clone()).unwrap();
    let sentence = "a collected load of 6 \"crates\" needs 2 vehicles of capacity 3";
    assert_eq!(capacity_bound(&problem).witness.sentence, sentence);
    parts.vehicles[0].max_visits = Some(2);
    let problem = Problem::new(parts).unwrap();
    let plan = Plan::new((0..3).map(|it| Route { vehicle: 0, visits: vec![2 * it, 2 * it + 1] }));
    assert_eq!(check(&problem, &plan).cost.objective, 306.0);
    assert!((306.0 - 1e-5..=306.0).contains(&quick_bound(&problem, &Stop::default())));
    assert_eq!(check_fleet(&problem, &FleetClaim::Capacity { vehicles: 3 }), Ok(()));
}
