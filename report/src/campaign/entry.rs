//! The runs of one configuration on one problem.

use syncroute_model::Objective;
use syncroute_proto::v1::{self, JobState};

use crate::records::{Gap, Record};

pub(super) struct Entry {
    pub(super) instance: String,
    pub(super) class: String,
    /// The number of visits, which other clients' runs may not state.
    pub(super) size: Option<usize>,
    pub(super) config: usize,
    pub(super) problem_hash: String,
    pub(super) record: Option<Record>,
    /// Whether prizes or vehicles' costs join the objective.
    pub(super) has_other_costs: bool,
    /// Whether values are shown as the record is published, such as in hours.
    pub(super) is_in_record_unit: bool,
    /// The fewest vehicles of the record and of every plan that the campaign has for the problem.
    pub(super) least_fleet: Option<usize>,
    /// By seed.
    pub(super) runs: Vec<Run>,
}

pub(super) struct Run {
    pub(super) seed: u64,
    pub(super) job: v1::Job,
    pub(super) status: v1::Status,
    pub(super) objective_bound: Option<f64>,
    pub(super) fleet_bound_method: String,
    pub(super) history: Vec<v1::Improvement>,
    pub(super) solver_version: String,
}

impl From<v1::Run> for Run {
    fn from(run: v1::Run) -> Self {
        Self {
            status: run.status(),
            seed: run.seed,
            job: run.job.unwrap_or_default(),
            objective_bound: run.objective_bound.map(|bound| bound.objective),
            fleet_bound_method: run.fleet_bound_method,
            history: run.history,
            solver_version: run.solver_version,
        }
    }
}

impl Run {
    pub(super) fn is_done(&self) -> bool {
        self.job.state() == JobState::Done
    }

    pub(super) fn is_bound_only(&self) -> bool {
        self.job.settings.is_some_and(|settings| settings.bound_only.is_some())
    }

    /// The figures of its plan, if that is complete.
    pub(super) fn plan(&self) -> Option<v1::Cost> {
        self.job.best.filter(|cost| cost.unserved == 0)
    }

    pub(super) fn objective(&self) -> Option<Objective> {
        self.job.objective.map(Into::into)
    }

    pub(super) fn seconds_to_best(&self) -> Option<f64> {
        self.plan().and(self.history.last()).map(|last| last.seconds)
    }
}

/// A run that had its whole budget and gave a complete plan. Tables count no other.
#[derive(Clone, Copy)]
pub(super) struct Solved<'a> {
    pub(super) run: &'a Run,
    pub(super) cost: v1::Cost,
    /// The objective, in the unit in which it is shown.
    pub(super) value: f64,
    pub(super) gap: Option<Gap>,
}

impl Solved<'_> {
    /// The better is less.
    pub(super) fn compare(&self, other: &Self) -> std::cmp::Ordering {
        self.run.objective().unwrap_or_default().compare(&self.cost.into(), &other.cost.into())
    }
}

impl Entry {
    pub(super) fn done(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| run.is_done())
    }

    pub(super) fn solved(&self) -> impl Iterator<Item = Solved<'_>> {
        self.done().filter_map(|run| {
            let (cost, gap) = (run.plan()?, self.gap(run));
            let published = gap.filter(|_| self.is_in_record_unit).map(|gap| gap.value);
            Some(Solved { run, cost, value: published.unwrap_or(cost.objective), gap })
        })
    }

    pub(super) fn best(&self) -> Option<Solved<'_>> {
        self.solved().min_by(Solved::compare)
    }

    /// A run that only bounds the fleet makes plans to no objective, so it has no gap.
    pub(super) fn gap(&self, run: &Run) -> Option<Gap> {
        let cost = run.plan().filter(|_| !run.is_bound_only())?;
        Some(self.record.as_ref()?.gap(cost.vehicles as usize, cost.objective))
    }

    pub(super) fn record_vehicles(&self) -> Option<usize> {
        self.record.as_ref()?.vehicles
    }

    pub(super) fn record_value(&self) -> Option<f64> {
        let record = self.record.as_ref()?;
        Some(if self.is_in_record_unit { record.best() } else { record.objective_value() })
    }

    /// The best bound on the fleet, with its method.
    pub(super) fn fleet_bound(&self) -> Option<(usize, &str)> {
        let bounds = self.done().filter_map(|run| Some((run.job.fleet_bound?, run)));
        let (vehicles, run) = bounds.min_by_key(|(vehicles, _)| std::cmp::Reverse(*vehicles))?;
        Some((vehicles as usize, &run.fleet_bound_method))
    }

    /// Whether the bound meets the best plan's fleet or, where it only bounds, the least known.
    pub(super) fn is_fleet_proved(&self) -> bool {
        let fleet = match self.runs.iter().any(Run::is_bound_only) {
            true => self.least_fleet,
            false => self.best().map(|best| best.cost.vehicles as usize),
        };
        self.fleet_bound().is_some_and(|(bound, _)| Some(bound) == fleet)
    }
}
