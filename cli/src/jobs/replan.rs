//! The options with which `solve` plans the rest of a day that has begun.

use std::path::PathBuf;

use syncroute_model::{PlanFile, Problem, Replan, ReplanOptions, plain, read_instant};

use crate::failure::Failure;
use crate::input::ProblemArgs;

#[derive(clap::Args)]
#[command(next_help_heading = "Replanning")]
pub(super) struct ReplanArgs {
    /// The plan that the day began with; what has begun by --now stays as it was
    #[arg(long, value_name = "PLAN", requires = "now", conflicts_with_all = ["initial", "certificate"])]
    replan: Option<PathBuf>,
    /// The time to go on from, such as 10:00, or a number in the problem's units
    #[arg(long, value_name = "TIME", requires = "replan", value_parser = read_instant)]
    now: Option<f64>,
    /// A vehicle that gets no more visits, or one of several such as van#2. May be repeated
    #[arg(long, value_name = "VEHICLE", requires = "replan")]
    absent: Vec<String>,
    /// What giving a visit to another vehicle costs [default: the weight on changes, or else about
    /// what serving two visits costs]
    #[arg(long, value_name = "COST", requires = "replan", value_parser = cost)]
    change_cost: Option<f64>,
}

fn cost(text: &str) -> Result<f64, &'static str> {
    let cost = text.parse().ok().filter(|cost| (0.0..=1e12).contains(cost));
    cost.ok_or("it must be a number from 0 to 1e12")
}

impl ReplanArgs {
    pub(super) fn old_plan(
        &self,
        args: &ProblemArgs,
        problem: &Problem,
    ) -> Result<Option<PlanFile>, Failure> {
        self.replan.as_deref().map(|path| args.read_plan(problem, path)).transpose()
    }

    pub(super) fn prepare<'a>(
        &self,
        problem: &'a Problem,
        old: &'a PlanFile,
    ) -> Result<Replan<'a>, Failure> {
        let mut options = ReplanOptions::new(self.now.unwrap_or_default());
        (options.absent, options.change_cost) = (self.absent.clone(), self.change_cost);
        Replan::new(problem, old, &options).map_err(|cause| {
            let path = self.replan.clone().unwrap_or_default();
            Failure::input(plain(&format!("{}: {cause}", path.display())))
        })
    }
}
