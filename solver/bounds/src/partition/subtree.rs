//! Branch and price in pieces, which many tasks can take at once.

use syncroute_model::{Plan, Problem, Stop, Verdict, check};

use super::layout::Layout;
use super::node::Solver;
use super::tree::{self, Allowance, Waiting};
use super::{Finding, PartitionSettings, parcel};

/// A task keeps its nodes rather than hand back more numbers than this, unless it is stopped.
const MOST_NUMBERS: usize = 1_000_000;

/// A part of the tree that has yet to be searched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OpenNode {
    /// No plan in it has a lower objective, unless that plan is no better than one already found.
    pub objective: f64,
    /// Only [`search_subtrees`] can read them.
    pub numbers: Vec<u32>,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Subtrees {
    pub open: Vec<OpenNode>,
    /// No plan in the rest of what was searched has a lower objective.
    pub objective: f64,
    /// A plan within this of a finished tree's bound is optimal but for rounding errors.
    pub tolerance: f64,
    pub nodes: u64,
}

/// Searches under `nodes`, or from the root if there are none, until `pause` has fired and a node is
/// done. The tree is about the plans with no more vehicles than the start has under `fleet`, and else
/// about all. Plans go to `sink`, and so do bounds if it began at the root.
///
/// `None` if the start is not complete, or if it declines the problem or cannot read a node.
pub fn search_subtrees(
    problem: &Problem,
    settings: &PartitionSettings,
    nodes: &[OpenNode],
    [pause, stop]: [&Stop; 2],
    sink: &mut dyn FnMut(Finding),
) -> Option<Subtrees> {
    let is_usable = |start: &Verdict| start.is_complete() && start.plan != Plan::default();
    let start = Some(check(problem, &settings.start)).filter(is_usable)?;
    let layout = Layout::new(problem, stop).ok()?;
    let most_routes = match problem.objective.fleet_first {
        true => start.cost.vehicles,
        false => problem.fleet_size().min(problem.visits.len()),
    };
    let sink = &mut |found: Finding| {
        if nodes.is_empty() || matches!(found, Finding::Plan(_)) {
            sink(found);
        }
    };
    let mut solver = Solver::new((problem, &layout), most_routes, Some(start), settings.cuts, sink);
    let mut waiting = Waiting::default();
    for node in nodes {
        waiting.push(parcel::unpack(&layout, &mut solver.pricer.memory, &node.numbers)?);
    }
    if nodes.is_empty() {
        waiting.push(tree::root(&solver, settings.fleet_bound.clamp(1, most_routes)));
    }
    let mut allowance =
        Allowance { stop, pause: Some(pause), most_nodes: settings.most_nodes, nodes: 0 };
    loop {
        tree::search(&mut solver, &mut waiting, &mut allowance);
        let Solver { ledger, pricer, .. } = &solver;
        let (mut open, mut size, mut dropped) = (Vec::new(), 0, f64::INFINITY);
        for node in waiting.nodes().filter(|node| node.bound < ledger.cutoff()) {
            if size > MOST_NUMBERS {
                dropped = node.bound;
                break;
            }
            let numbers = parcel::pack(&layout, &pricer.memory, node);
            size += numbers.len();
            open.push(OpenNode { objective: ledger.objective_of(node.bound), numbers });
        }
        if dropped.is_infinite() || stop.fired() || allowance.pause.take().is_none() {
            let (objective, tolerance) = (ledger.objective_of(dropped), ledger.tolerance());
            return Some(Subtrees { open, objective, tolerance, nodes: allowance.nodes });
        }
    }
}
