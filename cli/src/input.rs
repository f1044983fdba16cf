//! Reads the problems and plans that commands are given.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use syncroute_model::{
    Objective, Problem, ReadError, ReadOptions, Rounding, Verdict, read_plan, read_problem,
};

use crate::failure::Failure;
use crate::output::{plain, warn};

const MAX_FILE_BYTES: u64 = 1 << 30;

/// The options of every command that reads a problem.
#[derive(clap::Args, Clone, Debug, Default)]
pub(crate) struct ProblemArgs {
    /// Keep only the first N visits, as in Solomon's 25- and 50-customer problems
    #[arg(long, value_name = "N")]
    customers: Option<usize>,
    /// Set the size of the fleet, which must be of one kind
    #[arg(long, value_name = "N")]
    vehicles: Option<usize>,
    /// Set the capacity of every vehicle
    #[arg(long, value_name = "Q", value_parser = capacity)]
    capacity: Option<f64>,
    /// Round each arc: exact (not at all), dimacs (down to tenths) or nearest (whole numbers)
    #[arg(long, value_name = "RULE")]
    rounding: Option<Rounding>,
}

fn capacity(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|capacity| *capacity >= 0.0).ok_or("it must be a number, 0 or more")
}

impl ProblemArgs {
    pub(crate) fn load(
        &self,
        path: &Path,
        objective: Option<Objective>,
    ) -> Result<Problem, Failure> {
        let mut options = ReadOptions::default();
        options.customers = self.customers;
        options.vehicles = self.vehicles;
        options.capacity = self.capacity;
        options.rounding = self.rounding;
        options.objective = objective;
        let problem =
            read_problem(&read(path)?, &options).map_err(|error| in_file(path, &error))?;
        if !problem.name.is_empty() {
            return Ok(problem);
        }
        let mut parts = problem.into_parts();
        parts.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        Problem::new(parts).map_err(Failure::input)
    }
}

/// Reads a result or a route file, and checks it against `problem`.
pub(crate) fn load_plan(problem: &Problem, path: &Path) -> Result<Verdict, Failure> {
    let file = read_plan(&read(path)?, problem).map_err(|error| in_file(path, &error))?;
    if let Some(stated) = file.rounding.filter(|&stated| stated != problem.rounding) {
        let (path, stated, used) = (path.display(), stated.name(), problem.rounding.name());
        warn(&format!("{path} was made with --rounding {stated}, but is checked with {used}"));
    }
    Ok(file.check(problem))
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let refuse =
        |cause: String| Failure::input(plain(&format!("cannot read {}: {cause}", path.display())));
    let too_large = || refuse("it is larger than the limit of 1 GiB".into());
    let file = File::open(path).map_err(|error| refuse(error.to_string()))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe has no size, so the limit applies while reading too.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| refuse(error.to_string()))?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn in_file(path: &Path, error: &ReadError) -> Failure {
    let lines = error.faults.iter().map(|fault| plain(&format!("{}: {fault}", path.display())));
    Failure::input(lines.collect::<Vec<_>>().join("\n       "))
}
