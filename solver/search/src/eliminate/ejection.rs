//! Finds where a visit fits if a few others make way, choosing those that have failed least.

use crate::random::Random;
use crate::route::{Graph, Node, Number, Route, Routes, Site, Stop};

const MOST_EJECTED: usize = 5;
/// Long routes have too many subsets to try, so the enumeration stops after this many steps.
const MOST_STEPS: u64 = 100_000;

#[derive(Clone, Copy, Default)]
pub(super) struct Ejection {
    route: usize,
    /// The node that the new visit follows; it is not among the ejected.
    after: Node,
    ejected: [Node; MOST_EJECTED],
    count: usize,
}

impl Ejection {
    /// The ejected visits become unassigned.
    pub(super) fn apply<G: Graph>(&self, graph: &G, routes: &mut Routes<G::Number>, visit: Node) {
        let ejected = &self.ejected[..self.count];
        let mut visits: Vec<_> =
            routes.all[self.route].visits().filter(|it| !ejected.contains(it)).collect();
        visits.insert(visits.iter().position(|&it| it == self.after).map_or(0, |at| at + 1), visit);
        routes.set(graph, self.route, &visits);
        ejected.iter().for_each(|&visit| routes.unassign(visit));
    }
}

/// The cheapest ejection found, and the steps that it took.
pub(super) fn best_ejection<G: Graph>(
    graph: &G,
    routes: &Routes<G::Number>,
    visit: Node,
    failures: &[u32],
    random: &mut Random,
) -> (Option<Ejection>, u64) {
    let mut search = Search {
        graph,
        newcomer: (visit, graph.site(visit)),
        failures,
        trial: Ejection::default(),
        best: None,
        best_weight: u64::MAX,
        most_ejected: 0,
        steps: 0,
    };
    let (count, first) = (routes.all.len(), random.below(routes.all.len()));
    // Of equally light ejections the first found is taken, so the nearest routes come first.
    let near = graph.neighbours(visit).iter().filter_map(|&other| Some(routes.spot(other)?.route));
    let mut is_listed = vec![false; count];
    let is_new = |&route: &usize| {
        !std::mem::replace(&mut is_listed[route], true) && routes.may_take(graph, route, visit)
    };
    let order: Vec<_> = near.chain(first..count).chain(0..first).filter(is_new).collect();
    // Small ejections are quick to find, and their weight prunes the search for larger ones.
    for most_ejected in 1..=MOST_EJECTED {
        search.most_ejected = most_ejected;
        for &route in &order {
            if search.best_weight > most_ejected as u64 {
                search.trial.route = route;
                search.start(&routes.all[route]);
            }
        }
    }
    (search.best, search.steps)
}

struct Search<'a, G: Graph> {
    graph: &'a G,
    newcomer: (Node, Site<G::Number>),
    failures: &'a [u32],
    trial: Ejection,
    best: Option<Ejection>,
    best_weight: u64,
    most_ejected: usize,
    steps: u64,
}

/// A route as built so far. It is on time.
#[derive(Clone, Copy)]
struct Prefix<N> {
    last: Node,
    departure: N,
    has_newcomer: bool,
    /// The load that must still go.
    excess: N,
    /// The sum of the ejected visits' weights.
    weight: u64,
}

impl<N: Number> Prefix<N> {
    #[inline(always)]
    fn then(self, node: Node, site: Site<N>, arrival: N) -> Option<Self> {
        (arrival <= site.close).then(|| Self {
            last: node,
            departure: site.departure(arrival),
            ..self
        })
    }
}

impl<N: Number, G: Graph<Number = N>> Search<'_, G> {
    fn start(&mut self, route: &Route<N>) {
        let (head, excess) = (route.stops[0].head, self.newcomer.1.demand - route.room());
        let prefix = Prefix {
            last: head.node,
            departure: head.time.departure,
            has_newcomer: false,
            excess,
            weight: 0,
        };
        self.extend(prefix, &route.stops[1..], excess.is_above_zero(), true);
    }

    /// Decides the fate of the stops in `rest`, in order. Keeping one goes round the loop; ejecting
    /// one or placing the newcomer recurses.
    fn extend(
        &mut self,
        mut prefix: Prefix<N>,
        rest: &[Stop<N>],
        is_overloaded: bool,
        mut may_place: bool,
    ) {
        let (graph, (newcomer, own)) = (self.graph, self.newcomer);
        let arrival = |from: Prefix<N>, to| from.departure + graph.leg(from.last, to).time;
        for (at, stop) in rest.iter().enumerate() {
            self.steps += 1;
            if prefix.weight >= self.best_weight || self.steps > MOST_STEPS {
                return;
            }
            if !prefix.has_newcomer {
                if prefix.departure > own.close {
                    return;
                }
                if may_place
                    && let Some(placed) = prefix.then(newcomer, own, arrival(prefix, newcomer))
                {
                    self.trial.after = prefix.last;
                    self.extend(
                        Prefix { has_newcomer: true, ..placed },
                        &rest[at..],
                        is_overloaded,
                        false,
                    );
                }
            }
            let (node, site) = (stop.node(), graph.site(stop.node()));
            let arrival = arrival(prefix, node);
            if prefix.has_newcomer
                && !prefix.excess.is_above_zero()
                && arrival <= stop.onward.latest
            {
                (self.best, self.best_weight) = (Some(self.trial), prefix.weight);
                return;
            }
            if !graph.is_visit(node) {
                return;
            }
            let weight = prefix.weight + 1 + u64::from(self.failures[node as usize]);
            if self.trial.count < self.most_ejected
                && weight < self.best_weight
                && graph.may_eject(node)
            {
                self.trial.ejected[self.trial.count] = node;
                self.trial.count += 1;
                let excess = prefix.excess - site.demand;
                if !excess.is_above_zero() || self.trial.count < self.most_ejected {
                    // Placing the newcomer right after an ejected node is the same as right before.
                    self.extend(
                        Prefix { excess, weight, ..prefix },
                        &rest[at + 1..],
                        is_overloaded,
                        false,
                    );
                }
                self.trial.count -= 1;
            } else if prefix.has_newcomer
                && (self.trial.count == self.most_ejected || prefix.weight + 1 >= self.best_weight)
            {
                return;
            }
            let Some(kept) = prefix.then(node, site, arrival) else { return };
            (prefix, may_place) = (kept, true);
            // Once a wait has used up the time that the ejections gained, they were for nothing.
            if !is_overloaded
                && !prefix.has_newcomer
                && self.trial.count > 0
                && prefix.departure >= stop.head.time.departure
            {
                return;
            }
        }
    }
}
