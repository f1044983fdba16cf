use syncroute_model::generate::{Generated, Homberger};
use syncroute_model::{Location, Matrix, Objective, Problem, Route, Stop, Travel, Window, check};

use super::*;

const ITERATIONS: u64 = 4_000;

fn deliveries(seed: u64) -> Generated {
    let mut settings = Homberger::default();
    (settings.customers, settings.long_routes) = (60, seed % 2 == 1);
    settings.generate(seed).unwrap()
}

/// Travel that is one-way, quicker than before and unlike its length, to a separate end.
fn tilted(problem: &Problem) -> Problem {
    let mut parts = problem.clone().into_parts();
    let (depot, size) = (parts.vehicles[0].start, parts.locations.len() + 1);
    parts.locations.push(Location::new("garage", None));
    parts.vehicles[0].end = size - 1;
    let matrix = |spread: usize| {
        let cell = |cell: usize| {
            let [from, to] =
                [cell / size, cell % size].map(|it| if it + 1 < size { it } else { depot });
            problem.time(from, to) * (1.0 - (cell * 7 % spread) as f64 / 40.0)
        };
        Matrix::new(size, (0..size * size).map(cell).collect()).unwrap()
    };
    parts.travel = Travel::Matrices { time: matrix(11), distance: Some(matrix(31)) };
    Problem::new(parts).unwrap()
}

/// With fixed times that no power of ten makes whole, far from time 0.
fn awkward(Generated { problem, plan, .. }: &Generated) -> Problem {
    let (starts, mut parts) = (check(problem, plan).starts, problem.clone().into_parts());
    let first = plan.routes[0].visits[0];
    let later = |window: Window| Window::new(window.open + 1e6, window.close + 1e6);
    parts.visits[first].window = Window::new(starts[first].unwrap(), starts[first].unwrap());
    parts.visits.iter_mut().for_each(|visit| visit.window = later(visit.window));
    // Rounding is on the safe side, so the fixed time needs a little slack before it.
    parts.vehicles[0].shift = Window::new(parts.vehicles[0].shift.open + 1e6 - 0.1, f64::INFINITY);
    parts.objective = Objective::DISTANCE;
    Problem::new(parts).unwrap()
}

fn stretch(problem: &Problem, start: &Elastic, seed: u64) -> Option<Stretched> {
    anneal_elastic(
        &Instance::new(problem),
        start,
        &Effort::new(seed, Stop::default(), Some(ITERATIONS)),
    )
}

fn assert_has_each_visit_once(problem: &Problem, end: &Stretched) {
    let mut visits: Vec<_> = end.current.served().chain(end.left_out.iter().copied()).collect();
    visits.sort_unstable();
    assert!(visits.into_iter().eq(0..problem.visits.len()));
}

#[test]
fn the_checker_agrees_on_what_is_sound_and_on_its_length() {
    let mut broken_walks = 0;
    for seed in 0..8 {
        let generated = deliveries(seed);
        for problem in [generated.problem.clone(), tilted(&generated.problem), awkward(&generated)]
        {
            let planted = check(&problem, &generated.plan).cost;
            let mut start =
                Elastic { plan: generated.plan.clone(), laxity: 10.0, ..Elastic::default() };
            let has_prizes = seed >= 3;
            start.prizes = vec![0.0; if has_prizes { problem.visits.len() } else { 0 }];
            let mut best = planted;
            for round in 0..6 {
                start.cooling = [round, round + 1].map(|end| f64::from(end) / 6.0);
                start.aim = [Aim::Roam, Aim::Probe, Aim::Close][round as usize % 3];
                start.spare_vehicles = planted.vehicles.saturating_sub(start.plan.routes.len());
                let end = stretch(&problem, &start, seed).unwrap();
                let walk = check(&problem, &end.current);
                assert_has_each_visit_once(&problem, &end);
                assert_eq!(end.prizes.len(), start.prizes.len());
                assert!(has_prizes || end.left_out.is_empty());
                assert!(walk.cost.vehicles <= planted.vehicles);
                if end.is_sound {
                    assert!(walk.is_complete(), "{:?}", walk.violations);
                    assert!((end.current_cost / walk.cost.distance - 1.0).abs() < 1e-3);
                }
                broken_walks += usize::from(!walk.is_sound());
                if let Some(verdict) = end.best.map(|plan| check(&problem, &plan)) {
                    assert!(verdict.is_complete(), "{:?}", verdict.violations);
                    best = if verdict.cost.distance < best.distance { verdict.cost } else { best };
                }
                (start.plan, start.prices) = (end.current, end.prices);
                (start.left_out, start.prizes) = (end.left_out, end.prizes);
            }
            assert!(best.distance < planted.distance, "seed {seed}: {best:?}, {planted:?}");
        }
    }
    assert!(broken_walks > 0, "no limit ever gave way");
}

#[test]
fn shedding_past_the_smallest_fleet_leaves_visits_out_and_loses_none() {
    let mut left_out = 0;
    for seed in 0..4 {
        let Generated { problem, plan, .. } = deliveries(seed);
        let problem = tilted(&problem);
        let (prizes, aim) = (vec![0.0; problem.visits.len()], Aim::Shed { target: 1 });
        let mut start = Elastic { plan, prizes, aim, laxity: 1.0, ..Elastic::default() };
        for round in 0..3 {
            let end = stretch(&problem, &start, round).unwrap();
            assert_has_each_visit_once(&problem, &end);
            assert!(end.best.is_none_or(|best| check(&problem, &best).is_complete()));
            left_out += end.left_out.len();
            (start.plan, start.prices) = (end.current, end.prices);
            (start.left_out, start.prizes) = (end.left_out, end.prizes);
        }
    }
    assert!(left_out > 0, "no visit was ever left out");
}

#[test]
fn visits_left_out_are_placed_whatever_prizes_they_come_with() {
    for prize in [0.0, -1.0, 1e-30, f32::MAX, f32::NAN] {
        let Generated { problem, mut plan, .. } = deliveries(0);
        let left_out = plan.routes.remove(0).visits;
        let (prizes, aim) = (vec![prize; problem.visits.len()], Aim::Close);
        let start =
            Elastic { plan, left_out, prizes, aim, spare_vehicles: 2, ..Elastic::default() };
        let end = stretch(&problem, &start, 1).unwrap();
        assert!(end.is_sound && check(&problem, &end.current).is_complete(), "{prize}");
    }
}

#[test]
fn a_visit_that_finds_no_room_stays_out_and_its_prize_rises() {
    let Generated { problem, mut plan, .. } = deliveries(0);
    let (misfit, mut parts) = (plan.routes[0].visits.remove(0), problem.into_parts());
    parts.visits[misfit].demand = 9.0 * parts.vehicles[0].capacity;
    let problem = Problem::new(parts).unwrap();
    let start = Elastic { plan, left_out: vec![misfit], aim: Aim::Close, ..Elastic::default() };
    let end = stretch(&problem, &start, 1).unwrap();
    assert_has_each_visit_once(&problem, &end);
    assert!(!end.is_sound && end.best.is_none());
    let at = end.left_out.iter().position(|&visit| visit == misfit).unwrap();
    let (others, out) = end.prizes.split_at(end.current.served().count());
    assert!(others.iter().all(|&prize| prize < out[at]), "{:?}", end.prizes);
}

#[test]
fn a_broken_plan_is_mended() {
    let Generated { problem, mut plan, .. } = deliveries(0);
    plan.routes.iter_mut().for_each(|route| route.visits.reverse());
    assert!(!check(&problem, &plan).is_sound());
    let start = Elastic { plan, spare_vehicles: 9, aim: Aim::Close, ..Elastic::default() };
    assert!(check(&problem, &stretch(&problem, &start, 1).unwrap().best.unwrap()).is_complete());
}

#[test]
fn routes_are_shed_down_to_the_target() {
    let Generated { problem, plan, .. } = deliveries(0);
    let alone = |visit| Route { vehicle: 0, visits: vec![visit] };
    let mut parts = problem.into_parts();
    (parts.vehicles[0].count, parts.objective) = (parts.visits.len(), Objective::FLEET);
    let (problem, target) = (Problem::new(parts).unwrap(), plan.routes.len() + 1);
    let plan = Plan::new((0..problem.visits.len()).map(alone));
    let start = Elastic { plan, aim: Aim::Shed { target }, ..Elastic::default() };
    let end = stretch(&problem, &start, 1).unwrap();
    let best = check(&problem, &end.best.unwrap());
    assert!(best.is_complete() && best.cost.vehicles <= target, "{:?}", best.cost);
    assert!(end.iterations < ITERATIONS);
}

#[test]
fn it_declines_what_it_cannot_represent() {
    let Generated { problem, plan, .. } = deliveries(0);
    let start = |plan: &Plan| Elastic { plan: plan.clone(), ..Elastic::default() };
    for stranger in [plan.routes[0].visits[0], problem.visits.len()] {
        assert!(
            stretch(&problem, &Elastic { left_out: vec![stranger], ..start(&plan) }, 1).is_none()
        );
        let mut plan = plan.clone();
        plan.routes[1].visits.push(stranger);
        assert!(stretch(&problem, &start(&plan), 1).is_none());
    }
    assert!(stretch(&problem, &Elastic { left_out: vec![0], ..Elastic::default() }, 1).is_none());
    let mut parts = problem.into_parts();
    parts.vehicles[0].shift.close = 1e11;
    parts.visits[0].window = Window::new(1e10, 2e10);
    assert!(stretch(&Problem::new(parts).unwrap(), &start(&plan), 1).is_none());
}
