//! `export`: a MIP for other solvers.

use std::path::PathBuf;

use syncroute_exact::{Model, export};
use syncroute_model::{Objective, plain};
use syncroute_report::files::{check_distinct, write_file};
use syncroute_report::text::counted;

use crate::failure::{Failure, Outcome};
use crate::input::ProblemArgs;
use crate::output::{self};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Formulation {
    /// The reduced formulation, whose arcs belong to no vehicle
    Mip,
    /// The three-index formulation
    MipClassic,
}

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  syncroute export examples/home-care.json --model mip --out home-care.mps"
)]
pub(crate) struct Args {
    /// The problem
    file: PathBuf,
    /// The formulation to write
    #[arg(long, value_enum, default_value = "mip")]
    model: Formulation,
    /// Where to write it, in the free MPS format
    #[arg(long, value_name = "FILE.mps")]
    out: PathBuf,
    /// Set the objective: fleet, distance, preference, balance, or weights such as distance=1,balance=2
    #[arg(long)]
    objective: Option<Objective>,
    /// Energetic window adjustment and clique cuts
    #[arg(long, value_name = "on|off", value_parser = ["on", "off"], default_value = "on")]
    #[arg(hide_possible_values = true)]
    cuts: String,
    #[command(flatten)]
    problem: ProblemArgs,
}

pub(crate) fn run(args: Args, json: bool) -> Result<Outcome, Failure> {
    let out = args.out.to_string_lossy();
    check_distinct(&args.out, &args.file)?;
    // Other solvers go by the ending.
    if !args.out.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("mps")) {
        return Err(Failure::input(plain(&format!(
            "cannot write {out}: its name must end in .mps"
        ))));
    }
    let problem = args.problem.load(&args.file, args.objective)?;
    let model = match args.model {
        Formulation::Mip => Model::Reduced,
        Formulation::MipClassic => Model::Classic,
    };
    let export = export(&problem, model, args.cuts == "on").map_err(|cause| {
        let (file, visits) = (args.file.display(), counted(problem.visits.len(), "visit"));
        Failure::input(plain(&format!("cannot export {file}, with {visits}: {cause}")))
    })?;
    write_file(&args.out, &export.text)?;
    if export.is_infeasible {
        output::warn("no plan serves every visit, so the file holds only a row that cannot be met");
    }
    if json {
        output::print_json(&serde_json::json!({
            "out": out,
            "model": model.name(),
            "columns": export.columns,
            "rows": export.rows,
            "vehicle_cost": export.vehicle_cost,
        }))?;
    } else {
        let (columns, rows) = (counted(export.columns, "column"), counted(export.rows, "row"));
        output::print(&format!("Wrote {}: {columns}, {rows}", plain(&out)))?;
        if let Some(cost) = export.vehicle_cost {
            output::print(&format!("Each vehicle used adds {cost} to the objective."))?;
        }
    }
    Ok(Outcome::Success)
}
