//! Prices routes with rising effort: roughly on a sparse graph, roughly on every arc, and exactly.

use super::cuts::Cuts;
use crate::budget::Budget;
use crate::labelling::{
    CutDuals, Graph, Labelling, Legs, Memory, Part, Query, Reach, Steps, best_through_each_node,
};

/// The shortest arcs out of each node, with which the sparse graph starts.
const FIRST_SPARSE_ARCS: usize = 14;
/// The steps of load that a rough search tells apart.
const FIRST_LEVELS: f64 = 4.0;
const MOST_LEVELS: f64 = 128.0;
/// The most that a first search may make: about 160 MB.
const FIRST_LABELS: usize = 2_000_000;
/// Routes from forward labels alone that go beside the joined ones, in case the joins missed the best.
const FORWARD_ROUTES: usize = 30;
/// In all the routes of one round.
const MOST_STOPS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// A rough search of the sparse graph.
    Quick,
    /// An exhaustive search of the sparse graph.
    Careful,
    /// A rough search of every arc.
    Wide,
    Exact(Part),
}

impl Effort {
    fn is_sparse(self) -> bool {
        matches!(self, Self::Quick | Self::Careful)
    }
}

/// The dual values of the nodes and of a route, and the reduced cost below which a route is wanted.
#[derive(Clone, Copy)]
pub(super) struct Duals<'a> {
    pub(super) nodes: &'a [f64],
    pub(super) route: f64,
    pub(super) limit: f64,
}

pub(super) struct Priced {
    /// Best first.
    pub(super) routes: Vec<Vec<u32>>,
    /// The least reduced cost that was seen, or 0.
    pub(super) least: f64,
    /// Whether no route has a lower one.
    pub(super) is_proved: bool,
}

pub(super) struct Pricer<'a> {
    pub(super) memory: Memory<'a>,
    demands: Vec<f64>,
    room: f64,
    pub(super) heeds_capacity: bool,
    /// Forward, then backward.
    whole: [Graph; 2],
    /// Only short arcs, and those that good routes have used.
    sparse: [Graph; 2],
    labelling: Labelling,
    /// How often the rough searches have been made finer.
    pub(super) sharpenings: u32,
    /// The most nodes of a route that a heuristic looks for.
    pub(super) longest: usize,
    /// Whether capacity cuts may have changed the costs of legs.
    has_charges: bool,
    /// Of the subset-row cuts.
    tolls: CutDuals,
    /// Starts low, so that an early exact search cannot take all the time.
    most_labels: usize,
}

impl<'a> Pricer<'a> {
    /// It heeds capacity from the start only if time does not end every route.
    pub(super) fn new(
        legs: &impl Legs,
        memory: Memory<'a>,
        (demands, room): (Vec<f64>, f64),
        budget: &mut Budget,
    ) -> Option<Self> {
        let size = legs.node_count();
        let whole = [Graph::new(legs, false, budget)?, Graph::new(legs, true, budget)?];
        let times = || (0..size).flat_map(|node| legs.window(node));
        let finite = || times().filter(|time| time.is_finite());
        let day = [finite().fold(f64::MAX, f64::min), finite().fold(f64::MIN, f64::max)];
        Some(Self {
            memory,
            demands,
            room,
            heeds_capacity: times().any(f64::is_infinite),
            sparse: whole.each_ref().map(|graph| graph.sparse(FIRST_SPARSE_ARCS)),
            whole,
            labelling: Labelling::new(day),
            sharpenings: 0,
            longest: usize::MAX,
            has_charges: false,
            tolls: CutDuals::default(),
            most_labels: FIRST_LABELS.min(20_000 + size * (500 + 2 * size)),
        })
    }

    /// Lets searches go on for longer. Returns whether they could.
    pub(super) fn allow_more_labels(&mut self, most: usize) -> bool {
        let before = self.most_labels;
        self.most_labels = most.min(2 * before).max(before);
        self.most_labels > before
    }

    pub(super) fn learn(&mut self, route: &[u32]) {
        self.sparse
            .iter_mut()
            .zip(&self.whole)
            .for_each(|(sparse, whole)| sparse.learn(whole, route));
    }

    pub(super) fn is_overloaded(&self, route: &[u32]) -> bool {
        route.iter().map(|&node| self.demands[node as usize]).sum::<f64>() > self.room
    }

    pub(super) fn allows(&self, route: &[u32]) -> bool {
        !(self.heeds_capacity && self.is_overloaded(route)) && self.memory.allows(route)
    }

    /// The same with the dual values of `cuts`. `length` is what a leg between two nodes costs without.
    pub(super) fn price_with_cuts(
        &mut self,
        (duals, cuts): (Duals, &Cuts),
        length: impl Fn(usize, usize) -> f64,
        effort: Effort,
        budget: &mut Budget,
    ) -> Option<Priced> {
        let graphs = if effort.is_sparse() { &mut self.sparse } else { &mut self.whole };
        let (mut nodes, mut charges) = (duals.nodes.to_vec(), vec![0.0; duals.nodes.len()]);
        self.has_charges |= !cuts.all.is_empty();
        for (node, dual) in nodes.iter_mut().enumerate().filter(|_| self.has_charges) {
            *dual += cuts.paid_for(node);
            cuts.charge_legs_at(node, &mut charges);
            let cost = |from, to| length(from, to) + charges[if from == node { to } else { from }];
            graphs.iter_mut().for_each(|graph| graph.set_costs_at(node, cost));
        }
        self.tolls = cuts.tolls();
        self.price(Duals { nodes: &nodes, ..duals }, effort, budget)
    }

    pub(super) fn price(
        &mut self,
        duals: Duals,
        effort: Effort,
        budget: &mut Budget,
    ) -> Option<Priced> {
        let Self { labelling, memory, .. } = self;
        let mut query = Query::new(duals.nodes, duals.route, self.most_labels);
        query.cuts = &self.tolls;
        query.loads =
            (self.heeds_capacity && self.room.is_finite()).then_some((&self.demands, self.room));
        let is_sparse = effort.is_sparse();
        let [forward, backward] = if is_sparse { &self.sparse } else { &self.whole };
        let (mut routes, mut is_proved, mut stops) = (Vec::new(), false, 0);
        let mut has_room = |route: &Vec<u32>| {
            stops += route.len();
            stops < MOST_STOPS
        };
        let mut least = 0.0_f64;
        if let Effort::Exact(part) = effort {
            // A guide knows nothing of loads, so it prunes little where they matter.
            let guide = query.loads.is_none().then_some(backward);
            is_proved =
                labelling.exhaust(forward, guide, memory, Query { part, ..query }, budget)?;
        } else {
            let levels = MOST_LEVELS.min(FIRST_LEVELS * 1.5_f64.powf(self.sharpenings.into()));
            query.rough = Some(Steps { load: levels as usize, time: levels });
            query.rough = query.rough.filter(|_| effort != Effort::Careful);
            query.longest = self.longest;
            labelling.forward.complete(forward, memory, query, Reach::ALL_DAY, budget)?;
            labelling.backward.complete(backward, memory, query, Reach::ALL_DAY, budget)?;
            let joins = best_through_each_node(labelling, &query, duals.limit);
            let allowed = joins.filter(|join| memory.allows(&join.1));
            let costed = allowed.inspect(|join| least = least.min(join.0));
            routes.extend(costed.map(|join| join.1).take_while(&mut has_room));
        }
        let most = if routes.is_empty() { usize::MAX } else { FORWARD_ROUTES };
        let best = labelling.forward.best_routes(duals.limit, 1).into_iter().take(most);
        routes.extend(best.map(|last| labelling.forward.trail(last)).take_while(has_room));
        least = labelling.forward.least(least);
        budget.spend(4 * stops)?;
        if !is_sparse {
            routes.iter().for_each(|route| self.learn(route));
        }
        Some(Priced { routes, least, is_proved })
    }
}
