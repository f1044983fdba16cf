//! Reads the problems and plans that commands are given.

use std::path::{Path, PathBuf};

use syncroute_client::{Error, parse};
use syncroute_model::{
    CodePage, ColumnChoice, ColumnReading, FileFault, Objective, PlanFile, Problem, ReadOptions,
    Reading, Rounding, Source, Verdict, plain, read_file, read_plan_in,
};
use syncroute_report::files::check_distinct;

use crate::failure::Failure;
use crate::output::{note, warn};
use crate::roads::RoadArgs;

const SHEETS: &str = "Spreadsheets";

pub(crate) const PROBLEM_HELP: &str =
    "The problem: native JSON, a spreadsheet of visits (CSV or a workbook), or a benchmark file";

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
    /// Round each arc: exact (not at all), dimacs (down to tenths), nearest (whole numbers) or
    /// thousandths
    #[arg(long, value_name = "RULE", help_heading = "Problem")]
    pub(crate) rounding: Option<Rounding>,
    /// The speed in km/h, as the crow flies, between latitudes and longitudes
    #[arg(long, value_name = "KM/H", value_parser = speed, help_heading = "Problem")]
    speed: Option<f64>,
    /// The code page of files that are not UTF-8 or UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME", help_heading = "Problem")]
    encoding: Option<CodePage>,
    /// The carers, a row each: id, start, shift, skills
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    staff: Option<PathBuf>,
    /// The minutes of travel between places, instead of --speed
    #[arg(long, alias = "travel", value_name = "FILE", help_heading = SHEETS)]
    matrix: Option<PathBuf>,
    /// The distances between places, beside --matrix [default: distance is time]
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    distances: Option<PathBuf>,
    /// Where carers start unless --staff says: a place, or LATITUDE,LONGITUDE
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true, help_heading = SHEETS)]
    depot: Option<String>,
    /// Say what a column means, such as place=Area; ignore=TITLE passes one over. May be repeated
    #[arg(long, value_name = "MEANING=TITLE", help_heading = SHEETS)]
    column: Vec<ColumnChoice>,
    /// A text file with a MEANING=TITLE on each line
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    columns: Option<PathBuf>,
    /// The day to plan from sheets of several, such as 2026-05-04 or Mon
    #[arg(long, value_name = "DAY", help_heading = SHEETS)]
    day: Option<String>,
    /// The workbook's sheet of visits; or staff=NAME, travel=NAME, distances=NAME. May be repeated
    #[arg(long, value_name = "NAME", help_heading = SHEETS)]
    sheet: Vec<String>,
    /// The minutes between places for the carers with this profile. May be repeated
    #[arg(long, value_name = "NAME=FILE", value_parser = profile, help_heading = SHEETS)]
    profile: Vec<(String, PathBuf)>,
    #[command(flatten)]
    pub(crate) roads: RoadArgs,
}

fn profile(text: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = text.split_once('=').filter(|(name, file)| !name.is_empty() && !file.is_empty());
    parts.map(|(name, file)| (name.into(), file.into())).ok_or("write it as walk=walking.csv")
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
        let (bytes, options) = (read_file(path)?, self.read_options(objective)?);
        let Reading { problem, notes, columns, .. } =
            parse(path, &bytes, &options).map_err(|error| match error {
                Error::Problem { faults, .. } => self.refusal(path, &faults),
                other => other.into(),
            })?;
        self.show_columns(path, &columns);
        notes.iter().for_each(|fault| warn(&self.in_file(path, fault)));
        self.roads.travel(problem)
    }

    pub(crate) fn read_options(
        &self,
        objective: Option<Objective>,
    ) -> Result<ReadOptions, Failure> {
        let beside = |path: &Option<PathBuf>| path.as_deref().map(read_file).transpose();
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
        options.columns = self.column_choices()?;
        options.day.clone_from(&self.day);
        options.sheets.clone_from(&self.sheet);
        for (name, file) in &self.profile {
            options.profiles.push((name.clone(), read_file(file)?));
        }
        options.by_road = self.roads.profiles();
        Ok(options)
    }

    /// Those of the file come first, so that the command line overrules them.
    fn column_choices(&self) -> Result<Vec<ColumnChoice>, Failure> {
        let Some(path) = &self.columns else { return Ok(self.column.clone()) };
        let text = String::from_utf8(read_file(path)?).map_err(|_| "save it as UTF-8".to_owned());
        let saved = (text.and_then(|text| ColumnChoice::list(&text)))
            .map_err(|cause| Failure::input(plain(&format!("{}: {cause}", path.display()))))?;
        Ok([saved, self.column.clone()].concat())
    }

    /// Says how each sheet's columns were read, unless their titles are just their meanings.
    fn show_columns(&self, main: &Path, columns: &[ColumnReading]) {
        for sheet in columns.chunk_by(|one, other| one.source == other.source) {
            if sheet.iter().any(|column| !column.title.eq_ignore_ascii_case(column.meaning)) {
                let read: Vec<_> =
                    sheet.iter().map(|it| format!("{}={}", it.meaning, it.title)).collect();
                let path = self.path_of(main, sheet[0].source).display();
                let name = sheet[0].sheet.as_ref().map(|name| format!(" sheet {name:?}:"));
                note(&format!("{path}:{} reading {}", name.unwrap_or_default(), read.join(", ")));
            }
        }
    }

    /// Reads a plan in any format, and checks it against `problem`.
    pub(crate) fn load_plan(&self, problem: &Problem, path: &Path) -> Result<Verdict, Failure> {
        Ok(self.read_plan(problem, path)?.check(problem))
    }

    pub(crate) fn read_plan(&self, problem: &Problem, path: &Path) -> Result<PlanFile, Failure> {
        let file = read_plan_in(&read_file(path)?, problem, self.encoding)
            .map_err(|error| self.refusal(path, &error.faults))?;
        if let Some(stated) = file.rounding.filter(|&stated| stated != problem.rounding) {
            let (path, stated, used) = (path.display(), stated.name(), problem.rounding.name());
            warn(&format!("{path} was made with --rounding {stated}, but is checked with {used}"));
        }
        Ok(file)
    }

    /// Fails if writing to `out` would replace the problem at `path`, or a file that goes with it.
    pub(crate) fn check_distinct(&self, out: &Path, path: &Path) -> Result<(), Failure> {
        let beside =
            [&self.staff, &self.matrix, &self.distances, &self.columns].into_iter().flatten();
        let beside = beside.chain(self.profile.iter().map(|(_, file)| file));
        let mut inputs = beside.map(PathBuf::as_path).chain([path]);
        Ok(inputs.try_for_each(|input| check_distinct(out, input))?)
    }

    fn path_of<'a>(&'a self, main: &'a Path, source: Source) -> &'a Path {
        let path = match source {
            Source::Staff => self.staff.as_deref(),
            Source::Matrix => self.matrix.as_deref(),
            Source::Distances => self.distances.as_deref(),
            Source::Profile(index) => self.profile.get(index).map(|(_, file)| file.as_path()),
            _ => None,
        };
        path.unwrap_or(main)
    }

    fn in_file(&self, main: &Path, fault: &FileFault) -> String {
        format!("{}: {fault}", self.path_of(main, fault.source).display())
    }

    fn refusal(&self, main: &Path, faults: &[FileFault]) -> Failure {
        let lines = faults.iter().map(|fault| plain(&self.in_file(main, fault)));
        Failure::input(lines.collect::<Vec<_>>().join("\n       "))
    }
}
