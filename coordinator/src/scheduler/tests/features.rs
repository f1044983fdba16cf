//! Workers that know only some features.

use syncroute_model::feature::{Feature, Features};

use super::*;

impl Rig {
    fn join_without(&mut self, slots: usize, lacked: Feature) -> WorkerId {
        let features = Features::ALL.without(lacked).iter().map(|it| it.name().into()).collect();
        let hello = v1::Hello { slots: slots as u32, features, ..Default::default() };
        self.event(|scheduler| scheduler.worker_joined(hello))
    }
}

#[test]
fn a_job_waits_for_a_worker_that_knows_its_features_and_says_so() {
    let mut rig = Rig::new();
    rig.submit("a", 10.0, 0);
    assert_eq!(rig.job("a").obstacle, "");
    rig.join_without(2, Feature::Windows);
    rig.wait(100.0);
    let job = rig.job("a");
    assert_eq!((job.state(), job.seconds, rig.deliveries), (JobState::Queued, 0.0, 0));
    assert_eq!(job.obstacle, "it needs a newer worker, which knows time windows");

    let able = rig.join_without(1, Feature::Gaps);
    for _ in 0..5 {
        assert_eq!(rig.running.iter().map(|it| it.0).collect::<Vec<_>>(), [able]);
        rig.step();
    }
    assert_eq!((rig.job("a").obstacle.as_str(), rig.deliveries), ("", 1));
    rig.leave(able);
    assert!(rig.running.is_empty() && !rig.job("a").obstacle.is_empty());
}

#[test]
fn a_job_that_no_worker_can_take_leaves_its_share_to_the_others() {
    let mut rig = Rig::new();
    rig.join_without(4, Feature::Gaps);
    rig.submit("plain", 600.0, 0);
    let mut parts = rig.generated.problem.clone().into_parts();
    parts.gaps.push(syncroute_model::Gap::new(0, 1, -1e6, 1e6));
    rig.generated.problem = syncroute_model::Problem::new(parts).unwrap();
    rig.submit("linked", 600.0, 0);
    rig.step_until(anneals);
    rig.step();
    assert_eq!([rig.held("plain"), rig.held("linked")], [4, 0]);
}
