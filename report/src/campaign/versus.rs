//! Each configuration against the first that works on the same problems, run by run.

use std::cmp::Ordering;
use std::collections::HashMap;

use serde::Serialize;

use super::Results;
use super::entry::Solved;
use super::tally::mean;

#[derive(Serialize)]
pub(super) struct Versus<'a> {
    pub(super) config: &'a str,
    pub(super) baseline: &'a str,
    /// Runs of the two with the same instance and seed, both with a complete plan.
    pub(super) pairs: usize,
    pub(super) better: usize,
    pub(super) equal: usize,
    pub(super) worse: usize,
    /// Summed over the pairs.
    pub(super) extra_vehicles: i64,
    /// The mean change of the objective in percent; if vehicles count first, at equal fleets.
    pub(super) change: Option<f64>,
}

impl Results {
    pub(super) fn comparisons(&self) -> Vec<Versus<'_>> {
        let by_run = |config| {
            self.entries_of(config).flat_map(|entry| {
                entry.solved().map(|it| ((&entry.instance, &entry.problem_hash, it.run.seed), it))
            })
        };
        let mut comparisons = Vec::new();
        for family in self.families() {
            let theirs: HashMap<_, _> = by_run(family[0]).collect();
            for &config in &family[1..] {
                let pair = |(run, own)| Some((own, *theirs.get(&run)?));
                let pairs: Vec<_> = by_run(config).filter_map(pair).collect();
                let names = [config, family[0]].map(|it| self.configs[it].name.as_str());
                comparisons.push(Versus::new(names, &pairs));
            }
        }
        comparisons
    }
}

impl<'a> Versus<'a> {
    fn new([config, baseline]: [&'a str; 2], pairs: &[(Solved<'_>, Solved<'_>)]) -> Self {
        let count = |order| pairs.iter().filter(|(own, other)| own.compare(other) == order).count();
        let extra = |(own, other): &(Solved<'_>, Solved<'_>)| {
            i64::from(own.cost.vehicles) - i64::from(other.cost.vehicles)
        };
        let changes = pairs
            .iter()
            .filter(|pair| {
                extra(pair) == 0 || pair.0.run.objective().is_some_and(|it| !it.fleet_first)
            })
            .map(|(own, other)| percent_above(own.cost.objective, other.cost.objective));
        Self {
            config,
            baseline,
            pairs: pairs.len(),
            better: count(Ordering::Less),
            equal: count(Ordering::Equal),
            worse: count(Ordering::Greater),
            extra_vehicles: pairs.iter().map(extra).sum(),
            change: mean(changes.flatten()),
        }
    }
}

/// `None` for any other value than a reference of 0.
pub(super) fn percent_above(value: f64, reference: f64) -> Option<f64> {
    let percent =
        if value == reference { 0.0 } else { 100.0 * (value - reference) / reference.abs() };
    percent.is_finite().then_some(percent)
}
