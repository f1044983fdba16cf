//! A report for programs: CSV with a row for each run, and JSON with those rows and the figures.

use std::collections::{BTreeSet, HashSet};

use serde::Serialize;
use syncroute_proto::v1;

use crate::Error;
use crate::campaign::entry::{Entry, Run};
use crate::campaign::progress::Progress;
use crate::campaign::tables::{alerts, hardware, versions};
use crate::campaign::tally::{Group, Tally};
use crate::campaign::versus::Versus;
use crate::campaign::{NewRecord, Results};
use crate::files::to_json;

/// Figures are in the problem's own units, and those of a plan are given only if it is complete.
#[derive(Serialize)]
struct Row {
    instance: String,
    config: String,
    seed: u64,
    status: String,
    vehicles: Option<u32>,
    distance: Option<f64>,
    best_vehicles: Option<usize>,
    best_distance: Option<f64>,
    gap_percent: Option<f64>,
    objective: Option<f64>,
    best_objective: Option<f64>,
    new_record: bool,
    preference: Option<f64>,
    balance: Option<f64>,
    unserved: Option<u32>,
    bound_vehicles: Option<u32>,
    bound_method: String,
    bound_objective: Option<f64>,
    class: String,
    size: Option<usize>,
    state: &'static str,
    stopped: Option<String>,
    interrupted: u32,
    seconds: f64,
    seconds_to_best: Option<f64>,
    iterations: u64,
    threads: u32,
    options: String,
    solver_version: String,
    hardware: String,
    job: String,
    failure: String,
}

/// `shield` is applied to all text that users or workers chose.
fn rows(results: &Results, shield: fn(&str) -> String) -> impl Iterator<Item = Row> {
    let new_records: HashSet<_> = results.new_records.iter().map(|record| &record.job).collect();
    results.runs().map(move |(entry, run): (&Entry, &Run)| {
        let (config, job) = (&results.configs[entry.config], &run.job);
        let (plan, record) = (run.plan(), entry.record.as_ref());
        Row {
            instance: shield(&entry.instance),
            config: shield(&config.name),
            seed: run.seed,
            status: word(run.status.as_str_name()).unwrap_or_else(|| "unknown".into()),
            vehicles: plan.map(|cost| cost.vehicles),
            distance: plan.map(|cost| cost.distance),
            best_vehicles: entry.record_vehicles(),
            best_distance: record.filter(|_| !entry.has_other_costs).and_then(|it| it.distance()),
            gap_percent: entry.gap(run).and_then(|gap| gap.percent),
            objective: plan.map(|cost| cost.objective),
            best_objective: record.map(|record| record.objective_value()),
            new_record: new_records.contains(&job.id),
            preference: plan.map(|cost| cost.preference),
            balance: plan.map(|cost| cost.balance),
            unserved: job.best.map(|cost| cost.unserved),
            bound_vehicles: job.fleet_bound,
            bound_method: shield(&run.fleet_bound_method),
            bound_objective: run.objective_bound,
            class: shield(&entry.class),
            size: entry.size,
            state: job.state_name(),
            stopped: word(job.stopped().as_str_name()),
            interrupted: job.interruptions,
            seconds: job.seconds,
            seconds_to_best: run.seconds_to_best(),
            iterations: job.iterations,
            threads: job.settings.map_or(0, |settings: v1::Settings| settings.threads),
            options: shield(&config.options),
            solver_version: shield(&run.solver_version),
            hardware: shield(&job.hardware.join("; ")),
            job: shield(&job.id),
            failure: shield(&job.failure),
        }
    })
}

/// `STATUS_OPTIMAL` as "optimal".
fn word(name: &str) -> Option<String> {
    Some(name.split_once('_')?.1.to_lowercase()).filter(|word| word != "unspecified")
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn as_cell(text: &str) -> String {
    let text = syncroute_model::plain(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

pub(super) fn csv(results: &Results) -> Result<String, Error> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows(results, as_cell).try_for_each(|row| writer.serialize(row)).map_err(Error::internal)?;
    String::from_utf8(writer.into_inner().map_err(Error::internal)?).map_err(Error::internal)
}

#[derive(Serialize)]
struct Whole<'a> {
    version: u32,
    name: &'a str,
    status: &'a Progress,
    solver_versions: BTreeSet<&'a str>,
    hardware: BTreeSet<&'a str>,
    new_records: &'a [NewRecord],
    warnings: Vec<String>,
    configs: Vec<ConfigFigures<'a>>,
    comparisons: Vec<Versus<'a>>,
    classes: Vec<ClassFigures<'a>>,
    runs: Vec<Row>,
}

#[derive(Serialize)]
struct ConfigFigures<'a> {
    name: &'a str,
    options: &'a str,
    bound_only: bool,
    objective: &'a str,
    unit: &'a str,
    #[serde(flatten)]
    tally: Tally,
}

#[derive(Serialize)]
struct ClassFigures<'a> {
    size: Option<usize>,
    class: &'a str,
    config: &'a str,
    #[serde(flatten)]
    tally: Tally,
}

pub(super) fn json(results: &Results) -> Result<String, Error> {
    let entries: Vec<_> = results.entries.iter().collect();
    let configs = || results.configs.iter().enumerate();
    let mut classes = Vec::new();
    for group in Group::all(&entries) {
        let Some(class) = group.class else { continue };
        let size = group.entries[0].size;
        classes.extend(configs().filter_map(|(number, config)| {
            Some(ClassFigures { size, class, config: &config.name, tally: group.tally(number)? })
        }));
    }
    let whole = Whole {
        version: 1,
        name: &results.progress.name,
        status: &results.progress,
        solver_versions: versions(results),
        hardware: hardware(results),
        new_records: &results.new_records,
        warnings: alerts(results).into_iter().filter(|it| !it.is_good).map(|it| it.text).collect(),
        configs: Vec::from_iter(configs().map(|(number, config)| ConfigFigures {
            name: &config.name,
            options: &config.options,
            bound_only: config.is_bound_only,
            objective: &config.objective,
            unit: &config.unit,
            tally: Tally::new(results.entries_of(number)),
        })),
        comparisons: results.comparisons(),
        classes,
        runs: rows(results, str::to_owned).collect(),
    };
    to_json(&whole)
}
