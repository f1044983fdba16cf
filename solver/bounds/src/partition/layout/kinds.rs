//! The legs of each kind of vehicle.

use syncroute_model::{Problem, tolerance};

use super::Refusal;
use crate::bits::BitSet;
use crate::capacity::room;
use crate::labelling::Leg;

/// Over all kinds: about 1 GB, with the graphs that are made of them.
const MOST_LEGS: usize = 16_000_000;

pub(in crate::partition) struct Kind {
    /// The problem's vehicles that it stands for.
    pub(in crate::partition) vehicles: Vec<usize>,
    /// No more than can be used.
    pub(in crate::partition) count: usize,
    /// When it may leave and when it must be back, with the margin.
    pub(in crate::partition) shift: [f64; 2],
    pub(in crate::partition) room: f64,
    /// The stops for which it has the right and the room.
    pub(in crate::partition) able: BitSet,
    /// Between the stops and the depot, row by row. A leg costs its weighted distance, the preference
    /// and the change of the stop that it leads to, and the fixed cost if it leaves the depot.
    legs: Vec<Leg>,
    width: usize,
}

impl Kind {
    #[inline]
    pub(in crate::partition) fn leg(&self, from: usize, to: usize) -> Leg {
        self.legs[from * self.width + to]
    }

    pub(super) fn costs(&self) -> impl Iterator<Item = f64> + '_ {
        self.legs.iter().map(|leg| leg.cost)
    }

    fn new(
        problem: &Problem,
        stops: &[usize],
        vehicles: Vec<usize>,
        heeds_capacity: bool,
        margin: f64,
    ) -> Self {
        let (index, vehicle) = (vehicles[0], &problem.vehicles[vehicles[0]]);
        let weights = problem.objective;
        let serving = |visit: usize| {
            let visit = &problem.visits[visit];
            let is_change = visit.planned_vehicle.is_some_and(|planned| planned != index);
            weights.preference * visit.preference(index) + weights.changes * f64::from(is_change)
        };
        let places = || stops.iter().copied().map(Some).chain([None]);
        let targets: Vec<_> = places().map(|to| (to, to.map_or(0.0, serving))).collect();
        let (mut legs, rate) = (Vec::new(), weights.distance * vehicle.distance_cost);
        for from in places() {
            let (fixed, duration) =
                from.map_or((vehicle.fixed_cost, 0.0), |it| (0.0, problem.visits[it].duration));
            legs.extend(targets.iter().map(|&(to, serving)| Leg {
                cost: rate * problem.leg_distance(vehicle, from, to) + serving + fixed,
                delay: duration + problem.leg_time(vehicle, from, to),
            }));
        }
        let room = if heeds_capacity { room(vehicle.capacity) } else { f64::INFINITY };
        let can_serve =
            |it: usize| problem.may_serve(index, it) && problem.visits[it].demand <= room;
        let count: usize = vehicles.iter().map(|&it| problem.vehicles[it].count).sum();
        let close = vehicle.shift.close;
        Self {
            vehicles,
            count: count.min(problem.visits.len()),
            shift: [vehicle.shift.open, close + 2.0 * tolerance(close) + margin],
            room,
            able: BitSet::new(stops.len(), (0..stops.len()).filter(|&stop| can_serve(stops[stop]))),
            legs,
            width: stops.len() + 1,
        }
    }
}

pub(super) fn can_be_overloaded(problem: &Problem) -> bool {
    let total: f64 = problem.visits.iter().map(|visit| visit.demand).sum();
    problem.vehicles.iter().any(|vehicle| vehicle.count > 0 && total > vehicle.capacity)
}

pub(super) fn gather(
    problem: &Problem,
    stops: &[Vec<usize>],
    heeds_capacity: bool,
    margin: f64,
) -> Result<Vec<Kind>, Refusal> {
    let stops: Vec<_> = stops.iter().map(|visits| visits[0]).collect();
    let (kinds, most) = (problem.vehicle_kinds(), MOST_LEGS / (stops.len() + 1).pow(2));
    if kinds.len() > most {
        return Err(Refusal::Declined(format!(
            "at this size it takes up to {most} kinds of vehicle, and this problem has {}",
            kinds.len()
        )));
    }
    Ok(kinds.into_iter().map(|it| Kind::new(problem, &stops, it, heeds_capacity, margin)).collect())
}
