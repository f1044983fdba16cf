//! The legs of each kind of vehicle.

use syncroute_model::{Problem, Visit, tolerance};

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
    /// The stops for which it has the skills and the room.
    pub(in crate::partition) able: BitSet,
    /// Between the stops and the depot, row by row. A leg costs its weighted distance, and the
    /// weighted preference of the stop that it leads to.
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
        stops: &[&Visit],
        vehicles: Vec<usize>,
        heeds_capacity: bool,
        margin: f64,
    ) -> Self {
        let (index, vehicle) = (vehicles[0], &problem.vehicles[vehicles[0]]);
        let preference = |visit: &&Visit| {
            (visit.location, problem.objective.preference * visit.preference(index))
        };
        let targets: Vec<_> = stops.iter().map(preference).chain([(vehicle.end, 0.0)]).collect();
        let origins = stops.iter().map(|visit| (visit.location, visit.duration));
        let mut legs = Vec::new();
        for (from, duration) in origins.chain([(vehicle.start, 0.0)]) {
            legs.extend(targets.iter().map(|&(to, preference)| Leg {
                cost: problem.objective.distance * problem.distance(from, to) + preference,
                delay: duration + problem.time(from, to),
            }));
        }
        let room = if heeds_capacity { room(vehicle.capacity) } else { f64::INFINITY };
        let can_serve = |visit: &Visit| vehicle.has_skills_for(visit) && visit.demand <= room;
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
    let stops: Vec<_> = stops.iter().map(|visits| &problem.visits[visits[0]]).collect();
    let (kinds, most) = (problem.vehicle_kinds(), MOST_LEGS / (stops.len() + 1).pow(2));
    if kinds.len() > most {
        return Err(Refusal::Declined(format!(
            "at this size it takes up to {most} kinds of vehicle, and this problem has {}",
            kinds.len()
        )));
    }
    Ok(kinds.into_iter().map(|it| Kind::new(problem, &stops, it, heeds_capacity, margin)).collect())
}
