//! Reads every instance as each configuration will, before anything starts.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use syncroute_coordinator::check_settings;
use syncroute_model::{Problem, plain};
use syncroute_proto::{problem_hash, v1};
use syncroute_report::Key;
use syncroute_report::campaign::notes::{ProblemNotes, encode};

use super::file::{CampaignFile, Config, Faults};
use super::instances::{matching, relative};
use crate::failure::Failure;

/// A campaign in which nothing is wrong.
pub(super) struct Prepared {
    pub(super) name: String,
    pub(super) configs: Vec<Config>,
    pub(super) instances: Vec<Instance>,
    /// In the order in which they start.
    pub(super) runs: Vec<Run>,
}

pub(super) struct Instance {
    pub(super) file: PathBuf,
    /// From where the globs start.
    pub(super) path: String,
    configs: Vec<usize>,
}

/// The problem is read again when it is sent, since all of them together may not fit in memory.
#[derive(Clone)]
pub(super) struct Run {
    pub(super) instance: usize,
    pub(super) config: usize,
    /// Without the instance's name, which depends on what the campaign holds already.
    pub(super) spec: v1::RunSpec,
}

impl Prepared {
    /// `root` replaces the folder from which the globs start.
    pub(super) fn new(path: &Path, root: Option<&Path>) -> Result<Self, Failure> {
        let mut faults = Faults::default();
        let CampaignFile { name, root: stated, configs } = CampaignFile::read(path, &mut faults)?;
        let root = root.map_or_else(|| path.with_file_name("").join(stated), Path::to_owned);
        let instances = find(path, &root, &configs, &mut faults);
        let mut runs = Vec::new();
        for (index, instance) in instances.iter().enumerate() {
            let mut readings = HashMap::new();
            for &number in &instance.configs {
                let config = &configs[number];
                let reading = readings.entry(config.options.reading()).or_insert_with(|| {
                    let problem = config.options.load(&instance.file);
                    problem.map(Reading::new).map_err(|cause| faults.add(cause.to_string()))
                });
                let Ok(reading) = reading else { continue };
                match reading.specs(config) {
                    Ok(specs) => {
                        runs.extend(specs.into_iter().enumerate().map(|(turn, spec)| {
                            (turn, Run { instance: index, config: number, spec })
                        }))
                    }
                    Err(cause) => {
                        let place =
                            format!("{}: config {:?}", instance.file.display(), config.name);
                        faults.add(format!("{}: {cause}", plain(&place)));
                    }
                }
            }
        }
        faults.check()?;
        // Seed by seed, with the configurations taking turns: a night cut short still gives a
        // whole table, and a drift in the machines' speed hits all alike.
        runs.sort_by_key(|(turn, _)| *turn);
        Ok(Self { name, configs, instances, runs: runs.into_iter().map(|(_, run)| run).collect() })
    }

    pub(super) fn problem_of(&self, run: &Run) -> Result<Problem, Failure> {
        let file = &self.instances[run.instance].file;
        let problem = self.configs[run.config].options.load(file)?;
        if problem_hash(&problem) == run.spec.problem_hash {
            return Ok(problem);
        }
        Err(Failure::input(plain(&format!("{} changed while it was read", file.display()))))
    }

    pub(super) fn most_threads(&self) -> u32 {
        self.configs.iter().map(|config| config.settings.threads).max().unwrap_or(1)
    }
}

/// Each file once, however many globs match it.
fn find(campaign: &Path, root: &Path, configs: &[Config], faults: &mut Faults) -> Vec<Instance> {
    let identity = |file: &Path| file.canonicalize().unwrap_or_else(|_| file.into());
    let itself = identity(campaign);
    let (mut instances, mut places, mut globbed) = (Vec::new(), HashMap::new(), HashMap::new());
    for (number, config) in configs.iter().enumerate() {
        for glob in &config.globs {
            let matches: &mut Vec<usize> = globbed.entry(glob).or_insert_with(|| {
                let files = matching(root, glob).and_then(|mut files| {
                    files.retain(|file| identity(file) != itself);
                    (!files.is_empty()).then_some(files).ok_or("it matches only this file".into())
                });
                let files = files.map_err(|cause| {
                    faults
                        .add(plain(&format!("{}: instances {glob:?}: {cause}", campaign.display())))
                });
                let place = |file: PathBuf| {
                    *places.entry(identity(&file)).or_insert_with(|| {
                        let path = relative(root, &file);
                        instances.push(Instance { file, path, configs: Vec::new() });
                        instances.len() - 1
                    })
                };
                files.unwrap_or_default().into_iter().map(place).collect()
            });
            for &index in &*matches {
                if instances[index].configs.last() != Some(&number) {
                    instances[index].configs.push(number);
                }
            }
        }
    }
    instances
}

/// A file under one set of problem options.
struct Reading {
    problem: Problem,
    hash: String,
    notes: Vec<u8>,
}

impl Reading {
    fn new(problem: Problem) -> Self {
        let notes =
            ProblemNotes { visits: Some(problem.visits.len()), key: Some(Key::of(&problem)) };
        Self { hash: problem_hash(&problem), notes: encode(&notes), problem }
    }

    /// One for each seed.
    fn specs(&self, config: &Config) -> Result<Vec<v1::RunSpec>, String> {
        check_settings(&config.settings, &self.problem).map_err(|cause| plain(&cause))?;
        let initial = config.options.initial(&self.problem).map_err(|cause| cause.to_string())?;
        let spec = |&seed: &u64| v1::RunSpec {
            instance: String::new(),
            config: config.name.clone(),
            problem_hash: self.hash.clone(),
            settings: Some(v1::Settings { seed, ..config.settings }),
            initial: initial.clone(),
            metadata: self.notes.clone(),
        };
        Ok(config.seeds.iter().map(spec).collect())
    }
}
