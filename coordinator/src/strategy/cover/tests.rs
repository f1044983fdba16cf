//! When set covering gets a slot, and what it is sent.

use syncroute_model::Objective;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{CoverOutcome, PsoSettings, Stopped};

use super::{Covering, NAME};
use crate::board::Board;
use crate::route_pool::RoutePool;
use crate::strategy::pso::Islands;
use crate::strategy::pso::tests::{TIMED, flown, job, plan};
use crate::strategy::{Budget, Method};

fn start() -> (Box<dyn Method>, Board) {
    let (settings, mut board) = job(Objective::DISTANCE, PsoSettings::default());
    board.route_pool = Some(RoutePool::default());
    (Covering::around(Box::new(Islands::new(&settings)), &settings), board)
}

#[test]
fn a_round_takes_one_slot_and_the_routes_of_every_method() {
    let (mut method, mut board) = start();
    let epoch = method.next_task(&board, TIMED).unwrap();
    method.task_ended(epoch.ticket, flown(&[plan(&[&[0, 1], &[2], &[3]])], false), 1, &mut board);
    board.offer_plan(&(&plan(&[&[0], &[1], &[2, 3]])).into(), "another method");
    let later = Budget { used: 20.0, ..TIMED };
    let round = method.next_task(&board, later).unwrap();
    let Work::Cover(task) = round.work else { panic!("{round:?}") };
    assert_eq!((task.routes.len(), round.seconds), (6, Some(4.0)));
    assert_eq!(method.next_task(&board, later).unwrap().method, "pso");
    assert!(method.next_task(&board, later).is_none());
    let found = CoverOutcome { plan: Some(plan(&[&[0, 1], &[2, 3]])) };
    method.task_ended(round.ticket, Outcome::Cover(found), 0, &mut board);
    assert_eq!(board.history().last().unwrap().method, NAME);
    assert_eq!(method.next_task(&board, later).unwrap().method, "pso");
}

#[test]
fn under_iterations_the_only_round_comes_last() {
    let (mut method, mut board) = start();
    let budget = Budget { slots: 1, used: 50.0, iterations: Some(4_000), ..TIMED };
    let mut drafts = Vec::new();
    while method.conclusion(&board).is_none() {
        let draft = method.next_task(&board, budget).unwrap();
        method.task_ended(draft.ticket, flown(&[], false), 2_000, &mut board);
        drafts.push((draft.method, draft.seconds));
    }
    assert_eq!(drafts, [("pso", None), ("pso", None), (NAME, None)]);
    assert_eq!(method.conclusion(&board), Some(Stopped::Iterations));
}
