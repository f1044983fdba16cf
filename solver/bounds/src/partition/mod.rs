//! Branch, cut and price on set partitioning: a bound on the objective that ends in a proof.
//!
//! Every bound is the Lagrangian value of an exhaustive round of pricing, which holds whatever the
//! dual values are. The linear program only proposes those and plans, and the checker judges the plans.

mod branching;
mod column;
mod cuts;
mod domain;
mod layout;
mod ledger;
mod master;
mod node;
mod parcel;
mod pricing;
mod rows;
mod simplex;
mod subtree;
mod tree;

use syncroute_model::{FleetBound, Plan, Problem, Stop, Verdict, Witness, check};

use crate::wording;
use layout::{Layout, Refusal};
use node::Solver;
pub use subtree::{OpenNode, Subtrees, search_subtrees};
use tree::{Allowance, Waiting};

/// The name under which its plans and bounds are reported.
pub const PARTITION: &str = "partition";

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartitionSettings {
    /// A plan to beat. It is ignored unless it is complete.
    pub start: Plan,
    /// No complete plan has fewer vehicles. Proofs rely on it.
    pub fleet_bound: usize,
    pub cuts: bool,
    /// A limit on the nodes of the tree, under which a run is repeatable.
    pub most_nodes: Option<u64>,
}

impl Default for PartitionSettings {
    fn default() -> Self {
        Self { start: Plan::default(), fleet_bound: 0, cuts: true, most_nodes: None }
    }
}

/// What branch and price passes on as it goes.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// A complete plan that the checker accepts, better than any before it.
    Plan(Plan),
    /// No complete plan has a lower objective; under `fleet`, none with at most `most_vehicles`.
    /// A plan within `tolerance` of it is optimal but for rounding errors.
    Objective { objective: f64, most_vehicles: Option<usize>, tolerance: f64 },
    /// It is one more than the problem's fleet if no plan is complete.
    Fleet(FleetBound),
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Partitioned {
    /// Whether another run would prove no more.
    pub is_finished: bool,
    /// Why the problem cannot be treated, if it cannot.
    pub declined: Option<String>,
    pub nodes: u64,
}

/// Looks for the best plan and its proof. A rule or a cost that it only relaxes may leave a gap.
pub fn branch_and_price(
    problem: &Problem,
    settings: &PartitionSettings,
    stop: &Stop,
    sink: &mut dyn FnMut(Finding),
) -> Partitioned {
    let finished = Partitioned { is_finished: true, ..Partitioned::default() };
    if problem.visits.is_empty() {
        sink(Finding::Plan(Plan::default()));
        let most_vehicles = problem.objective.fleet_first.then_some(0);
        sink(Finding::Objective { objective: 0.0, most_vehicles, tolerance: 0.0 });
        return finished;
    }
    match Layout::new(problem, stop) {
        Ok(layout) => {
            let mut allowance =
                Allowance { stop, pause: None, most_nodes: settings.most_nodes, nodes: 0 };
            let is_finished = search_fleets(problem, &layout, settings, &mut allowance, sink);
            Partitioned { is_finished, declined: None, nodes: allowance.nodes }
        }
        Err(Refusal::Stopped) => Partitioned::default(),
        Err(Refusal::Declined(cause)) => Partitioned {
            declined: Some(format!("set partitioning declines: {cause}")),
            ..finished
        },
        Err(Refusal::Infeasible) => {
            sink(too_few(problem.fleet_size()));
            finished
        }
    }
}

/// One tree, or under `fleet` one for each fleet from the start's down. Returns whether it finished.
fn search_fleets(
    problem: &Problem,
    layout: &Layout,
    settings: &PartitionSettings,
    allowance: &mut Allowance,
    sink: &mut dyn FnMut(Finding),
) -> bool {
    let is_fleet_first = problem.objective.fleet_first;
    let whole_fleet = problem.fleet_size().min(problem.visits.len());
    let least_routes = settings.fleet_bound.max(1);
    let mut best = Some(check(problem, &settings.start)).filter(Verdict::is_complete);
    let mut most_routes =
        best.as_ref().filter(|_| is_fleet_first).map_or(whole_fleet, |it| it.cost.vehicles);
    while most_routes >= least_routes {
        let mut solver =
            Solver::new((problem, layout), most_routes, best.take(), settings.cuts, sink);
        let mut waiting = Waiting::default();
        waiting.push(tree::root(&solver, least_routes));
        let is_exhausted = tree::search(&mut solver, &mut waiting, allowance);
        let (is_outdated, has_given_up) =
            (solver.ledger.is_outdated(), solver.ledger.has_given_up());
        match solver.ledger.best {
            Some(found) if is_outdated => (most_routes, best) = (found.cost.vehicles, Some(found)),
            _ if !is_exhausted => return false,
            Some(_) if is_fleet_first => most_routes -= 1,
            None if !has_given_up => {
                sink(too_few(if most_routes == whole_fleet {
                    problem.fleet_size()
                } else {
                    most_routes
                }));
                break;
            }
            _ => break,
        }
    }
    true
}

fn too_few(vehicles: usize) -> Finding {
    let sentence = format!(
        "branch and price rules out every plan with at most {}",
        wording::vehicles(vehicles)
    );
    Finding::Fleet(wording::bound(PARTITION, vehicles + 1, Witness::new(sentence)))
}
