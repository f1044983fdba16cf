//! Where the dual values start.

use super::legs::Relaxed;
use crate::labelling::Legs;

/// Dual values from a plan: each visit gets half of its legs to other visits, and a share of its
/// route's trips from and to the depot. One that is left out gets its prize, or trips of its own.
pub(super) fn shared_out(relaxed: &Relaxed, routes: &[Vec<u32>]) -> Vec<f64> {
    let (mut duals, visits) = (vec![0.0; relaxed.node_count()], &relaxed.problem.visits);
    for route in routes {
        let load: f64 = route.iter().map(|&visit| visits[visit as usize].demand).sum();
        for &visit in route {
            let demand = visits[visit as usize].demand;
            let share = if load > 0.0 { demand / load } else { 1.0 / route.len() as f64 };
            duals[visit as usize] += share * relaxed.trips(route);
        }
        for pair in route.windows(2) {
            let half = relaxed.distance(pair[0] as usize, pair[1] as usize) / 2.0;
            pair.iter().for_each(|&visit| duals[visit as usize] += half);
        }
    }
    for (visit, (dual, &prize)) in (0..).zip(duals.iter_mut().zip(&relaxed.prizes)) {
        let is_left_out = *dual == 0.0 && prize.is_finite();
        *dual = prize.min(if is_left_out { relaxed.trips(&[visit]) } else { *dual });
    }
    duals
}
