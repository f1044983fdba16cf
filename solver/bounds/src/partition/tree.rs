//! The search tree: lowest bound first, but depth first until there is a plan, or if memory is short.

use std::collections::BTreeMap;
use std::rc::Rc;

use syncroute_model::Stop;

use super::column::{Column, columns_of};
use super::domain::Domain;
use super::master::Snapshot;
use super::node::{Estate, Node, Solver};
use super::rows::{Limit, Row, Tally};
use crate::bits::{BitMatrix, sort_key};
use crate::budget::Budget;

/// For the nodes that wait.
const MOST_BYTES: usize = 500 << 20;
/// Under a limit on nodes, so that no one node can go on for ever: about half a minute's work.
const MOST_STEPS_PER_NODE: u64 = 20_000_000_000;

/// The nodes that wait, by bound and by age.
#[derive(Default)]
pub(super) struct Waiting {
    /// The second part of the key falls with each node, so that the newest of equals comes first.
    by_bound: BTreeMap<(i64, i64), Node>,
    newest_first: BTreeMap<i64, i64>,
    pushed: i64,
    bytes: usize,
}

impl Waiting {
    /// Lowest bound first.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.by_bound.values()
    }

    pub(super) fn push(&mut self, node: Node) {
        self.pushed += 1;
        self.bytes += bytes(&node);
        self.newest_first.insert(-self.pushed, sort_key(node.bound));
        self.by_bound.insert((sort_key(node.bound), -self.pushed), node);
    }

    fn pop(&mut self, wants_depth: bool) -> Option<Node> {
        let key = if wants_depth || self.bytes > MOST_BYTES {
            self.newest_first.first_key_value().map(|(&age, &bound)| (bound, age))?
        } else {
            *self.by_bound.first_key_value()?.0
        };
        self.newest_first.remove(&key.1);
        self.by_bound.remove(&key).inspect(|node| self.bytes -= bytes(node))
    }

    fn least_bound(&self) -> f64 {
        self.by_bound.first_key_value().map_or(f64::INFINITY, |(_, node)| node.bound)
    }
}

fn bytes(node: &Node) -> usize {
    let legs: usize = node.estate.domain.next.iter().map(BitMatrix::bytes).sum();
    node.estate.master.bytes() + legs
}

/// Counts nodes against the limits of a run.
pub(super) struct Allowance<'a> {
    pub(super) stop: &'a Stop,
    /// Ends the run between two nodes.
    pub(super) pause: Option<&'a Stop>,
    pub(super) most_nodes: Option<u64>,
    pub(super) nodes: u64,
}

/// Returns whether no node is left.
pub(super) fn search(
    solver: &mut Solver,
    waiting: &mut Waiting,
    allowance: &mut Allowance,
) -> bool {
    let steps = allowance.most_nodes.map_or(u64::MAX, |_| MOST_STEPS_PER_NODE);
    while let Some(mut node) = waiting.pop(solver.ledger.best.is_none()) {
        if node.bound >= solver.ledger.cutoff() {
            continue;
        }
        solver.ledger.waiting = waiting.least_bound();
        solver.ledger.note(node.bound);
        let mut children = None;
        if allowance.most_nodes.is_none_or(|most| allowance.nodes < most)
            && (allowance.nodes == 0 || !allowance.pause.is_some_and(Stop::fired))
            && !solver.ledger.is_outdated()
        {
            allowance.nodes += 1;
            children = solver.solve(&mut node, &mut Budget::new(steps, allowance.stop));
        }
        let Some(children) = children else {
            waiting.push(node);
            break;
        };
        children.into_iter().for_each(|child| waiting.push(child));
    }
    solver.ledger.waiting = waiting.least_bound();
    solver.ledger.close();
    waiting.by_bound.is_empty()
}

/// Of the plans with at least `least_routes`.
pub(super) fn root(solver: &Solver, least_routes: usize) -> Node {
    let (layout, ledger) = (solver.layout, &solver.ledger);
    let (least, most) = (least_routes as f64, ledger.most_routes as f64);
    let mut rows = vec![Row::Limit(Limit { tally: Tally::Routes { kind: None }, least, most })];
    for (number, kind) in
        layout.kinds.iter().enumerate().filter(|it| it.1.count < ledger.most_routes)
    {
        rows.push(Row::Limit(Limit::at_most(
            Tally::Routes { kind: Some(number) },
            kind.count as f64,
        )));
    }
    let columns: Vec<Column> =
        ledger.best.iter().flat_map(|it| columns_of(layout, &it.plan)).collect();
    let dearest = columns.iter().map(|column| column.cost.abs()).fold(0.0, f64::max);
    // Dual values stay below the penalty, so a low one steadies them. It rises when it must.
    let penalty = dearest.clamp(16.0 * layout.cost_unit, 256.0 * layout.cost_unit);
    let master = Snapshot::new(rows, columns, penalty);
    let estate = Rc::new(Estate { domain: Domain::new(layout), master });
    Node { bound: layout.cost_range[0], estate, decision: None }
}
