//! Each route's own penalty weights.
//!
//! A route's weight rises while it breaks that limit and sinks otherwise. So a fault that does not
//! go away is pushed on to cheaper routes, until it meets some slack.

use super::network::Network;
use super::pressure::Pressure;
use crate::route::{LIMITS, PenaltyWeights, Routes};

pub(super) struct Weights {
    /// In the network's units.
    pub(super) by_route: Vec<PenaltyWeights>,
    typical: PenaltyWeights,
    /// Turns the network's units into the problem's.
    outward: PenaltyWeights,
}

impl Weights {
    /// A route with no weight, or a weight of 0, gets the first one.
    pub(super) fn new<const RICH: bool>(
        network: &Network<RICH>,
        routes: &Routes<i32>,
        given: &[PenaltyWeights],
    ) -> Self {
        let (scales, cost) = (
            &network.scales,
            routes
                .all
                .iter()
                .enumerate()
                .map(|(at, it)| network.rate(at) * it.totals.cost as f32)
                .sum::<f32>(),
        );
        let load: f32 = routes.all.iter().map(|it| (it.vehicle.capacity - it.room()) as f32).sum();
        let typical = PenaltyWeights::new(scales.speed * network.rate(0), cost / load.max(1.0));
        let factors = [scales.time.factor, scales.load.factor];
        let outward =
            PenaltyWeights::from_fn(|limit| (factors[limit] / scales.length.factor) as f32);
        let by_route = (0..routes.all.len()).map(|route| {
            let given = given.get(route).copied().unwrap_or_default();
            PenaltyWeights::from_fn(|limit| match given.of(limit) / outward.of(limit) {
                weight if weight.is_normal() && weight > 0.0 => weight,
                _ => LIMITS[limit].first * typical.of(limit),
            })
        });
        Self { by_route: by_route.collect(), typical, outward }
    }

    pub(super) fn adapt(&mut self, routes: &Routes<i32>, pressure: &Pressure) {
        let used = self.by_route.iter_mut().zip(&routes.all).filter(|(_, route)| !route.is_empty());
        for (weights, route) in used {
            let violations = route.totals.violations();
            *weights = PenaltyWeights::from_fn(|limit| {
                pressure.limits[limit].moved(
                    weights.of(limit),
                    violations[limit] > 0,
                    self.typical.of(limit),
                )
            });
        }
    }

    pub(super) fn in_problem_units(&self, route: usize) -> PenaltyWeights {
        PenaltyWeights::from_fn(|limit| self.by_route[route].of(limit) * self.outward.of(limit))
    }
}
