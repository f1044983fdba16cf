//! Labelling in order of time: for each node, the partial routes to it that no other dominates.

use super::cuts::Parities;
use super::fronts::Fronts;
use super::graph::{Arc, Graph};
use super::queue::{Due, Queue};
use super::{Memory, Query, Reach, Stairs};
use crate::budget::Budget;

const NO_LABEL: u32 = u32::MAX;
/// With more arcs than this out of a node, it pays to know on which of them memory matters.
const MANY_ARCS: usize = 40;
const MOST_NEAR_MISSES: usize = 6;

/// Its cost and load are those on arrival, without the node's own dual value and demand.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) cost: f64,
    pub(super) time: f64,
    pub(super) load: f64,
    /// The neighbours served that still matter, by slot.
    pub(super) memory: u64,
    pub(super) odd: Parities,
    parent: u32,
    pub(super) node: u16,
    length: u16,
}

impl Label {
    /// Its cost and load.
    #[inline]
    fn on_leaving(&self, query: &Query) -> (f64, f64) {
        let node = usize::from(self.node);
        (self.cost - query.duals[node], self.load + query.loads.map_or(0.0, |loads| loads.0[node]))
    }
}

pub(crate) enum Ending {
    Complete,
    /// A route that is longer than any that repeats nothing.
    Circling(Vec<u32>),
    TooManyLabels,
}

#[derive(Clone, Copy)]
struct Run<'a> {
    graph: &'a Graph,
    memory: &'a Memory<'a>,
    query: Query<'a>,
    reach: Reach<'a>,
}

#[derive(Default)]
pub(crate) struct Labels {
    /// The reduced cost and last label of each whole route that is below the ceiling.
    pub(crate) routes: Vec<(f64, u32)>,
    pub(super) labels: Vec<Label>,
    /// By node, earliest first.
    pub(super) settled: Vec<Vec<u32>>,
    /// Places in `labels` that can be used again.
    free: Vec<u32>,
    queue: Queue,
    fronts: Fronts,
    /// By node, then slot of its memory.
    expiries: Vec<Vec<f64>>,
    /// By node, once needed: the arcs on which some of its memory matters, and which part does.
    near_arcs: Vec<Option<Vec<(Arc, u64)>>>,
    near_misses: Vec<u64>,
    chosen: Vec<Arc>,
    work: usize,
}

impl Labels {
    /// `None` when the budget runs out.
    pub(crate) fn run(
        &mut self,
        graph: &Graph,
        memory: &Memory,
        query: Query,
        reach: Reach,
        budget: &mut Budget,
    ) -> Option<Ending> {
        let run = &Run { graph, memory, query, reach };
        self.start(run);
        while let Some(due) = self.next(run) {
            let index = match due {
                Due::Label(index) => index,
                Due::Tier(index, tier) => {
                    self.take_tiers(run, index, tier as usize);
                    continue;
                }
            };
            let label = self.labels[index as usize];
            if !self.settle(run, &label, index) {
                continue;
            } else if self.labels.len() > query.most_labels {
                return Some(Ending::TooManyLabels);
            } else if usize::from(label.length) > graph.len() {
                return Some(Ending::Circling(self.trail(index)));
            } else if usize::from(label.length) < query.longest
                && (label.length > 1 || query.part.has(label.node.into()))
            {
                self.extend(run, &label, index);
            }
            budget.spend(std::mem::take(&mut self.work))?;
        }
        Some(Ending::Complete)
    }

    /// Runs again for as long as there is an endless cycle to forbid. Returns whether it completed.
    pub(crate) fn complete(
        &mut self,
        graph: &Graph,
        memory: &mut Memory,
        query: Query,
        reach: Reach,
        budget: &mut Budget,
    ) -> Option<bool> {
        loop {
            match self.run(graph, memory, query, reach, budget)? {
                Ending::Complete => return Some(true),
                Ending::Circling(route) if memory.forbid_cycle(&route, usize::MAX) => {}
                Ending::Circling(_) | Ending::TooManyLabels => return Some(false),
            }
        }
    }

    /// How many labels the last run made.
    pub(crate) fn len(&self) -> usize {
        self.labels.len()
    }

    /// Of the last run's routes, or its ceiling.
    pub(crate) fn least(&self, ceiling: f64) -> f64 {
        self.routes.iter().map(|route| route.0).fold(ceiling, f64::min)
    }

    /// The labels that end routes below `limit`, cheapest first. Routes that end alike are mostly
    /// alike, so there are at most `per_node` for each last node.
    pub(crate) fn best_routes(&self, limit: f64, per_node: usize) -> Vec<u32> {
        let mut best = vec![Vec::<(f64, u32)>::new(); self.settled.len()];
        for &route in self.routes.iter().filter(|route| route.0 < limit) {
            let own = &mut best[usize::from(self.labels[route.1 as usize].node)];
            own.insert(own.partition_point(|other| other.0 <= route.0), route);
            own.truncate(per_node);
        }
        let mut best = best.concat();
        best.sort_by(|a, b| a.0.total_cmp(&b.0));
        best.into_iter().map(|route| route.1).collect()
    }

    /// The nodes that lead to a label, in the order in which they were labelled.
    pub(crate) fn trail(&self, index: u32) -> Vec<u32> {
        let at = |index: u32| self.labels.get(index as usize);
        let labels = std::iter::successors(at(index), |label| at(label.parent));
        let mut nodes: Vec<_> = labels.map(|label| label.node.into()).collect();
        nodes.reverse();
        nodes
    }

    /// By node, with its dual value taken off.
    pub(crate) fn stairs(&self, duals: &[f64]) -> Vec<Stairs> {
        let of_node = |(settled, dual): (&Vec<u32>, &f64)| {
            let labels = settled.iter().map(|&index| &self.labels[index as usize]);
            Stairs::of(labels.map(|label| (label.cost - dual, label.time)))
        };
        self.settled.iter().zip(duals).map(of_node).collect()
    }

    fn start(&mut self, run: &Run) {
        let Run { graph, memory, query, .. } = run;
        self.fronts.reset(graph, query);
        self.routes.clear();
        self.labels.clear();
        self.free.clear();
        self.queue.reset(&graph.windows);
        self.near_arcs.clear();
        self.near_arcs.resize(graph.len(), None);
        self.settled.resize(graph.len(), Vec::new());
        self.expiries.resize(graph.len(), Vec::new());
        let dual = if graph.is_backward { 0.0 } else { query.route_dual };
        for node in 0..graph.len() {
            self.settled[node].clear();
            self.expiries[node].clear();
            if let Some(end) = graph.ends[node][0].filter(|_| query.duals[node].is_finite()) {
                let (cost, time, odd) = (end.cost - dual, end.time, query.odd);
                let (parent, node) = (NO_LABEL, node as u16);
                let label =
                    Label { cost, time, load: 0.0, memory: 0, odd, parent, node, length: 1 };
                self.offer(run, label);
            }
            self.expiries[node].extend(memory.expiries(graph, node));
        }
        self.work = 20 * graph.len();
    }

    fn next(&mut self, Run { graph, query, .. }: &Run) -> Option<Due> {
        self.queue.pop(|index| {
            let label = &self.labels[index as usize];
            let is_ruled_out = self.fronts.rules_out(graph, query, label, true);
            let has_settled = label.time == graph.windows[usize::from(label.node)][0];
            self.free.extend((is_ruled_out && !has_settled).then_some(index));
            !is_ruled_out
        })
    }

    /// The neighbours that are out of reach by now.
    #[inline]
    fn lost(&self, label: &Label) -> u64 {
        let expiries = self.expiries[usize::from(label.node)].iter().enumerate();
        expiries.fold(0, |lost, (slot, &expiry)| lost | u64::from(label.time > expiry) << slot)
    }

    /// Queues a label that has just arrived, unless it is of no use.
    #[inline]
    fn offer(&mut self, Run { graph, query, reach, .. }: &Run, mut label: Label) {
        let node = usize::from(label.node);
        let [open, close] = graph.windows[node];
        label.time = label.time.max(open);
        self.work += 4;
        if label.time > close.min(reach.until)
            || query.loads.is_some_and(|(demands, room)| label.load + demands[node] > room)
            || label.time >= reach.from
                && !reach.rests[node].offers(query.ceiling - label.cost, -label.time)
        {
            return;
        }
        let (toll, odd) = query.cuts.enter(label.odd, node);
        let lost = self.lost(&label);
        (label.cost, label.odd, label.memory) = (label.cost + toll, odd, label.memory & !lost);
        let probe = (&label, NO_LABEL, label.memory | lost);
        if self.fronts.rules_out(graph, query, &label, false)
            || query.rough.is_none() && self.fronts.dominates(query, probe, &mut self.work, |_| ())
        {
            return;
        }
        let index = self.free.pop().unwrap_or_else(|| {
            self.labels.push(label);
            self.labels.len() as u32 - 1
        });
        self.labels[index as usize] = label;
        // No label can be earlier than one that waits, so it need not wait to settle.
        if label.time == open {
            self.work += self.fronts.settle(query, &label, index);
        }
        self.queue.push(label.time, label.cost, index);
        self.work += 30;
    }

    /// Returns whether the label, whose time has come, is still of use.
    fn settle(&mut self, Run { graph, query, .. }: &Run, label: &Label, index: u32) -> bool {
        let node = usize::from(label.node);
        let has_settled = label.time == graph.windows[node][0];
        let mut is_dominated = self.fronts.rules_out(graph, query, label, true);
        self.near_misses.clear();
        if !is_dominated && query.rough.is_none() {
            let (probe, misses) =
                ((label, index, label.memory | self.lost(label)), &mut self.near_misses);
            is_dominated = self.fronts.dominates(query, probe, &mut self.work, |extra| {
                if misses.len() < MOST_NEAR_MISSES && misses.iter().all(|known| known & !extra != 0)
                {
                    misses.push(extra);
                }
            });
        }
        if is_dominated {
            self.free.extend((!has_settled).then_some(index));
            return false;
        } else if !has_settled {
            self.work += self.fronts.settle(query, label, index);
        }
        self.settled[node].push(index);
        if let Some(end) = graph.ends[node][1].filter(|end| label.time <= end.time) {
            let dual = query.duals[node] + if graph.is_backward { query.route_dual } else { 0.0 };
            let cost = label.cost + end.cost - dual;
            self.routes.extend((cost < query.ceiling).then_some((cost, index)));
        }
        true
    }

    fn extend(&mut self, run: &Run, label: &Label, index: u32) {
        let (Run { graph, memory, .. }, node) = (run, usize::from(label.node));
        if self.near_misses.is_empty() || graph.arcs[node].len() <= MANY_ARCS {
            return self.take_tiers(run, index, 0);
        }
        // A label that only its memory saves is of use only where that memory matters.
        let near = self.near_arcs[node].get_or_insert_with(|| {
            let parts =
                graph.arcs[node].iter().map(|&arc| (arc, memory.relevant(node, arc.to as usize)));
            parts.filter(|part| part.1 != 0).collect()
        });
        let (cost, load) = label.on_leaving(&run.query);
        let limits = self.fronts.limits(load);
        let matters = |part: u64| self.near_misses.iter().all(|extra| extra & part != 0);
        let arcs = near.iter().filter(|it| matters(it.1)).map(|it| it.0);
        self.chosen.extend(arcs.filter(|arc| cost + arc.cost < limits[arc.to as usize]));
        self.work += near.len();
        self.take_chosen_arcs(run, label, index);
    }

    /// Takes one tier of arcs, and puts the slower ones off until they could arrive. By then the
    /// labels that came by quicker arcs have mostly ruled them out.
    fn take_tiers(&mut self, run: &Run, index: u32, first: usize) {
        let label = self.labels[index as usize];
        let (node, (cost, load)) = (usize::from(label.node), label.on_leaving(&run.query));
        for tier in first.. {
            let (timely, limits) =
                (run.graph.timely_arcs(node, tier, label.time), self.fronts.limits(load));
            self.chosen
                .extend(timely.iter().filter(|arc| cost + arc.cost < limits[arc.to as usize]));
            self.work += 8 + timely.len() / 2;
            self.take_chosen_arcs(run, &label, index);
            let Some(next) = run.graph.tiers[node].get(tier) else { return };
            let arrival = label.time + next.least_delay;
            if arrival > run.reach.until || self.queue.put_off(arrival, index, tier + 1) {
                return;
            }
        }
    }

    fn take_chosen_arcs(&mut self, run: &Run, label: &Label, index: u32) {
        let (from, (cost, load)) = (usize::from(label.node), label.on_leaving(&run.query));
        let mut chosen = std::mem::take(&mut self.chosen);
        for arc in chosen.drain(..) {
            if let Some(memory) = run.memory.carry(label.memory, from, arc.to as usize) {
                let (cost, time) = (cost + arc.cost, label.time + arc.delay);
                let (node, length, odd) = (arc.to as u16, label.length + 1, label.odd);
                self.offer(
                    run,
                    Label { cost, time, load, memory, odd, parent: index, node, length },
                );
            }
        }
        self.chosen = chosen;
    }
}
