//! Reads the problems and plans that commands are given.

mod glance;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use syncroute_model::{
    CodePage, FileFault, Objective, Problem, ReadOptions, Reading, Rounding, Source, Verdict,
    read_plan_in, read_problem_with_notes,
};

use crate::failure::Failure;
use crate::output::{check_distinct, plain, warn};

const MAX_FILE_BYTES: u64 = 1 << 30;
/// A longer file gets a glance before the rest is read.
const HEAD_BYTES: u64 = 16 << 20;
const SHEETS: &str = "Spreadsheets";

pub(crate) const PROBLEM_HELP: &str =
    "The problem: native JSON, a spreadsheet of visits (CSV), Solomon, VRPLIB or Cordeau";

/// The options of every command that reads a problem.
#[derive(clap::Args, Clone, Debug, Default)]
pub(crate) struct ProblemArgs {
    /// Keep only the first N visits, as in Solomon's 25- and 50-customer problems
    #[arg(long, value_name = "N", help_heading = "Problem")]
    pub(crate) customers: Option<usize>,
    /// Set the size of the fleet, which must be of one kind
    #[arg(long, value_name = "N", help_heading = "Problem")]
    pub(crate) vehicles: Option<usize>,
    /// Set the capacity of every vehicle
    #[arg(long, value_name = "Q", value_parser = capacity, help_heading = "Problem")]
    pub(crate) capacity: Option<f64>,
    /// Round each arc: exact (not at all), dimacs (down to tenths) or nearest (whole numbers)
    #[arg(long, value_name = "RULE", help_heading = "Problem")]
    pub(crate) rounding: Option<Rounding>,
    /// The speed in km/h, as the crow flies, between latitudes and longitudes
    #[arg(long, value_name = "KM/H", value_parser = speed, help_heading = "Problem")]
    speed: Option<f64>,
    /// The code page of files that are not UTF-8 or UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME", help_heading = "Problem")]
    encoding: Option<CodePage>,
    /// The carers, a row each: id, start, shift, skills
    #[arg(long, value_name = "FILE.csv", help_heading = SHEETS)]
    staff: Option<PathBuf>,
    /// The minutes of travel between places, instead of --speed
    #[arg(long, alias = "travel", value_name = "FILE.csv", help_heading = SHEETS)]
    matrix: Option<PathBuf>,
    /// The distances between places, beside --matrix [default: distance is time]
    #[arg(long, value_name = "FILE.csv", help_heading = SHEETS)]
    distances: Option<PathBuf>,
    /// Where carers start unless --staff says: a place, or LATITUDE,LONGITUDE
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true, help_heading = SHEETS)]
    depot: Option<String>,
}

fn capacity(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|capacity| *capacity >= 0.0).ok_or("it must be a number, 0 or more")
}

fn speed(text: &str) -> Result<f64, &'static str> {
    let speed = text.trim_end_matches("km/h").trim().parse().ok();
    speed.filter(|speed| (1.0..=1000.0).contains(speed)).ok_or("give km/h, from 1 to 1000")
}

impl ProblemArgs {
    /// Warns of whatever had to be assumed or ignored.
    pub(crate) fn load(
        &self,
        path: &Path,
        objective: Option<Objective>,
    ) -> Result<Problem, Failure> {
        let beside = |path: &Option<PathBuf>| path.as_deref().map(read).transpose();
        let bytes = read(path)?;
        let mut options = ReadOptions::default();
        options.customers = self.customers;
        options.vehicles = self.vehicles;
        options.capacity = self.capacity;
        options.rounding = self.rounding;
        options.objective = objective;
        options.speed = self.speed;
        options.encoding = self.encoding;
        options.staff = beside(&self.staff)?;
        options.matrix = beside(&self.matrix)?;
        options.distances = beside(&self.distances)?;
        options.depot.clone_from(&self.depot);
        let Reading { problem, notes, .. } = read_problem_with_notes(&bytes, &options)
            .map_err(|error| self.refusal(path, &error.faults))?;
        notes.iter().for_each(|note| warn(&self.in_file(path, note)));
        if !problem.name.is_empty() {
            return Ok(problem);
        }
        let mut parts = problem.into_parts();
        parts.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        Problem::new(parts).map_err(Failure::input)
    }

    /// Reads a plan in any format, and checks it against `problem`.
    pub(crate) fn load_plan(&self, problem: &Problem, path: &Path) -> Result<Verdict, Failure> {
        let file = read_plan_in(&read(path)?, problem, self.encoding)
            .map_err(|error| self.refusal(path, &error.faults))?;
        if let Some(stated) = file.rounding.filter(|&stated| stated != problem.rounding) {
            let (path, stated, used) = (path.display(), stated.name(), problem.rounding.name());
            warn(&format!("{path} was made with --rounding {stated}, but is checked with {used}"));
        }
        Ok(file.check(problem))
    }

    /// Fails if writing to `out` would replace the problem at `path`, or a file that goes with it.
    pub(crate) fn check_distinct(&self, out: &Path, path: &Path) -> Result<(), Failure> {
        let beside = [&self.staff, &self.matrix, &self.distances].into_iter().flatten();
        beside.map(PathBuf::as_path).chain([path]).try_for_each(|input| check_distinct(out, input))
    }

    fn in_file(&self, main: &Path, fault: &FileFault) -> String {
        let path = match fault.source {
            Source::Staff => self.staff.as_deref(),
            Source::Matrix => self.matrix.as_deref(),
            Source::Distances => self.distances.as_deref(),
            _ => None,
        };
        format!("{}: {fault}", path.unwrap_or(main).display())
    }

    fn refusal(&self, main: &Path, faults: &[FileFault]) -> Failure {
        let lines = faults.iter().map(|fault| plain(&self.in_file(main, fault)));
        Failure::input(lines.collect::<Vec<_>>().join("\n       "))
    }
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
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(|_| refuse("out of memory".into()))?;
    let read_up_to = |most: u64, bytes: &mut Vec<u8>| {
        let read = (&file).take(most - bytes.len() as u64).read_to_end(bytes);
        read.map_err(|error| refuse(error.to_string()))
    };
    if read_up_to(HEAD_BYTES, &mut bytes)? as u64 == HEAD_BYTES {
        glance::fault(&bytes).map_or(Ok(()), |cause| Err(refuse(cause)))?;
        // A pipe has no size, so the limit applies while reading too.
        read_up_to(MAX_FILE_BYTES + 1, &mut bytes)?;
    }
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
