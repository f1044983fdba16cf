//! The charts of a campaign's page: gap by class, and convergence.

use std::collections::HashMap;

use minijinja::Value;
use serde::Serialize;
use syncroute_proto::v1;

use super::Results;
use super::entry::{Entry, Solved};
use super::tally::{Group, mean};
use super::versus::percent_above;
use crate::Error;
use crate::html::{BarChart, Bars, LineChart, Series};

const MOMENTS: u32 = 80;
/// A logarithmic axis needs a start above 0.
const EARLIEST_SECONDS: f64 = 0.001;

#[derive(Serialize)]
pub(super) struct Chart {
    title: &'static str,
    note: &'static str,
    figure: Value,
}

/// The best that is known for a problem: its record, or else the campaign's best plan.
#[derive(Clone, Copy)]
struct Target {
    /// Given if vehicles count first.
    vehicles: Option<f64>,
    objective: f64,
}

impl Target {
    fn extra_vehicles(self, cost: v1::Cost) -> Option<f64> {
        Some(f64::from(cost.vehicles) - self.vehicles?)
    }

    fn gap(self, cost: v1::Cost) -> Option<f64> {
        percent_above(cost.objective, self.objective)
    }
}

type Measure = fn(Target, v1::Cost) -> Option<f64>;

/// Configurations that work on the same problems, and so share their charts.
struct Family<'a> {
    results: &'a Results,
    configs: Vec<usize>,
    entries: Vec<&'a Entry>,
    targets: HashMap<&'a str, Target>,
}

pub(super) fn charts(results: &Results) -> Result<Vec<Chart>, Error> {
    let mut charts = Vec::new();
    for configs in results.families() {
        let family = Family::new(results, configs);
        if family.entries.is_empty() {
            continue;
        }
        let mut add = |title, note, figure| charts.push(Chart { title, note, figure });
        let counts_vehicles = family.targets.values().any(|target| target.vehicles.is_some());
        let gap_at_fleet = |entry: &Entry, solved: Solved<'_>| match solved.gap {
            Some(gap) => gap.percent,
            None => {
                let target = family.targets[&*entry.problem_hash];
                target
                    .gap(solved.cost)
                    .filter(|_| target.extra_vehicles(solved.cost).unwrap_or(0.0) == 0.0)
            }
        };
        add(
            "Gap by class",
            "Mean over runs, to the record or else to the campaign's best plan. If vehicles count \
             first, only runs with that many.",
            family.by_class("gap, %", gap_at_fleet).render()?,
        );
        add(
            "Convergence",
            "Mean over all runs, from when each has a plan. A plan with more vehicles can be shorter.",
            family.over_time("gap, %", Target::gap).render()?,
        );
        if counts_vehicles {
            let extra = |entry: &Entry, solved: Solved<'_>| {
                family.targets[&*entry.problem_hash].extra_vehicles(solved.cost)
            };
            let note = "Mean over runs, above the record or else the campaign's best plan.";
            add("Extra vehicles by class", note, family.by_class("vehicles", extra).render()?);
            let chart = family.over_time("extra vehicles", Target::extra_vehicles);
            add("Convergence of the fleet", note, chart.render()?);
        }
    }
    Ok(charts)
}

impl<'a> Family<'a> {
    fn new(results: &'a Results, configs: Vec<usize>) -> Self {
        let solved = results.entries.iter().filter(|entry| configs.contains(&entry.config));
        let solved: Vec<_> = solved.filter_map(|entry| Some((entry, entry.best()?))).collect();
        let mut bests = HashMap::<&str, (&Entry, Solved<'_>)>::new();
        for &(entry, best) in &solved {
            let known = bests.entry(&entry.problem_hash).or_insert((entry, best));
            if best.compare(&known.1).is_lt() {
                known.1 = best;
            }
        }
        let target = |entry: &Entry, best: Solved<'_>| match &entry.record {
            Some(record) => Target {
                vehicles: record.vehicles.map(|vehicles| vehicles as f64),
                objective: record.objective_value(),
            },
            None => Target {
                vehicles: best
                    .run
                    .objective()
                    .filter(|it| it.fleet_first)
                    .map(|_| best.cost.vehicles.into()),
                objective: best.cost.objective,
            },
        };
        let targets =
            bests.into_iter().map(|(hash, (entry, best))| (hash, target(entry, best))).collect();
        Self {
            results,
            configs,
            entries: solved.iter().map(|(entry, _)| *entry).collect(),
            targets,
        }
    }

    fn name(&self, config: usize) -> String {
        self.results.configs[config].name.clone()
    }

    fn by_class(
        &self,
        label: &str,
        measure: impl Fn(&Entry, Solved<'_>) -> Option<f64>,
    ) -> BarChart {
        let mut groups = Group::all(&self.entries);
        groups.retain(|group| group.class.is_some());
        let has_sizes = groups.iter().any(|group| group.size != groups[0].size);
        let name = |group: &Group<'_>| match (group.class.unwrap_or_default(), &group.size) {
            (super::results::NO_CLASS, Some(size)) => format!("{size} visits"),
            (class, Some(size)) if has_sizes => format!("{class} {size}"),
            (class, _) => class.into(),
        };
        let bars = |&config: &usize| {
            let value =
                |group: &Group<'_>| {
                    let own = group.entries.iter().filter(|entry| entry.config == config);
                    mean(own.flat_map(|entry| {
                        entry.solved().filter_map(|solved| measure(entry, solved))
                    }))
                };
            Bars { name: self.name(config), values: groups.iter().map(value).collect() }
        };
        let series = self.configs.iter().map(bars).collect();
        BarChart { y_label: label.into(), groups: groups.iter().map(name).collect(), series }
    }

    fn over_time(&self, label: &str, measure: Measure) -> LineChart {
        let series = |&config: &usize| {
            let mut courses = Vec::new();
            let mut end = EARLIEST_SECONDS;
            for entry in self.entries.iter().filter(|entry| entry.config == config) {
                let target = self.targets[&*entry.problem_hash];
                for Solved { run, .. } in entry.solved() {
                    let complete = run.history.iter().filter_map(|step| {
                        Some((step.seconds, step.cost.filter(|cost| cost.unserved == 0)?))
                    });
                    let course = complete.map(|(at, cost)| Some([at, measure(target, cost)?]));
                    courses.extend(course.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty()));
                    end = end.max(run.job.seconds);
                }
            }
            Series {
                name: self.name(config),
                points: mean_course(&courses, end),
                ..Series::default()
            }
        };
        let series = self.configs.iter().map(series).collect();
        LineChart {
            x_label: "seconds".into(),
            y_label: label.into(),
            series,
            log_x: true,
            whole_y: false,
        }
    }
}

/// The mean of step functions, at moments that are evenly spaced on a logarithmic axis. It starts
/// when all have a value, since a mean over some would jump as others join.
fn mean_course(courses: &[Vec<[f64; 2]>], end: f64) -> Vec<[f64; 2]> {
    let start = courses.iter().map(|course| course[0][0]).fold(EARLIEST_SECONDS, f64::max);
    let end = courses.iter().flatten().map(|step| step[0]).fold(end.max(start), f64::max);
    let point = |step| {
        let share = f64::from(step) / f64::from(MOMENTS);
        let at = if step == MOMENTS { end } else { start * (end / start).powf(share) };
        let value =
            |course: &Vec<[f64; 2]>| course[course.partition_point(|it| it[0] <= at).max(1) - 1][1];
        Some([at, mean(courses.iter().map(value))?])
    };
    (0..=MOMENTS).filter_map(point).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mean_course_starts_when_all_have_a_value_and_keeps_the_last() {
        let courses = [vec![[0.1, 30.0], [0.5, 10.0], [50.0, 2.0]], vec![[1.0, 20.0], [5.0, 4.0]]];
        let points = mean_course(&courses, 100.0);
        assert_eq!(points[0], [1.0, 15.0]);
        assert_eq!(points[MOMENTS as usize / 2], [10.0, 7.0]);
        assert_eq!(points.last(), Some(&[100.0, 3.0]));
        assert!(mean_course(&[], 100.0).is_empty());
    }
}
