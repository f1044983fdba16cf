//! A whole MIP as text, for other solvers.

use std::fmt::{self, Write};

use syncroute_lp::{MixedProgram, Name};
use syncroute_model::{Problem, Stop};

use crate::mip::Mip;
use crate::network::{Network, Precision, Scope};
use crate::prices::Prices;
use crate::support::accept_as_it_is;
use crate::{Declined, Halt, Model};

/// Some readers have a limit on the length of a line.
const MOST_ID_CHARS: usize = 60;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Export {
    /// In the free MPS format.
    pub text: String,
    pub columns: usize,
    pub rows: usize,
    /// Under `fleet`, what the objective adds for each vehicle used.
    pub vehicle_cost: Option<f64>,
    /// Whether preprocessing found that there is no plan. The program then only says so.
    pub is_infeasible: bool,
}

/// The program's optimum is the problem's, and its solutions are plans: it needs no further cuts.
pub fn export(problem: &Problem, model: Model, cuts: bool) -> Result<Export, Declined> {
    if model == Model::Constraint {
        return Err(Declined("the constraint model is not an integer program".into()));
    }
    accept_as_it_is(problem)?;
    let mut legend = format!("* The {} model of {}\n", model.name(), quoted(&problem.name));
    let (program, vehicle_cost, is_infeasible) = match build(problem, model, cuts, &mut legend) {
        Ok((program, vehicle_cost)) => (program, vehicle_cost, false),
        Err(Halt::Declined(cause)) => return Err(Declined(cause)),
        Err(Halt::NoPlan | Halt::Stopped) => {
            legend += "* Preprocessing has shown that no plan serves every visit.\n";
            (trivial(1.0), None, true)
        }
    };
    let mut text = legend;
    program.write_mps("syncroute", &mut text).map_err(|error| Declined(error.to_string()))?;
    let (columns, rows) = (program.column_count(), program.row_count());
    Ok(Export { text, columns, rows, vehicle_cost, is_infeasible })
}

/// No routes can be driven, and `needed` must be.
fn trivial(needed: f64) -> MixedProgram {
    let mut program = MixedProgram::default();
    let routes = program.add_whole(Name::new("routes", &[]), 0.0, 0.0..=0.0);
    program.add_row(needed..=needed, [(routes, 1.0)]);
    program
}

fn build(
    problem: &Problem,
    model: Model,
    cuts: bool,
    legend: &mut String,
) -> Result<(MixedProgram, Option<f64>), Halt> {
    if problem.visits.is_empty() {
        return Ok((trivial(0.0), None));
    }
    let (stop, precision) = (Stop::default(), Precision::Full);
    let scope = Scope { vehicles: 1..=usize::MAX, cuts, precision };
    let network = Network::new(problem, &scope, &stop)?;
    let mut prices = Prices::plain(&network);
    // A visit has two legs at most, a preference of either sign and a duration.
    let spread = 5.0 * problem.visits.len() as f64 * prices.largest;
    let vehicle_cost = (problem.objective.fleet_first)
        .then(|| 10_f64.powi(spread.max(0.5).log10().floor() as i32 + 1));
    prices.per_vehicle = vehicle_cost.unwrap_or(0.0);
    let mut mip = Mip::untimed(&network, &prices, model, cuts, precision, &stop)?;
    mip.add_timing(&stop)?;
    explain(&network, &mip, model, vehicle_cost, legend)
        .map_err(|error| Halt::Declined(error.to_string()))?;
    Ok((mip.program, vehicle_cost))
}

fn explain(
    network: &Network,
    mip: &Mip,
    model: Model,
    vehicle_cost: Option<f64>,
    out: &mut String,
) -> fmt::Result {
    let (problem, weights) = (network.problem, network.problem.objective);
    let (distance, preference, balance) = (weights.distance, weights.preference, weights.balance);
    writeln!(
        out,
        "* Minimise {distance:?} distance + {preference:?} preference + {balance:?} balance"
    )?;
    if let Some(cost) = vehicle_cost {
        writeln!(out, "* + {cost:?} vehicles, which puts the fewest vehicles first.")?;
    }
    let (arc, driver) =
        if model == Model::Classic { ("I_J_T", " for team T") } else { ("I_J", "") };
    writeln!(out, "* arc_{arc}: visit J follows visit I{driver}")?;
    writeln!(out, "* first_I_T, last_I_T: a route of team T begins or ends with visit I")?;
    writeln!(out, "* serves_I_T: team T serves visit I")?;
    writeln!(out, "* routes_T: the number of routes of team T")?;
    writeln!(out, "* start_I: when visit I starts, counted from {}", network.clock.origin())?;
    for (number, visit) in problem.visits.iter().enumerate() {
        writeln!(out, "* visit {number} is {}", quoted(&visit.id))?;
    }
    for (number, team) in mip.teams.iter().enumerate() {
        let like = quoted(&problem.vehicles[team.kind.members[0]].id);
        writeln!(out, "* team {number} has {} like {like}", team.size)?;
    }
    Ok(())
}

/// On one line, whatever the text holds.
fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MOST_ID_CHARS).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}
