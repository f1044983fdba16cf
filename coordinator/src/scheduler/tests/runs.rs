//! Campaigns' runs, and the jobs beside them.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

impl Rig {
    fn queue(&mut self, id: &str, seconds: f64, threads: u32) {
        self.last_number += 1;
        let number = self.last_number;
        let settings = v1::Settings { seconds: Some(seconds), threads, ..Default::default() };
        self.runs.insert(number, (id.into(), settings));
        self.event(|scheduler| scheduler.queue_run(number, threads as usize));
    }

    fn is_loaded(&self, id: &str) -> bool {
        self.scheduler.number_of(id).is_some()
    }

    fn step_while(&mut self, goes_on: impl Fn(&Self) -> bool) {
        assert!((0..100_000).any(|_| !goes_on(self) || self.step().is_empty() && !goes_on(self)));
    }
}

#[test]
fn a_run_waits_for_all_its_slots_and_one_that_cannot_fit_holds_up_none() {
    let mut rig = Rig::new();
    rig.join(3);
    for (id, threads) in [("huge", 4), ("first", 2), ("second", 2), ("small", 1)] {
        rig.queue(id, 5.0, threads);
    }
    rig.step_until(anneals);
    rig.step_until(anneals);
    assert_eq!((rig.held("first"), rig.running.len()), (2, 2));
    assert!(!rig.is_loaded("second") && !rig.is_loaded("small"));
    assert_eq!(rig.scheduler.census(8).slots_wanted, 9);
    rig.step_while(|rig| !rig.running.is_empty());
    for id in ["first", "second", "small"] {
        let job = rig.job(id);
        assert_eq!((job.state(), job.seconds.round(), job.interruptions), (JobState::Done, 5.0, 0));
    }
    assert!(!rig.is_loaded("huge"));
    rig.join(1);
    assert!(rig.held("huge") > 0);
}

#[test]
fn a_job_on_its_own_takes_the_next_free_slots_and_never_those_of_a_run() {
    let mut rig = Rig::new();
    rig.join(4);
    for (id, seconds) in [("short", 1.0), ("long", 60.0), ("next", 60.0)] {
        rig.queue(id, seconds, 2);
    }
    rig.submit("alone", 10.0, 0);
    rig.step_while(|rig| {
        assert!(rig.held("alone") <= 2 && (rig.held("alone") == 0 || rig.held("short") == 0));
        assert!(rig.held("alone") == 0 || !rig.is_loaded("next"));
        rig.job("alone").state() != JobState::Done
    });
    assert_eq!((rig.job("long").state(), rig.job("long").interruptions), (JobState::Running, 0));
    assert!(rig.is_loaded("next"));
}

#[test]
fn a_long_run_is_paused_for_a_job_on_its_own_and_keeps_its_time() {
    let mut rig = Rig::new();
    rig.join(2);
    rig.queue("night", 30_000.0, 2);
    rig.submit("alone", 10.0, 0);
    rig.step_while(|rig| rig.job("alone").state() != JobState::Done);
    rig.step();
    let night = rig.job("night");
    assert!(night.seconds < 8.0 && rig.held("night") > 0, "{}", night.seconds);
    assert_eq!((night.state(), night.interruptions), (JobState::Running, 1));
}

#[test]
fn a_lost_worker_stops_the_run_that_it_had_and_no_other() {
    let mut rig = Rig::new();
    let doomed = rig.join(1);
    rig.queue("unlucky", 60.0, 1);
    rig.join(1);
    rig.queue("lucky", 60.0, 1);
    rig.leave(doomed);
    let standing = |job: v1::Job| (job.state(), job.interruptions);
    assert_eq!(standing(rig.job("unlucky")), (JobState::Queued, 1));
    assert_eq!(standing(rig.job("lucky")), (JobState::Running, 0));
    rig.join(1);
    assert_eq!(rig.held("unlucky"), 1);
}

#[test]
fn whatever_happens_every_job_ends_and_no_slot_is_given_twice() {
    let mut small = Homberger::default();
    small.customers = 30;
    for seed in 0..20 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut rig = Rig::with(small.generate(1).unwrap());
        let mut workers = Vec::new();
        for turn in 0..150 {
            let (id, threads) = (turn.to_string(), random.random_range(1..=3));
            match random.random_range(0..14) {
                0 => rig.submit(&id, 0.3, threads - 1),
                1 | 2 => rig.queue(&id, 0.3, threads),
                3 | 4 => workers.push(rig.join(threads as usize)),
                5 if !workers.is_empty() => rig.leave(workers.remove(turn % workers.len())),
                6 if !workers.is_empty() => {
                    rig.event(|it| it.worker_leaving(workers[turn % workers.len()]));
                }
                7 => {
                    let number = random.random_range(0..=rig.last_number);
                    rig.event(|scheduler| scheduler.cancel(number));
                }
                8 => rig.wait(2.0),
                _ => drop(rig.step()),
            }
            let Scheduler { roster, slots_owed, seats, .. } = &rig.scheduler;
            assert!(roster.list().iter().all(|it| it.slots == 0 || it.busy_slots <= it.slots));
            let going = || seats.values().filter(|seat| seat.is_run && seat.share > 0);
            assert!(going().all(|seat| Some(seat.share) == seat.job.most_slots()));
            assert!(going().map(|seat| seat.share).sum::<usize>() <= roster.slots());
            assert_eq!(*slots_owed, seats.values().map(|seat| seat.owed).sum::<usize>());
        }
        rig.join(3);
        rig.step_while(|rig| rig.scheduler.census(1).slots_wanted > 0 || !rig.running.is_empty());
        rig.wait(1.0);
        for number in rig.scheduler.ended().clone() {
            assert_ne!(rig.scheduler.summary(number).unwrap().state(), JobState::Failed);
            rig.event(|scheduler| scheduler.retire(number));
        }
        let it = &rig.scheduler;
        assert!(it.seats.is_empty() && it.by_id.is_empty() && it.problem_users.is_empty());
        assert!(it.hungry.is_empty() && it.under_way.is_empty() && it.unsaved.is_empty());
        assert_eq!((it.slots_owed, it.problem_bytes, it.census(1).slots_busy), (0, 0, 0));
    }
}
