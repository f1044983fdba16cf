//! Elastic annealing between tasks, with outcomes made up by hand.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Location, Objective, Plan, Problem, ProblemParts, Route, Vehicle, Visit};
use syncroute_proto::plan_of;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, ElasticAim, ElasticOutcome, ElasticTask, RoutePrices};

use super::RuinRecreate;
use super::walk::{Walk, answer};
use crate::board::Board;
use crate::strategy::{Budget, Method};
use crate::submission::Submission;

/// Visits on a line, and a first plan that gives each van ten of the twenty that it can carry.
fn board(visits: usize, objective: Objective) -> Board {
    let mut parts = ProblemParts::default();
    let location = |x: usize| Location::new(x.to_string(), Some([x as f64, 0.0]));
    parts.locations = (0..=visits).map(location).collect();
    parts.visits = (1..=visits).map(|place| Visit::new(place.to_string(), place)).collect();
    parts.visits.iter_mut().for_each(|visit| visit.demand = 1.0);
    parts.vehicles.push(Vehicle::new("van", 0));
    (parts.vehicles[0].count, parts.vehicles[0].capacity) = (visits / 10, 20.0);
    parts.objective = objective;
    let problem = Some((&Problem::new(parts).unwrap()).into());
    let request = v1::SubmitJobRequest { problem, ..Default::default() };
    let mut board = Board::new(Submission::new(request).unwrap().subject);
    let route = |first| Route { vehicle: 0, visits: (first..first + 10).collect() };
    board.offer_plan(&Plan::new((0..visits).step_by(10).map(route)), "first").unwrap();
    board
}

fn random() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

fn elastic(work: &Work) -> &ElasticTask {
    let Work::Elastic(task) = work else { panic!("{work:?}") };
    task
}

/// A walk that ends at `plan`. Each visit's prize is its number.
fn ending(plan: &Plan, left_out: &[u32]) -> ElasticOutcome {
    let visits = plan.served().chain(left_out.iter().map(|&visit| visit as usize));
    ElasticOutcome {
        best: left_out.is_empty().then(|| plan.into()),
        current: Some(plan.into()),
        prices: vec![RoutePrices::default(); plan.routes.len()],
        is_sound: left_out.is_empty(),
        left_out: left_out.to_vec(),
        prizes: visits.map(|visit| visit as f32).collect(),
        ..ElasticOutcome::default()
    }
}

/// With the last route's visits left out, beside those that already were.
fn short_of_a_route(task: &ElasticTask) -> ElasticOutcome {
    let mut plan = plan_of(&task.plan);
    let dropped = plan.routes.pop().unwrap().visits.into_iter().map(|visit| visit as u32);
    ending(&plan, &dropped.chain(task.left_out.clone()).collect::<Vec<_>>())
}

fn whole_task(board: &Board) -> ElasticTask {
    Walk::at(board.problem(), &board.best().unwrap().plan).whole_task(0)
}

#[test]
fn a_cut_hands_out_each_visit_once_with_its_prize() {
    let board = board(400, Objective::FLEET);
    let mut walk = Walk::empty(board.problem());
    walk.add(&short_of_a_route(&whole_task(&board)));
    let (mut all, parts) = (Vec::new(), walk.cut(board.problem(), 4, 40, &mut random()));
    for part in &parts {
        let mut visits: Vec<_> = plan_of(&part.plan).served().map(|visit| visit as u32).collect();
        // Those left out lie beyond the last visit on a route.
        assert_eq!(visits.contains(&389), !part.left_out.is_empty());
        visits.extend(&part.left_out);
        assert!(visits.iter().map(|&visit| visit as f32).eq(part.prizes.iter().copied()));
        all.extend(visits);
    }
    all.sort_unstable();
    assert!(parts.len() == 4 && all.into_iter().eq(0..400));
    assert_eq!(parts.iter().map(|part| part.spare_vehicles).sum::<u32>(), 1);
}

#[test]
fn an_outcome_that_loses_or_invents_a_visit_is_refused() {
    let task = whole_task(&board(100, Objective::FLEET));
    let (work, honest) = (Work::Elastic(task.clone()), short_of_a_route(&task));
    let lossy = ElasticOutcome { left_out: honest.left_out[1..].to_vec(), ..honest.clone() };
    let inventive = ElasticOutcome { left_out: (91..101).collect(), ..honest.clone() };
    let boastful = ElasticOutcome { best: honest.current.clone(), ..honest.clone() };
    let routeless = ending(&Plan::default(), &(0..100).collect::<Vec<_>>());
    for outcome in [lossy, inventive, boastful, routeless] {
        assert_eq!(answer(&work, Outcome::Elastic(outcome)), None);
    }
    assert_eq!(answer(&work, Outcome::Elastic(honest.clone())), Some(honest));
}

#[test]
fn visits_left_out_survive_a_worker_that_does_not_know_of_them() {
    let board = board(100, Objective::FLEET);
    let mut walk = Walk::empty(board.problem());
    walk.add(&short_of_a_route(&whole_task(&board)));
    let task = walk.whole_task(9);
    let unaware = ElasticOutcome { prizes: Vec::new(), ..ending(&plan_of(&task.plan), &[]) };
    let taken = answer(&Work::Elastic(task.clone()), Outcome::Elastic(unaware)).unwrap();
    assert_eq!((taken.left_out, taken.best, taken.is_sound), (task.left_out, None, false));
}

#[test]
fn a_run_scouts_then_roams_in_parts_and_mends_the_whole() {
    let (mut board, mut method) = (board(400, Objective::DISTANCE), RuinRecreate::new(None));
    let mut budget = Budget { slots: 2, share: 2, time: Some(20.0), used: 0.0, iterations: None };
    let mut stages = Vec::new();
    while let Some(first) = method.next_task(&board, budget) {
        budget.used += first.seconds.unwrap();
        let routes = elastic(&first.work).prices.len();
        if elastic(&first.work).aim() != ElasticAim::Probe {
            stages.push((elastic(&first.work).aim(), routes == 40));
        }
        for draft in [first, method.next_task(&board, budget).unwrap()] {
            // Roaming breaks the walk, and closing mends it.
            let task = elastic(&draft.work);
            let is_sound = task.aim() == ElasticAim::Close;
            let outcome = ElasticOutcome { is_sound, ..ending(&plan_of(&task.plan), &[]) };
            method.task_ended(draft.ticket, Outcome::Elastic(outcome), 10_000, &mut board);
        }
    }
    stages.dedup();
    let (close, roam) = (ElasticAim::Close, ElasticAim::Unspecified);
    assert_eq!(stages, [(close, false), (roam, false), (close, true), (close, false)]);
}
