//! What needs whole plans: the claim to a record, and saving the results as files.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use serde::Serialize;
use syncroute_model::{Problem, Report};

use super::Results;
use super::entry::{Entry, Run};
use crate::Error;
use crate::files::{to_json, write_file};
use crate::records::Comparison;

const LONGEST_NAME: usize = 100;

/// Where the runs' problems and plans are kept.
pub trait PlanSource {
    type Error: From<Error>;

    fn problem(&self, job: &str) -> impl Future<Output = Result<Problem, Self::Error>>;

    /// The job's result, with its plan checked and priced afresh.
    fn report(
        &self,
        job: &str,
        problem: &Problem,
    ) -> impl Future<Output = Result<Report, Self::Error>>;
}

/// A campaign's best plan for a problem, which beats the record and holds with no tolerance.
#[derive(Serialize)]
pub struct NewRecord {
    pub(super) instance: String,
    pub(super) config: String,
    pub(super) seed: u64,
    pub(super) job: String,
    pub(super) vehicles: usize,
    pub(super) objective: f64,
    /// `None` if it could not be saved.
    pub(super) file: Option<String>,
    #[serde(skip)]
    pub(super) words: String,
}

impl Results {
    /// Checks again the plans that beat a record, best first, and saves each problem's best.
    /// A record that cannot be saved still counts, and `unsaved` is told why.
    pub async fn claim_records<Source: PlanSource>(
        &mut self,
        source: &Source,
        folder: &Path,
        mut unsaved: impl FnMut(Error),
    ) -> Result<(), Source::Error> {
        let mut claims = BTreeMap::<_, Vec<_>>::new();
        for (entry, run) in self.runs().filter(|(_, run)| run.job.has_ended()) {
            if let Some((record, gap)) =
                entry.record.as_ref().zip(entry.gap(run)).filter(|it| it.1.beats)
            {
                let problem = (&entry.instance, &entry.problem_hash);
                claims.entry(problem).or_default().push((gap, record, entry, run));
            }
        }
        let (mut new_records, mut refuted) = (Vec::new(), Vec::new());
        let mut plans = Plans { source, last: None };
        for mut claims in claims.into_values() {
            claims.sort_by(|(a, ..), (b, ..)| {
                a.extra_vehicles.cmp(&b.extra_vehicles).then(a.value.total_cmp(&b.value))
            });
            for (gap, record, entry, run) in claims {
                let (problem, report) = plans.fetch(entry, run).await?;
                let mut comparison = Comparison::new(record, problem, &report);
                comparison.save(problem, &report, folder).unwrap_or_else(&mut unsaved);
                let file = comparison.saved.as_ref().map(|it| it.display().to_string());
                let (instance, config) =
                    (entry.instance.clone(), self.configs[entry.config].name.clone());
                let verdict = comparison.lines().pop().unwrap_or_default();
                let fleet =
                    record.vehicles.map(|_| format!("{} / ", report.vehicles)).unwrap_or_default();
                let value = format!("{fleet}{:.2} {}", gap.value, record.unit);
                let words = format!(
                    "{}: {instance} ({config}, seed {}) at {}: {}",
                    verdict[0],
                    run.seed,
                    value.trim_end(),
                    verdict[1]
                );
                if !comparison.is_new_record() {
                    refuted.push(words);
                    continue;
                }
                let (seed, job) = (run.seed, run.job.id.clone());
                let Report { vehicles, objective, .. } = report;
                new_records.push(NewRecord {
                    instance,
                    config,
                    seed,
                    job,
                    vehicles,
                    objective,
                    file,
                    words,
                });
                break;
            }
        }
        (self.new_records, self.refuted) = (new_records, refuted);
        Ok(())
    }

    /// Saves each ended run's result as `CONFIG/INSTANCE-SEED.json` in `folder`.
    pub async fn save_plans<Source: PlanSource>(
        &self,
        source: &Source,
        folder: &Path,
    ) -> Result<(), Source::Error> {
        let (mut taken, mut plans) = (HashSet::new(), Plans { source, last: None });
        for (entry, run) in self.runs() {
            // Names are given to all, so that they stay the same as more runs end.
            let file = self.free_name(entry, run, &mut taken);
            if !run.job.has_ended() || run.job.best.is_none() {
                continue;
            }
            let file = folder.join(file);
            std::fs::create_dir_all(file.with_file_name(""))
                .map_err(|error| Error::write(&file, error))?;
            let (_, report) = plans.fetch(entry, run).await?;
            write_file(&file, &to_json(&report)?)?;
        }
        Ok(())
    }

    /// Some file systems ignore case, and names may differ only in what [`file_safe`] drops.
    fn free_name(&self, entry: &Entry, run: &Run, taken: &mut HashSet<String>) -> PathBuf {
        let config = file_safe(&self.configs[entry.config].name);
        let stem = format!("{config}/{}-{}", file_safe(&entry.instance), run.seed);
        let copies = (2..).map(|copy| format!("{stem}.{copy}"));
        let free =
            std::iter::once(stem.clone()).chain(copies).find(|it| taken.insert(it.to_lowercase()));
        (free.unwrap_or_default() + ".json").into()
    }
}

fn file_safe(name: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || "-+".contains(c) { c } else { '_' };
    name.chars().take(LONGEST_NAME).map(safe).collect()
}

/// Runs come instance by instance, so this keeps the last problem for the next run.
struct Plans<'a, Source> {
    source: &'a Source,
    last: Option<(String, Problem)>,
}

impl<Source: PlanSource> Plans<'_, Source> {
    async fn fetch(
        &mut self,
        entry: &Entry,
        run: &Run,
    ) -> Result<(&Problem, Report), Source::Error> {
        let problem = match self.last.take().filter(|(hash, _)| *hash == entry.problem_hash) {
            Some((_, problem)) => problem,
            None => self.source.problem(&run.job.id).await?,
        };
        let (_, problem) = self.last.insert((entry.problem_hash.clone(), problem));
        let report = self.source.report(&run.job.id, problem).await?;
        Ok((problem, report))
    }
}
