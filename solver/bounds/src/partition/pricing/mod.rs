//! Finds the routes whose reduced cost is negative, and the bound that their absence proves.

mod duals;
mod fixing;
mod legs;
#[cfg(test)]
mod tests;

use super::column::Column;
use super::domain::Domain;
use super::layout::Layout;
use crate::budget::Budget;
use crate::labelling::{Graph, Labelling, Memory, Query, Reach, Steps};
pub(super) use duals::Duals;
use duals::KindDuals;
use legs::KindLegs;

/// In one round, over all kinds.
const MOST_COLUMNS: usize = 100;
const LEAST_PER_KIND: usize = 8;
const MOST_PER_LAST_STOP: usize = 3;
/// A kind with fewer labels than this for each stop is labelled one way only.
const FEW_LABELS: usize = 8;
/// About 300 MB.
const MOST_LABELS: usize = 2_000_000;
const FIRST_NEIGHBOURS: usize = 8;
const ROUGH: Steps = Steps { load: 4, time: 16.0 };

pub(super) struct Priced {
    pub(super) columns: Vec<Column>,
    /// Only an exhaustive round gives one.
    pub(super) bound: Option<f64>,
}

pub(super) struct Pricer<'a> {
    layout: &'a Layout,
    most_routes: usize,
    pub(super) memory: Memory<'a>,
    /// By kind, forward and backward; each is made when it is first needed.
    graphs: Vec<[Option<Graph>; 2]>,
    labelling: Labelling,
    /// By kind: how many labels its last exhaustive run made.
    label_counts: Vec<usize>,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(layout: &'a Layout, most_routes: usize) -> Self {
        let mut memory = Memory::new(layout.partners.clone(), &layout.arcs.least_delays);
        memory.add_nearest(|stop| [layout.earliest[stop], layout.latest[stop]], FIRST_NEIGHBOURS);
        Self {
            layout,
            most_routes,
            memory,
            graphs: vec![[None, None]; layout.kinds.len()],
            labelling: Labelling::new(layout.day()),
            label_counts: vec![usize::MAX; layout.kinds.len()],
        }
    }

    /// To be called whenever the domain changes, or a limit leaves the master.
    pub(super) fn forget_domain(&mut self) {
        self.graphs.fill([None, None]);
    }

    /// Routes whose reduced cost is below `-tolerance`; `None` when the budget runs out.
    pub(super) fn price(
        &mut self,
        domain: &Domain,
        duals: &Duals,
        is_exact: bool,
        tolerance: f64,
        budget: &mut Budget,
    ) -> Option<Priced> {
        let layout = self.layout;
        let (mut columns, mut least, mut is_proved) = (Vec::new(), Vec::new(), is_exact);
        for kind in 0..layout.kinds.len() {
            let own = duals.of_kind(kind);
            let query = query(layout, duals, &own, kind);
            let is_guided = is_exact && self.label_counts[kind] > FEW_LABELS * layout.len();
            self.prepare(domain, kind, &own, is_guided, budget)?;
            let ([forward, backward], labelling) = (&self.graphs[kind], &mut self.labelling);
            let (forward, backward) = (forward.as_ref()?, backward.as_ref().filter(|_| is_guided));
            if is_exact {
                is_proved &=
                    labelling.exhaust(forward, backward, &mut self.memory, query, budget)?;
                self.label_counts[kind] =
                    labelling.forward.len() + backward.map_or(0, |_| labelling.backward.len());
            } else {
                let query = Query { rough: Some(ROUGH), ..query };
                labelling.forward.complete(
                    forward,
                    &mut self.memory,
                    query,
                    Reach::ALL_DAY,
                    budget,
                )?;
            }
            let labels = &labelling.forward;
            least.push(labels.least(0.0));
            let best = labels.best_routes(-tolerance, MOST_PER_LAST_STOP).into_iter();
            let chosen = best.take(LEAST_PER_KIND.max(MOST_COLUMNS / layout.kinds.len()));
            columns.extend(chosen.map(|last| Column::new(layout, kind, labels.trail(last))));
        }
        let bound = is_proved.then(|| duals.bound(layout, &least, self.most_routes));
        Some(Priced { columns, bound })
    }

    /// Makes the kind's graphs, with the dual values of legs taken off their costs.
    fn prepare(
        &mut self,
        domain: &Domain,
        kind: usize,
        duals: &KindDuals,
        goes_both_ways: bool,
        budget: &mut Budget,
    ) -> Option<()> {
        let layout = self.layout;
        let ways = self.graphs[kind].iter_mut().zip([false, true]);
        for (graph, is_backward) in ways.take(1 + usize::from(goes_both_ways)) {
            if graph.is_none() {
                *graph = Graph::new(&KindLegs { layout, domain, kind }, is_backward, budget);
            }
            let graph = graph.as_mut()?;
            for &((from, to), dual) in &duals.legs {
                graph.set_cost(from, to, layout.kinds[kind].leg(from, to).cost - dual);
            }
        }
        Some(())
    }
}

fn query<'a>(layout: &'a Layout, duals: &'a Duals, own: &'a KindDuals, kind: usize) -> Query<'a> {
    let room = layout.kinds[kind].room;
    let loads = room.is_finite().then_some((&layout.demands[..], room));
    Query {
        cuts: &duals.cuts,
        odd: own.odd,
        loads,
        ..Query::new(&own.stops, own.route, MOST_LABELS)
    }
}
