use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_exact::cover;
use syncroute_model::{
    Cost, Location, Matrix, Objective, Plan, Problem, ProblemParts, Route, Stop, Travel, Vehicle,
    Visit, Window, check,
};

/// Visit `i` is at place `i`, and the depot comes last.
fn parts(points: &[[f64; 2]], depot: [f64; 2]) -> ProblemParts {
    let mut parts = ProblemParts::default();
    let places = points.iter().chain([&depot]).enumerate();
    parts.locations =
        places.map(|(id, &point)| Location::new(id.to_string(), Some(point))).collect();
    parts.visits = (0..points.len()).map(|place| Visit::new(place.to_string(), place)).collect();
    parts.vehicles.push(Vehicle::new("van", points.len()));
    parts.vehicles[0].count = points.len();
    parts
}

fn routes(lists: &[&[usize]]) -> Vec<Route> {
    lists.iter().map(|visits| Route { vehicle: 0, visits: visits.to_vec() }).collect()
}

fn one_each(problem: &Problem) -> Plan {
    Plan::new((0..problem.visits.len()).map(|visit| Route { vehicle: 0, visits: vec![visit] }))
}

fn sorted(plan: Option<Plan>) -> Vec<Vec<usize>> {
    let mut lists: Vec<_> = plan.unwrap().routes.into_iter().map(|route| route.visits).collect();
    lists.sort();
    lists
}

/// The best complete plan that uses whole routes.
fn best_partition(problem: &Problem, routes: &[Route]) -> Cost {
    let subset = |mask: usize| {
        Plan::new(
            (0..routes.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| routes[bit].clone()),
        )
    };
    let plans = (0..1 << routes.len()).map(subset);
    let verdicts = plans
        .filter(|plan| plan.served().count() == problem.visits.len())
        .map(|plan| check(problem, &plan));
    let costs = verdicts.filter(|verdict| verdict.is_complete()).map(|verdict| verdict.cost);
    costs.min_by(|a, b| problem.objective.compare(a, b)).unwrap()
}

#[test]
fn is_no_worse_than_any_partition_with_mixed_vehicles_and_preferences() {
    let (mut random, mut improved) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
    for case in 0..40 {
        let mut point = || [0, 1].map(|_| random.random_range(0.0..50.0));
        let mut parts = parts(&[(); 6].map(|()| point()), point());
        parts.vehicles.push(Vehicle::new("bike", 6));
        for visit in &mut parts.visits {
            visit.preferences.push((1, random.random_range(-40.0..20.0)));
        }
        parts.objective = Objective::new(false, 1.0, (case % 2).into(), 0.0);
        let problem = Problem::new(parts).unwrap();
        let mut pool = one_each(&problem).routes;
        for _ in 0..8 {
            let mut visits: Vec<_> = (0..6).collect();
            visits.shuffle(&mut random);
            visits.truncate(random.random_range(2..5));
            pool.push(Route { vehicle: random.random_range(0..2), visits });
        }
        let found = cover(&problem, &one_each(&problem), &pool, &Stop::default());
        improved += usize::from(found.is_some());
        let verdict = check(&problem, &found.unwrap_or_else(|| one_each(&problem)));
        assert!(verdict.is_complete(), "{case}");
        assert!(
            verdict.cost.objective <= best_partition(&problem, &pool).objective + 1e-4,
            "{case}"
        );
    }
    assert!(improved > 30, "{improved}");
}

#[test]
fn saves_a_vehicle_even_at_a_longer_distance() {
    let mut parts = parts(&[[10.0, 0.0], [-10.0, 0.0], [11.0, 0.0]], [0.0, 0.0]);
    let (incumbent, pool) = (Plan::new(routes(&[&[0, 2], &[1]])), routes(&[&[0, 1, 2]]));
    let found = |parts| cover(&Problem::new(parts).unwrap(), &incumbent, &pool, &Stop::default());
    assert_eq!(found(parts.clone()), None);
    parts.objective = Objective::FLEET;
    assert_eq!(sorted(found(parts)), [[0, 1, 2]]);
}

#[test]
fn a_visit_served_twice_stays_where_it_costs_least_or_is_needed() {
    // Visit 1 is on the way to visit 0, and a detour on the way to visit 2.
    let mut parts = parts(&[[20.0, 0.0], [10.0, 0.0], [10.0, 10.0]], [0.0, 0.0]);
    parts.vehicles[0].count = 2;
    let pool = routes(&[&[1, 0], &[1, 2]]);
    let found =
        |parts| cover(&Problem::new(parts).unwrap(), &Plan::default(), &pool, &Stop::default());
    assert_eq!(sorted(found(parts.clone())), [vec![1, 0], vec![2]]);

    // Now it is also the only way to reach visit 2 in time.
    let plain = Problem::new(parts.clone()).unwrap();
    let distances: Vec<_> = (0..16).map(|cell| plain.distance(cell / 4, cell % 4)).collect();
    let mut times = distances.clone();
    times[3 * 4 + 2] = 100.0;
    parts.visits[2].window = Window::new(0.0, 30.0);
    let distance = Matrix::new(4, distances);
    parts.travel = Travel::Matrices {
        time: Matrix::new(4, times.clone()).unwrap(),
        distance: distance.clone(),
    };
    assert_eq!(sorted(found(parts.clone())), [vec![0], vec![1, 2]]);

    // If both routes need it, there is no plan.
    times[3 * 4] = 100.0;
    parts.visits[0].window = Window::new(0.0, 30.0);
    parts.travel = Travel::Matrices { time: Matrix::new(4, times).unwrap(), distance };
    assert_eq!(found(parts), None);
}

#[test]
fn routes_that_break_a_rule_are_ignored() {
    let mut parts = parts(&[[10.0, 0.0], [11.0, 0.0], [12.0, 0.0]], [0.0, 0.0]);
    parts.vehicles[0].capacity = 2.0;
    parts.visits.iter_mut().for_each(|visit| visit.demand = 1.0);
    let problem = Problem::new(parts).unwrap();
    let mut pool = routes(&[&[0, 1, 2], &[1, 1], &[0, 9], &[], &[1, 2]]);
    pool.push(Route { vehicle: 5, visits: vec![0] });
    let found = cover(&problem, &one_each(&problem), &pool, &Stop::default());
    assert_eq!(sorted(found), [vec![0], vec![1, 2]]);
}
