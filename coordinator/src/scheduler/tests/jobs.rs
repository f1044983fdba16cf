//! Jobs' clocks, shares, plans and bounds.

use syncroute_model::{Plan, Route};

use super::*;

#[test]
fn the_clock_runs_only_while_the_job_has_a_worker() {
    let mut rig = Rig::new();
    rig.submit("a", 10.0, 0);
    rig.wait(100.0);
    let worker = rig.join(1);
    rig.wait(2.0);
    rig.leave(worker);
    rig.wait(100.0);
    assert_eq!((rig.job("a").state(), rig.job("a").seconds), (JobState::Queued, 2.0));
    rig.join(2);
    while !rig.step().is_empty() {}
    assert_eq!((rig.job("a").stopped(), rig.job("a").seconds.round()), (Stopped::Time, 10.0));
}

#[test]
fn slots_are_shared_within_each_jobs_cap_and_a_problem_is_sent_once() {
    let mut rig = Rig::new();
    rig.join(7);
    [("a", 0), ("b", 1), ("c", 0)]
        .into_iter()
        .for_each(|(id, threads)| rig.submit(id, 600.0, threads));
    rig.step_until(anneals);
    rig.step();
    rig.step_until(anneals);
    let held = |id| rig.held(id);
    assert_eq!(([held("a"), held("b"), held("c")], rig.deliveries), ([3, 1, 3], 1));
}

#[test]
fn a_worker_of_the_first_release_gets_only_what_it_understands() {
    for iterations in [None, Some(300_000)] {
        let mut rig = Rig::new();
        let old = rig.join_with(1, Vec::new());
        let new = rig.join(1);
        let seconds = iterations.is_none().then_some(3.0);
        rig.submit_with("a", v1::Settings { seconds, iterations, ..Default::default() });
        let mut new_kinds = HashMap::new();
        while !rig.running.is_empty() {
            for (worker, task) in &rig.running {
                *new_kinds.entry(*worker).or_insert(0) +=
                    usize::from(match task.work.as_ref().unwrap() {
                        Work::Elastic(task) => task.aim() == v1::ElasticAim::Repair,
                        work => matches!(work, Work::Improve(_)),
                    });
            }
            rig.step();
        }
        // Under a budget of work it gets nothing, as its search would give another plan.
        assert_eq!(new_kinds.get(&old), iterations.is_none().then_some(&0));
        assert!(new_kinds[&new] > 0 && rig.job("a").state() == JobState::Done);
    }
}

#[test]
fn tasks_grow_with_their_workers_round_trip() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.join(1);
    let mut longest = |round_trip| {
        let steps = (0..10).flat_map(|_| {
            rig.now += Duration::from_millis(round_trip);
            rig.step()
        });
        let slices = steps.filter(|task| task.work.as_ref().is_some_and(eliminates));
        slices.filter_map(|task| task.seconds).fold(0.0, f64::max)
    };
    let (near, far) = (longest(0), longest(100));
    assert!((0.1..0.3).contains(&near) && far >= 1.0, "{near}, then {far}");
}

#[test]
fn stalled_elimination_gives_its_time_back() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.join(1);
    let mut eliminating = 0.0;
    while !rig.running.is_empty() {
        let tasks =
            rig.step().into_iter().filter(|task| task.work.as_ref().is_some_and(eliminates));
        eliminating += tasks.filter_map(|task| task.seconds).sum::<f64>();
    }
    assert!((3.0..20.0).contains(&eliminating), "{eliminating}");
}

#[test]
fn a_bound_that_meets_the_fleet_ends_elimination() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.join(2);
    rig.step_until(eliminates);
    rig.find_bound("a", rig.generated.plan.routes.len());
    rig.step();
    while !rig.running.is_empty() {
        assert!(!rig.step().iter().any(|task| task.work.as_ref().is_some_and(eliminates)));
    }
}

#[test]
fn a_plan_that_fails_the_checker_is_dropped() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    for visits in [(0..400).collect(), vec![400]] {
        rig.find("a", Found::Plan((&Plan::new([Route { vehicle: 0, visits }])).into()));
    }
    assert_eq!(rig.job("a").best, None);
}

#[test]
fn a_bound_above_a_checked_plan_fails_the_job_and_is_not_shown() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.find("a", Found::Plan((&rig.generated.plan).into()));
    rig.find_bound("a", rig.generated.plan.routes.len() + 1);
    let (job, result) = (rig.job("a"), rig.result("a"));
    assert!(job.state() == JobState::Failed && job.failure.contains("internal error"));
    assert_eq!((result.status(), result.fleet_bound), (v1::Status::Feasible, None));
}

#[test]
fn a_job_ends_on_time_even_if_its_tasks_never_report() {
    let mut rig = Rig::new();
    rig.submit("a", 5.0, 0);
    rig.join(2);
    rig.step_until(anneals);
    rig.wait(5.0);
    assert!(rig.running.iter().all(|(_, task)| rig.cancelled.contains(&task.id)));
    rig.wait(0.3);
    assert_eq!(rig.job("a").stopped(), Stopped::Time);
}

#[test]
fn iterations_that_are_out_of_reach_leave_the_pace_to_the_clock() {
    let mut rig = Rig::new();
    rig.submit_with(
        "a",
        v1::Settings { seconds: Some(10.0), iterations: Some(1 << 40), ..Default::default() },
    );
    rig.join(2);
    let mut cooled = 0.0;
    while !rig.running.is_empty() {
        if let Some(Work::Elastic(task)) = rig.step().pop().and_then(|task| task.work) {
            cooled = f64::max(cooled, task.cooling_to);
        }
    }
    assert!(cooled > 0.99 && rig.job("a").stopped() == Stopped::Time, "{cooled}");
}

#[test]
fn a_resumed_job_starts_from_its_plan_with_the_budget_that_is_left() {
    for (seconds, iterations) in [(Some(10.0), None), (None, Some(100_000))] {
        let settings = v1::Settings { seconds, iterations, threads: 1, ..Default::default() };
        let mut rig = Rig::new();
        rig.submit_with("a", settings);
        rig.join(1);
        while rig.job("a").seconds < 6.0 && (seconds.is_some() || rig.job("a").iterations < 60_000)
        {
            rig.step();
        }
        rig.find_bound("a", 2);
        let (saved, result) = (rig.job("a"), rig.result("a"));

        let mut rig = Rig::new();
        let job = Job::new(rig.submission(settings), saved.clone(), &result, rig.now);
        rig.event(|scheduler| scheduler.submit(1, job));
        assert_eq!((rig.result("a"), rig.job("a").seconds), (result, saved.seconds));
        assert!(!saved.methods.is_empty() && rig.job("a").methods == saved.methods);
        rig.join(1);
        assert!(!matches!(rig.running[0].1.work, Some(Work::Construct(_))));
        while !rig.step().is_empty() {}
        let job = rig.job("a");
        match seconds {
            Some(seconds) => {
                assert_eq!((job.stopped(), job.seconds.round()), (Stopped::Time, seconds))
            }
            None => assert!((100_000..110_000).contains(&job.iterations), "{}", job.iterations),
        }
    }
}
