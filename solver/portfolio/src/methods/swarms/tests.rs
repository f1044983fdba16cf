//! The islands, with outcomes made up by hand.

use syncroute_model::{Objective, Plan};
use syncroute_search::{Eliminated, Swarm};

use super::*;
use crate::testing::{Rig, dealt, line, plan};
use crate::{SwarmTask, Work};

impl Rig<Islands> {
    /// Four visits on a line, and a first plan with a route for each.
    fn of(objective: Objective, migrants: usize, elimination: bool) -> Self {
        let swarms = Some(SwarmSettings { migrants, elimination, share: None });
        let settings = Settings { search: Search::Swarms, swarms, ..Default::default() };
        Self::new(Islands::new(&settings).unwrap(), line(4, objective), &dealt(4, 4))
    }

    #[track_caller]
    fn epoch(&mut self) -> (u64, SwarmTask) {
        match self.draft() {
            Some((ticket, Draft { work: Work::Swarm(task), .. })) => (ticket, task),
            other => panic!("{other:?} is no epoch"),
        }
    }
}

fn flown(personal_bests: &[Plan], has_converged: bool) -> Outcome {
    let mut swarm = Swarm::default();
    swarm.personal_bests = personal_bests.to_vec();
    Outcome::Swarm { swarm, has_converged }
}

#[test]
fn the_best_particles_migrate_unless_the_swarms_are_isolated() {
    let bests = [plan(&[&[0, 1], &[2], &[3]]), plan(&[&[0, 1, 2, 3]]), plan(&[&[0, 1], &[2, 3]])];
    for migrants in [2, 0] {
        let mut rig = Rig::of(Objective::DISTANCE, migrants, true);
        let tickets = [(); 2].map(|()| rig.epoch().0);
        rig.end(tickets[0], flown(&bests, false));
        assert_eq!(rig.epoch().1.swarm.unwrap().personal_bests, bests);
        rig.end(tickets[1], flown(&[], false));
        let mut arrived = rig.epoch().1.migrants;
        arrived.dedup();
        assert_eq!(arrived, bests[1..][..migrants]);
    }
}

#[test]
fn a_lost_epoch_costs_no_swarm() {
    let (mut rig, bests) = (Rig::of(Objective::DISTANCE, 2, true), [plan(&[&[0, 1], &[2, 3]])]);
    for outcome in [flown(&bests, false), Outcome::Failed] {
        let (ticket, _) = rig.epoch();
        rig.end(ticket, outcome);
    }
    assert_eq!(rig.epoch().1.swarm.unwrap().personal_bests, bests);
}

#[test]
fn elimination_hands_its_plan_to_the_swarm_and_backs_off() {
    for elimination in [true, false] {
        let mut rig = Rig::of(Objective::FLEET, 2, elimination);
        let (fewer, mut slices, mut migrants) = (plan(&[&[0, 1], &[2, 3]]), 0, Vec::new());
        for _ in 0..100 {
            let (ticket, draft) = rig.draft().unwrap();
            let outcome = if let Work::Swarm(task) = draft.work {
                assert_eq!(task.vehicles.is_some(), elimination);
                migrants.extend(task.migrants);
                flown(&[], false)
            } else {
                slices += 1;
                let mut end = Eliminated::default();
                (end.complete, end.attempt.route_limit) = (Some(fewer.clone()), 4);
                Outcome::Eliminated(end)
            };
            rig.end(ticket, outcome);
        }
        assert_eq!(migrants.last() == Some(&fewer), elimination);
        assert!(if elimination { (5..20).contains(&slices) } else { slices == 0 }, "{slices}");
    }
}

#[test]
fn converged_swarms_start_afresh_until_patience_runs_out() {
    let (mut rig, mut swarms) = (Rig::of(Objective::DISTANCE, 2, true), 0);
    while rig.method.conclusion(&rig.shared).is_none() {
        let (ticket, task) = rig.epoch();
        assert!(task.swarm.is_none() && task.migrants.len() == 1);
        rig.end(ticket, flown(&[plan(&[&[0, 0, 9]])], true));
        swarms += 1;
    }
    assert_eq!((swarms, rig.shared.board.history().len()), (PATIENCE + 1, 1));
}
