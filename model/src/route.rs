//! The legs of a route, under its vehicle's profile and with its open ends.

use crate::{Problem, Route, Vehicle};

impl Problem {
    /// The travel time of `vehicle` from one visit to another. `None` is its start or its end.
    #[inline]
    pub fn leg_time(&self, vehicle: &Vehicle, from: Option<usize>, to: Option<usize>) -> f64 {
        let ends = self.leg_ends(vehicle, from, to);
        ends.map_or(0.0, |(from, to)| self.time_by(vehicle.profile, from, to))
    }

    /// As [`leg_time`](Self::leg_time), for the distance.
    #[inline]
    pub fn leg_distance(&self, vehicle: &Vehicle, from: Option<usize>, to: Option<usize>) -> f64 {
        let ends = self.leg_ends(vehicle, from, to);
        ends.map_or(0.0, |(from, to)| self.distance_by(vehicle.profile, from, to))
    }

    /// The locations, unless the leg is an open one.
    #[inline]
    fn leg_ends(
        &self,
        vehicle: &Vehicle,
        from: Option<usize>,
        to: Option<usize>,
    ) -> Option<(usize, usize)> {
        let place = |visit: Option<usize>, base: usize, is_open: bool| match visit {
            Some(visit) => Some(self.visits[visit].location),
            None => (!is_open).then_some(base),
        };
        place(from, vehicle.start, vehicle.open_start).zip(place(to, vehicle.end, vehicle.open_end))
    }
}

impl Route {
    /// The visits at the two ends of each leg. Leg `k` leads to visit `k`, and the last one home.
    pub(crate) fn legs(&self) -> impl Iterator<Item = (Option<usize>, Option<usize>)> + '_ {
        let stop = |at: usize| self.visits.get(at).copied();
        (0..=self.visits.len()).map(move |leg| (leg.checked_sub(1).and_then(stop), stop(leg)))
    }
}
