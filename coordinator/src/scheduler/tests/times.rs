//! Start times that come with a plan.

use syncroute_model::check;

use super::*;

/// The planted plan, with its first route's last visit put off by `delay`.
fn put_off(rig: &Rig, delay: f64) -> v1::Plan {
    let Generated { problem, plan, .. } = &rig.generated;
    let (mut wire, starts) = (v1::Plan::from(plan), check(problem, plan).starts);
    for route in &mut wire.routes {
        route.starts = route.visits.iter().filter_map(|&visit| starts[visit as usize]).collect();
    }
    *wire.routes[0].starts.last_mut().unwrap() += delay;
    wire
}

fn started() -> Rig {
    let mut rig = Rig::new();
    rig.join(1);
    rig.submit("a", 10.0, 0);
    rig
}

fn hand_in(rig: &mut Rig, plan: v1::Plan) {
    let (worker, task) = rig.running.pop().unwrap();
    assert!(matches!(task.work, Some(Work::Construct(_))));
    rig.end(worker, task.id, Outcome::Construct(v1::ConstructOutcome { plan: Some(plan) }));
}

#[test]
fn an_outcomes_times_are_kept_through_a_search_and_a_restart() {
    let mut rig = started();
    let plan = put_off(&rig, 0.001);
    hand_in(&mut rig, plan.clone());
    (0..5).for_each(|_| drop(rig.step()));
    let result = rig.result("a");
    assert_eq!(result.plan.as_ref(), Some(&plan));
    let resumed = Job::new(rig.submission(Default::default()), rig.job("a"), &result, rig.now);
    assert_eq!(resumed.result().plan, Some(plan));
}

#[test]
fn a_findings_times_are_kept() {
    let mut rig = started();
    rig.step();
    let plan = put_off(&rig, 0.001);
    rig.find("a", Found::Plan(plan.clone()));
    assert_eq!(rig.result("a").plan, Some(plan));
}

#[test]
fn wrong_times_are_refused_and_not_mended() {
    let mut too_few = put_off(&Rig::new(), 0.0);
    too_few.routes[0].starts.pop();
    let wrong = [1e6, -1e6, f64::NAN, f64::INFINITY].map(|delay| put_off(&Rig::new(), delay));
    for plan in wrong.into_iter().chain([too_few]) {
        let mut rig = started();
        rig.find("a", Found::Plan(plan.clone()));
        hand_in(&mut rig, plan.clone());
        assert!(rig.result("a").plan.unwrap_or_default().routes.is_empty());
        let problem = Some((&rig.generated.problem).into());
        let request = v1::SubmitJobRequest { problem, initial: Some(plan), ..Default::default() };
        assert!(Submission::new(request).is_err_and(|cause| cause.starts_with("initial: visit")));
    }
}
