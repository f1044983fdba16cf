//! Finds the routes whose reduced cost is negative, and the bound that their absence proves.

mod fixing;
mod graph;
mod labels;
mod memory;
mod prices;
mod stairs;
#[cfg(test)]
mod tests;

use super::column::Column;
use super::domain::{Domain, Times};
use super::layout::Layout;
use crate::budget::Budget;
use graph::Graph;
use labels::{Ending, Guide, Labels, Query};
use memory::Memory;
use stairs::Stairs;

pub(super) use prices::Prices;

/// In one round, over all kinds.
const MOST_COLUMNS: usize = 100;
const LEAST_PER_KIND: usize = 8;
/// Routes that end alike are mostly alike.
const MOST_PER_LAST_STOP: usize = 3;
/// A kind with fewer labels than this for each stop is labelled one way only.
const FEW_LABELS: usize = 8;
/// How far noon moves at a time, as a share of the time that it may move in.
const NOON_STEP: f64 = 0.04;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Forward,
    Backward,
}

/// One kind's part of a round.
#[derive(Clone, Copy)]
struct Round<'a> {
    domain: &'a Domain,
    prices: &'a Prices,
    kind: usize,
    is_exact: bool,
    /// Routes with a higher reduced cost may be missed.
    ceiling: f64,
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
    /// Backward labels reach back to this time. It moves so that both ways have about as many.
    noon: f64,
    /// By kind: how many labels its last exhaustive run made.
    label_counts: Vec<usize>,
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
            noon: (layout.day()[0] + layout.day()[1]) / 2.0,
            label_counts: vec![usize::MAX; layout.kinds.len()],
        }
    }

    /// To be called whenever the windows change.
    pub(super) fn set_times(&mut self, times: &Times) {
        self.graphs.iter_mut().for_each(|graph| graph.set_times(self.layout, times));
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
            is_proved &=
                self.label_forward(Round { domain, prices, kind, is_exact, ceiling: 0.0 }, budget)?;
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

    /// The afternoon is labelled backward first, so that forward labels that lead nowhere are dropped
    /// before they multiply. Returns whether no route was missed.
    fn label_forward(&mut self, round: Round, budget: &mut Budget) -> Option<bool> {
        let has_many = self.label_counts[round.kind] > FEW_LABELS * self.layout.len();
        let is_guided = round.is_exact
            && has_many
            && self.label(round, Way::Backward, -self.noon, Guide::NONE, budget)?;
        let rests = if is_guided { self.stairs(Way::Backward) } else { Vec::new() };
        let from = if is_guided { self.noon } else { f64::INFINITY };
        let guide = Guide { rests: &rests, from, ceiling: round.ceiling };
        let is_complete = self.label(round, Way::Forward, f64::INFINITY, guide, budget)?;
        let [forward, backward] = self.labels.each_ref().map(Labels::len);
        if round.is_exact && round.ceiling == 0.0 {
            self.label_counts[round.kind] = forward + if is_guided { backward } else { 0 };
            if has_many {
                let [dawn, dusk] = self.layout.day();
                let room = if is_guided && forward > backward {
                    dawn - self.noon
                } else {
                    dusk - self.noon
                };
                self.noon += NOON_STEP * room;
            }
        }
        Some(is_complete)
    }

    /// By stop or depot, from the last run that way.
    fn stairs(&self, way: Way) -> Vec<Stairs> {
        let at_stops = self.labels[way as usize].fronts.iter().map(|front| Stairs::of(front));
        at_stops.chain([Stairs::free_from(self.graphs[way as usize].shift[0])]).collect()
    }

    /// Returns whether the labelling ran to its end.
    fn label(
        &mut self,
        round: Round,
        way: Way,
        until: f64,
        guide: Guide,
        budget: &mut Budget,
    ) -> Option<bool> {
        let Round { domain, prices, kind, is_exact, .. } = round;
        let (layout, graph) = (self.layout, &mut self.graphs[way as usize]);
        budget.spend(graph.set_legs(layout, domain, prices, kind))?;
        loop {
            let query = Query {
                layout,
                graph,
                cuts: &prices.cuts,
                odd: if way == Way::Forward { prices.cuts.of_kind[kind] } else { 0 },
                room: layout.kinds[kind].room,
                until,
                guide,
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
