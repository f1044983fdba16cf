//! The campaign file. Reading goes on after a fault, so that all are reported at once.

use std::collections::HashSet;
use std::path::Path;

use syncroute_model::plain;
use syncroute_proto::v1;
use toml::{Table, Value};

use crate::failure::Failure;
use crate::options::JobOptions;

pub(super) struct CampaignFile {
    pub(super) name: String,
    /// Where the globs start, from the file's folder.
    pub(super) root: String,
    pub(super) configs: Vec<Config>,
}

pub(super) struct Config {
    pub(super) name: String,
    pub(super) globs: Vec<String>,
    pub(super) seeds: Vec<u64>,
    pub(super) options: JobOptions,
    pub(super) settings: v1::Settings,
    /// The options in the file's words.
    pub(super) written: String,
}

/// What is wrong, each with its place.
#[derive(Default)]
pub(super) struct Faults(Vec<String>);

impl Faults {
    pub(super) fn add(&mut self, fault: String) {
        if !self.0.contains(&fault) {
            self.0.push(fault);
        }
    }

    pub(super) fn check(self) -> Result<(), Failure> {
        if self.0.is_empty() {
            return Ok(());
        }
        Err(Failure::input(format!("{}\n       nothing was started", self.0.join("\n       "))))
    }
}

impl CampaignFile {
    /// Fails only if the file is not TOML. After other faults, the valid parts are returned.
    pub(super) fn read(path: &Path, faults: &mut Faults) -> Result<Self, Failure> {
        let place = path.display().to_string();
        let mut top = Section { table: parse(path)?, place, faults };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = top.text("name").unwrap_or_else(|| stem.into());
        let root = top.text("root").unwrap_or_default();
        let (globs, seeds) = (top.globs(), top.seeds().unwrap_or_else(|| vec![1]));
        let tables = top.take("config", "one or more tables, each under [[config]]", |value| {
            list(value.as_array()?, |config| config.as_table().cloned())
        });
        for key in std::mem::take(&mut top.table).keys() {
            top.fault(&format!(
                "unknown key {key:?}; the keys here are name, instances, seeds and root, \
                 and solve options go under [[config]]"
            ));
        }
        if tables.is_none() {
            top.fault("there is no [[config]]");
        }
        let (mut configs, mut names) = (Vec::new(), HashSet::new());
        for (table, number) in tables.into_iter().flatten().zip(1..) {
            let place = match table.get("name").and_then(Value::as_str) {
                Some(name) => format!("{}: config {name:?}", top.place),
                None => format!("{}: config number {number}", top.place),
            };
            let mut section = Section { table, place, faults: top.faults };
            let name = section.text("name");
            match &name {
                None => section.fault("it needs a name"),
                Some(name) if !names.insert(name.clone()) => section.fault("the name is taken"),
                Some(_) => {}
            }
            let (name, folder) = (name.unwrap_or_default(), path.with_file_name(""));
            configs.extend(section.config(name, globs.as_deref(), &seeds, &folder));
        }
        Ok(Self { name, root, configs })
    }
}

fn parse(path: &Path) -> Result<Table, Failure> {
    let refuse = |cause: String| Failure::input(plain(&format!("{}: {cause}", path.display())));
    let text = String::from_utf8(syncroute_model::read_file(path)?)
        .map_err(|_| refuse("a campaign file must be saved as UTF-8".into()))?;
    text.parse().map_err(|error: toml::de::Error| {
        let before = text.bytes().take(error.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        refuse(format!("line {line}: {}", error.message()))
    })
}

/// `None` for an empty list too.
fn list<T>(values: &[Value], item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    values.iter().map(item).collect::<Option<Vec<_>>>().filter(|items| !items.is_empty())
}

fn one_or_more<T>(value: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    list(value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice), item)
}

/// A table whose keys are taken out as they are read.
struct Section<'a> {
    table: Table,
    place: String,
    faults: &'a mut Faults,
}

impl Section<'_> {
    fn fault(&mut self, cause: &str) {
        self.faults.add(plain(&format!("{}: {cause}", self.place)));
    }

    fn take<T>(&mut self, key: &str, kind: &str, read: impl Fn(&Value) -> Option<T>) -> Option<T> {
        let value = read(&self.table.remove(key)?);
        if value.is_none() {
            self.fault(&format!("{key} must be {kind}"));
        }
        value
    }

    fn text(&mut self, key: &str) -> Option<String> {
        self.take(key, "a text in quotes, and not blank", |value| {
            value.as_str().filter(|text| !text.trim().is_empty()).map(String::from)
        })
    }

    fn globs(&mut self) -> Option<Vec<String>> {
        self.take("instances", "a list of files or globs, such as [\"solomon/*.txt\"]", |value| {
            one_or_more(value, |glob| glob.as_str().map(String::from))
        })
    }

    fn seeds(&mut self) -> Option<Vec<u64>> {
        let key = if self.table.contains_key("seeds") { "seeds" } else { "seed" };
        let seeds = self.take(key, "whole numbers from 0, such as [1, 2, 3]", |value| {
            one_or_more(value, |seed| u64::try_from(seed.as_integer()?).ok())
        })?;
        let mut seen = HashSet::new();
        if let Some(seed) = seeds.iter().find(|&&seed| !seen.insert(seed)) {
            self.fault(&format!("{key} has {seed} twice"));
        }
        if self.table.remove("seed").is_some() {
            self.fault("give seed or seeds, not both");
        }
        Some(seeds)
    }

    fn config(
        mut self,
        name: String,
        globs: Option<&[String]>,
        seeds: &[u64],
        folder: &Path,
    ) -> Option<Config> {
        let globs = self.globs().or_else(|| globs.map(Vec::from));
        if globs.is_none() {
            self.fault("it has no instances; list them at the top of the file");
        }
        let seeds = self.seeds().unwrap_or_else(|| seeds.into());
        let options = self.options(folder)?;
        let settings = options.settings().map_err(|cause| self.fault(&cause.to_string())).ok()?;
        // Runs compare only if each has the same slots, however large the cluster.
        let settings = v1::Settings { threads: settings.threads.max(1), ..settings };
        self.table.insert("threads".into(), i64::from(settings.threads).into());
        let written: Vec<_> = self.table.iter().map(|(key, it)| format!("{key} = {it}")).collect();
        Some(Config { name, globs: globs?, seeds, options, settings, written: written.join(", ") })
    }

    /// The parser stops at its first fault, so then each key is tried alone and the bad are dropped.
    fn options(&mut self, folder: &Path) -> Option<JobOptions> {
        let read = |table: &Table| JobOptions::from_toml(table, folder);
        if let Ok(options) = read(&self.table) {
            return Some(options);
        }
        let mut kind = self.table.clone();
        kind.retain(|key, value| key.replace('-', "_") == "bound_only" && value.is_bool());
        for (key, value) in self.table.clone() {
            let mut alone = kind.clone();
            alone.insert(key.clone(), value);
            if let Err(cause) = read(&alone) {
                self.fault(&cause);
                self.table.remove(&key);
            }
        }
        read(&self.table).map_err(|cause| self.fault(&cause)).ok()
    }
}
