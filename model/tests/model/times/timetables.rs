//! Timetables that were worked out by hand, and one of a large day.

use syncroute_model::generate::HomeCare;
use syncroute_model::{
    Break, Problem, TimedPlan, Verdict, ViolationKind, Window, check, check_timed, timetable,
};

use super::support::{line, messages, pause, plan, starts, window};
use crate::support::kinds;

fn best(problem: &Problem, routes: &[&[usize]]) -> Verdict {
    timetable(problem, &plan(routes).into()).check(problem)
}

#[test]
fn at_equal_cost_a_route_leaves_late_and_waits_little() {
    let problem = line(&[10.0, 20.0], |parts| {
        parts.visits.iter_mut().for_each(|visit| visit.duration = 30.0);
        (parts.visits[0].window, parts.visits[1].window) = (window(360, 720), window(780, 840));
    });
    assert_eq!(check(&problem, &plan(&[&[0, 1]])).cost.waiting, 380.0);
    let verdict = best(&problem, &[&[0, 1]]);
    assert_eq!((starts(&verdict), verdict.cost.waiting), (vec![720.0, 780.0], 20.0));
}

#[test]
fn waiting_is_saved_across_a_link() {
    let problem = line(&[0.0; 4], |parts| {
        parts.vehicles[0].count = 2;
        parts.together.push(vec![1, 2]);
        (parts.visits[0].window, parts.visits[3].window) = (window(0, 60), window(100, 100));
    });
    let verdict = best(&problem, &[&[0, 1], &[2, 3]]);
    assert_eq!((starts(&verdict), verdict.cost.waiting), (vec![60.0, 60.0, 60.0, 100.0], 40.0));
}

#[test]
fn lateness_is_traded_against_duration_by_their_weights() {
    let first_start = |weights: &str| {
        let problem = line(&[0.0; 4], |parts| {
            (parts.vehicles[0].count, parts.objective) = (2, weights.parse().unwrap());
            for pair in parts.visits.chunks_mut(2) {
                (pair[0].window, pair[0].max_late) = (window(0, 10), 50.0);
                pair[1].window = window(100, 100);
            }
        });
        starts(&best(&problem, &[&[0, 1], &[2, 3]]))[0]
    };
    assert_eq!(["lateness=2,duration", "lateness=0.5,duration"].map(first_start), [10.0, 60.0]);
    // Neither route alone would gain by being late.
    assert_eq!(first_start("max_lateness=1.5,duration"), 60.0);
}

#[test]
fn a_plan_without_starts_gets_those_that_its_breaks_and_hours_need() {
    let problem = line(&[10.0, 10.0], |parts| {
        parts.visits.iter_mut().for_each(|visit| visit.duration = 40.0);
        parts.visits[1].window = window(200, 210);
        (parts.vehicles[0].breaks, parts.vehicles[0].max_duration) =
            (vec![pause(30, 0, 300)], 130.0);
    });
    let verdict = check(&problem, &plan(&[&[0, 1]]));
    assert_eq!((messages(&verdict), starts(&verdict)), (vec![], vec![130.0, 200.0]));
    assert_eq!(verdict.timed_plan().check(&problem), verdict);
    let stated = |first| check_timed(&problem, &plan(&[&[0, 1]]), &[Some(first)]);
    assert_eq!(starts(&stated(165.0)), [165.0, 205.0]);
    assert_eq!(kinds(&stated(100.0)), [ViolationKind::MaxDuration]);
}

#[test]
fn a_large_linked_day_is_timed_with_or_without_starts() {
    let mut recipe = HomeCare::default();
    recipe.visits = 1000;
    let day = recipe.generate(3).unwrap();
    let earliest = check(&day.problem, &day.plan);
    let mut parts = day.problem.into_parts();
    parts.objective.waiting = 1.0;
    for vehicle in &mut parts.vehicles {
        vehicle.shift.close += 30.0;
        vehicle.breaks.push(Break::new(30.0, Window::new(660.0, vehicle.shift.close.max(660.0))));
    }
    let problem = Problem::new(parts).unwrap();
    let starts = earliest.plan.served().map(|visit| (visit, earliest.starts[visit].unwrap()));
    let given = TimedPlan::new(day.plan.clone(), starts.collect());
    let before = given.check(&problem);
    for timed in [given, day.plan.into()] {
        let verdict = timetable(&problem, &timed).check(&problem);
        assert_eq!(messages(&verdict), [""; 0]);
        assert!(verdict.cost.waiting < before.cost.waiting, "{:?}", verdict.cost);
    }
}
