//! Kinds of vehicle: those that differ in nothing that matters are one kind.

use syncroute_model::{Problem, Vehicle, Visit, tolerance};

use super::Refusal;
use crate::capacity::room;
use crate::partition::set::{Set, WIDTH, set_of};

#[derive(Clone, Copy, Default)]
pub(in crate::partition) struct Leg {
    /// The weighted distance, and the weighted preference of the stop that it leads to.
    pub(in crate::partition) cost: f64,
    /// From one start of service to the next, without waiting.
    pub(in crate::partition) delay: f64,
}

/// All that sets a vehicle apart.
#[derive(PartialEq)]
struct Traits {
    depots: [usize; 2],
    shift: [f64; 2],
    room: f64,
    able: Set,
    preferences: Vec<f64>,
}

pub(in crate::partition) struct Kind {
    /// The problem's vehicles that it stands for.
    pub(in crate::partition) vehicles: Vec<usize>,
    /// No more than can be used.
    pub(in crate::partition) count: usize,
    /// When it may leave and when it must be back, with the margin.
    pub(in crate::partition) shift: [f64; 2],
    pub(in crate::partition) room: f64,
    /// The stops for which it has the skills and the room.
    pub(in crate::partition) able: Set,
    /// Between the stops and the depot, row by row.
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

    fn new(problem: &Problem, stops: &[&Visit], traits: &Traits) -> Self {
        let [start, end] = traits.depots;
        let origins = stops.iter().map(|visit| (visit.location, visit.duration));
        let mut legs = Vec::new();
        for (from, duration) in origins.chain([(start, 0.0)]) {
            let targets = stops.iter().map(|visit| visit.location).zip(&traits.preferences);
            legs.extend(targets.chain([(end, &0.0)]).map(|(to, preference)| Leg {
                cost: problem.objective.distance * problem.distance(from, to) + preference,
                delay: duration + problem.time(from, to),
            }));
        }
        let Traits { shift, room, able, .. } = *traits;
        Self { vehicles: Vec::new(), count: 0, shift, room, able, legs, width: stops.len() + 1 }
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
    let traits_of = |index: usize, vehicle: &Vehicle| {
        let room = if heeds_capacity { room(vehicle.capacity) } else { f64::INFINITY };
        let can_serve = |visit: &Visit| vehicle.has_skills_for(visit) && visit.demand <= room;
        let preference = |visit: &&Visit| problem.objective.preference * visit.preference(index);
        let close = vehicle.shift.close;
        Traits {
            depots: [vehicle.start, vehicle.end],
            shift: [vehicle.shift.open, close + 2.0 * tolerance(close) + margin],
            room,
            able: set_of((0..stops.len()).filter(|&stop| can_serve(stops[stop]))),
            preferences: stops.iter().map(preference).collect(),
        }
    };
    let (mut known, mut kinds) = (Vec::new(), Vec::new());
    for (index, vehicle) in problem.vehicles.iter().enumerate().filter(|(_, it)| it.count > 0) {
        let traits = traits_of(index, vehicle);
        let number = known.iter().position(|other| *other == traits).unwrap_or(known.len());
        if number == WIDTH {
            let cause =
                format!("it takes up to {WIDTH} kinds of vehicle, and this problem has more");
            return Err(Refusal::TooLarge(cause));
        } else if number == known.len() {
            kinds.push(Kind::new(problem, &stops, &traits));
            known.push(traits);
        }
        kinds[number].vehicles.push(index);
        kinds[number].count = (kinds[number].count + vehicle.count).min(problem.visits.len());
    }
    Ok(kinds)
}
