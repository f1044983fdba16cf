//! The figures of a group of entries, such as one configuration on one class.

use std::collections::BTreeMap;

use serde::Serialize;
use syncroute_proto::v1;

use super::entry::{Entry, Solved};

/// A number of vehicles and a value of the objective.
#[derive(Clone, Copy, Default, Serialize)]
pub(super) struct Pair {
    pub(super) vehicles: Option<f64>,
    pub(super) objective: Option<f64>,
}

impl Pair {
    fn sum(pairs: impl Iterator<Item = Self> + Clone) -> Self {
        Self {
            vehicles: sum(pairs.clone().map(|pair| pair.vehicles)),
            objective: sum(pairs.map(|pair| pair.objective)),
        }
    }

    pub(super) fn divided(self, count: usize) -> Self {
        let share = |total: Option<f64>| total.map(|total| total / count as f64);
        Self { vehicles: share(self.vehicles), objective: share(self.objective) }
    }

    fn of(solved: &Solved<'_>) -> Self {
        Self { vehicles: Some(solved.cost.vehicles.into()), objective: Some(solved.value) }
    }
}

#[derive(Serialize)]
pub(super) struct Tally {
    pub(super) instances: usize,
    /// The instances with a complete plan, over which `best`, `mean` and `record` are sums.
    pub(super) solved: usize,
    pub(super) runs: usize,
    pub(super) runs_done: usize,
    pub(super) runs_solved: usize,
    pub(super) runs_interrupted: usize,
    /// Of each instance's best seed.
    pub(super) best: Pair,
    /// Of each instance's mean over seeds.
    pub(super) mean: Pair,
    pub(super) record: Pair,
    /// The solved instances that have a record, to which the next four apply.
    pub(super) with_record: usize,
    pub(super) records_reached: usize,
    pub(super) extra_vehicles: Option<i64>,
    /// Means in percent, over the plans that have the record's number of vehicles.
    pub(super) best_gap: Option<f64>,
    pub(super) mean_gap: Option<f64>,
    pub(super) fleets_proved: usize,
    pub(super) optimal: usize,
    pub(super) infeasible: usize,
    /// Means over runs.
    pub(super) seconds: Option<f64>,
    pub(super) seconds_to_best: Option<f64>,
    /// The instances with a bound on the fleet, over which the next two are sums.
    pub(super) bounded: usize,
    pub(super) fleet_bounds: Option<f64>,
    pub(super) least_fleets: Option<f64>,
    /// How many fleets each method proved minimal.
    pub(super) proved_by: BTreeMap<String, usize>,
}

impl Tally {
    pub(super) fn new<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        let bests: Vec<_> = entries.iter().filter_map(|&it| Some((it, it.best()?))).collect();
        let runs = || entries.iter().flat_map(|entry| &entry.runs);
        let solved = || entries.iter().flat_map(|entry| entry.solved());
        let gaps = || bests.iter().filter_map(|(_, best)| best.gap);
        let bounds = || entries.iter().filter_map(|it| Some((it, it.fleet_bound()?)));
        let having =
            |status| entries.iter().filter(|it| it.done().any(|run| run.status == status)).count();
        let mut proved_by = BTreeMap::new();
        for (_, (_, method)) in bounds().filter(|(entry, _)| entry.is_fleet_proved()) {
            *proved_by.entry(method.to_owned()).or_default() += 1;
        }
        Self {
            instances: entries.len(),
            solved: bests.len(),
            runs: runs().count(),
            runs_done: runs().filter(|run| run.is_done()).count(),
            runs_solved: solved().count(),
            runs_interrupted: runs().filter(|run| run.job.interruptions > 0).count(),
            best: Pair::sum(bests.iter().map(|(_, best)| Pair::of(best))),
            mean: Pair::sum(bests.iter().map(|(entry, _)| over_seeds(entry))),
            record: Pair::sum(bests.iter().map(|(entry, _)| Pair {
                vehicles: entry.record_vehicles().map(|vehicles| vehicles as f64),
                objective: entry.record_value(),
            })),
            with_record: gaps().count(),
            records_reached: gaps().filter(|gap| gap.is_reached).count(),
            extra_vehicles: gaps().filter_map(|gap| gap.extra_vehicles).reduce(|a, b| a + b),
            best_gap: mean(gaps().filter_map(|gap| gap.percent)),
            mean_gap: mean(solved().filter_map(|solved| solved.gap?.percent)),
            fleets_proved: proved_by.values().sum(),
            optimal: having(v1::Status::Optimal),
            infeasible: having(v1::Status::Infeasible),
            seconds: mean(runs().filter(|run| run.is_done()).map(|run| run.job.seconds)),
            seconds_to_best: mean(solved().filter_map(|solved| solved.run.seconds_to_best())),
            bounded: bounds().count(),
            fleet_bounds: sum(bounds().map(|(_, (bound, _))| Some(bound as f64))),
            least_fleets: sum(bounds().map(|(entry, _)| entry.least_fleet.map(|it| it as f64))),
            proved_by,
        }
    }
}

fn over_seeds(entry: &Entry) -> Pair {
    let pairs: Vec<_> = entry.solved().map(|solved| Pair::of(&solved)).collect();
    Pair::sum(pairs.iter().copied()).divided(pairs.len())
}

/// `None` if there is no term or one is unknown, since a partial sum would mislead.
fn sum(terms: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    terms.reduce(|a, b| Some(a? + b?))?
}

pub(super) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (total, count) = values.fold((0.0, 0), |(total, count), value| (total + value, count + 1));
    (count > 0).then(|| total / f64::from(count))
}

/// The entries of one row of a table by class.
pub(super) struct Group<'a> {
    /// `None` for all sizes together.
    pub(super) size: Option<String>,
    /// `None` for a total.
    pub(super) class: Option<&'a str>,
    pub(super) entries: &'a [&'a Entry],
}

impl<'a> Group<'a> {
    /// Each size's classes and their total, then the total of all. `entries` are in order.
    pub(super) fn all(entries: &'a [&'a Entry]) -> Vec<Self> {
        let mut groups = Vec::new();
        let sizes: Vec<_> = entries.chunk_by(|a, b| a.size == b.size).collect();
        for &entries in &sizes {
            let size = Some(entries[0].size.map_or_else(|| "?".into(), |size| size.to_string()));
            for entries in entries.chunk_by(|a, b| a.class == b.class) {
                groups.push(Self { size: size.clone(), class: Some(&entries[0].class), entries });
            }
            if entries.iter().any(|entry| entry.instance != entries[0].instance) {
                groups.push(Self { size, class: None, entries });
            }
        }
        if sizes.len() > 1 {
            groups.push(Self { size: None, class: None, entries });
        }
        groups
    }

    /// `None` if the configuration has no run here.
    pub(super) fn tally(&self, config: usize) -> Option<Tally> {
        let tally = Tally::new(self.entries.iter().copied().filter(|entry| entry.config == config));
        (tally.instances > 0).then_some(tally)
    }
}
