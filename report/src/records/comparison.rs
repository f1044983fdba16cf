//! How a plan stands against its record, and whether it is a new one.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use syncroute_model::{Plan, Problem, Report, Route, check};

use super::record::{Gap, Record};
use super::{sintef, strict};
use crate::Error;
use crate::text::counted;
use crate::text::summary::objective_name;

/// A plan beside the best-known figures for its problem.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) record: Record,
    /// Only a complete plan has one.
    pub(crate) gap: Option<Gap>,
    /// Why a plan that has better figures is no record.
    rejected: Option<String>,
    pub(crate) saved: Option<PathBuf>,
}

impl Comparison {
    pub(crate) fn new(record: &Record, problem: &Problem, report: &Report) -> Self {
        let is_complete = report.status.is_complete();
        let gap = is_complete.then(|| record.gap(report.vehicles, report.objective));
        let rejected =
            gap.filter(|gap| gap.beats).and_then(|_| confirm(record, problem, report).err());
        Self { record: record.clone(), gap, rejected, saved: None }
    }

    pub fn is_new_record(&self) -> bool {
        self.gap.is_some_and(|gap| gap.beats) && self.rejected.is_none()
    }

    /// Saves the plan in `folder`, if it is a new record.
    pub fn save(&mut self, problem: &Problem, report: &Report, folder: &Path) -> Result<(), Error> {
        if self.is_new_record() {
            let instance = self.record.instance.name.clone();
            let saved = sintef::save(&instance, problem, report, folder);
            let folder = Path::new(".").join(folder);
            self.saved =
                Some(saved.map_err(|cause| Error::RecordNotSaved { instance, folder, cause })?);
        }
        Ok(())
    }

    /// Labelled lines for a summary.
    pub(crate) fn lines(&self) -> Vec<[String; 2]> {
        let mut lines = vec![["best known".into(), self.record_in_words() + &self.credit()]];
        if let Some(gap) = self.gap {
            let mut words = self.gap_in_words(gap);
            if !self.record.unit.is_empty() {
                words += &format!(", at {}", self.amount(gap.value));
            }
            lines.push(["gap to it".into(), words]);
        }
        lines.extend(self.claim());
        lines
    }

    fn amount(&self, value: f64) -> String {
        format!("{value:.2} {}", self.record.unit).trim_end().into()
    }

    pub(crate) fn record_in_words(&self) -> String {
        let record = &self.record;
        let mut parts = Vec::from_iter(record.vehicles.map(|count| counted(count, "vehicle")));
        parts.push(self.amount(record.best()));
        parts.extend(record.proved.then(|| "optimal".into()));
        parts.join(", ")
    }

    fn credit(&self) -> String {
        let parts = [self.record.instance.name.as_str(), &self.record.source];
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        if parts.is_empty() { String::new() } else { format!(" ({})", parts.join("; ")) }
    }

    pub(crate) fn gap_in_words(&self, gap: Gap) -> String {
        let fleet = |extra: i64| counted(extra.unsigned_abs() as usize, "vehicle");
        match (gap.extra_vehicles.unwrap_or(0), gap.percent) {
            (extra @ 1.., _) => format!("{} more", fleet(extra)),
            (extra @ ..0, _) => format!("{} fewer", fleet(extra)),
            (0, Some(0.0)) => "0.00%".into(),
            (0, Some(percent)) if percent.abs() < 0.01 => format!("{percent:+.4}%"),
            (0, Some(percent)) => format!("{percent:+.2}%"),
            (0, None) => format!("{:+.2}", gap.value - self.record.best()),
        }
    }

    fn claim(&self) -> Option<[String; 2]> {
        let gap = self.gap?;
        if let Some(cause) = &self.rejected {
            return Some(["no record".into(), format!("checked with no tolerance, {cause}")]);
        } else if !gap.beats {
            let published =
                self.record.published.filter(|_| gap.percent.is_some_and(|it| it < 0.0))?;
            let words = format!("a new one must be below {}", self.amount(published.value));
            return Some(["no record".into(), words]);
        }
        let mut words = String::from("beats the best known, and holds with no tolerance");
        if self.record.proved {
            words += "; as that was published as optimal, compare the problem with its source";
        }
        words.extend(self.saved.iter().map(|path| format!("; saved as {}", path.display())));
        Some(["NEW RECORD".into(), words])
    }
}

/// Works the plan out again from its ids, and holds it to every limit exactly.
fn confirm(record: &Record, problem: &Problem, report: &Report) -> Result<(), String> {
    let visits: HashMap<_, _> = problem.visits.iter().map(|it| &it.id).zip(0..).collect();
    let vehicles: HashMap<_, _> = problem.vehicles.iter().map(|it| &it.id).zip(0..).collect();
    let index = |known: &HashMap<&String, usize>, id| known.get(id).copied().unwrap_or(usize::MAX);
    let plan = Plan::new(report.routes.iter().map(|route| Route {
        vehicle: index(&vehicles, &route.vehicle),
        visits: route.visits.iter().map(|visit| index(&visits, &visit.id)).collect(),
    }));
    let verdict = check(problem, &plan);
    if let Some(violation) = verdict.violations.first() {
        return Err(violation.message.clone());
    } else if !record.gap(verdict.cost.vehicles, verdict.cost.objective).beats {
        return Err("its routes cost more than it states".into());
    }
    strict::check(problem, &plan)
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let record = &self.record;
        serde_json::json!({
            "instance": record.instance.name,
            "objective": objective_name(record.objective),
            "vehicles": record.vehicles,
            "value": record.best(),
            "published": record.published.unwrap_or(record.best).value,
            "unit": Some(&record.unit).filter(|unit| !unit.is_empty()),
            "proved": record.proved,
            "source": record.source,
            "gap": self.gap,
            "new_record": self.is_new_record(),
            "rejected": self.rejected,
            "saved": self.saved.as_deref().map(Path::to_string_lossy),
        })
        .serialize(output)
    }
}
