//! A job at a glance, as clients see it.

use std::collections::BTreeMap;

use syncroute_model::Problem;
use syncroute_proto::v1::{self, JobState, Stopped};

use super::{Assignment, Job, Phase, findings};

pub(crate) fn has_ended(job: &v1::Job) -> bool {
    matches!(job.state(), JobState::Done | JobState::Cancelled | JobState::Failed)
}

/// Of a job that has not begun. The store gives it its id.
pub(crate) fn queued_summary(problem: &Problem, settings: v1::Settings) -> v1::Job {
    v1::Job {
        name: problem.name.clone(),
        state: JobState::Queued.into(),
        settings: Some(settings),
        objective: Some(problem.objective.into()),
        ..v1::Job::default()
    }
}

impl Job {
    pub(crate) fn has_begun(&self) -> bool {
        !self.used.is_zero() || !self.leased.is_empty()
    }

    pub(crate) fn result(&self) -> v1::JobResult {
        findings::result(self.board())
    }

    /// The improvements after the first `seen`.
    pub(crate) fn history(&self, seen: usize) -> Vec<v1::Improvement> {
        findings::history(self.board(), seen)
    }

    /// `may_run` says whether there are slots for it.
    pub(crate) fn summary(&self, may_run: bool) -> v1::Job {
        let (state, stopped, failure) = match &self.phase {
            Phase::Ended(Stopped::Cancelled) => (JobState::Cancelled, Stopped::Cancelled, ""),
            Phase::Ended(why) => (JobState::Done, *why, ""),
            Phase::Failed(cause) => (JobState::Failed, Stopped::Unspecified, cause.as_str()),
            _ if self.has_begun() && may_run => (JobState::Running, Stopped::Unspecified, ""),
            _ => (JobState::Queued, Stopped::Unspecified, ""),
        };
        let mut slots = BTreeMap::new();
        for Assignment { task, .. } in self.leased.values() {
            *slots.entry((task.method, task.doing.as_str())).or_insert(0) += 1;
        }
        let activity = |((method, doing), slots): ((&str, &str), u32)| v1::Activity {
            method: method.into(),
            doing: doing.into(),
            slots,
        };
        let trusted = Some(self.board()).filter(|board| board.contradiction().is_none());
        v1::Job {
            id: self.id.clone(),
            owner: self.owner.clone(),
            state: state.into(),
            stopped: stopped.into(),
            failure: failure.into(),
            seconds: self.used.as_secs_f64(),
            iterations: self.iterations,
            best: self.board().best().map(|best| (&best.cost).into()),
            fleet_bound: trusted.and_then(|board| board.fleet_bound()).map(|bound| bound as u32),
            objective_bound: trusted.and_then(|board| Some(board.objective_bound()?.objective)),
            activities: slots.into_iter().map(activity).collect(),
            interruptions: self.interruptions,
            methods: findings::accounts(self.board()),
            hardware: self.hardware.iter().cloned().collect(),
            ..queued_summary(self.board().problem(), self.settings)
        }
    }
}
