//! The islands, with outcomes made up by hand.

use syncroute_model::{Location, Objective, Plan, Problem, ProblemParts, Route, Vehicle, Visit};
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, EliminateOutcome, PsoOutcome, PsoSettings, PsoTask, Stopped};

use super::{Islands, PATIENCE};
use crate::board::Board;
use crate::strategy::{Budget, Draft, Method};
use crate::submission::Submission;

pub(in crate::strategy) const TIMED: Budget =
    Budget { slots: 2, share: 2, time: Some(100.0), used: 0.0, iterations: None };

pub(in crate::strategy) fn plan(routes: &[&[usize]]) -> v1::Plan {
    (&Plan::new(routes.iter().map(|visits| Route { vehicle: 0, visits: visits.to_vec() }))).into()
}

/// Four visits on a line, and a first plan with a route for each.
pub(in crate::strategy) fn job(objective: Objective, pso: PsoSettings) -> (v1::Settings, Board) {
    let mut parts = ProblemParts::default();
    parts.locations = (0..5).map(|x| Location::new(x.to_string(), Some([x.into(), 0.0]))).collect();
    parts.visits = (1..5).map(|place| Visit::new(place.to_string(), place)).collect();
    parts.vehicles.push(Vehicle::new("van", 0));
    (parts.vehicles[0].count, parts.objective) = (4, objective);
    let settings =
        v1::Settings { method: v1::Method::Pso.into(), pso: Some(pso), ..Default::default() };
    let problem = Some((&Problem::new(parts).unwrap()).into());
    let request = v1::SubmitJobRequest { problem, settings: Some(settings), ..Default::default() };
    let Submission { subject, settings, .. } = Submission::new(request).unwrap();
    let mut board = Board::new(subject);
    board.offer_plan(&(&plan(&[&[0], &[1], &[2], &[3]])).into(), "first");
    (settings, board)
}

fn start(objective: Objective, pso: PsoSettings) -> (Islands, Board) {
    let (settings, board) = job(objective, pso);
    (Islands::new(&settings), board)
}

pub(in crate::strategy) fn flown(personal_bests: &[v1::Plan], has_converged: bool) -> Outcome {
    let swarm = v1::Swarm { personal_bests: personal_bests.to_vec(), ..v1::Swarm::default() };
    Outcome::Pso(PsoOutcome { swarm: Some(swarm), has_converged })
}

#[track_caller]
fn epoch(draft: Option<Draft>) -> (u64, PsoTask) {
    match draft {
        Some(Draft { ticket, work: Work::Pso(task), .. }) => (ticket, task),
        other => panic!("{other:?} is no epoch"),
    }
}

#[test]
fn the_best_particles_migrate_unless_the_swarms_are_isolated() {
    let bests = [plan(&[&[0, 1], &[2], &[3]]), plan(&[&[0, 1, 2, 3]]), plan(&[&[0, 1], &[2, 3]])];
    for migrants in [2, 0] {
        let pso = PsoSettings { migrants: Some(migrants), ..PsoSettings::default() };
        let (mut islands, mut board) = start(Objective::DISTANCE, pso);
        let tickets = [(); 2].map(|()| epoch(islands.next_task(&board, TIMED)).0);
        assert!(islands.next_task(&board, TIMED).is_none());
        islands.task_ended(tickets[0], flown(&bests, false), 1, &mut board);
        assert_eq!(epoch(islands.next_task(&board, TIMED)).1.swarm.unwrap().personal_bests, bests);
        islands.task_ended(tickets[1], flown(&[], false), 1, &mut board);
        let mut arrived = epoch(islands.next_task(&board, TIMED)).1.migrants;
        arrived.dedup();
        assert_eq!(arrived, bests[1..][..migrants as usize]);
    }
}

#[test]
fn islands_come_and_go_with_the_slots() {
    let (mut islands, mut board) = start(Objective::DISTANCE, PsoSettings::default());
    let (one, three) = (Budget { slots: 1, ..TIMED }, Budget { slots: 3, ..TIMED });
    let bests = [plan(&[&[0, 1], &[2, 3]])];
    for ticket in [(); 3].map(|()| epoch(islands.next_task(&board, three)).0) {
        islands.task_ended(ticket, flown(&bests, false), 1, &mut board);
    }
    epoch(islands.next_task(&board, one));
    assert!(islands.next_task(&board, one).is_none());
    assert_eq!(epoch(islands.next_task(&board, three)).1.swarm.unwrap().personal_bests, bests);
}

#[test]
fn under_iterations_the_order_of_arrival_has_no_say() {
    let budget = Budget { time: None, iterations: Some(5_000), ..TIMED };
    let outcomes = [[plan(&[&[0, 1], &[2, 3]])], [plan(&[&[0], &[1, 2, 3]])]];
    let second_round = [[0, 1], [1, 0]].map(|order| {
        let (mut islands, mut board) = start(Objective::DISTANCE, PsoSettings::default());
        let tickets = [(); 2].map(|()| epoch(islands.next_task(&board, budget)).0);
        for lane in order {
            assert!(islands.next_task(&board, budget).is_none());
            islands.task_ended(tickets[lane], flown(&outcomes[lane], false), 2_000, &mut board);
        }
        let tasks = [(); 2].map(|()| epoch(islands.next_task(&board, budget)));
        for (ticket, _) in &tasks {
            islands.task_ended(*ticket, flown(&[], false), 500, &mut board);
        }
        assert_eq!(islands.conclusion(&board), Some(Stopped::Iterations));
        tasks
    });
    assert_eq!(second_round[0], second_round[1]);
}

#[test]
fn elimination_hands_its_plan_to_the_swarm_and_backs_off() {
    let alone = Budget { slots: 1, ..TIMED };
    for elimination in [true, false] {
        let pso = PsoSettings { elimination: Some(elimination), ..PsoSettings::default() };
        let (mut islands, mut board) = start(Objective::FLEET, pso);
        let (fewer, mut slices, mut last_migrants) = (plan(&[&[0, 1], &[2, 3]]), 0, Vec::new());
        for _ in 0..100 {
            let draft = islands.next_task(&board, alone).unwrap();
            let outcome = if let Work::Pso(task) = draft.work {
                assert_eq!(task.vehicles.is_some(), elimination);
                last_migrants.extend(task.migrants);
                flown(&[], false)
            } else {
                slices += 1;
                Outcome::Eliminate(EliminateOutcome {
                    complete: Some(fewer.clone()),
                    ..Default::default()
                })
            };
            islands.task_ended(draft.ticket, outcome, 1, &mut board);
        }
        assert_eq!(last_migrants.last() == Some(&fewer), elimination);
        assert!(if elimination { (5..20).contains(&slices) } else { slices == 0 }, "{slices}");
    }
}

#[test]
fn converged_swarms_start_afresh_until_patience_runs_out() {
    let (mut islands, mut board) = start(Objective::DISTANCE, PsoSettings::default());
    let (mut swarms, unsound) = (0, [plan(&[&[0, 0, 9]])]);
    while let Some(draft) = islands.next_task(&board, TIMED) {
        let (ticket, task) = epoch(Some(draft));
        assert_eq!((task.swarm, task.migrants.len()), (None, 1));
        islands.task_ended(ticket, flown(&unsound, true), 1, &mut board);
        swarms += 1;
    }
    assert_eq!((swarms, islands.conclusion(&board)), (PATIENCE + 1, Some(Stopped::Converged)));
    assert_eq!(board.history().len(), 1);
}
