//! The command's options and readers, for the Python package. Its keyword arguments are then
//! always those of the command, with the same meanings and messages.

use std::path::Path;

use syncroute_model::{
    FileFault, Problem, ReadError, Report, Travel, Verdict, plain, read_problem,
};
use syncroute_proto::v1;
use syncroute_report::Roads;

pub use crate::failure::Failure;
pub use crate::jobs::save_certificate;
use crate::options::JobOptions;
pub use crate::options::check_initial;
pub use crate::output::with_notes;

/// Those of `submit` that are not about the cluster or the output.
#[derive(Clone)]
pub struct Options(JobOptions);

impl Options {
    /// From an object whose keys are the flags, as in a campaign's file.
    pub fn from_json(text: &str) -> Result<Self, Failure> {
        let table = serde_json::from_str(text).map_err(Failure::input)?;
        JobOptions::from_toml(&table, Path::new("")).map(Self).map_err(Failure::Input)
    }

    pub fn settings(&self) -> Result<v1::Settings, Failure> {
        self.0.settings()
    }

    pub fn read(&self, path: &Path) -> Result<Problem, Failure> {
        self.0.load(path)
    }

    /// From the text of a native file, and the travel of each profile that it leaves out.
    pub fn build(
        &self,
        text: &[u8],
        travel: Vec<(Option<String>, Travel)>,
    ) -> Result<Problem, Failure> {
        let solve = self.0.solve();
        let mut options = solve.problem.read_options(solve.objective)?;
        options.travel = travel;
        solve.problem.roads.travel(read_problem(text, &options).map_err(in_values)?)
    }

    pub fn read_plan(&self, problem: &Problem, path: &Path) -> Result<Verdict, Failure> {
        self.0.solve().problem.load_plan(problem, path)
    }

    /// The roads that a plan drives, unless `out` is a file that does not show them.
    pub fn roads(&self, problem: &Problem, report: &Report, out: Option<&Path>) -> Option<Roads> {
        let roads = &self.0.solve().problem.roads;
        match out {
            Some(out) => roads.shown_in(out, problem, report),
            None => roads.driven(problem, report),
        }
    }
}

/// The faults of a text that a program wrote, whose lines mean nothing to its user.
pub fn in_values(error: ReadError) -> Failure {
    let line = |mut fault: FileFault| {
        fault.line = None;
        plain(&fault.to_string())
    };
    Failure::Input(error.faults.into_iter().map(line).collect::<Vec<_>>().join("\n"))
}
