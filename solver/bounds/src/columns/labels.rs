//! Labelling in order of time: for each node, the partial routes to it that no other beats.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::floors::Floors;
use super::graph::Graph;
use super::memory::Neighbours;
use crate::bits::{ones, sort_key};
use crate::budget::Budget;
use crate::network::Network;

const NO_PARENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) price: f64,
    pub(super) time: f64,
    pub(super) load: f64,
    /// The neighbours served that could be reached again, by slot.
    pub(super) memory: u64,
    /// Those, and the neighbours that are out of reach.
    barred: u64,
    /// The time and the load by which labels are compared.
    rank: [f64; 2],
    pub(super) step: u32,
}

struct Step {
    node: u32,
    parent: u32,
    length: u16,
    is_beaten: bool,
}

/// One run's question.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) network: &'a Network,
    pub(super) neighbours: &'a Neighbours,
    pub(super) prices: &'a [f64],
    /// By node; all 0 when capacity is relaxed.
    pub(super) demands: &'a [f64],
    pub(super) is_sparse: bool,
    /// Otherwise memory is left out of comparisons, and times and loads are coarse.
    pub(super) is_exact: bool,
    /// How many steps a window or a vehicle's room has in a coarse comparison.
    pub(super) grades: f64,
    pub(super) most_labels: usize,
}

#[derive(Default)]
pub(super) struct Labels {
    /// By node, highest price first.
    pub(super) fronts: Vec<Vec<Label>>,
    /// Whether a route had to be cut short, so that the best may have been missed.
    pub(super) is_truncated: bool,
    floors: Floors,
    steps: Vec<Step>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
}

impl Labels {
    /// Labels later than `turn` are kept but not extended. `None` when the budget runs out.
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        query: Query,
        turn: f64,
        budget: &mut Budget,
    ) -> Option<()> {
        self.start(graph, query);
        while let Some(Reverse((_, step))) = self.queue.pop() {
            let Step { node, length, is_beaten, .. } = self.steps[step as usize];
            let node = node as usize;
            if is_beaten {
                continue;
            }
            let label = *self.fronts[node].iter().find(|label| label.step == step)?;
            if label.time > turn {
                break;
            }
            if self.steps.len() > query.most_labels {
                self.is_truncated = true;
                break;
            }
            if usize::from(length) > query.network.len() {
                self.is_truncated = true;
                continue;
            }
            budget.spend(self.extend(graph, query, node, &label))?;
        }
        Some(())
    }

    /// The nodes of a label's route, from its own back to the first.
    pub(super) fn trail(&self, step: u32) -> impl Iterator<Item = u32> + '_ {
        let parent = |step: &&Step| self.steps.get(step.parent as usize);
        std::iter::successors(self.steps.get(step as usize), parent).map(|step| step.node)
    }

    fn start(&mut self, graph: &Graph, query: Query) {
        let size = query.network.len();
        self.fronts.resize(size, Vec::new());
        self.fronts.iter_mut().for_each(Vec::clear);
        self.steps.clear();
        self.queue.clear();
        self.is_truncated = false;
        // A route loses nothing by skipping a node that has no price.
        let may_skip = !query.network.is_restricted && !query.is_sparse;
        self.floors.reset(graph, |node| may_skip && query.prices[node] <= 0.0);
        for node in (0..size).filter(|&node| graph.may_begin[node]) {
            let (price, time, load) =
                (query.prices[node], graph.earliest[node], query.demands[node]);
            if price > self.floors.price(node, time) {
                let label = Label {
                    price,
                    time,
                    load,
                    memory: 0,
                    barred: 0,
                    rank: [time, load],
                    step: NO_PARENT,
                };
                self.offer(graph, query, node, label);
            }
        }
    }

    /// Returns the work done.
    fn extend(&mut self, graph: &Graph, query: Query, node: usize, label: &Label) -> usize {
        let Query { network, neighbours, .. } = query;
        let arcs = if query.is_sparse { &graph.sparse_arcs[node] } else { &graph.all_arcs[node] };
        let mut work = 20;
        for arc in arcs.iter().take_while(|arc| label.time <= arc.expiry) {
            let to = arc.to as usize;
            let (price, load) = (label.price + query.prices[to], label.load + query.demands[to]);
            let time = (label.time + arc.delay).max(graph.earliest[to]);
            work += 1;
            if price <= self.floors.price(to, time)
                || load > network.room
                || label.memory != 0
                    && label.memory & neighbours.bit(node, network.nodes[to].group) != 0
            {
                continue;
            }
            let mut memory = 0;
            if !neighbours.lists[to].is_empty() {
                let remembered =
                    ones(label.memory).map(|slot| neighbours.lists[node][slot] as usize);
                for group in remembered.chain([network.nodes[node].group]) {
                    memory |= neighbours.bit(to, group);
                }
            }
            work += self.offer(
                graph,
                query,
                to,
                Label {
                    price,
                    time,
                    load,
                    memory,
                    barred: 0,
                    rank: [time, load],
                    step: label.step,
                },
            );
        }
        work
    }

    /// Keeps `label`, whose `step` is still its parent's, unless it is beaten. Returns the work done.
    #[inline]
    fn offer(&mut self, graph: &Graph, query: Query, node: usize, mut label: Label) -> usize {
        let mut out_of_reach = 0;
        for (slot, &expiry) in graph.neighbour_expiries[node].iter().enumerate() {
            out_of_reach |= u64::from(label.time > expiry) << slot;
        }
        label.barred = label.memory | out_of_reach;
        label.memory &= !out_of_reach;
        let heeded = if query.is_exact { u64::MAX } else { 0 };
        if !query.is_exact {
            // An endless width makes this 0 or NaN, and the cast makes both 0.
            let grade =
                |part: f64, whole: f64| f64::from((part / whole * query.grades + 0.99) as u32);
            let (open, close) = (graph.earliest[node], graph.latest[node]);
            label.rank =
                [grade(label.time - open, close - open), grade(label.load, query.network.room)];
        }
        let beats = |one: &Label, other: &Label| {
            (one.rank[0] <= other.rank[0])
                & (one.rank[1] <= other.rank[1])
                & (one.memory & !other.barred & heeded == 0)
        };
        let front = &mut self.fronts[node];
        let mut position = 0;
        for other in front.iter().take_while(|other| other.price >= label.price) {
            position += 1;
            if beats(other, &label) {
                return 4 + position;
            }
        }
        let (parent, work) = (label.step, 20 + 2 * front.len());
        label.step = self.steps.len() as u32;
        let mut kept = position;
        for index in position..front.len() {
            let other = front[index];
            if beats(&label, &other) {
                self.steps[other.step as usize].is_beaten = true;
            } else {
                front[kept] = other;
                kept += 1;
            }
        }
        front.truncate(kept);
        front.insert(position, label);
        if label.load == 0.0 && label.memory & heeded == 0 {
            self.floors.raise(node, label.time, label.price);
        }
        let length = self.steps.get(parent as usize).map_or(1, |parent| parent.length + 1);
        self.steps.push(Step { node: node as u32, parent, length, is_beaten: false });
        self.queue.push(Reverse((sort_key(label.time), label.step)));
        work
    }
}
