//! What each route pays for lateness and for overload.
//!
//! A route's price rises while it breaks that limit and sinks otherwise. So a fault that does not
//! go away is pushed on to cheaper routes, until it meets some slack.

use super::network::Network;
use super::pressure::Pressure;
use super::routes::{Routes, Tally};

/// In typical legs, for a typical leg's time or a typical demand.
const FIRST_FOR_LATENESS: f32 = 3.0;
const FIRST_FOR_OVERLOAD: f32 = 1.0;

/// In the problem's units of distance, for a unit of its time and of its load. A large overload
/// costs more for each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RoutePrices {
    pub lateness: f32,
    pub overload: f32,
}

impl RoutePrices {
    pub fn new(lateness: f32, overload: f32) -> Self {
        Self { lateness, overload }
    }

    #[inline(always)]
    pub(super) fn cost(self, tally: Tally) -> f32 {
        tally.length as f32 + (self.lateness * tally.lateness as f32 + self.overload * tally.strain)
    }

    fn times(self, other: Self) -> Self {
        Self::new(self.lateness * other.lateness, self.overload * other.overload)
    }
}

pub(super) struct Prices {
    /// In the network's units.
    pub(super) by_route: Vec<RoutePrices>,
    typical: RoutePrices,
    /// Turns the network's units into the problem's.
    outward: RoutePrices,
}

impl Prices {
    /// A route with no price, or a price of 0, gets the first one.
    pub(super) fn new(network: &Network, routes: &Routes, given: &[RoutePrices]) -> Self {
        let scales = &network.scales;
        let ends = routes.all.iter().filter_map(|route| route.stops.last());
        let load: f32 = ends.map(|end| end.load as f32).sum();
        let typical = RoutePrices::new(scales.speed, routes.length as f32 / load.max(1.0));
        let outward = RoutePrices::new(
            (scales.time.factor / scales.length.factor) as f32,
            (scales.load.factor / scales.length.factor) as f32,
        );
        let own = |given: f32, outward: f32, first: f32| {
            Some(given / outward).filter(|price| price.is_normal() && *price > 0.0).unwrap_or(first)
        };
        let by_route = (0..routes.all.len()).map(|route| {
            let given = given.get(route).copied().unwrap_or_default();
            RoutePrices::new(
                own(given.lateness, outward.lateness, FIRST_FOR_LATENESS * typical.lateness),
                own(given.overload, outward.overload, FIRST_FOR_OVERLOAD * typical.overload),
            )
        });
        Self { by_route: by_route.collect(), typical, outward }
    }

    pub(super) fn adapt(&mut self, routes: &Routes, pressure: &Pressure) {
        let typical = self.typical;
        let used = self.by_route.iter_mut().zip(&routes.all);
        for (prices, route) in used.filter(|(_, route)| !route.visits().is_empty()) {
            let Tally { lateness, strain, .. } = route.tally;
            prices.lateness =
                pressure.lateness.moved(prices.lateness, lateness > 0, typical.lateness);
            prices.overload =
                pressure.overload.moved(prices.overload, strain > 0.0, typical.overload);
        }
    }

    pub(super) fn in_problem_units(&self, route: usize) -> RoutePrices {
        self.by_route[route].times(self.outward)
    }
}
