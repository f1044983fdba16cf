use syncroute_model::Objective;

use super::*;
use crate::testing::{Rig, TIME, block, dealt, fleet_bound};

impl Rig<Bounds> {
    /// The cheap methods have proved 3, and the best plan has 20 vehicles.
    fn after_cheap(settings: &Settings, objective: Objective, outcome: BoundOutcome) -> Self {
        let mut rig = Self::new(Bounds::new(settings), block(objective), &dealt(20, 20));
        let (cheap, _) = rig.next().unwrap();
        assert!(rig.next().is_none(), "dear methods wait for the cheap ones");
        rig.prove(3, "er");
        rig.end(cheap, Outcome::Bound(outcome));
        rig
    }

    fn beside_a_search() -> Self {
        Self::after_cheap(&Settings::default(), Objective::FLEET, BoundOutcome::default())
    }

    fn alone(method: BoundMethod, upper: Option<usize>) -> Self {
        let settings =
            Settings { search: Search::FleetBound { method, upper }, ..Default::default() };
        Self::after_cheap(&settings, Objective::FLEET, BoundOutcome::default())
    }

    fn prove(&mut self, vehicles: usize, method: &str) {
        self.shared.board.offer_fleet_bound(fleet_bound(vehicles, method));
    }

    fn next(&mut self) -> Option<(u64, BoundTask)> {
        let (ticket, Draft { work: Work::Bound(task), .. }) = self.draft()? else {
            panic!("not a bound task")
        };
        Some((ticket, task))
    }
}

fn cut_short() -> BoundOutcome {
    BoundOutcome { is_cut_short: true, ..Default::default() }
}

#[test]
fn subsets_go_out_in_order_and_those_cut_short_go_first() {
    let mut rig = Rig::alone(BoundMethod::Subsets, None);
    let done = || Outcome::Bound(BoundOutcome { total: 13, ..Default::default() });
    let (ticket, task) = rig.next().unwrap();
    assert_eq!((task.items, task.known), (0..10, 3));
    rig.end(ticket, done());
    let [tenth, eleventh] = [rig.next().unwrap(), rig.next().unwrap()];
    rig.end(tenth.0, Outcome::Bound(cut_short()));
    rig.end(eleventh.0, done());
    let rest: Vec<_> = std::iter::from_fn(|| rig.next()).collect();
    assert_eq!(rest.iter().map(|(_, task)| task.items.start).collect::<Vec<_>>(), [10, 12]);
    assert_eq!(rig.method.conclusion(&rig.shared), None);
    rest.into_iter().for_each(|(ticket, _)| rig.end(ticket, done()));
    assert_eq!(rig.method.conclusion(&rig.shared), Some(Conclusion::Converged));
}

#[test]
fn a_task_that_is_overtaken_is_cancelled_and_resumed_with_a_higher_aim() {
    let mut rig = Rig::alone(BoundMethod::All, None);
    let [subsets, lp] = [rig.next().unwrap().0, rig.next().unwrap().0];
    rig.prove(5, "subsets");
    assert!(!rig.is_pointless(subsets) && rig.is_pointless(lp));
    rig.end(lp, Outcome::Bound(BoundOutcome { state: Some(vec![7]), ..cut_short() }));
    let (_, task) = rig.next().unwrap();
    assert_eq!((task.method, task.known, task.state), (BoundMethod::Lp, 5, Some(vec![7])));
}

#[test]
fn the_upper_limit_ends_the_job_but_does_not_cut_the_bound_down() {
    let mut rig = Rig::alone(BoundMethod::All, Some(4));
    let (ticket, _) = rig.next().unwrap();
    rig.prove(6, "subsets");
    assert!(rig.is_pointless(ticket) && rig.next().is_none());
    assert_eq!(rig.method.conclusion(&rig.shared), Some(Conclusion::Proved));
    assert_eq!(rig.shared.board.fleet_bound(), Some(6));
}

#[test]
fn beside_a_search_dear_methods_wait_until_it_is_stuck_and_keep_to_their_share() {
    let mut rig = Rig::beside_a_search();
    rig.shared.board.seconds = 1.0;
    rig.deal(10, "search");
    assert!(rig.next().is_none());
    rig.shared.board.seconds = 2.0;
    while let Some((ticket, draft)) = rig.draft() {
        assert!(rig.next().is_none(), "the search keeps a slot");
        rig.shared.board.seconds += draft.seconds.unwrap();
        rig.end(ticket, Outcome::Bound(cut_short()));
    }
    let share = (rig.shared.board.seconds - 2.0) / (2.0 * TIME);
    assert!((0.05..0.08).contains(&share), "{share}");
}

#[test]
fn cheap_methods_that_were_cut_short_get_longer_once_the_search_is_stuck() {
    let mut rig = Rig::after_cheap(&Settings::default(), Objective::FLEET, cut_short());
    let (ticket, draft) = rig.draft_at(5.0).unwrap();
    assert_eq!((draft.name, draft.seconds), ("bounds", Some(CHEAP_SHARES[1] * TIME)));
    rig.end(ticket, Outcome::Bound(cut_short()));
    assert_eq!(rig.next().unwrap().1.method, BoundMethod::Subsets);
}

#[test]
fn a_plan_that_meets_the_bound_frees_the_slot() {
    let mut rig = Rig::beside_a_search();
    let (ticket, _) = rig.draft_at(5.0).unwrap();
    rig.deal(3, "search");
    assert!(rig.is_pointless(ticket));
}

#[test]
fn dear_methods_stay_out_of_other_objectives_and_of_budgets_of_work() {
    let by_work = Settings { iterations: Some(10), ..Default::default() };
    for (settings, objective) in
        [(Settings::default(), Objective::DISTANCE), (by_work, Objective::FLEET)]
    {
        assert!(
            Rig::after_cheap(&settings, objective, BoundOutcome::default()).draft_at(5.0).is_none()
        );
    }
}
