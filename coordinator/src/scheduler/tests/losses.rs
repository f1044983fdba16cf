//! Workers that die, freeze or leave, and tasks that fail.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

#[test]
fn a_lost_task_is_leased_again_and_only_its_plan_still_counts() {
    let mut rig = Rig::new();
    rig.submit("a", 100.0, 1);
    let gone = rig.join(1);
    let (_, lost) = rig.running[0].clone();
    rig.leave(gone);
    rig.join(1);
    let (_, again) = rig.running[0].clone();
    assert_eq!((&again.work, again.seed, again.attempt), (&lost.work, lost.seed, 2));

    rig.end(gone, lost.id, Outcome::Construct(Default::default()));
    assert_eq!(rig.job("a").best, None);
    rig.find("a", Found::Plan((&rig.generated.plan).into()));
    assert_eq!(rig.job("a").best.unwrap().unserved, 0);
}

#[test]
fn a_frozen_workers_slot_is_given_to_another_with_new_work() {
    let mut rig = Rig::new();
    rig.submit("a", 100.0, 1);
    rig.join(1);
    rig.step_until(anneals);
    rig.running.remove(0);
    let healthy = rig.join(1);
    rig.wait(11.0);
    rig.wait(0.0);
    assert_eq!((rig.running[0].0, rig.running[0].1.attempt), (healthy, 1));
}

#[test]
fn the_search_goes_on_after_a_failed_task_but_not_if_all_fail() {
    let mut rig = Rig::new();
    rig.submit("a", 600.0, 0);
    rig.join(1);
    for failures in [19, 19, 20] {
        rig.step_until(searches);
        for _ in 0..failures {
            let (worker, task) = rig.running.remove(0);
            rig.end(worker, task.id, Outcome::Failure("it broke".into()));
        }
    }
    assert_eq!(rig.job("a").failure, "20 tasks in a row failed: it broke");
}

#[test]
fn work_that_keeps_failing_fails_its_job() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 0);
    rig.join(1);
    for attempt in 1..=3 {
        let (worker, task) = rig.running.remove(0);
        assert_eq!(task.attempt, attempt);
        rig.end(worker, task.id, Outcome::Failure("it broke".into()));
    }
    assert!(rig.job("a").failure.contains("it broke") && rig.running.is_empty());
}

#[test]
fn a_task_that_keeps_killing_workers_fails_its_job_and_not_its_neighbour() {
    let mut rig = Rig::new();
    rig.submit("deadly", 600.0, 1);
    rig.submit("harmless", 600.0, 1);
    let mut deaths = 0;
    while rig.job("deadly").state() != JobState::Failed {
        let worker = rig.join(2);
        rig.wait(5.0);
        while rig.held("deadly") == 0 {
            assert!(!rig.step().is_empty());
        }
        rig.leave(worker);
        deaths += 1;
        assert!(deaths < 10);
    }
    let failure = rig.job("deadly").failure;
    assert!(failure.contains("building a first plan was given up, as 6 workers"), "{failure}");
    rig.join(2);
    rig.wait(5.0);
    rig.step_until(anneals);
    assert_eq!(rig.job("harmless").state(), JobState::Running);
}

#[test]
fn random_pre_emption_is_not_blamed_on_a_long_task() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut rig = Rig::new();
    rig.submit_with("a", v1::Settings { iterations: Some(10), ..Default::default() });
    for _ in 0..1_000 {
        rig.wait(5.0);
        let worker = rig.join(1);
        rig.wait(-600.0 * (1.0 - random.random::<f64>()).ln());
        rig.leave(worker);
    }
    assert_eq!((rig.job("a").state(), rig.job("a").interruptions), (JobState::Queued, 1_000));
}

#[test]
fn a_task_that_kills_fast_and_slow_workers_in_turn_is_given_up_too() {
    let mut rig = Rig::new();
    rig.submit_with("a", v1::Settings { iterations: Some(10), ..Default::default() });
    for age in [30.0, 60.0].repeat(6) {
        rig.wait(5.0);
        let worker = rig.join(1);
        rig.wait(age);
        rig.leave(worker);
    }
    assert!(rig.job("a").failure.contains("12 workers in a row"));
}

#[test]
fn workers_that_die_together_are_not_blamed_on_a_task() {
    let mut rig = Rig::new();
    let workers: Vec<_> = (0..50).map(|_| rig.join(1)).collect();
    rig.submit("a", 60.0, 1);
    for worker in workers {
        rig.wait(0.05);
        rig.leave(worker);
    }
    assert_eq!(rig.job("a").state(), JobState::Queued);
}

#[test]
fn a_leaving_worker_gets_no_task_and_work_that_must_be_whole_is_done_again() {
    let mut rig = Rig::new();
    rig.submit("a", 60.0, 1);
    for attempt in 1..=10 {
        let worker = rig.join(1);
        let (_, task) = rig.running.remove(0);
        assert!(task.attempt == attempt && matches!(task.work, Some(Work::Construct(_))));
        rig.event(|scheduler| scheduler.worker_leaving(worker));
        rig.end(worker, task.id, Outcome::Construct(Default::default()));
        assert!(rig.running.is_empty());
        rig.leave(worker);
    }
    assert_eq!((rig.job("a").best, rig.job("a").interruptions), (None, 10));
}
