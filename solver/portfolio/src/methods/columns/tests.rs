use syncroute_model::Objective;

use super::*;
use crate::PricingOutcome;
use crate::testing::{Rig, TIME, block, dealt};

impl Rig<Columns> {
    /// The best plan has 20 vehicles, and costs 200.
    fn of(settings: &Settings, objective: Objective) -> Self {
        let problem = block(objective);
        Self::new(Columns::new(settings, &problem).unwrap(), problem, &dealt(20, 20))
    }

    fn bound(&self) -> Option<f64> {
        self.shared.board.objective_bound().map(|bound| bound.objective)
    }
}

fn duals(estimate: f64) -> Outcome {
    Outcome::Duals(DualsOutcome { solution: Some(vec![1]), estimate, ..Default::default() })
}

fn priced(objective: f64) -> Outcome {
    Outcome::Priced(PricingOutcome { objective, distance: objective, ..Default::default() })
}

#[test]
fn a_pass_proves_the_least_of_its_parts_and_nothing_if_one_is_lost() {
    for (last, expected) in [(priced(7.0), Some(7.0)), (Outcome::Failed, None)] {
        let mut rig = Rig::of(&Settings::default(), Objective::FLEET);
        rig.slots = 40;
        let (ticket, _) = rig.draft_at(1.0).unwrap();
        rig.end(ticket, duals(10.0));
        let drafts: Vec<_> = std::iter::from_fn(|| rig.draft()).collect();
        let parts: Vec<_> =
            drafts.iter().filter(|it| matches!(it.1.work, Work::Pricing(_))).collect();
        assert_eq!((drafts.len(), parts.len()), (4, 3), "the values are improved meanwhile");
        rig.end(parts[0].0, priced(9.0));
        rig.end(parts[1].0, priced(8.0));
        assert_eq!(rig.bound(), None);
        rig.end(parts[2].0, last);
        assert_eq!(rig.bound(), expected);
        let proof = rig.shared.board.distance_proof();
        assert_eq!(proof.map(|it| it.most_vehicles), expected.map(|_| Some(20)));
    }
}

#[test]
fn it_keeps_to_a_tenth_of_the_job_unless_a_gap_is_asked_for() {
    for (gap, most) in [(0.0, 0.1), (0.01, 0.4)] {
        let mut rig = Rig::of(&Settings { gap, ..Default::default() }, Objective::DISTANCE);
        let (mut now, mut value) = (1.0, 0.0);
        while let Some((ticket, draft)) = rig.draft_at(now) {
            let is_pass = matches!(draft.work, Work::Pricing(_));
            let seconds = if is_pass { 0.2 } else { draft.seconds.unwrap() };
            (now, value) = (now + seconds, value + 5.0);
            rig.shared.board.seconds = now;
            rig.end(ticket, if is_pass { priced(value - 5.0) } else { duals(value) });
            rig.shared.board.book(NAME, seconds);
        }
        let share = (now - 1.0) / (2.0 * TIME);
        assert!((0.9 * most..=most).contains(&share), "{share}");
        assert!(!rig.method.is_pending(&rig.shared) && rig.bound() > Some(0.0));
    }
}

#[test]
fn a_smaller_fleet_starts_it_afresh() {
    let mut rig = Rig::of(&Settings::default(), Objective::FLEET);
    let (ticket, _) = rig.draft_at(1.0).unwrap();
    let state = Some(vec![2]);
    rig.end(
        ticket,
        Outcome::Duals(DualsOutcome {
            state,
            solution: Some(vec![1]),
            has_converged: true,
            estimate: 0.0,
        }),
    );
    assert!(rig.draft().is_none());
    rig.deal(5, "search");
    let Work::Duals(task) = rig.draft().unwrap().1.work else { panic!("not a duals task") };
    assert_eq!((task.state, task.seed.routes.len()), (None, 5));
}
