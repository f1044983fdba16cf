use syncroute_model::Objective;

use super::*;
use crate::testing::{Rig, TIME, block, dealt};
use crate::{OpenNode, SubtreeOutcome};

impl Rig<Proving> {
    /// 20 visits, each on its own route.
    fn of(settings: &Settings) -> Self {
        let problem = block(Objective::DISTANCE);
        Self::new(Proving::new(settings, &problem).unwrap(), problem, &dealt(20, 20))
    }

    fn exact_at(&mut self, now: f64) -> Option<(u64, ExactTask)> {
        let (ticket, Draft { work: Work::Exact(task), .. }) = self.draft_at(now)? else {
            panic!("not an exact task")
        };
        Some((ticket, task))
    }
}

fn named(model: ExactModel) -> Settings {
    Settings { search: Search::Exact(model), ..Default::default() }
}

fn routes_at_start(task: &ExactTask) -> Option<usize> {
    task.start.as_ref().map(|plan| plan.routes.len())
}

#[test]
fn the_model_starts_from_the_settled_plan_and_again_from_a_much_better_one() {
    let mut rig = Rig::of(&named(ExactModel::Mip));
    assert!(rig.exact_at(0.0).is_none(), "the search comes first");
    let (ticket, task) = rig.exact_at(1.0).unwrap();
    assert_eq!(routes_at_start(&task), Some(20));
    assert!(rig.exact_at(1.0).is_none() && !rig.shared.is_search_held);
    rig.deal(19, "search");
    assert!(!rig.is_pointless(ticket), "a little better");
    rig.deal(10, "mip");
    assert!(!rig.is_pointless(ticket), "its own plan");
    rig.deal(5, "search");
    assert!(rig.is_pointless(ticket));
    rig.end(ticket, Outcome::Exact(ExactOutcome::default()));
    let (ticket, task) = rig.exact_at(2.0).unwrap();
    assert_eq!(routes_at_start(&task), Some(5));
    rig.shared.board.seconds = 0.9 * TIME;
    rig.deal(1, "search");
    assert!(!rig.is_pointless(ticket), "too late to start again");
}

#[test]
fn a_cold_model_runs_at_once_and_alone() {
    let mut rig = Rig::of(&Settings { is_uncut: true, starts_cold: true, ..named(ExactModel::Cp) });
    let (_, task) = rig.exact_at(0.0).unwrap();
    assert_eq!((task.model, task.cuts, task.start), (ExactModel::Cp, false, None));
    assert!(rig.exact_at(1.0).is_none() && rig.shared.is_search_held);
}

#[test]
fn the_search_takes_over_from_a_cold_model_that_declines() {
    for iterations in [None, Some(100)] {
        let mut rig =
            Rig::of(&Settings { starts_cold: true, iterations, ..named(ExactModel::Partition) });
        let (ticket, _) = rig.exact_at(0.0).unwrap();
        let outcome = ExactOutcome { declined: Some("too large".into()), ..Default::default() };
        rig.end(ticket, Outcome::Exact(outcome));
        assert!(rig.exact_at(1.0).is_none());
        assert_eq!((rig.shared.is_search_held, rig.shared.search_end), (false, None));
    }
}

#[test]
fn auto_goes_on_to_the_next_model_when_one_fails() {
    let mut rig = Rig::of(&Settings::default());
    let (ticket, first) = rig.draft_at(1.0).unwrap();
    assert!(first.is_optional && rig.exact_at(1.0).is_none(), "half the slots go on searching");
    rig.end(ticket, Outcome::Failed);
    let (ticket, whole) = rig.exact_at(1.0).unwrap();
    assert_eq!(whole.model.name(), first.name, "a tree that cannot be split is tried whole");
    rig.end(ticket, Outcome::Failed);
    assert_ne!(rig.exact_at(1.0).unwrap().1.model.name(), first.name);
}

#[test]
fn auto_lends_its_only_slot_once() {
    let mut rig = Rig::of(&Settings::default());
    rig.slots = 1;
    let (ticket, draft) = rig.draft_at(0.5 * TIME).unwrap();
    assert_eq!(draft.seconds, Some(LONE_TURN * TIME));
    rig.end(ticket, Outcome::Exact(ExactOutcome::default()));
    assert!(rig.exact_at(0.9 * TIME).is_none());
}

#[test]
fn open_nodes_are_shared_out_and_outlive_a_lost_task_and_a_restart() {
    let left = |open: &[f64]| {
        let open = open.iter().map(|&objective| OpenNode { objective, numbers: vec![1] }).collect();
        Outcome::Subtree(SubtreeOutcome { objective: 200.0, tolerance: 0.0, open })
    };
    let next = |rig: &mut Rig<Proving>| match rig.draft_at(1.0)? {
        (ticket, Draft { work: Work::Subtree(task), .. }) => {
            Some((ticket, task.nodes.iter().map(|it| it.objective).collect::<Vec<_>>()))
        }
        _ => panic!("not a subtree task"),
    };
    let bound = |rig: &Rig<Proving>| rig.shared.board.objective_bound().map(|it| it.objective);
    let mut rig = Rig::of(&named(ExactModel::Partition));
    let (root, _) = next(&mut rig).unwrap();
    rig.end(root, left(&[110.0, 120.0, 130.0]));
    let [first, second] = [next(&mut rig).unwrap(), next(&mut rig).unwrap()];
    assert_eq!((first.1, second.1), (vec![110.0, 130.0], vec![120.0]));
    rig.end(first.0, left(&[150.0]));
    assert_eq!(bound(&rig), Some(120.0), "a node that is out still counts");

    let mut resumed = Rig::of(&named(ExactModel::Partition));
    resumed.method.resume(rig.method.save(), &resumed.shared);
    rig.end(second.0, Outcome::Failed);
    for rig in [&mut rig, &mut resumed] {
        let [first, second] = [next(rig).unwrap(), next(rig).unwrap()];
        assert_eq!((first.1, second.1), (vec![120.0], vec![150.0]));
        rig.end(first.0, left(&[]));
        assert_eq!(bound(rig), Some(150.0));
        rig.end(second.0, left(&[]));
        assert!(rig.shared.board.is_within(0.0) && !rig.method.is_pending(&rig.shared));
    }
}
