//! Runs between tasks, with outcomes made up by hand.

use syncroute_model::generate::HomeCare;
use syncroute_model::{Objective, Plan, Problem};
use syncroute_search::{Goal, Penalised, PenalisedOutcome};

use super::*;
use crate::Work;
use crate::testing::{Rig, TIME, dealt, line};

const VISITS: usize = 800;

/// With one run on two slots.
fn start() -> Rig<Runs> {
    let mut rig = Rig::new(Runs::new(true), line(VISITS, Objective::DISTANCE), &dealt(VISITS, 40));
    rig.shared.parameters.most_members = 1;
    rig
}

#[track_caller]
fn next(rig: &mut Rig<Runs>) -> (u64, Penalised, f64) {
    match rig.draft() {
        Some((ticket, Draft { work: Work::Penalised(task), seconds, .. })) => {
            (ticket, task, seconds.unwrap())
        }
        other => panic!("{other:?} has no penalties"),
    }
}

/// Each visit's penalty for being left out is its number.
fn ending(plan: &Plan, left_out: &[usize], is_feasible: bool) -> Outcome {
    let mut end = PenalisedOutcome::default();
    (end.current.plan, end.current.unassigned) = (plan.clone(), left_out.to_vec());
    end.current.unassigned_penalties = end.current.visits().map(|visit| visit as f32).collect();
    (end.best, end.is_feasible) = (is_feasible.then(|| plan.clone()), is_feasible);
    Outcome::Penalised(end)
}

fn visits(task: &Penalised) -> Vec<usize> {
    task.current.visits().collect()
}

#[test]
fn a_free_slot_gets_routes_that_no_task_has_mixed_with_those_that_waited() {
    let mut rig = start();
    let [(_, frozen, _), (mut ticket, mut task, _)] = [(); 2].map(|()| next(&mut rig));
    let mut seen: Vec<_> = visits(&frozen);
    for _ in 0..6 {
        assert!(visits(&task).iter().all(|visit| !visits(&frozen).contains(visit)));
        seen.extend(visits(&task));
        rig.end(ticket, ending(&task.current.plan, &[], true));
        (ticket, task, _) = next(&mut rig);
    }
    assert!((0..VISITS).all(|visit| seen.contains(&visit)));
}

#[test]
fn visits_left_out_go_to_a_later_task_with_their_penalties() {
    let mut rig = start();
    let (ticket, mut task, _) = next(&mut rig);
    let left_out = task.current.plan.routes.pop().unwrap().visits;
    rig.end(ticket, ending(&task.current.plan, &left_out, false));
    let mut carried = Vec::new();
    for _ in 0..12 {
        let (ticket, task, _) = next(&mut rig);
        let penalties = &task.current.unassigned_penalties
            [task.current.unassigned_penalties.len() - task.current.unassigned.len()..];
        assert!(
            task.current.unassigned.iter().map(|&visit| visit as f32).eq(penalties.iter().copied())
        );
        carried.extend(task.current.unassigned.clone());
        rig.end(ticket, ending(&task.current.plan, &task.current.unassigned, false));
    }
    assert!(left_out.iter().all(|visit| carried.contains(visit)));
}

#[test]
fn an_outcome_that_loses_or_invents_a_visit_or_comes_too_late_is_refused() {
    let mut rig = start();
    let is_whole = |rig: &Rig<Runs>| {
        let current = &rig.method.runs[0].current;
        current.is_feasible() && current.plan_with(&[], &Plan::default()).served().count() == VISITS
    };
    for left_out in [&[][..], &[VISITS + 7]] {
        let (ticket, mut task, _) = next(&mut rig);
        task.current.plan.routes[0].visits.pop();
        rig.end(ticket, ending(&task.current.plan, left_out, false));
        assert!(is_whole(&rig));
    }
    let (late, overdue, _) = next(&mut rig);
    rig.method.task_overdue(late);
    for _ in 0..4 {
        let (ticket, task, _) = next(&mut rig);
        rig.end(ticket, ending(&task.current.plan, &[], true));
    }
    rig.end(late, ending(&overdue.current.plan, &[], false));
    assert!(is_whole(&rig));
}

#[test]
fn a_run_explores_in_parts_then_repairs_the_whole_and_a_failed_task_changes_nothing() {
    let (mut rig, mut stages) = (start(), Vec::new());
    rig.shared.parameters.probes = [2.0; 2];
    let (ticket, ..) = next(&mut rig);
    rig.end(ticket, Outcome::Failed);
    while rig.method.era.founding_runs == 0 || rig.method.count(Purpose::Founding) > 0 {
        let Some((ticket, draft)) = rig.draft() else { break };
        let Work::Penalised(task) = draft.work else { panic!("{draft:?}") };
        rig.shared.board.seconds += draft.seconds.unwrap();
        if rig.method.era.founding_runs > 0 {
            stages.push((task.goal, visits(&task).len() == VISITS));
        }
        rig.end(ticket, ending(&task.current.plan, &[], task.goal == Goal::Eject));
    }
    stages.dedup();
    assert_eq!(
        stages,
        [(Goal::Explore, false), (Goal::Repair, true), (Goal::Eject, true), (Goal::Eject, false)]
    );
    assert!((0.85 * TIME..TIME).contains(&rig.shared.board.seconds));
}

#[test]
fn a_run_whose_tables_do_not_suit_the_problem_goes_on_without_penalties() {
    let mut rig = start();
    let (ticket, ..) = next(&mut rig);
    rig.end(ticket, Outcome::Declined);
    assert!(matches!(rig.draft().unwrap().1.work, Work::Anneal(_)));
}

#[test]
fn parts_pin_the_links_that_leave_them() {
    let mut settings = HomeCare::default();
    settings.visits = 400;
    let generated = settings.generate(1).unwrap();
    let mut parts = generated.problem.clone().into_parts();
    parts.objective = Objective::DISTANCE;
    let mut rig = Rig::new(Runs::new(true), Problem::new(parts).unwrap(), &generated.plan);
    rig.shared.parameters.most_members = 1;
    for _ in 0..2 {
        let (_, part, _) = next(&mut rig);
        let is_inside = |visit: usize| visits(&part).contains(&visit);
        let crews = generated.problem.together.iter().map(|pair| [pair[0], pair[1]]);
        let links = crews.chain(generated.problem.gaps.iter().map(|gap| [gap.first, gap.then]));
        let leaving: Vec<_> =
            links.filter(|&[a, b]| is_inside(a) != is_inside(b)).flatten().collect();
        let is_pinned = |visit: usize| part.pins.iter().any(|pin| pin.0 == visit);
        assert!(!leaving.is_empty() && leaving.iter().all(|&it| is_inside(it) == is_pinned(it)));
    }
}
