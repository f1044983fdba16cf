//! The timetable against every choice of whole starts, and brute force against every plan.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::generate::{optimum, some_features, tiny};
use syncroute_model::{
    Gap, Plan, Problem, Route, TimedPlan, Vehicle, Verdict, check, check_timed, timetable,
};

use super::support::{line, pause, starts, window};

/// No vehicle of a drawn day is back later.
const HORIZON: i32 = 17;

/// Up to four visits on one or two routes, in whole numbers and with any rules of time.
fn draw(seed: u64) -> (Problem, Plan) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut below = |limit: i32| rng.random_range(0..limit);
    let places: Vec<_> = (0..3 + below(2)).map(|_| f64::from(below(3))).collect();
    let cut = 1 + below(places.len() as i32) as usize;
    let problem = line(&places, |parts| {
        parts.vehicles.push(Vehicle::new("car", 0));
        for vehicle in &mut parts.vehicles {
            let overtime = below(2) * 5;
            (vehicle.shift, vehicle.max_overtime) =
                (window(0, HORIZON - overtime), overtime.into());
            (vehicle.open_start, vehicle.open_end) = (below(4) == 0, below(4) == 0);
            if below(3) == 0 {
                vehicle.max_duration = (7 + below(6)).into();
            }
            for at in 0..below(3) {
                let (open, is_off_duty) = (1 + 5 * at + below(3), below(4) == 0);
                let mut rest =
                    pause(1 + below(2), open, open + if is_off_duty { 0 } else { below(7) });
                rest.is_off_duty = is_off_duty;
                vehicle.breaks.push(rest);
            }
        }
        for (at, visit) in parts.visits.iter_mut().enumerate() {
            let open = 3 * (if at < cut { at } else { at - cut }) as i32 + below(4);
            (visit.duration, visit.max_late) = (below(3).into(), (below(2) * 3).into());
            match below(3) {
                0 => visit.set_windows(&[window(open, open + 1), window(open + 4, open + 5)]),
                _ => visit.window = window(open, open + below(6)),
            }
        }
        let (last, least) = (places.len() - 1, f64::from(below(5)));
        match below(4) {
            0 if cut <= last => parts.together.push(vec![cut - 1, last]),
            1 => parts.gaps.push(Gap::new(0, last, least, least + f64::from(below(6)))),
            _ => {}
        }
        let it = &mut parts.objective;
        let all = [&mut it.lateness, &mut it.max_lateness, &mut it.duration, &mut it.waiting];
        for weight in all.into_iter().chain([&mut it.overtime]) {
            *weight = f64::from(below(2) * (1 + below(4))) / 2.0;
        }
    });
    let routes = [0..cut, cut..places.len()].into_iter().enumerate();
    (problem, Plan::new(routes.map(|(vehicle, it)| Route { vehicle, visits: it.collect() })))
}

/// Every feasible choice of whole starts that begins with `stated`.
fn all_times(problem: &Problem, plan: &Plan, stated: &[Option<f64>]) -> Vec<Verdict> {
    let Some(visit) = problem.visits.get(stated.len()) else {
        return Vec::from_iter(
            Some(check_timed(problem, plan, stated)).filter(Verdict::is_feasible),
        );
    };
    let is_first = plan.routes.iter().any(|route| route.visits[0] == stated.len());
    let previous = stated.last().filter(|_| !is_first).copied().flatten().unwrap_or(0.0);
    let starts = (0..=HORIZON).map(f64::from);
    let starts =
        starts.filter(|&it| it >= visit.window.open.max(previous) && it <= visit.latest_start());
    starts.flat_map(|it| all_times(problem, plan, &[stated, &[Some(it)]].concat())).collect()
}

#[test]
fn the_timetable_is_the_best_of_all_whole_starts() {
    let aims = |it: &Verdict| [it.cost.objective, it.cost.waiting, starts(it).iter().sum()];
    let mut feasible = 0;
    for seed in 0..300 {
        let (problem, plan) = draw(seed);
        let mut all = all_times(&problem, &plan, &[]);
        all.sort_by(|a, b| aims(a).partial_cmp(&aims(b)).unwrap());
        let worst = all.last().map(Verdict::timed_plan);
        for given in worst.into_iter().chain([TimedPlan::from(plan)]) {
            let found =
                Some(timetable(&problem, &given).check(&problem)).filter(Verdict::is_feasible);
            assert_eq!(found.as_ref().map(aims), all.first().map(aims), "seed {seed}");
        }
        feasible += usize::from(!all.is_empty());
    }
    assert!((90..280).contains(&feasible), "{feasible}");
}

/// The best plan that adds the visits from `visit` on to `routes`, or leaves them out.
fn best_of_all(problem: &Problem, routes: &mut [Route], visit: usize) -> Option<Verdict> {
    if visit == problem.visits.len() {
        return Some(check(problem, &Plan::new(routes.to_vec()))).filter(Verdict::is_feasible);
    }
    let mut plans = Vec::from_iter(best_of_all(problem, routes, visit + 1));
    for route in 0..routes.len() {
        for at in 0..=routes[route].visits.len() {
            routes[route].visits.insert(at, visit);
            plans.extend(best_of_all(problem, routes, visit + 1));
            routes[route].visits.remove(at);
        }
    }
    plans.into_iter().min_by(|a, b| problem.objective.compare(&a.cost, &b.cost))
}

#[test]
fn brute_force_prunes_no_best_plan() {
    let mixed = (0..60).map(|seed| tiny(some_features(seed), seed));
    let problems = mixed.filter(|it| it.visits.len() <= 4).chain((0..20).map(|seed| draw(seed).0));
    for (number, problem) in problems.enumerate() {
        let fleet = problem.vehicles.iter().enumerate().flat_map(|(at, it)| vec![at; it.count]);
        let mut routes: Vec<_> =
            fleet.map(|vehicle| Route { vehicle, visits: Vec::new() }).collect();
        let (all, found) = (best_of_all(&problem, &mut routes, 0).unwrap(), optimum(&problem));
        assert!(found.is_feasible() && found.cost.shortfall == all.cost.shortfall, "{number}");
        assert!((found.cost.objective - all.cost.objective).abs() < 1e-9, "{number}");
    }
}
