//! When set covering gets a slot, and what it is sent.

use syncroute_model::Objective;

use super::*;
use crate::Conclusion;
use crate::testing::{Rig, dealt, line, plan};

fn start(set_covering: Option<bool>) -> Rig<Covering> {
    let method = Covering::new(&Settings { set_covering, ..Default::default() }).unwrap();
    Rig::new(method, line(4, Objective::DISTANCE), &dealt(4, 4))
}

#[test]
fn a_round_takes_one_slot_the_best_plan_and_the_routes_of_every_method() {
    let mut rig = start(Some(true));
    assert!(rig.draft().is_none());
    rig.shared.offer(&plan(&[&[0, 1], &[2], &[3]]), "one method");
    rig.shared.offer(&plan(&[&[0], &[1], &[2, 3]]), "another");
    let (ticket, round) = rig.draft_at(20.0).unwrap();
    let Work::Cover { incumbent, routes } = round.work else { panic!("{round:?}") };
    assert_eq!(
        (incumbent, routes.len(), round.seconds),
        (plan(&[&[0], &[1], &[2, 3]]), 6, Some(4.0))
    );
    assert!(rig.draft().is_none());
    rig.end(ticket, Outcome::Plan(plan(&[&[0, 1], &[2, 3]])));
    assert_eq!(rig.shared.board.history().last().unwrap().method, NAME);
    assert!(rig.draft().is_none());
}

#[test]
fn under_iterations_the_only_round_comes_last() {
    let mut rig = start(Some(true));
    rig.is_repeatable = true;
    assert!(rig.draft_at(50.0).is_none());
    rig.shared.search_end = Some(Conclusion::Iterations);
    let (ticket, round) = rig.draft().unwrap();
    assert!(round.seconds.is_none() && rig.method.is_pending(&rig.shared));
    rig.end(ticket, Outcome::Declined);
    assert!(rig.draft().is_none() && !rig.method.is_pending(&rig.shared));
}

#[test]
fn unasked_it_waits_for_a_population_and_for_new_routes() {
    let mut rig = start(None);
    rig.deal(3, "search");
    assert!(rig.draft_at(50.0).is_none());
    rig.shared.is_ample = true;
    let (ticket, _) = rig.draft().unwrap();
    rig.end(ticket, Outcome::Declined);
    assert!(rig.draft().is_none());
    rig.deal(2, "search");
    assert!(matches!(rig.claim(), Claim::Earned(_)));
}
