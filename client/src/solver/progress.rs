//! What a callback learns of a job under way.

use syncroute_model::Cost;
use syncroute_proto::v1;

/// A job under way.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The time that the job has used.
    pub seconds: f64,
    /// The best plan's figures, once there is one.
    pub best: Option<Cost>,
    /// Whether the plan is better than at the last call.
    pub has_improved: bool,
    /// The lower bound on the number of vehicles.
    pub fleet_bound: Option<usize>,
    /// The lower bound on the objective.
    pub objective_bound: Option<f64>,
    /// What has gone wrong since the last call, such as that the coordinator is away.
    pub warnings: Vec<String>,
}

impl Progress {
    pub(super) fn update(&mut self, job: &v1::Job) {
        let best = job.best.map(Cost::from);
        self.has_improved |= best != self.best;
        (self.seconds, self.best) = (job.seconds, best);
        self.fleet_bound = job.fleet_bound.map(|vehicles| vehicles as usize);
        self.objective_bound = job.objective_bound;
    }

    /// Leaves nothing that is told only once.
    pub(super) fn take(&mut self) -> Self {
        let (has_improved, warnings) =
            (std::mem::take(&mut self.has_improved), std::mem::take(&mut self.warnings));
        Self { has_improved, warnings, ..*self }
    }
}
