//! A kind of vehicle, as the search sees it.

use syncroute_model::{Break, Vehicle};

use super::{Site, lenient};

/// The place of an open start or end, which is no way from any other.
pub(crate) const OPEN: u32 = u32::MAX;

pub(crate) struct Kind {
    /// The first kind with the same depots, shift and costs.
    pub(crate) base: usize,
    /// Their windows take in the overtime that is allowed.
    pub(crate) start: Site,
    pub(crate) end: Site,
    /// Where it leaves from and returns to, or [`OPEN`].
    pub(crate) places: [u32; 2],
    pub(crate) profile: Option<usize>,
    /// Whether its legs are the problem's own, from its start to its end.
    pub(crate) travels_plainly: bool,
    pub(crate) capacity: f64,
    /// No more than there are visits.
    pub(crate) count: usize,
    pub(crate) fixed_cost: f64,
    pub(crate) distance_cost: f64,
    /// Overtime begins here.
    pub(crate) shift_close: f64,
    pub(crate) breaks: Vec<Break>,
    pub(crate) max_duration: f64,
    pub(crate) max_distance: f64,
    pub(crate) max_visits: u32,
}

impl Kind {
    /// `places` has the place of each location.
    pub(super) fn new(vehicle: &Vehicle, base: usize, places: &[u32], visits: usize) -> Self {
        let (open, close) = (vehicle.shift.open, lenient(vehicle.latest_return()));
        let depot = |place| Site { place, duration: 0.0, open, close, demand: 0.0 };
        let unless_open = |is_open, location: usize| if is_open { OPEN } else { places[location] };
        Self {
            base,
            start: depot(places[vehicle.start]),
            end: depot(places[vehicle.end]),
            places: [
                unless_open(vehicle.open_start, vehicle.start),
                unless_open(vehicle.open_end, vehicle.end),
            ],
            profile: vehicle.profile,
            travels_plainly: vehicle.profile.is_none() && !vehicle.open_start && !vehicle.open_end,
            capacity: lenient(vehicle.capacity),
            count: vehicle.count.min(visits),
            fixed_cost: vehicle.fixed_cost,
            distance_cost: vehicle.distance_cost,
            shift_close: vehicle.shift.close,
            breaks: vehicle.breaks.clone(),
            max_duration: vehicle.max_duration,
            max_distance: lenient(vehicle.max_distance),
            max_visits: vehicle.max_visits.unwrap_or(visits).min(visits) as u32,
        }
    }

    /// What vehicles that share a base have in common.
    pub(super) fn base_key(vehicle: &Vehicle) -> impl std::hash::Hash + Eq + use<> {
        let Vehicle { start, end, open_start, open_end, fixed_cost, distance_cost, .. } = *vehicle;
        let numbers = [vehicle.shift.open, vehicle.latest_return(), fixed_cost, distance_cost];
        // Adding 0 turns -0 into 0.
        (start, end, open_start, open_end, numbers.map(|it| (it + 0.0).to_bits()))
    }
}
