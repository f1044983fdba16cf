//! What a report says, and in which order.

mod bounds;
mod configs;
mod plans;

use std::collections::{BTreeSet, HashMap};
use std::time::{Duration, UNIX_EPOCH};

use syncroute_proto::v1::JobState;

use super::Results;
use super::document::{Alert, Document, Line, Table};
use super::entry::Entry;
use super::results::NO_CLASS;
use super::tally::{Group, Tally};
use crate::campaign::progress::core_hours;
use crate::text::counted;

/// The last second of the year 9999, beyond which no date can be written.
const LATEST_DATE: u64 = 253_402_300_799;

pub(super) fn document(results: &Results) -> Document {
    let (plans, bounds) = (Part::new(results, false), Part::new(results, true));
    let mut tables =
        vec![configs::totals(&plans), configs::quality(&plans), configs::versus(results)];
    tables.extend(configs::side_by_side(results));
    tables.extend([plans::by_class(&plans), bounds::by_class(&bounds)]);
    let details = [troubled(results), plans::by_instance(&plans), bounds::by_instance(&bounds)];
    tables.extend(details.map(|table| Table { is_detail: true, ..table }));
    tables.retain(|table| !table.rows.is_empty());
    let mut progress = results.progress.counts();
    progress.extend(results.progress.outlook().map(|outlook| format!("; {outlook}")));
    if results.progress.done < results.progress.runs {
        progress += ". The tables count only the runs that are done";
    }
    let title = format!("Campaign {}", results.progress.name);
    Document {
        title,
        progress: progress + ".",
        alerts: alerts(results),
        tables,
        facts: facts(results),
    }
}

/// The configurations that search for plans, or those that only bound the fleet.
struct Part<'a> {
    results: &'a Results,
    configs: Vec<usize>,
    entries: Vec<&'a Entry>,
    /// What the objective's columns are called.
    value: &'static str,
    /// Whether any entry has several runs.
    has_seeds: bool,
    has_classes: bool,
}

impl<'a> Part<'a> {
    fn new(results: &'a Results, is_bound_only: bool) -> Self {
        let is_own = |config: usize| results.configs[config].is_bound_only == is_bound_only;
        let configs: Vec<_> = (0..results.configs.len()).filter(|&config| is_own(config)).collect();
        let entries: Vec<_> = results.entries.iter().filter(|entry| is_own(entry.config)).collect();
        Self {
            value: value_title(results, &configs),
            has_seeds: entries.iter().any(|entry| entry.runs.len() > 1),
            has_classes: entries.iter().any(|entry| entry.class != NO_CLASS),
            results,
            configs,
            entries,
        }
    }

    /// A table of one configuration needs no column for it.
    fn config(&self, line: Line, config: usize) -> Line {
        let name = self.results.configs[config].name.as_str();
        line.text("Config", (self.results.configs.len() > 1).then_some(name))
    }

    /// The start of each line of a table by class, with its figures and whether it is a total.
    fn by_class(&self) -> Vec<(Line, Tally, bool)> {
        let mut lines = Vec::new();
        for group in Group::all(&self.entries) {
            for &config in &self.configs {
                let line = self.config(group_line(&group, self.has_classes), config);
                lines.extend(group.tally(config).map(|tally| (line, tally, group.class.is_none())));
            }
        }
        lines
    }

    fn instance_line(&self, entry: &Entry) -> Line {
        let line = Line::default().text("Instance", Some(&entry.instance));
        self.config(line.number("", "Size", entry.size.map(|size| size.to_string())), entry.config)
    }
}

fn value_title(results: &Results, configs: &[usize]) -> &'static str {
    let is_distance = |&it: &usize| {
        ["", "fleet", "distance"].contains(&&*results.configs[it].objective)
            && !results.entries_of(it).any(|entry| entry.has_other_costs)
    };
    if configs.iter().all(is_distance) { "Distance" } else { "Objective" }
}

fn group_line(group: &Group<'_>, has_classes: bool) -> Line {
    let class = group.class.map_or("Total", |class| if has_classes { class } else { "Mean" });
    let line = Line::total(group.class.is_none());
    line.text("Size", Some(group.size.as_deref().unwrap_or("All"))).text("Class", Some(class))
}

pub(super) fn alerts(results: &Results) -> Vec<Alert> {
    let good = results.new_records.iter().map(|record| (record.words.clone(), true));
    let false_bounds = results.entries.iter().filter_map(|entry| {
        let ((bound, method), known) = entry.fleet_bound().zip(entry.least_fleet)?;
        let (instance, config) = (&entry.instance, &results.configs[entry.config].name);
        (bound > known).then(|| {
            format!(
                "CONTRADICTION: {instance} ({config}) needs {bound} vehicles by {method}, but the \
                 best known has {known}; the bound or the table of records is wrong"
            )
        })
    });
    let bad = results.refuted.iter().cloned().chain(false_bounds).map(|text| (text, false));
    good.chain(bad).map(|(text, is_good)| Alert { text, is_good }).collect()
}

fn troubled(results: &Results) -> Table {
    let lines = results.runs().filter_map(|(entry, run)| {
        let mut what = Vec::new();
        if run.job.state() == JobState::Failed {
            what.push(run.job.failure.clone());
        } else if run.is_done() && run.plan().is_none() && !run.is_bound_only() {
            let is_proved = run.status == syncroute_proto::v1::Status::Infeasible;
            what.push(if is_proved { "proved infeasible" } else { "no complete plan" }.into());
        }
        if run.job.interruptions > 0 {
            what.push(format!("interrupted {}", counted(run.job.interruptions as usize, "time")));
        }
        (!what.is_empty()).then(|| {
            (Line::default().text("Instance", Some(&entry.instance)))
                .text("Config", Some(&results.configs[entry.config].name))
                .number("", "Seed", Some(run.seed.to_string()))
                .text("State", Some(run.job.state_name()))
                .text("What happened", Some(&what.join("; ")))
        })
    });
    Table::new("Runs that were interrupted, failed or have no plan", "", lines)
}

pub(super) fn versions(results: &Results) -> BTreeSet<&str> {
    let versions = results.runs().map(|(_, run)| run.solver_version.as_str());
    versions.filter(|version| !version.is_empty()).collect()
}

pub(super) fn hardware(results: &Results) -> BTreeSet<&str> {
    results.runs().flat_map(|(_, run)| &run.job.hardware).map(String::as_str).collect()
}

fn facts(results: &Results) -> Vec<[String; 2]> {
    let mut seeds = HashMap::<_, BTreeSet<_>>::new();
    for (entry, run) in results.runs() {
        seeds.entry(entry.config).or_default().insert(run.seed);
    }
    let mut facts = Vec::new();
    let mut add = |label: &str, text: String| facts.push([label.into(), text]);
    for (number, config) in results.configs.iter().enumerate() {
        let seeds = format!("seeds {}", ranges(seeds[&number].iter().copied()));
        let unit = (!config.unit.is_empty()).then(|| format!("shown in {}", config.unit));
        let objective = (!config.objective.is_empty() && !config.is_bound_only)
            .then(|| format!("objective {}", config.objective));
        let options = (!config.options.is_empty()).then(|| config.options.clone());
        let parts: Vec<_> = [options, Some(seeds), objective, unit].into_iter().flatten().collect();
        add("Config", format!("{}: {}", config.name, parts.join("; ")));
    }
    versions(results).iter().for_each(|version| add("Version", format!("syncroute {version}")));
    hardware(results).iter().for_each(|machine| add("Hardware", machine.to_string()));
    let records = results.entries.iter().filter_map(|entry| entry.record.as_ref());
    let sources: BTreeSet<_> = records.map(|record| &record.source).collect();
    sources.into_iter().filter(|it| !it.is_empty()).for_each(|it| add("Records", it.clone()));
    let created = UNIX_EPOCH + Duration::from_secs(results.created.min(LATEST_DATE));
    add("Queued", humantime::format_rfc3339_seconds(created).to_string());
    add("Used", core_hours(results.progress.core_hours_used));
    facts
}

/// Such as "1 to 10, 15, 16".
fn ranges(numbers: impl Iterator<Item = u64>) -> String {
    let numbers: Vec<_> = numbers.collect();
    let range = |run: &[u64]| match run {
        [first, _, .., last] => format!("{first} to {last}"),
        _ => run.iter().map(u64::to_string).collect::<Vec<_>>().join(", "),
    };
    numbers.chunk_by(|a, b| b - a == 1).map(range).collect::<Vec<_>>().join(", ")
}
