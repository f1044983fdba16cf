//! What a network's routes cost: their vehicles' rates and fixed costs, and the prizes that they lose.

use syncroute_model::feature::Feature;

use super::network::Network;
use crate::route::{Change, Node, PenaltyWeights, Routes, Totals};

/// Without limits on time, a typical leg is at most so many mean legs between visits.
const INNER_LEGS: f64 = 1.3;

impl<const RICH: bool> Network<'_, RICH> {
    pub(super) fn add_prizes(&mut self) {
        let instance = self.instance;
        let factor = self.scales.length.factor / instance.distance_weight;
        if instance.features.contains(Feature::Prizes) {
            let prize = |visit: usize| {
                let prize = instance.stakes.prize(visit as u32).unwrap_or(f64::INFINITY);
                (factor * (prize - instance.affinity.lowest(visit as u32))) as f32
            };
            self.prizes = vec![f32::INFINITY; self.visit_nodes().start as usize];
            self.prizes
                .extend(Vec::from_iter(self.visit_nodes().map(|node| prize(self.visit(node)))));
        }
    }

    #[inline(always)]
    pub(super) fn prize(&self, node: Node) -> Option<f32> {
        self.prizes.get(node as usize).copied().filter(|prize| RICH && prize.is_finite())
    }

    #[inline(always)]
    pub(super) fn rate(&self, route: usize) -> f32 {
        if RICH { self.rates[route] } else { 1.0 }
    }

    #[inline(always)]
    pub(super) fn limits_duration(&self) -> bool {
        RICH && !self.max_durations.is_empty()
    }

    /// What a route pays for a change of its totals.
    #[inline(always)]
    pub(super) fn price(
        &self,
        route: usize,
        weights: PenaltyWeights,
        [old, new]: [Totals<i32>; 2],
    ) -> f32 {
        weights.price(self.rate(route), Change::between(old, new, self.curve))
    }

    /// The objective of these routes, without penalties.
    #[inline(always)]
    pub(super) fn cost(&self, routes: &Routes<i32>) -> f64 {
        if !RICH
            || (self.prizes.is_empty() && !self.instance.features.contains(Feature::DistanceCosts))
        {
            return routes.cost;
        }
        let of_routes = routes
            .all
            .iter()
            .zip(&self.rates)
            .map(|(it, &rate)| f64::from(rate) * f64::from(it.totals.cost));
        of_routes
            .chain(routes.unassigned.iter().filter_map(|&it| self.prize(it)).map(f64::from))
            .sum()
    }

    /// What a typical leg costs, without fixed costs. Where no time binds, moves seldom touch the
    /// long legs at a depot, so those count for little.
    pub(super) fn typical_leg(&self, routes: &Routes<i32>) -> f64 {
        let (legs, has_limits) =
            ((routes.served + routes.used()) as f64, self.instance.has_time_limits());
        if has_limits && self.instance.rules.is_none() {
            return routes.cost / legs;
        }
        let factor = self.scales.length.factor / self.instance.distance_weight;
        let (mut all, mut inner) = (0.0, 0.0);
        for (route, &rate) in routes.all.iter().zip(&self.rates).filter(|it| !it.0.is_empty()) {
            let fixed = factor * self.instance.kinds[route.vehicle.number].fixed_cost;
            let between = route.stops[route.len()].head.cost - route.stops[1].head.cost;
            all += (f64::from(rate) * f64::from(route.totals.cost) - fixed).max(0.0);
            inner += f64::from(rate) * f64::from(between);
        }
        let inner = INNER_LEGS * inner / (routes.served - routes.used()) as f64;
        if has_limits || !inner.is_normal() { all / legs } else { inner.min(all / legs) }
    }

    /// Whether no limit is broken, and only optional visits are left out.
    #[inline(always)]
    pub(super) fn accepts(&self, routes: &Routes<i32>) -> bool {
        routes.infeasible.is_empty() && routes.unassigned.iter().all(|&it| self.prize(it).is_some())
    }
}
