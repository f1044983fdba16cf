//! A lower bound on the vehicles' fixed costs.

use syncroute_model::Problem;

use crate::capacity::{capacity_bound, room};
use crate::loads::{fleet, required};
use crate::packing::MARGIN;

/// That of the cheapest vehicles, as many as the load needs, or of the cheapest room for the load.
pub(super) fn fixed_cost_bound(problem: &Problem) -> f64 {
    if fleet(problem).all(|vehicle| vehicle.fixed_cost == 0.0) {
        return 0.0;
    }
    let load: f64 = required(problem).map(|visit| visit.demand).sum();
    let by_count = cheapest(problem, capacity_bound(problem).vehicles as f64, |_| 1.0);
    by_count.max(cheapest(problem, load, |capacity| room(capacity).min(load)) * (1.0 - MARGIN))
}

/// Of fractions of vehicles that add up to `wanted`, where `size` is what one of a capacity adds.
fn cheapest(problem: &Problem, mut wanted: f64, size: impl Fn(f64) -> f64) -> f64 {
    let offers = fleet(problem).map(|it| (it.fixed_cost, size(it.capacity), it.count as f64));
    let mut offers: Vec<_> = offers.filter(|offer| offer.1 > 0.0).collect();
    offers.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
    let take = |(cost, size, count): (f64, f64, f64)| {
        let taken = (wanted / size).clamp(0.0, count);
        wanted -= taken * size;
        taken * cost
    };
    offers.into_iter().map(take).sum()
}
