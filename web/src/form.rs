//! The fields of an upload, which are named as the flags of `submit`.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use syncroute_client::{Error, parse};
use syncroute_model::{ColumnChoice, FileFault, Problem, ReadOptions, Source, plain};
use syncroute_proto::v1;

use crate::refusal::Refusal;

const FIELDS: &str = "problem, staff, matrix, distances, time, iterations, threads, seed, \
    objective, customers, vehicles, capacity, rounding, speed, depot, sheet, day, columns and encoding";

pub(crate) struct Form {
    problem: Option<Vec<u8>>,
    /// The files' names.
    names: Vec<(Source, PathBuf)>,
    options: ReadOptions,
    pub(crate) settings: v1::Settings,
}

impl Form {
    pub(crate) fn new() -> Self {
        let settings =
            v1::Settings { seed: 1, method: v1::Method::Auto.into(), ..Default::default() };
        Self { problem: None, names: Vec::new(), options: ReadOptions::default(), settings }
    }

    /// The file that `field` stands for, if it is one.
    pub(crate) fn source(field: &str) -> Option<Source> {
        match field {
            "problem" => Some(Source::Main),
            "staff" => Some(Source::Staff),
            "matrix" => Some(Source::Matrix),
            "distances" => Some(Source::Distances),
            _ => None,
        }
    }

    pub(crate) fn add_file(&mut self, source: Source, name: PathBuf, bytes: Vec<u8>) {
        self.names.push((source, name));
        *match source {
            Source::Staff => &mut self.options.staff,
            Source::Matrix => &mut self.options.matrix,
            Source::Distances => &mut self.options.distances,
            _ => &mut self.problem,
        } = Some(bytes);
    }

    pub(crate) fn add_text(&mut self, field: &str, text: &str) -> Result<(), Refusal> {
        let (settings, options) = (&mut self.settings, &mut self.options);
        match field {
            "time" => settings.seconds = Some(value(field, text)?),
            "iterations" => settings.iterations = Some(value(field, text)?),
            "threads" => settings.threads = value(field, text)?,
            "seed" => settings.seed = value(field, text)?,
            "objective" => options.objective = Some(value(field, text)?),
            "customers" => options.customers = Some(value(field, text)?),
            "vehicles" => options.vehicles = Some(value(field, text)?),
            "capacity" => options.capacity = Some(value(field, text)?),
            "rounding" => options.rounding = Some(value(field, text)?),
            "speed" => options.speed = Some(value(field, text)?),
            "depot" => options.depot = Some(text.into()),
            "sheet" => options.sheets = text.lines().map(|line| line.trim().into()).collect(),
            "day" => options.day = Some(text.into()),
            "columns" => {
                let refusal = |cause| Refusal::input(format!("columns: {cause}"));
                options.columns = ColumnChoice::list(text).map_err(refusal)?;
            }
            "encoding" => options.encoding = Some(value(field, text)?),
            _ => {
                return Err(Refusal::input(format!("unknown field {field:?}; there are {FIELDS}")));
            }
        }
        Ok(())
    }

    /// With the reader's notes on what it had to assume or ignore.
    pub(crate) fn into_problem(self) -> Result<(Problem, Vec<String>), Refusal> {
        let missing = || Refusal::input("the field \"problem\" must hold the problem's file");
        let bytes = self.problem.as_ref().ok_or_else(missing)?;
        let name = |source| {
            // What has no file of its own is a sheet of the problem's workbook.
            let named = |source| self.names.iter().find(|(it, _)| *it == source);
            named(source).or(named(Source::Main)).map(|(_, name)| name.clone()).unwrap_or_default()
        };
        let lines = |faults: &[FileFault]| {
            let line =
                |fault: &FileFault| plain(&format!("{}: {fault}", name(fault.source).display()));
            Vec::from_iter(faults.iter().map(line))
        };
        match parse(&name(Source::Main), bytes, &self.options) {
            Ok(reading) => Ok((reading.problem, lines(&reading.notes))),
            Err(Error::Problem { faults, .. }) => Err(Refusal::input(lines(&faults).join("\n"))),
            Err(error) => Err(error.into()),
        }
    }
}

fn value<T: FromStr<Err: Display>>(field: &str, text: &str) -> Result<T, Refusal> {
    text.parse().map_err(|cause| Refusal::input(format!("{field} is {text:?}: {cause}")))
}
