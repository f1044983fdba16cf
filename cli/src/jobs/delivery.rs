//! The files that a result goes to, and the records that it is compared with.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use syncroute_model::{Problem, Report};
use syncroute_proto::v1;
use syncroute_report::files::{
    check_destination, check_distinct, check_format, check_page_destination, check_writable,
    write_file,
};
use syncroute_report::{BoundReport, Compared, Comparison, Records, certificate, plan_page};

use crate::failure::Failure;
use crate::input::ProblemArgs;
use crate::output::warn;
use crate::records::RecordsArg;
use crate::roads::{RoadArgs, shows_roads};

#[derive(clap::Args, Clone, Default)]
pub(super) struct OutputArgs {
    /// Save the result (.json), its routes (.sol), its schedule (.csv, .xlsx) or its map (.geojson)
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Draw the plan as a self-contained page
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Save a proof of the lower bounds, which `syncroute verify` checks
    #[arg(long, value_name = "FILE.json")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    pub(super) records: RecordsArg,
    /// Print a line for each better plan, even when standard error is not a terminal
    #[arg(long)]
    pub(super) progress: bool,
}

#[derive(Default)]
pub(super) struct Delivery {
    args: OutputArgs,
    records: Records,
    roads: RoadArgs,
}

impl OutputArgs {
    /// For the commands that have none of these options.
    pub(super) fn from_environment() -> Self {
        Self { records: RecordsArg::from_environment(), ..Self::default() }
    }

    pub(super) fn with_certificate(certificate: Option<PathBuf>) -> Self {
        Self { certificate, ..Self::default() }
    }

    /// A flag that names a file to write, if one is given.
    pub(super) fn file_flag(&self) -> Option<&'static str> {
        let flags = [
            (&self.out, "--out"),
            (&self.report, "--report"),
            (&self.certificate, "--certificate"),
        ];
        flags.into_iter().find(|flag| flag.0.is_some()).map(|flag| flag.1)
    }

    pub(super) fn check_for_bound(&self) -> Result<(), Failure> {
        self.out.as_deref().map(BoundReport::check_destination).transpose()?;
        self.report.as_ref().map_or(Ok(()), |_| Err(no_page()))
    }

    /// Refuses now whatever would be refused after the search.
    pub(super) fn prepare(
        &self,
        problem: Option<(&ProblemArgs, &Path)>,
    ) -> Result<Delivery, Failure> {
        self.out.as_deref().map(check_destination).transpose()?;
        self.report.as_deref().map(check_page_destination).transpose()?;
        if let Some(certificate) = &self.certificate {
            check_writable(certificate)?;
            if self.out.iter().chain(&self.report).any(|file| file == certificate) {
                return Err(Failure::input("--certificate needs a file of its own"));
            }
        }
        for file in self.out.iter().chain(&self.report).chain(&self.certificate) {
            problem.map(|(args, path)| args.check_distinct(file, path)).transpose()?;
            self.records.path().map(|table| check_distinct(file, table)).transpose()?;
        }
        let roads = problem.map(|(args, _)| args.roads.clone()).unwrap_or_default();
        Ok(Delivery { args: self.clone(), records: self.records.load()?, roads })
    }
}

pub fn save_certificate(
    path: &Path,
    problem: &Problem,
    result: &v1::JobResult,
) -> Result<(), Failure> {
    let (certificate, notes) = certificate(problem, result);
    notes.iter().for_each(|note| warn(note));
    Ok(write_file(path, &(serde_json::to_string(&certificate).map_err(Failure::system)? + "\n"))?)
}

fn no_page() -> Failure {
    Failure::input("--report draws a plan, but the job only proves a bound")
}

impl Delivery {
    /// Refuses now a file that could hold no plan for `problem`.
    pub(super) fn check_format(&self, problem: &Problem) -> Result<(), Failure> {
        Ok(self.args.out.iter().try_for_each(|out| check_format(out, problem))?)
    }

    /// A new record is saved beside the other files, or else in the current directory.
    pub(super) fn keep_record(&self, problem: &Problem, report: &Report) -> Option<Comparison> {
        let mut comparison = self.records.compare(problem, report)?;
        let beside = self.args.out.as_ref().or(self.args.report.as_ref());
        let folder = beside.and_then(|file| file.parent()).unwrap_or(Path::new(""));
        // The result must still go out.
        if let Err(error) = comparison.save(problem, report, folder) {
            warn(&error.to_string());
        }
        Some(comparison)
    }

    /// Each file is tried even if the other fails.
    pub(super) fn save_plan(&self, problem: &Problem, plan: Compared<'_>) -> Result<(), Failure> {
        // A file that needs no roads does not wait for them.
        let roads = LazyCell::new(|| self.roads.driven(problem, plan.report));
        let plan_for = |file: &Path| match shows_roads(file) {
            true => Compared { roads: roads.as_ref(), ..plan },
            false => plan,
        };
        let saved = self.args.out.as_ref().map(|out| plan_for(out).save(out, problem));
        let drawn = (self.args.report.as_ref())
            .map(|page| write_file(page, &plan_page(problem, plan_for(page))?));
        Ok(saved.into_iter().chain(drawn).collect::<Result<(), _>>()?)
    }

    pub(super) fn save_certificate(
        &self,
        problem: &Problem,
        result: &v1::JobResult,
    ) -> Result<(), Failure> {
        self.args.certificate.iter().try_for_each(|path| save_certificate(path, problem, result))
    }

    pub(super) fn save_bound(&self, bound: &BoundReport) -> Result<(), Failure> {
        self.args.out.as_ref().map(|out| bound.save(out)).transpose()?;
        self.args.check_for_bound()
    }
}
