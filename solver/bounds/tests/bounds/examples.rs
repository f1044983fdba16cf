//! Small problems whose answers can be worked out on paper.

use syncroute_bounds::{Goal, LpState, capacity_bound, lp_bound, tightened_windows};
use syncroute_model::{
    FleetBound, Location, Matrix, Plan, Problem, ProblemParts, Stop, Travel, Vehicle, Visit,
    Window, check_timed,
};

use crate::{DEAR_METHODS, by_method, cheap, dear};

/// Visits at the depot, each given as its window's ends and its duration.
fn at_the_depot(visits: &[[f64; 3]]) -> ProblemParts {
    let mut parts = ProblemParts::default();
    parts.locations.push(Location::new("depot", Some([0.0, 0.0])));
    parts.vehicles.push(Vehicle::new("van", 0));
    parts.vehicles[0].count = visits.len().max(1);
    for (index, &[open, close, duration]) in visits.iter().enumerate() {
        let mut visit = Visit::new(format!("v{index}"), 0);
        (visit.window, visit.duration) = (Window::new(open, close), duration);
        parts.visits.push(visit);
    }
    parts
}

fn valid(parts: ProblemParts) -> Problem {
    Problem::new(parts).unwrap()
}

fn from_scratch(problem: &Problem, method: &str) -> Option<FleetBound> {
    dear(problem, method, Goal::new(1, None), &Stop::default())
}

const ANY_TIME: [f64; 3] = [0.0, f64::INFINITY, 0.0];

#[test]
fn mixed_vehicles_are_taken_largest_first() {
    let with_small_vans = |count| {
        let mut parts = at_the_depot(&[ANY_TIME; 10]);
        parts.visits.iter_mut().for_each(|visit| visit.demand = 2.0);
        parts.vehicles.push(Vehicle::new("lorry", 0));
        (parts.vehicles[0].count, parts.vehicles[0].capacity) = (count, 2.0);
        parts.vehicles[1].capacity = 14.0;
        capacity_bound(&valid(parts))
    };
    assert_eq!(with_small_vans(8).vehicles, 4);
    assert!(with_small_vans(1).witness.sentence.contains("more than the whole fleet"));
}

#[test]
fn no_visits_need_no_vehicle() {
    let problem = valid(at_the_depot(&[]));
    assert!(cheap(&problem).iter().all(|bound| bound.vehicles == 0));
    for method in DEAR_METHODS {
        assert_eq!(dear(&problem, method, Goal::new(0, None), &Stop::default()), None);
    }
}

#[test]
fn visits_that_start_together_are_a_clique() {
    let mut parts = at_the_depot(&[ANY_TIME; 4]);
    parts.together.push(vec![0, 2, 3]);
    let bounds = cheap(&valid(parts));
    let clique = by_method(&bounds, "clique");
    assert_eq!((clique.vehicles, &clique.witness.visits[..]), (3, &[0, 2, 3][..]));
    assert!(clique.witness.sentence.contains(r#""v0", "v2", "v3""#));
}

#[test]
fn energy_names_the_busy_interval() {
    // Any two fit one vehicle, but no three.
    let mut visits = vec![[480.0, 510.0, 30.0]; 7];
    visits.push([0.0, 900.0, 5.0]);
    let bounds = cheap(&valid(at_the_depot(&visits)));
    let energy = by_method(&bounds, "er");
    assert_eq!((by_method(&bounds, "clique").vehicles, energy.vehicles), (1, 4));
    assert!(
        energy.witness.sentence.starts_with("between 480 and 540 the work needs 4"),
        "{energy:?}"
    );
    assert_eq!(energy.witness.visits, [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn packing_sees_that_work_cannot_be_split() {
    let mut visits = vec![[100.0, 166.0, 34.0]; 9];
    visits.push([0.0, 900.0, 5.0]);
    let problem = valid(at_the_depot(&visits));
    assert_eq!(by_method(&cheap(&problem), "er").vehicles, 4);
    assert_eq!(from_scratch(&problem, "erbpp").unwrap().vehicles, 5);
}

#[test]
fn an_odd_ring_of_conflicts_needs_three_vehicles() {
    let mut parts = at_the_depot(&[ANY_TIME; 5]);
    parts.together = (0..5).map(|visit| vec![visit, (visit + 1) % 5]).collect();
    let problem = valid(parts);
    assert_eq!(by_method(&cheap(&problem), "clique").vehicles, 2);
    assert_eq!(from_scratch(&problem, "erbppc").unwrap().vehicles, 3);
}

#[test]
fn a_short_cut_through_another_visit_is_not_ruled_out() {
    let mut parts = at_the_depot(&[ANY_TIME, [0.0, 5.0, 0.0]]);
    parts.locations.extend(["b", "c"].map(|id| Location::new(id, None)));
    (parts.visits[0].location, parts.visits[1].location) = (1, 2);
    let time = Matrix::new(3, vec![0.0, 1.0, 100.0, 1.0, 0.0, 1.0, 100.0, 1.0, 0.0]).unwrap();
    parts.travel = Travel::Matrices { time, distance: None };
    let problem = valid(parts);
    assert!(cheap(&problem).iter().all(|bound| bound.vehicles == 1));
    assert!(DEAR_METHODS.iter().all(|method| from_scratch(&problem, method).is_none()));
}

#[test]
fn tolerance_that_adds_up_along_a_route_is_allowed_for() {
    let (count, gain) = (30, 9e-8);
    let starts: Vec<_> = (0..count).map(|index| Some(f64::from(index) * (1.0 - gain))).collect();
    let problem = valid(at_the_depot(&vec![[0.0, starts[29].unwrap(), 1.0]; 30]));
    let plan = Plan::new([syncroute_model::Route { vehicle: 0, visits: (0..30).collect() }]);
    assert!(check_timed(&problem, &plan, &starts).is_complete());
    assert!(cheap(&problem).iter().all(|bound| bound.vehicles == 1));
    assert_eq!(from_scratch(&problem, "erbpp"), None);
}

#[test]
fn one_vehicle_pushes_a_visit_behind_a_fixed_one() {
    let problem = valid(at_the_depot(&[[10.0, 10.0, 10.0], [5.0, 40.0, 10.0]]));
    let opens =
        |fleet| tightened_windows(&problem, fleet, &Stop::default()).unwrap()[1].open.round();
    assert_eq!((opens(1), opens(2)), (20.0, 5.0));
}

#[test]
fn the_lp_goes_on_from_any_state() {
    let problem = valid(at_the_depot(&[[0.0, 30.0, 30.0]; 7]));
    let mut state = LpState::default();
    state.routes =
        vec![(vec![], 1.0), (vec![99], 1.0), (vec![0, 1, 2, 3], 1.0), (vec![0], f64::NAN)];
    state.prices = vec![f64::NAN; 7];
    state.neighbours = vec![vec![99, 0, 0]; 9];
    let (mut best, stopped) = (1, Stop::default());
    stopped.cancel();
    let mut run = |enough, stop: &Stop| {
        let goal = Goal::new(best, enough);
        lp_bound(&problem, &Plan::default(), &mut state, goal, stop, &mut |it| best = it.vehicles);
        best
    };
    let so_far = run(Some(2), &Stop::default());
    assert!(so_far >= 2);
    assert_eq!(run(None, &stopped), so_far);
    assert_eq!(run(None, &Stop::default()), 4);
}

#[test]
fn a_huge_problem_is_relaxed_and_all_its_work_still_counts() {
    let problem = valid(at_the_depot(&vec![[0.0, 99.0, 1.0]; 5_000]));
    assert_eq!(by_method(&cheap(&problem), "er").vehicles, 50);
}
