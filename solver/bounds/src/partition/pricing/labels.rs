//! Labelling in order of time: for each stop, the partial routes to it that no other beats.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::Graph;
use super::prices::Cuts;
use super::stairs::Stairs;
use crate::bits::sort_key;
use crate::budget::Budget;
use crate::partition::layout::Layout;
use crate::partition::set::{ALL, Set, has, members, only};

/// About 130 MB.
const MOST_LABELS: usize = 800_000;

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) cost: f64,
    pub(super) time: f64,
    pub(super) load: f64,
    barred: Set,
    /// The cuts whose toll is due at their next stop.
    odd: Set,
    step: u32,
}

struct Step {
    label: Label,
    parent: u32,
    stop: u8,
    length: u8,
    is_beaten: bool,
}

/// What a run from the other end of the day has found out about the rest of a route.
#[derive(Clone, Copy)]
pub(super) struct Guide<'a> {
    /// By stop. They hold for routes that are there at `from` or later.
    pub(super) rests: &'a [Stairs],
    pub(super) from: f64,
    /// Routes that cost more than this are not wanted.
    pub(super) ceiling: f64,
}

impl Guide<'_> {
    pub(super) const NONE: Self = Self { rests: &[], from: f64::INFINITY, ceiling: 0.0 };
}

/// One run's question.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) layout: &'a Layout,
    pub(super) graph: &'a Graph,
    pub(super) cuts: &'a Cuts,
    /// The cuts in which a route starts out odd.
    pub(super) odd: Set,
    pub(super) room: f64,
    /// No label is later than this.
    pub(super) until: f64,
    pub(super) guide: Guide<'a>,
    /// What each stop remembers. Without it the run is a rough one: routes repeat nothing, and
    /// only costs and times are compared.
    pub(super) memory: Option<&'a [Set]>,
}

pub(super) enum Ending {
    Complete,
    /// The stops of a route that is longer than any that repeats nothing.
    Circling(Vec<usize>),
    TooManyLabels,
}

#[derive(Default)]
pub(super) struct Labels {
    /// By stop, cheapest first.
    pub(super) fronts: Vec<Vec<Label>>,
    /// The reduced cost and last step of each whole route for which that is negative.
    pub(super) routes: Vec<(f64, u32)>,
    steps: Vec<Step>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
}

impl Labels {
    /// `None` when the budget runs out.
    pub(super) fn run(&mut self, query: Query, budget: &mut Budget) -> Option<Ending> {
        let depot = query.layout.len();
        self.fronts.resize(depot, Vec::new());
        self.fronts.iter_mut().for_each(Vec::clear);
        self.routes.clear();
        self.steps.clear();
        self.queue.clear();
        let (time, odd) = (query.graph.shift[0], query.odd);
        let label = Label { cost: 0.0, time, load: 0.0, barred: 0, odd, step: 0 };
        self.steps.push(Step { label, parent: 0, stop: depot as u8, length: 0, is_beaten: false });
        self.extend(query, depot, &label);
        while let Some(Reverse((_, step))) = self.queue.pop() {
            let Step { label, stop, length, is_beaten, .. } = self.steps[step as usize];
            if is_beaten {
                continue;
            } else if usize::from(length) > depot {
                return Some(Ending::Circling(self.trail(step)));
            } else if self.steps.len() > MOST_LABELS {
                return Some(Ending::TooManyLabels);
            }
            budget.spend(self.extend(query, stop.into(), &label))?;
        }
        Some(Ending::Complete)
    }

    /// How many labels the last run made.
    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn stop(&self, step: u32) -> usize {
        self.steps[step as usize].stop.into()
    }

    /// The stops that lead to a step, in the order in which they were labelled.
    pub(super) fn trail(&self, mut step: u32) -> Vec<usize> {
        let mut stops = Vec::new();
        while step != 0 {
            stops.push(self.steps[step as usize].stop.into());
            step = self.steps[step as usize].parent;
        }
        stops.reverse();
        stops
    }

    /// Returns the work done.
    fn extend(&mut self, query: Query, from: usize, label: &Label) -> usize {
        let Query { layout, graph, cuts, guide, .. } = query;
        let (depot, legs) = (layout.len(), graph.legs_from(from));
        let cost = label.cost + legs[depot].cost;
        if cost < 0.0
            && has(graph.next[from], depot)
            && label.time + legs[depot].delay <= graph.shift[1]
        {
            self.routes.push((cost, label.step));
        }
        let mut work = 20;
        for to in members(graph.next[from] & !label.barred & !only(depot)) {
            let time = (label.time + legs[to].delay).max(graph.windows[to].open);
            let load = label.load + layout.demands[to];
            let cost = label.cost + legs[to].cost;
            work += 1;
            if time > graph.windows[to].close
                || time > query.until
                || load > query.room
                || time >= guide.from && !guide.rests[to].offers(guide.ceiling - cost, -time)
            {
                continue;
            }
            let odd = label.odd & cuts.remembered[to];
            let remembered = query.memory.map_or(ALL, |memory| memory[to]);
            let label = Label {
                cost: cost + cuts.toll(odd & cuts.counting[to]),
                time,
                load,
                barred: label.barred & remembered | graph.lost(to, time),
                odd: odd ^ cuts.counting[to],
                step: label.step,
            };
            work += if query.memory.is_some() {
                self.offer(to, label, |one, other| {
                    (one.time <= other.time)
                        & (one.load <= other.load)
                        & (one.barred & !other.barred == 0)
                        && one.cost + cuts.toll(one.odd & !other.odd) <= other.cost
                })
            } else {
                self.offer(to, label, |one, other| one.time <= other.time)
            };
        }
        work
    }

    /// Keeps `label`, whose `step` is still its parent's, unless it is beaten. `beats` is asked only
    /// about a label that costs no more than the other. Returns the work done.
    #[inline]
    fn offer(
        &mut self,
        stop: usize,
        mut label: Label,
        beats: impl Fn(&Label, &Label) -> bool,
    ) -> usize {
        let front = &mut self.fronts[stop];
        let (mut cheaper, mut seen) = (0, 0);
        for other in front.iter().take_while(|other| other.cost <= label.cost) {
            if beats(other, &label) {
                return 4 + seen;
            }
            cheaper += usize::from(other.cost < label.cost);
            seen += 1;
        }
        let (parent, work) = (label.step, 20 + front.len());
        label.step = self.steps.len() as u32;
        let mut kept = cheaper;
        for index in cheaper..front.len() {
            if beats(&label, &front[index]) {
                self.steps[front[index].step as usize].is_beaten = true;
            } else {
                front[kept] = front[index];
                kept += 1;
            }
        }
        front.truncate(kept);
        front.insert(cheaper, label);
        let length = self.steps[parent as usize].length + 1;
        self.steps.push(Step { label, parent, stop: stop as u8, length, is_beaten: false });
        self.queue.push(Reverse((sort_key(label.time), label.step)));
        work
    }
}
