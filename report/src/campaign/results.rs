//! A campaign's runs, sorted into entries and matched with their records.

use std::collections::{BTreeSet, HashMap, HashSet};

use syncroute_proto::v1;

use super::entry::{Entry, Run};
use super::plans::NewRecord;
use crate::campaign::notes::{ConfigNotes, ProblemNotes, decode};
use crate::campaign::progress::Progress;
use crate::records::Records;
use crate::text::natural;
use crate::text::summary::objective_name;

/// Solomon's classes, then home care's from the narrowest windows to the widest.
const CLASS_ORDER: [&str; 11] = ["C1", "C2", "R1", "R2", "RC1", "RC2", "F", "S", "M", "L", "A"];
pub(super) const NO_CLASS: &str = "other";

pub struct Results {
    pub progress: Progress,
    pub new_records: Vec<NewRecord>,
    /// Plans with better figures than their record that failed the second check, in words.
    pub(super) refuted: Vec<String>,
    /// In seconds since 1970.
    pub(super) created: u64,
    pub(super) configs: Vec<Config>,
    /// By size, class, instance and configuration.
    pub(super) entries: Vec<Entry>,
}

#[derive(Default)]
pub(super) struct Config {
    pub(super) name: String,
    pub(super) options: String,
    pub(super) is_bound_only: bool,
    pub(super) objective: String,
    /// Of the values shown; empty for the problems' own.
    pub(super) unit: String,
    /// The first configuration of its family, which is those that work on the same problems.
    pub(super) baseline: usize,
}

impl Results {
    pub fn new(
        mut campaign: v1::Campaign,
        listing: v1::ListRunsResponse,
        records: &Records,
    ) -> Self {
        recount(&mut campaign, &listing.runs);
        let mut configs = configs(&listing);
        let mut entries = entries(listing.runs, &configs, records);
        note_least_fleets(&mut entries);
        describe_configs(&mut configs, &entries);
        choose_units(&mut configs, &mut entries);
        let (progress, created) = (Progress::new(&campaign), campaign.created);
        Self { progress, created, configs, entries, new_records: Vec::new(), refuted: Vec::new() }
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = (&Entry, &Run)> {
        self.entries.iter().flat_map(|entry| entry.runs.iter().map(move |run| (entry, run)))
    }

    pub(super) fn entries_of(&self, config: usize) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.config == config)
    }

    /// The families of configurations that search for plans.
    pub(super) fn families(&self) -> Vec<Vec<usize>> {
        let numbers = 0..self.configs.len();
        let members =
            |first| numbers.clone().filter(|&it| self.configs[it].baseline == first).collect();
        let is_first =
            |&it: &usize| self.configs[it].baseline == it && !self.configs[it].is_bound_only;
        numbers.clone().filter(is_first).map(members).collect()
    }

    /// Whether every run is done, with a complete plan unless it only bounds the fleet.
    pub fn is_all_answered(&self) -> bool {
        self.runs().all(|(_, run)| run.is_done() && (run.is_bound_only() || run.plan().is_some()))
    }
}

/// Runs may have ended between the two calls, and the heading must agree with the tables.
fn recount(campaign: &mut v1::Campaign, runs: &[v1::Run]) {
    let jobs = || runs.iter().filter_map(|run| run.job.as_ref());
    let count = |state| jobs().filter(|job| job.state() == state).count() as u32;
    campaign.queued = count(v1::JobState::Queued);
    campaign.running = count(v1::JobState::Running);
    campaign.done = count(v1::JobState::Done);
    campaign.cancelled = count(v1::JobState::Cancelled);
    campaign.failed = count(v1::JobState::Failed);
}

/// Those that have runs, in the order in which they were first given.
fn configs(listing: &v1::ListRunsResponse) -> Vec<Config> {
    let used = listing.runs.iter().map(|run| &run.config);
    let mut unseen: HashSet<_> = used.clone().collect();
    let names = listing.configs.iter().map(|label| &label.name).chain(used);
    let config = |name: &String| {
        let label = listing.configs.iter().find(|label| label.name == *name);
        let notes: ConfigNotes = label.map(|label| decode(&label.metadata)).unwrap_or_default();
        Config { name: name.clone(), options: notes.options, ..Config::default() }
    };
    names.filter(|name| unseen.remove(name)).map(config).collect()
}

fn entries(runs: Vec<v1::Run>, configs: &[Config], records: &Records) -> Vec<Entry> {
    let numbers: HashMap<_, _> = configs.iter().map(|config| &config.name).zip(0..).collect();
    let mut found = HashMap::new();
    for run in runs {
        let config = numbers[&run.config];
        let identity = (run.instance.clone(), config, run.problem_hash.clone());
        let entry = found.entry(identity).or_insert_with(|| {
            let ProblemNotes { visits, key } = decode(&run.metadata);
            let known = key.as_ref().and_then(|key| records.instance(key));
            let class = known.map(|instance| instance.class.as_str()).filter(|it| !it.is_empty());
            Entry {
                instance: run.instance.clone(),
                class: class.unwrap_or_else(|| class_by_name(&run.instance)).into(),
                size: visits,
                config,
                problem_hash: run.problem_hash.clone(),
                has_other_costs: key.as_ref().is_some_and(|key| key.has_other_costs),
                record: key.and_then(|key| records.lookup(&key).cloned()),
                is_in_record_unit: false,
                least_fleet: None,
                runs: Vec::new(),
            }
        });
        entry.runs.push(run.into());
    }
    let mut entries: Vec<_> = found.into_values().collect();
    entries.iter_mut().for_each(|entry| entry.runs.sort_by_key(|run| run.seed));
    entries.sort_by_cached_key(|it| {
        let rank = CLASS_ORDER.iter().position(|class| *class == it.class).unwrap_or(usize::MAX);
        (
            it.size,
            rank,
            natural(&it.class),
            natural(&it.instance),
            it.config,
            it.problem_hash.clone(),
        )
    });
    entries
}

/// For problems that no table lists, such as the first 25 customers of RC105.
fn class_by_name(name: &str) -> &'static str {
    let name = name.to_ascii_uppercase();
    let is_number =
        |rest: &str| rest.len() >= 2 && rest.chars().all(|c| c.is_ascii_digit() || c == '_');
    let mut classes = CLASS_ORDER[..6].iter();
    classes.find(|class| name.strip_prefix(**class).is_some_and(is_number)).unwrap_or(&NO_CLASS)
}

fn note_least_fleets(entries: &mut [Entry]) {
    let mut least = HashMap::<String, usize>::new();
    for entry in &*entries {
        let fleets = entry.runs.iter().filter_map(Run::plan).map(|cost| cost.vehicles as usize);
        if let Some(fleet) = fleets.chain(entry.record_vehicles()).min() {
            let known = least.entry(entry.problem_hash.clone()).or_insert(fleet);
            *known = fleet.min(*known);
        }
    }
    entries
        .iter_mut()
        .for_each(|entry| entry.least_fleet = least.get(&entry.problem_hash).copied());
}

fn describe_configs(configs: &mut [Config], entries: &[Entry]) {
    let mut first_on = HashMap::new();
    for number in 0..configs.len() {
        let own = || entries.iter().filter(|entry| entry.config == number);
        let runs = || own().flat_map(|entry| &entry.runs);
        let is_bound_only = runs().all(Run::is_bound_only);
        let objectives: BTreeSet<_> =
            runs().filter_map(Run::objective).map(objective_name).collect();
        let first =
            own().map(|it| *first_on.entry((&it.problem_hash, is_bound_only)).or_insert(number));
        let earlier = first.min().filter(|&first| first < number);
        configs[number].baseline = earlier.map_or(number, |first| configs[first].baseline);
        configs[number].is_bound_only = is_bound_only;
        configs[number].objective = Vec::from_iter(objectives).join(" or ");
    }
}

/// A family's values are summed and compared, so a record's unit serves only if all share it.
fn choose_units(configs: &mut [Config], entries: &mut [Entry]) {
    let mut units = vec![BTreeSet::new(); configs.len()];
    for entry in entries.iter().filter(|entry| entry.best().is_some()) {
        let unit = entry.record.as_ref().map(|record| record.unit.clone());
        units[configs[entry.config].baseline].insert(unit.unwrap_or_default());
    }
    for config in configs.iter_mut().filter(|config| units[config.baseline].len() == 1) {
        config.unit = units[config.baseline].first().cloned().unwrap_or_default();
    }
    entries.iter_mut().for_each(|it| it.is_in_record_unit = !configs[it.config].unit.is_empty());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_benchmarks_name_gives_a_class() {
        let names = ["RC105", "r2_10_3", "C201", "C1", "C2-depot", "R301", "tuesday"];
        let classes = ["RC1", "R2", "C2", "other", "other", "other", "other"];
        assert_eq!(names.map(class_by_name), classes);
    }
}
