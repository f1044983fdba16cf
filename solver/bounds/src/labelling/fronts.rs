//! Dominance. Labels settle in order of time, so those here are no later than any that is compared
//! with them, and only cost, load, memory and cuts are left to compare.

use super::Query;
use super::cuts::Parities;
use super::graph::Graph;
use super::labels::Label;

/// The steps of load by which an exhaustive run files its labels.
const LEVELS: usize = 32;

#[derive(Clone, Copy)]
struct Entry {
    cost: f64,
    load: f64,
    memory: u64,
    odd: Parities,
    index: u32,
}

#[derive(Default)]
pub(super) struct Fronts {
    nodes: usize,
    levels: usize,
    levels_per_unit: f64,
    /// By level, then node: any label that costs this much is dominated.
    limits: Vec<f64>,
    /// By node, then level: the least cost at that level or below, and that level's labels by cost.
    least: Vec<f64>,
    buckets: Vec<Vec<Entry>>,
    /// By node, in a rough run: about what a whole level of load is worth to a route through it.
    level_values: Vec<f64>,
    /// By level, then node, in a rough run: the rank and step of time of the best label so far.
    leaders: Vec<(f64, u32)>,
}

impl Fronts {
    pub(super) fn reset(&mut self, graph: &Graph, query: &Query) {
        let room = query.loads.map(|loads| loads.1).filter(|room| room.is_normal());
        self.nodes = query.duals.len();
        self.levels = room.map_or(1, |_| query.rough.map_or(LEVELS, |steps| steps.load));
        self.levels_per_unit = room.map_or(0.0, |room| self.levels as f64 / room);
        let limit = |&dual: &f64| if dual == f64::NEG_INFINITY { dual } else { f64::INFINITY };
        self.limits.clear();
        (0..self.levels).for_each(|_| self.limits.extend(query.duals.iter().map(limit)));
        self.level_values.clear();
        if query.rough.is_some() {
            let trips =
                graph.ends.iter().map(|ends| ends.iter().flatten().map(|end| end.cost).sum());
            let value = |trips: f64| (trips - query.route_dual).max(0.0) / self.levels as f64;
            self.level_values.extend(trips.map(value));
            self.leaders.clear();
            self.leaders.resize(self.limits.len(), (f64::INFINITY, 0));
        } else {
            self.least.clear();
            self.least.resize(self.limits.len(), f64::INFINITY);
            self.buckets.resize(self.limits.len(), Vec::new());
            self.buckets.iter_mut().for_each(Vec::clear);
        }
    }

    #[inline]
    fn level(&self, load: f64) -> usize {
        ((load * self.levels_per_unit) as u32 as usize).min(self.levels - 1)
    }

    /// What is held against the limits. Within a level, a rough run would otherwise keep the heaviest.
    #[inline]
    fn rank(&self, label: &Label) -> f64 {
        let Some(value) = self.level_values.get(usize::from(label.node)) else { return label.cost };
        label.cost + value * (label.load * self.levels_per_unit - self.level(label.load) as f64)
    }

    /// Whether the limits, or in a rough run a better label in its step of time, rule the label out.
    /// One that is `known` has been through this before, and may have settled.
    #[inline]
    pub(super) fn rules_out(
        &mut self,
        graph: &Graph,
        query: &Query,
        label: &Label,
        is_known: bool,
    ) -> bool {
        let node = usize::from(label.node);
        let (at, rank) = (self.level(label.load) * self.nodes + node, self.rank(label));
        let [open, close] = graph.windows[node];
        if rank > self.limits[at] || rank == self.limits[at] && !(is_known && label.time == open) {
            return true;
        }
        let Some(steps) = query.rough else { return false };
        // An endless window makes this 0 or NaN, and the cast makes both 0.
        let step = ((label.time - open) / (close - open) * steps.time + 0.99) as u32;
        let leader = &mut self.leaders[at];
        if rank < leader.0 {
            *leader = (rank, step);
            return false;
        }
        leader.1 <= step && (rank > leader.0 || !is_known)
    }

    /// By node: the cost at which a label that arrives with this load is surely dominated.
    #[inline]
    pub(super) fn limits(&self, load: f64) -> &[f64] {
        &self.limits[self.level(load) * self.nodes..][..self.nodes]
    }

    /// Whether a label other than the one at `index` dominates. `barred` is what the label remembers
    /// or cannot reach. `near_miss` gets what each label that would dominate remembers beyond that.
    #[inline]
    pub(super) fn dominates(
        &self,
        query: &Query,
        (label, index, barred): (&Label, u32, u64),
        work: &mut usize,
        mut near_miss: impl FnMut(u64),
    ) -> bool {
        let first = usize::from(label.node) * self.levels;
        let levels = (first..=first + self.level(label.load)).rev();
        for at in levels.take_while(|&at| self.least[at] <= label.cost) {
            for other in self.buckets[at].iter().take_while(|other| other.cost <= label.cost) {
                *work += 1;
                if other.load <= label.load && other.index != index {
                    let extra = other.memory & !barred;
                    let odd = other.odd & !label.odd;
                    if extra == 0 && query.cuts.is_within(odd, label.cost - other.cost) {
                        return true;
                    } else if odd == 0 && other.cost < label.cost {
                        near_miss(extra);
                    }
                }
            }
        }
        false
    }

    /// Returns the work done.
    pub(super) fn settle(&mut self, query: &Query, label: &Label, index: u32) -> usize {
        let Label { cost, load, memory, odd, .. } = *label;
        let (node, level) = (usize::from(label.node), self.level(load));
        if query.rough.is_some() {
            self.limits[level * self.nodes + node] = self.rank(label);
            self.lower_limits(node, level + 1, cost);
            return 4;
        } else if memory == 0 {
            // Others at the label's own level may have less load.
            self.lower_limits(node, level + usize::from(load > 0.0), cost + query.cuts.toll(odd));
        }
        let least = &mut self.least[node * self.levels..][level..self.levels];
        least.iter_mut().take_while(|least| **least > cost).for_each(|least| *least = cost);
        let bucket = &mut self.buckets[node * self.levels + level];
        bucket.retain(|other| {
            !((cost <= other.cost) & (load <= other.load) & (memory & !other.memory == 0)
                && query.cuts.is_within(odd & !other.odd, other.cost - cost))
        });
        let position = bucket.partition_point(|other| other.cost < cost);
        bucket.insert(position, Entry { cost, load, memory, odd, index });
        8 + bucket.len()
    }

    fn lower_limits(&mut self, node: usize, level: usize, cost: f64) {
        let limits = self.limits.iter_mut().skip(level * self.nodes + node).step_by(self.nodes);
        limits.take_while(|limit| **limit > cost).for_each(|limit| *limit = cost);
    }
}
