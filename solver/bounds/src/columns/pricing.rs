//! Finds the routes that collect the most, by joining labels from both ends of the day.

use super::graph::Graph;
use super::labels::{Labels, Query};
use super::memory::Neighbours;
use crate::budget::Budget;
use crate::network::Network;

/// A route must collect more than this to improve the master.
pub(super) const WORTHWHILE: f64 = 1.0 + 1e-6;
const FIRST_GRADES: f64 = 4.0;
const MOST_GRADES: f64 = 256.0;
/// About 200 MB in each direction.
const MOST_LABELS: usize = 1_600_000;
/// In all the routes of one round.
const MOST_STOPS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// A rough search of the sparse graph.
    Quick,
    /// A rough search of every arc.
    Wide,
    Exact,
}

pub(super) struct Priced {
    /// The best worthwhile route through each node, best first.
    pub(super) routes: Vec<Vec<u32>>,
    /// The most that a route was seen to collect, but at least a small positive amount.
    pub(super) most: f64,
    /// Whether no route collects more.
    pub(super) is_proved: bool,
}

pub(super) struct Pricer<'a> {
    network: &'a Network,
    pub(super) neighbours: Neighbours,
    pub(super) heeds_capacity: bool,
    /// Forward, then backward.
    graphs: [Graph; 2],
    labels: [Labels; 2],
    /// Where exact searches meet.
    noon: f64,
    /// How often the rough searches have been made finer.
    pub(super) sharpenings: u32,
    /// Starts low, so that an early exact search cannot take all the time.
    most_labels: usize,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(
        network: &'a Network,
        neighbours: Neighbours,
        heeds_capacity: bool,
        budget: &mut Budget,
    ) -> Option<Self> {
        let graphs = [Graph::new(network, false, budget)?, Graph::new(network, true, budget)?];
        let mut middles: Vec<_> =
            network.nodes.iter().map(|it| (it.earliest + it.latest) / 2.0).collect();
        middles.sort_unstable_by(f64::total_cmp);
        let noon = *middles.get(middles.len() / 2)?;
        let most_labels = MOST_LABELS.min(20_000 + network.len() * (500 + 2 * network.len()));
        let mut pricer = Self {
            network,
            neighbours,
            heeds_capacity,
            graphs,
            labels: Default::default(),
            noon,
            sharpenings: 0,
            most_labels,
        };
        pricer.time_neighbours();
        Some(pricer)
    }

    /// To be called whenever the neighbours change.
    pub(super) fn time_neighbours(&mut self) {
        self.graphs
            .iter_mut()
            .for_each(|graph| graph.time_neighbours(self.network, &self.neighbours));
    }

    /// Lets searches go on for longer. Returns whether they could.
    pub(super) fn allow_more_labels(&mut self) -> bool {
        let before = self.most_labels;
        self.most_labels = MOST_LABELS.min(2 * before);
        self.most_labels > before
    }

    pub(super) fn learn(&mut self, route: &[u32]) {
        self.graphs.iter_mut().for_each(|graph| graph.learn(self.network, route));
    }

    pub(super) fn allows(&self, route: &[u32]) -> bool {
        (!self.heeds_capacity || self.network.load(route) <= self.network.room)
            && self.neighbours.allow(self.network, route)
    }

    /// `prices` must not be negative.
    pub(super) fn price(
        &mut self,
        prices: &[f64],
        effort: Effort,
        budget: &mut Budget,
    ) -> Option<Priced> {
        let network = self.network;
        let demands: Vec<_> = network
            .nodes
            .iter()
            .map(|it| if self.heeds_capacity { it.demand } else { 0.0 })
            .collect();
        let is_exact = effort == Effort::Exact;
        let grades = MOST_GRADES.min(FIRST_GRADES * 1.5_f64.powf(self.sharpenings.into()));
        let neighbours = &self.neighbours;
        let query = Query {
            network,
            neighbours,
            prices,
            demands: &demands,
            is_sparse: effort == Effort::Quick,
            is_exact,
            grades,
            most_labels: self.most_labels,
        };
        // Every route has a first node after noon, or a last node, at which its halves meet.
        let turns = if is_exact { [self.noon, -self.noon] } else { [f64::INFINITY; 2] };
        for ((labels, graph), turn) in self.labels.iter_mut().zip(&self.graphs).zip(turns) {
            labels.run(graph, query, turn, budget)?;
        }
        let mut joins = Vec::new();
        for node in 0..network.len() {
            joins.extend(self.best_join(query, node, budget)?);
        }
        joins.sort_by(|a, b| b.0.total_cmp(&a.0));
        let most = joins.first().map_or(0.0, |join| join.0).max(1e-6);
        let [forward, backward] = &self.labels;
        let is_proved = is_exact && !forward.is_truncated && !backward.is_truncated;
        let mut routes: Vec<Vec<u32>> = Vec::new();
        let (mut last_price, mut stops) = (f64::INFINITY, 0);
        for &(price, head, tail) in joins.iter().take_while(|join| join.0 > WORTHWHILE) {
            // The nodes of one route mostly all find that route.
            if last_price - price > 1e-12 && stops < MOST_STOPS {
                let mut route: Vec<_> = forward.trail(head).collect();
                route.reverse();
                route.extend(backward.trail(tail).skip(1));
                budget.spend(4 * route.len())?;
                stops += route.len();
                routes.push(route);
            }
            last_price = price;
        }
        if effort != Effort::Quick {
            routes.iter().for_each(|route| self.learn(route));
        }
        Some(Priced { routes, most, is_proved })
    }

    /// The price of the best route through `node`, and the steps that end its two halves.
    fn best_join(
        &self,
        query: Query,
        node: usize,
        budget: &mut Budget,
    ) -> Option<Option<(f64, u32, u32)>> {
        let room = query.network.room + query.demands[node];
        let mut best = None;
        let mut to_beat = 0.0;
        for head in &self.labels[0].fronts[node] {
            let price = head.price - query.prices[node];
            let mut work = 1;
            for tail in
                self.labels[1].fronts[node].iter().take_while(|tail| price + tail.price > to_beat)
            {
                work += 1;
                if head.time <= -tail.time
                    && head.load + tail.load <= room
                    && head.memory & tail.memory == 0
                {
                    best = Some((price + tail.price, head.step, tail.step));
                    break;
                }
            }
            to_beat = best.map_or(0.0, |best| best.0);
            budget.spend(work)?;
        }
        Some(best)
    }
}
