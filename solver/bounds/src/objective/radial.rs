//! The radial bound (Haimovich and Rinnooy Kan, 1985), with whole vehicles: the demand that lies
//! beyond a circle about the depots needs so many routes, and each crosses that circle twice.

use syncroute_model::Problem;

use crate::capacity::largest_room;
use crate::packing::{MARGIN, safe_ceil};
use crate::preprocess::{is_direct, most_saved_by_rounding};

pub(super) struct Radial {
    /// By visit: its shortest trip from or to a depot.
    pub(super) radii: Vec<f64>,
    /// The least that the radius changes by over all the legs of a plan.
    pub(super) travel: f64,
}

impl Radial {
    pub(super) fn new(problem: &Problem, [starts, ends]: &[Vec<f64>; 2]) -> Self {
        let radii: Vec<_> = starts.iter().zip(ends).map(|(start, &end)| start.min(end)).collect();
        let required = radii.iter().zip(&problem.visits).filter(|it| it.1.prize.is_none());
        let mut outermost_first: Vec<_> =
            required.map(|(&radius, it)| (radius, it.demand)).collect();
        outermost_first.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (room, mut load, mut routes, mut travel) = (largest_room(problem), 0.0, 0, 0.0);
        for (radius, demand) in outermost_first {
            load += demand;
            let needed = safe_ceil(load / room).max(1);
            travel += 2.0 * radius * (needed - routes) as f64;
            routes = needed;
        }
        Self { radii, travel: travel * (1.0 - MARGIN) }
    }

    /// A lower bound on distance where no leg is much shorter than its change of radius; otherwise 0.
    pub(super) fn alone(&self, problem: &Problem) -> f64 {
        let saved = problem.visits.len() as f64 * most_saved_by_rounding(problem.rounding);
        if is_direct(problem) { (self.travel * (1.0 - 1e-7) - saved).max(0.0) } else { 0.0 }
    }
}
