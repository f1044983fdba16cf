//! The legs as one direction of the labelling sees them. Going backward, times are negated, so the
//! same code serves both.

use crate::budget::Budget;

/// Fewer arcs than this out of a node are not worth sorting.
const FEW_ARCS: usize = 32;
/// The arcs in a node's first tier. Each later one has as many as all before it.
const FIRST_TIER: usize = 16;
/// What a unit of time counts for beside a unit of cost, when the shortest arcs are chosen.
const TIME_WEIGHT: f64 = 0.2;

#[derive(Clone, Copy, Default)]
pub(crate) struct Leg {
    pub(crate) cost: f64,
    /// From one start of service to the next, without waiting.
    pub(crate) delay: f64,
}

/// The leg from or to the depot.
#[derive(Clone, Copy)]
pub(crate) struct End {
    pub(crate) cost: f64,
    /// The earliest start of a route's first node, or the latest of its last.
    pub(crate) time: f64,
}

/// The routes of one kind of vehicle.
pub(crate) trait Legs {
    fn node_count(&self) -> usize;
    fn window(&self, node: usize) -> [f64; 2];
    /// The nodes that may come directly after `from`.
    fn onward(&self, from: usize) -> impl Iterator<Item = (usize, Leg)>;
    /// As a route's first node, and as its last.
    fn ends(&self, node: usize) -> [Option<End>; 2];
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) to: u32,
    /// Neither this arc nor those after it in its tier can be taken later.
    pub(super) expiry: f32,
    pub(super) cost: f64,
    pub(super) delay: f64,
}

/// Some of a node's arcs, none of them quicker than one of an earlier tier.
#[derive(Clone, Copy)]
pub(super) struct Tier {
    pub(super) first: usize,
    pub(super) least_delay: f64,
}

#[derive(Clone)]
pub(crate) struct Graph {
    pub(super) is_backward: bool,
    /// All by node.
    pub(super) windows: Vec<[f64; 2]>,
    pub(super) ends: Vec<[Option<End>; 2]>,
    pub(super) arcs: Vec<Vec<Arc>>,
    /// Those after the first.
    pub(super) tiers: Vec<Vec<Tier>>,
}

impl Graph {
    pub(crate) fn new(legs: &impl Legs, is_backward: bool, budget: &mut Budget) -> Option<Self> {
        let nodes = || 0..legs.node_count();
        let mut windows: Vec<_> = nodes().map(|node| legs.window(node)).collect();
        let mut ends: Vec<_> = nodes().map(|node| legs.ends(node)).collect();
        let mut arcs = vec![Vec::new(); windows.len()];
        for from in nodes() {
            budget.spend(2 * windows.len())?;
            for (to, Leg { cost, delay }) in legs.onward(from) {
                if windows[from][0] + delay <= windows[to][1] {
                    let (tail, head) = if is_backward { (to, from) } else { (from, to) };
                    arcs[tail].push(Arc { to: head as u32, expiry: f32::INFINITY, cost, delay });
                }
            }
        }
        if is_backward {
            windows.iter_mut().for_each(|window| *window = [-window[1], -window[0]]);
            let mirror = |end: Option<End>| end.map(|end| End { time: -end.time, ..end });
            ends.iter_mut().for_each(|ends| *ends = [mirror(ends[1]), mirror(ends[0])]);
        }
        let mut tiers = vec![Vec::new(); arcs.len()];
        for (arcs, tiers) in arcs.iter_mut().zip(&mut tiers).filter(|it| it.0.len() > FEW_ARCS) {
            budget.spend(12 * arcs.len())?;
            for arc in arcs.iter_mut() {
                arc.expiry = ((windows[arc.to as usize][1] - arc.delay) as f32).next_up();
            }
            *tiers = sort_into_tiers(arcs);
            arcs.shrink_to_fit();
        }
        Some(Self { is_backward, windows, ends, arcs, tiers })
    }

    pub(crate) fn len(&self) -> usize {
        self.windows.len()
    }

    /// With only the `count` shortest arcs out of each node, counting the wait that they are sure of.
    pub(crate) fn sparse(&self, count: usize) -> Self {
        let shortest = |(arcs, window): (&Vec<Arc>, &[f64; 2])| {
            let wait = |arc: &Arc| arc.delay.max(self.windows[arc.to as usize][0] - window[1]);
            let span = |arc: &Arc| (arc.cost + TIME_WEIGHT * wait(arc), *arc);
            let mut spans: Vec<_> = arcs.iter().map(span).collect();
            if spans.len() > count {
                spans.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
            }
            spans.iter().take(count).map(|it| Arc { expiry: f32::INFINITY, ..it.1 }).collect()
        };
        let arcs = self.arcs.iter().zip(&self.windows).map(shortest).collect();
        let (windows, ends) = (self.windows.clone(), self.ends.clone());
        Self { windows, ends, arcs, tiers: vec![Vec::new(); self.len()], ..*self }
    }

    /// Adds the arcs of `route` to a sparse copy of `whole`.
    pub(crate) fn learn(&mut self, whole: &Self, route: &[u32]) {
        for pair in route.windows(2) {
            let (tail, head) = self.oriented(pair[0], pair[1]);
            let find =
                |graph: &Self| graph.arcs[tail as usize].iter().copied().find(|it| it.to == head);
            if find(self).is_none()
                && let Some(arc) = find(whole)
            {
                self.arcs[tail as usize].push(Arc { expiry: f32::INFINITY, ..arc });
            }
        }
    }

    /// Changes the cost of a leg, if the graph has it. The node after the last is the depot.
    pub(crate) fn set_cost(&mut self, from: usize, to: usize, cost: f64) {
        let (tail, head) = self.oriented(from, to);
        let known = if tail == self.len() {
            self.ends[head][0].as_mut().map(|end| &mut end.cost)
        } else if head == self.len() {
            self.ends[tail][1].as_mut().map(|end| &mut end.cost)
        } else {
            self.arcs[tail].iter_mut().find(|arc| arc.to as usize == head).map(|arc| &mut arc.cost)
        };
        known.into_iter().for_each(|known| *known = cost);
    }

    /// Changes the cost of each leg that this graph takes out of `node`. `cost` takes a leg's ends in
    /// a route's order.
    pub(crate) fn set_costs_at(&mut self, node: usize, cost: impl Fn(usize, usize) -> f64) {
        for arc in &mut self.arcs[node] {
            let other = arc.to as usize;
            arc.cost = if self.is_backward { cost(other, node) } else { cost(node, other) };
        }
    }

    /// Each leg between two nodes, as this graph runs.
    pub(crate) fn legs_from(&self, node: usize) -> impl Iterator<Item = (usize, Leg)> + '_ {
        self.arcs[node].iter().map(|it| (it.to as usize, Leg { cost: it.cost, delay: it.delay }))
    }

    pub(crate) fn ends(&self, node: usize) -> [Option<End>; 2] {
        self.ends[node]
    }

    /// Of the arcs in one of the node's tiers, those that may still be of use at `time`.
    #[inline]
    pub(super) fn timely_arcs(&self, node: usize, tier: usize, time: f64) -> &[Arc] {
        let (arcs, tiers) = (&self.arcs[node], &self.tiers[node]);
        let first = tier.checked_sub(1).map_or(0, |before| tiers[before].first);
        let arcs = &arcs[first..tiers.get(tier).map_or(arcs.len(), |next| next.first)];
        &arcs[..arcs.partition_point(|arc| time as f32 <= arc.expiry)]
    }

    pub(super) fn oriented<T>(&self, from: T, to: T) -> (T, T) {
        if self.is_backward { (to, from) } else { (from, to) }
    }
}

fn sort_into_tiers(arcs: &mut [Arc]) -> Vec<Tier> {
    let (mut tiers, mut end) = (Vec::new(), arcs.len());
    let by_expiry = |a: &Arc, b: &Arc| b.expiry.total_cmp(&a.expiry);
    for doublings in (0..(end / FIRST_TIER).ilog2()).rev() {
        let first = FIRST_TIER << doublings;
        let quickest =
            arcs[..end].select_nth_unstable_by(first, |a, b| a.delay.total_cmp(&b.delay)).1;
        tiers.insert(0, Tier { first, least_delay: quickest.delay });
        arcs[first..end].sort_unstable_by(by_expiry);
        end = first;
    }
    arcs[..end].sort_unstable_by(by_expiry);
    tiers
}
