//! The open nodes of branch and price, once its root has been split. The tree's bound is the least
//! of those of the nodes that wait, the nodes that are out, and all that has been closed.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Board, ExactModel, ObjectiveBound, OpenNode, Outcome, SubtreeOutcome};

/// A task takes no more numbers than this, and a tree with more than the second is not saved.
const MOST_NUMBERS_SENT: usize = 500_000;
const MOST_NUMBERS_SAVED: usize = 2_000_000;
/// It gives up after so many tasks in a row that came to nothing.
const MOST_FAILURES: u32 = 8;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Tree {
    /// Lowest bound last.
    waiting: Vec<OpenNode>,
    /// By ticket.
    #[serde(skip)]
    out: BTreeMap<u64, Vec<OpenNode>>,
    closed: f64,
    tolerance: f64,
    #[serde(skip)]
    failures: u32,
}

impl Tree {
    /// `None` unless the task from the root left nodes open.
    pub(super) fn from_root(outcome: SubtreeOutcome) -> Option<Self> {
        let mut tree = Self {
            waiting: Vec::new(),
            out: BTreeMap::new(),
            closed: f64::MAX,
            tolerance: 0.0,
            failures: 0,
        };
        (tree.merge(outcome) && !tree.waiting.is_empty()).then_some(tree)
    }

    pub(super) fn running(&self) -> usize {
        self.out.len()
    }

    pub(super) fn has(&self, ticket: u64) -> bool {
        self.out.contains_key(&ticket)
    }

    pub(super) fn is_done(&self) -> bool {
        self.out.is_empty() && (self.waiting.is_empty() || self.failures >= MOST_FAILURES)
    }

    /// An equal share for one of `free` slots: every so many'th node, from the lowest bound up.
    pub(super) fn hand_out(&mut self, ticket: u64, free: usize) -> Option<Vec<OpenNode>> {
        (!self.waiting.is_empty() && self.failures < MOST_FAILURES).then_some(())?;
        let (mut nodes, mut size) = (Vec::new(), 0);
        for at in (0..self.waiting.len()).rev().step_by(free.max(1)) {
            if size < MOST_NUMBERS_SENT {
                size += self.waiting[at].numbers.len();
                nodes.push(self.waiting.remove(at));
            }
        }
        self.out.insert(ticket, nodes.clone());
        Some(nodes)
    }

    /// The nodes of a task that failed wait again.
    pub(super) fn take_back(&mut self, ticket: u64, outcome: Outcome, board: &mut Board) {
        let Some(nodes) = self.out.remove(&ticket) else { return };
        if let Outcome::Subtree(outcome) = outcome
            && self.merge(outcome)
        {
            self.failures = 0;
        } else {
            self.failures += 1;
            self.wait(nodes);
        }
        let Some(best) = board.complete_best().map(|best| best.cost) else { return };
        // A checkpoint may outlive the plan that these nodes are dropped for.
        self.closed = self.closed.min(best.objective);
        self.waiting.retain(|node| node.objective < best.objective);
        let open = self.waiting.iter().chain(self.out.values().flatten());
        board.offer_objective_bound(ObjectiveBound {
            objective: open.clone().map(|node| node.objective).fold(self.closed, f64::min),
            method: ExactModel::Partition.name().into(),
            most_vehicles: board.problem().objective.fleet_first.then_some(best.vehicles),
            tolerance: if open.count() == 0 { self.tolerance } else { 0.0 },
        });
    }

    /// As it would be if every task that is out were lost; `None` if it is too large.
    pub(super) fn saved(&self) -> Option<Self> {
        let nodes = || self.waiting.iter().chain(self.out.values().flatten());
        (nodes().map(|node| node.numbers.len()).sum::<usize>() <= MOST_NUMBERS_SAVED).then(|| {
            let mut saved = Self { waiting: Vec::new(), out: BTreeMap::new(), ..*self };
            saved.wait(nodes().cloned().collect());
            saved
        })
    }

    /// Returns whether the outcome makes sense.
    fn merge(&mut self, SubtreeOutcome { objective, tolerance, open }: SubtreeOutcome) -> bool {
        let is_sane = open
            .iter()
            .map(|node| node.objective)
            .chain([objective, tolerance])
            .all(f64::is_finite);
        if is_sane {
            (self.closed, self.tolerance) =
                (self.closed.min(objective), self.tolerance.max(tolerance));
            self.wait(open);
        }
        is_sane
    }

    fn wait(&mut self, nodes: Vec<OpenNode>) {
        self.waiting.extend(nodes);
        self.waiting.sort_by(|a, b| b.objective.total_cmp(&a.objective));
    }
}
