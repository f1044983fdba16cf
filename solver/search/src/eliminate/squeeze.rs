//! Forces a visit in where it does least harm, then repairs the routes by local moves.

use super::moves::Move;
use crate::random::Random;
use crate::route::{Graph, Journal, Node, Number, Routes, Spot, Totals};

const NEIGHBOURS_TRIED: usize = 40;
/// Each repair lowers the penalty, but on real numbers that alone need not end.
const MOST_REPAIRS: usize = 100;

pub(super) struct Squeezer {
    /// The load that a unit of time is on a par with.
    load_per_time: f64,
    /// What time warp costs, where excess load costs 1.
    warp_weight: f64,
    /// And a unit of distance, when a visit is forced in.
    distance_weight: f64,
    journal: Journal,
}

impl Squeezer {
    pub(super) fn new(load_per_time: f64, distance_weight: f64) -> Self {
        Self {
            load_per_time,
            warp_weight: load_per_time,
            distance_weight,
            journal: Journal::default(),
        }
    }

    #[inline(always)]
    fn penalty<N: Number>(&self, totals: Totals<N>) -> f64 {
        totals.excess_load.into() + self.warp_weight * totals.time_warp.into()
    }

    /// Returns whether the visit is now served. If not, the routes are as they were.
    pub(super) fn squeeze<G: Graph>(
        &mut self,
        graph: &G,
        routes: &mut Routes<G::Number>,
        visit: Node,
        random: &mut Random,
    ) -> bool {
        let Some(Spot { route, at }) = self.least_harmful_spot(graph, routes, visit) else {
            return false;
        };
        self.journal.save(routes, route);
        routes.splice(graph, route, at..at, &[visit]);
        for _ in 0..MOST_REPAIRS {
            if routes.infeasible.is_empty() {
                self.journal.commit();
                return true;
            }
            let Some(repair) = self.best_repair(graph, routes, random.pick(&routes.infeasible))
            else {
                break;
            };
            repair.routes().into_iter().for_each(|route| self.journal.save(routes, route));
            repair.apply(graph, routes);
        }
        let left = routes.infeasible.iter().map(|&route| routes.all[route].totals);
        let balance =
            left.map(|it| self.load_per_time * it.time_warp.into() - it.excess_load.into());
        let factor = if balance.sum::<f64>() > 0.0 { 1.01 } else { 0.99 };
        self.warp_weight = (self.warp_weight * factor)
            .clamp(0.01 * self.load_per_time, 100.0 * self.load_per_time);
        self.journal.roll_back(graph, routes);
        false
    }

    fn least_harmful_spot<G: Graph>(
        &self,
        graph: &G,
        routes: &Routes<G::Number>,
        visit: Node,
    ) -> Option<Spot> {
        let mut best = (f64::INFINITY, None);
        for (index, route) in
            routes.all.iter().enumerate().filter(|it| routes.may_take(graph, it.0, visit))
        {
            for at in 1..route.stops.len() {
                let totals = route.with(graph, at..at, [visit]);
                let harm = self.penalty(totals)
                    + self.distance_weight * (totals.cost - route.totals.cost).into();
                if harm < best.0 {
                    best = (harm, Some(Spot { route: index, at }));
                }
            }
        }
        best.1
    }

    fn best_repair<G: Graph>(
        &self,
        graph: &G,
        routes: &Routes<G::Number>,
        index: usize,
    ) -> Option<Move> {
        let route = &routes.all[index];
        let own_penalty = self.penalty(route.totals);
        let mut best = (1e-9 * own_penalty, None);
        for (visit, at) in route.visits().zip(1..) {
            // With load in order, only a visit that is on a late stretch can be part of the cure.
            if self.penalty(route.with(graph, at..at + 1, [])) >= own_penalty {
                continue;
            }
            let near = graph.neighbours(visit).iter().take(NEIGHBOURS_TRIED);
            for other in near.filter_map(|&other| routes.spot(other)) {
                let theirs = if other.route == index {
                    0.0
                } else {
                    self.penalty(routes.all[other.route].totals)
                };
                // Bringing a visit into the infeasible route cannot repair it.
                for variant in [0, 1, 4, 5, 6, 7, 8] {
                    if let Some(repair) =
                        Move::between::<G>(routes, Spot { route: index, at }, other, variant)
                        && let Some(second) = repair.totals(graph, routes, 1)
                        && let at_most = own_penalty + theirs - self.penalty(second)
                        && at_most > best.0
                        && let Some(first) = repair.totals(graph, routes, 0)
                        && at_most - self.penalty(first) > best.0
                    {
                        best = (at_most - self.penalty(first), Some(repair));
                    }
                }
                if best.0 >= own_penalty {
                    return best.1;
                }
            }
        }
        best.1
    }
}
