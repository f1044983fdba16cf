//! The state's incremental bookkeeping, against the checker.

use syncroute_model::generate::HomeCare;
use syncroute_model::{
    Gap, Location, Objective, Plan, Problem, ProblemParts, Vehicle, ViolationKind, Visit, check,
};

use super::State;
use crate::Instance;
use crate::exchange::draw_exchange;
use crate::random::Random;
use crate::score::Score;

#[path = "../../../../model/tests/model/tiny.rs"]
#[allow(dead_code)]
mod tiny;

/// Whether the checker accepts the routes, crews that are served in part aside.
fn keeps_the_rules(problem: &Problem, plan: &Plan) -> bool {
    let violations = check(problem, plan).violations;
    let is_halved = |group: &Vec<String>| {
        violations.iter().any(|other| other.visits == *group && other.message.contains("only some"))
    };
    violations.iter().all(|violation| match violation.kind {
        ViolationKind::Together => is_halved(&violation.visits),
        kind => kind == ViolationKind::Unserved,
    })
}

#[test]
fn random_changes_settle_exactly_as_the_checker_says() {
    let (mut kept, mut undone) = (0, 0);
    for seed in 0..1_500 {
        let problem = tiny::problem(seed, 8);
        let (instance, mut random) = (Instance::new(&problem), Random::new(seed));
        let mut state = State::of_plan(&instance, &Plan::default()).unwrap();
        for _ in 0..40 {
            let mark = state.mark();
            for _ in 0..=random.below(3) {
                let visit = random.below(problem.visits.len()) as u32;
                let route = random.below(state.route_count()) as u32;
                if state.is_served(visit) {
                    state.detach(visit);
                }
                let tails: Vec<_> = state.visits_of(route).chain([state.start(route)]).collect();
                if random.chance(0.7) && state.admits(route, visit) {
                    state.attach(visit, random.pick(&tails));
                }
            }
            let is_feasible = state.settle_patiently();
            assert_eq!(is_feasible, keeps_the_rules(&problem, &state.to_plan()), "problem {seed}");
            if is_feasible && random.chance(0.8) {
                kept += 1;
            } else {
                state.roll_back(&mark);
                undone += 1;
            }
            let (verdict, fresh) = (
                check(&problem, &state.to_plan()),
                State::of_plan(&instance, &state.to_plan()).unwrap(),
            );
            assert!((Score::of(&state).objective - verdict.cost.objective).abs() < 1e-9);
            for visit in verdict.plan.served() {
                let (node, fresh) = (state.node(visit as u32), fresh.node(visit as u32));
                assert_eq!(Some(node.earliest()), verdict.starts[visit], "problem {seed}");
                assert!((node.latest() - fresh.latest()).abs() < 1e-7, "problem {seed}");
            }
        }
    }
    assert!(kept > 10_000 && undone > 10_000);
}

#[test]
fn an_exchange_changes_the_guide_by_its_price() {
    let mut applied = 0;
    for seed in 0..5 {
        let generated = HomeCare::default().generate(seed).unwrap();
        let mut parts = generated.problem.into_parts();
        parts.objective = Objective::new(false, 1.0, 2.0, 3.0);
        let problem = Problem::new(parts).unwrap();
        let (instance, mut random) = (Instance::new(&problem), Random::new(seed));
        let mut state = State::of_plan(&instance, &generated.plan).unwrap();
        for _ in 0..5_000 {
            let unevenness = Score::of(&state).unevenness;
            let visit = random.below(problem.visits.len()) as u32;
            let Some(exchange) = draw_exchange(&state, visit, &mut random) else { continue };
            let Some(price) = exchange.price(&state, unevenness) else { continue };
            let (mark, before) = (state.mark(), Score::of(&state).guide);
            if exchange.apply(&mut state, &mut Vec::new()) {
                assert!((Score::of(&state).guide - before - price).abs() < 1e-6, "{exchange:?}");
                applied += 1;
            } else {
                state.roll_back(&mark);
            }
        }
        assert!(check(&problem, &state.to_plan()).is_complete());
    }
    assert!(applied > 500);
}

#[test]
fn a_long_route_is_timed_in_one_pass_each_way() {
    let mut parts = ProblemParts::default();
    parts.locations = vec![Location::new("here", Some([0.0, 0.0]))];
    parts.vehicles = vec![Vehicle::new("van", 0)];
    parts.vehicles[0].shift.close = 1e9;
    parts.visits = (0..1_000).map(|number| Visit::new(number.to_string(), 0)).collect();
    parts.visits.iter_mut().for_each(|visit| visit.duration = 1.0);
    for gaps in [vec![], vec![Gap::new(0, 999, 0.0, f64::INFINITY)]] {
        parts.gaps = gaps;
        let instance = Instance::new(&Problem::new(parts.clone()).unwrap());
        let mut state = State::of_plan(&instance, &Plan::default()).unwrap();
        let mut after = state.start(0);
        for visit in 0..1_000 {
            state.attach(visit, std::mem::replace(&mut after, visit));
        }
        assert!(state.settle_patiently());
        assert!(state.trail.times_logged() < 10_000, "{}", state.trail.times_logged());
    }
}
