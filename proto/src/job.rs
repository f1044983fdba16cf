//! Where a job is in its life.

use crate::v1::{Job, JobState};

impl Job {
    pub fn has_ended(&self) -> bool {
        matches!(self.state(), JobState::Done | JobState::Cancelled | JobState::Failed)
    }

    /// As results and listings write it.
    pub fn state_name(&self) -> &'static str {
        match self.state() {
            JobState::Unspecified | JobState::Queued => "queued",
            JobState::Running => "running",
            JobState::Done => "done",
            JobState::Cancelled => "cancelled",
            JobState::Failed => "failed",
        }
    }
}
