//! What the cells of a row of the table mean.

use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use syncroute_model::{Objective, ReadOptions, read_file, read_problem};

use super::key::{Key, is_fingerprint};
use super::record::{Figure, Instance, Record};

/// Spreadsheets run a cell that starts with one of these, unless an apostrophe comes first.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A row as it is written. Figures stay text, since their decimals say how exact they are.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Row {
    instance: String,
    set: String,
    class: String,
    size: String,
    /// A fingerprint, or a problem file beside the table.
    problem: String,
    fleet: String,
    rounding: String,
    objective: String,
    vehicles: String,
    best: String,
    published: String,
    unit: String,
    per_unit: String,
    proved: String,
    source: String,
}

impl Row {
    fn texts(&mut self) -> [&mut String; 5] {
        [&mut self.instance, &mut self.set, &mut self.class, &mut self.unit, &mut self.source]
    }

    /// The row as a spreadsheet may open it.
    pub(super) fn guarded(mut self) -> Self {
        for text in self.texts().into_iter().filter(|text| text.starts_with(FORMULA_STARTS)) {
            text.insert(0, '\'');
        }
        self
    }

    pub(super) fn resolve(mut self, table: &Path) -> Result<(Self, Record), String> {
        for text in self.texts() {
            if text.strip_prefix('\'').is_some_and(|rest| rest.starts_with(FORMULA_STARTS)) {
                text.remove(0);
            }
        }
        if self.problem.is_empty() {
            return Err("problem is empty; give a problem file or a fingerprint".into());
        } else if !is_fingerprint(&self.problem) {
            self.fill_from(&table.with_file_name("").join(&self.problem))?;
        }
        let record = self.record()?;
        Ok((self, record))
    }

    /// Takes the fingerprint from the problem, and whatever else the row leaves open.
    fn fill_from(&mut self, file: &Path) -> Result<(), String> {
        let mut options = ReadOptions::default();
        options.customers = optional("size", &self.size)?;
        options.rounding = optional("rounding", &self.rounding)?;
        options.objective = optional("objective", &self.objective)?;
        let bytes = read_file(file).map_err(|error| error.to_string())?;
        let problem = read_problem(&bytes, &options)
            .map_err(|error| format!("{}: {error}", file.display()))?;
        let key = Key::of(&problem);
        // When vehicles count first, spare ones change nothing but the balance.
        let is_any_fleet = key.objective.fleet_first && key.objective.balance == 0.0;
        for (cell, value) in [
            (&mut self.instance, file.file_stem().unwrap_or_default().to_string_lossy().into()),
            (&mut self.size, problem.visits.len().to_string()),
            (&mut self.fleet, if is_any_fleet { String::new() } else { key.fleet.to_string() }),
            (&mut self.rounding, key.rounding.name().into()),
            (&mut self.objective, crate::text::summary::objective_name(key.objective)),
        ] {
            if cell.is_empty() {
                *cell = value;
            }
        }
        self.fleet = self.fleet.replace("own", &key.fleet.to_string());
        self.problem = key.fingerprint;
        Ok(())
    }

    fn record(&self) -> Result<Record, String> {
        let objective: Objective = required("objective", &self.objective)?;
        let vehicles = optional("vehicles", &self.vehicles)?;
        if objective.fleet_first && vehicles.is_none() {
            return Err("vehicles is empty, but the objective counts them first".into());
        }
        let per_unit: f64 = optional("per_unit", &self.per_unit)?.unwrap_or(1.0);
        if !(per_unit.is_normal() && per_unit > 0.0) {
            return Err("per_unit must be a number above 0".into());
        }
        Ok(Record {
            instance: Instance {
                name: self.instance.clone(),
                set: self.set.clone(),
                class: self.class.clone(),
                size: required("size", &self.size)?,
            },
            fingerprint: self.problem.clone(),
            fleet: fleet(&self.fleet)?,
            rounding: required("rounding", &self.rounding)?,
            objective,
            vehicles: vehicles.filter(|_| objective.fleet_first),
            best: required("best", &self.best)?,
            published: optional("published", &self.published)?,
            unit: self.unit.clone(),
            per_unit,
            proved: match self.proved.to_lowercase().as_str() {
                "yes" => true,
                "no" | "" => false,
                other => return Err(format!("proved is {other:?}: use yes or no")),
            },
            source: self.source.clone(),
        })
    }
}

fn optional<T: FromStr<Err: std::fmt::Display>>(
    column: &str,
    cell: &str,
) -> Result<Option<T>, String> {
    let parse = || cell.parse().map_err(|cause| format!("{column} is {cell:?}: {cause}"));
    (!cell.is_empty()).then(parse).transpose()
}

fn required<T: FromStr<Err: std::fmt::Display>>(column: &str, cell: &str) -> Result<T, String> {
    optional(column, cell)?.ok_or_else(|| format!("{column} is empty"))
}

fn fleet(cell: &str) -> Result<RangeInclusive<usize>, String> {
    Ok(match cell.strip_suffix('+') {
        Some(least) => required("fleet", least)?..=usize::MAX,
        None => optional("fleet", cell)?.map_or(0..=usize::MAX, |size| size..=size),
    })
}

impl FromStr for Figure {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let value = text.parse().ok().filter(|value: &f64| value.abs() <= 1e15);
        let written = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        // Spreadsheets drop the zeros of 7.70, and beyond six decimals sums are noise.
        let decimals = written.clamp(2, 6) as i32;
        value.map(|value| Self { value, decimals }).ok_or("it must be a number such as 828.94")
    }
}
