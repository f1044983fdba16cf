//! A workbook's `Settings` sheet, which holds what else would be options. Those overrule it.

use super::inputs::{Inputs, Role};
use crate::Objective;
use crate::format::error::excerpt;
use crate::format::table::{Row, Sheet, Titles, folded};
use crate::format::{Findings, ReadError, Source};
use crate::validate::{amount_fault, speed_fault};

const TITLES: Titles = &[&["setting", "option"], &["value"]];

#[derive(Default)]
pub(super) struct Settings {
    pub(super) speed: Option<f64>,
    pub(super) depot: Option<String>,
    pub(super) day: Option<String>,
    pub(super) objective: Option<Objective>,
    /// Under their names in an [`Objective`].
    pub(super) weights: Vec<(&'static str, f64)>,
}

impl Settings {
    pub(super) fn read(inputs: &mut Inputs<'_>, findings: &mut Findings) -> Self {
        let mut settings = Self::default();
        findings.within(Source::Settings, |findings| {
            let Some(content) = inputs.load(Role::Settings, findings)? else { return Ok(()) };
            let Some(sheet) = Sheet::find(content.table()?, TITLES, 2, None) else {
                let cause = "it is ignored, as no row has the titles \"setting\" and \"value\"";
                findings.note(ReadError::new(cause));
                return Ok(());
            };
            sheet.each_row(findings, |row, findings| {
                findings.keep(settings.take(row));
                Ok(())
            })
        });
        let options = inputs.options;
        Self {
            speed: options.speed.or(settings.speed),
            depot: options.depot.clone().or(settings.depot),
            day: options.day.clone().or(settings.day),
            ..settings
        }
    }

    fn take(&mut self, row: &Row<'_>) -> Result<(), ReadError> {
        let Some(value) = row.text("value")? else { return Ok(()) };
        let stated = row.required("setting", row.text("setting"))?;
        let name = folded(&stated.split('(').next().unwrap_or_default().replace('_', " "));
        let weights = Objective::DISTANCE.weights().map(|(name, _)| name);
        let weight = name.trim_end_matches(" weight").replace(' ', "_");
        let is_repeated = match (name.as_str(), weights.into_iter().find(|&it| it == weight)) {
            ("speed", _) => {
                std::mem::replace(&mut self.speed, row.number("value", speed_fault)?).is_some()
            }
            ("depot", _) => self.depot.replace(value.into()).is_some(),
            ("day", _) => self.day.replace(value.into()).is_some(),
            ("objective", _) => {
                let objective = row.read("value", |cell| cell.to_lowercase().parse())?;
                std::mem::replace(&mut self.objective, objective).is_some()
            }
            (_, Some(weight)) => {
                let is_repeated = self.weights.iter().any(|&(other, _)| other == weight);
                self.weights.extend(row.number("value", amount_fault)?.map(|it| (weight, it)));
                is_repeated
            }
            (_, None) => {
                let (stated, weights) = (excerpt(stated), weights.join(", "));
                let known = format!("speed, depot, day, objective, and the weights {weights}");
                return Err(row.error("setting", format!("{stated} is unknown; there are {known}")));
            }
        };
        if is_repeated { Err(row.error("setting", "an earlier row gives it too")) } else { Ok(()) }
    }
}
