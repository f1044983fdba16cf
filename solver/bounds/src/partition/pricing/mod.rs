//! Finds the routes whose reduced cost is negative, and the bound that their absence proves.

mod fixing;
mod graph;
mod labels;
mod memory;
mod prices;

use super::column::Column;
use super::domain::{Domain, Times};
use super::layout::Layout;
use crate::budget::Budget;
use graph::Graph;
use labels::{Ending, Labels, Query};
use memory::Memory;

pub(super) use prices::Prices;

/// In one round, over all kinds.
const MOST_COLUMNS: usize = 100;
const LEAST_PER_KIND: usize = 8;
/// Routes that end alike are mostly alike.
const MOST_PER_LAST_STOP: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Forward,
    Backward,
}

pub(super) struct Priced {
    pub(super) columns: Vec<Column>,
    /// Only an exhaustive round gives one.
    pub(super) bound: Option<f64>,
}

pub(super) struct Pricer<'a> {
    layout: &'a Layout,
    most_routes: usize,
    pub(super) memory: Memory,
    /// By way.
    graphs: [Graph; 2],
    labels: [Labels; 2],
}

impl<'a> Pricer<'a> {
    pub(super) fn new(layout: &'a Layout, most_routes: usize) -> Self {
        let graphs = [Graph::new(layout, false), Graph::new(layout, true)];
        Self {
            layout,
            most_routes,
            memory: Memory::nearest(layout),
            graphs,
            labels: Default::default(),
        }
    }

    /// To be called whenever the windows change.
    pub(super) fn set_times(&mut self, times: &Times) {
        self.graphs[0].set_times(self.layout, times);
    }

    /// Routes whose reduced cost is below `-tolerance`; `None` when the budget runs out.
    pub(super) fn price(
        &mut self,
        domain: &Domain,
        prices: &Prices,
        is_exact: bool,
        tolerance: f64,
        budget: &mut Budget,
    ) -> Option<Priced> {
        let layout = self.layout;
        let (mut columns, mut least, mut is_proved) = (Vec::new(), Vec::new(), is_exact);
        for kind in 0..layout.kinds.len() {
            is_proved &= self.label(domain, prices, (kind, Way::Forward), is_exact, budget)?;
            let labels = &mut self.labels[0];
            labels.routes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            least.push(labels.routes.first().map_or(0.0, |route| route.0));
            let mut ends = vec![0; layout.len()];
            let gainful = labels.routes.iter().take_while(|route| route.0 < -tolerance);
            let varied = gainful.filter(|route| {
                let ends = &mut ends[labels.stop(route.1)];
                *ends += 1;
                *ends <= MOST_PER_LAST_STOP
            });
            let chosen = varied.take(LEAST_PER_KIND.max(MOST_COLUMNS / layout.kinds.len()));
            columns.extend(chosen.map(|route| Column::new(layout, kind, &labels.trail(route.1))));
        }
        Some(Priced {
            columns,
            bound: is_proved.then(|| prices.bound(layout, &least, self.most_routes)),
        })
    }

    /// Returns whether the labelling ran to its end.
    fn label(
        &mut self,
        domain: &Domain,
        prices: &Prices,
        (kind, way): (usize, Way),
        is_exact: bool,
        budget: &mut Budget,
    ) -> Option<bool> {
        let (layout, graph) = (self.layout, &mut self.graphs[way as usize]);
        budget.spend(graph.set_legs(layout, domain, prices, kind))?;
        loop {
            let query = Query {
                layout,
                graph,
                cuts: &prices.cuts,
                odd: if way == Way::Forward { prices.cuts.of_kind[kind] } else { 0 },
                room: layout.kinds[kind].room,
                memory: is_exact.then_some(&self.memory.0),
            };
            match self.labels[way as usize].run(query, budget)? {
                Ending::Complete => return Some(true),
                Ending::Circling(stops) if self.memory.forbid_cycle(layout, &stops, u32::MAX) => {}
                Ending::Circling(_) | Ending::TooManyLabels => return Some(false),
            }
        }
    }
}
