//! From a problem to its message. A rule that is not used leaves no bytes, so that a problem keeps
//! its content hash when the protocol grows.

use syncroute_model::{
    Break, Gap, Location, Matrix, Objective, Position, Problem, Profile, Rounding, Shipment,
    Travel, Vehicle, Visit, Window,
};

use crate::{narrow, v1};

fn limit(value: f64) -> Option<f64> {
    (value != f64::INFINITY).then_some(value)
}

fn window(window: Window) -> v1::Window {
    v1::Window { open: window.open, close: limit(window.close) }
}

impl From<Objective> for v1::Objective {
    fn from(objective: Objective) -> Self {
        let Objective {
            fleet_first,
            distance,
            preference,
            balance,
            lateness,
            max_lateness,
            duration,
            waiting,
            overtime,
            changes,
            ..
        } = objective;
        Self {
            fleet_first,
            distance,
            preference,
            balance,
            lateness,
            max_lateness,
            duration,
            waiting,
            overtime,
            changes,
        }
    }
}

impl From<&Problem> for v1::Problem {
    fn from(problem: &Problem) -> Self {
        let mut wire = Self { travel: matrices(&problem.travel), ..outline(problem) };
        for (wire, profile) in wire.profiles.iter_mut().zip(&problem.profiles) {
            wire.travel = matrices(&profile.travel);
        }
        wire
    }
}

fn matrices(travel: &Travel) -> Option<v1::Travel> {
    let mut cells = travel.matrices().map(Matrix::values).map(<[f64]>::to_vec);
    Some(v1::Travel { time: cells.next()?, distance: cells.next().unwrap_or_default() })
}

fn speed(travel: &Travel) -> Option<f64> {
    match *travel {
        Travel::GreatCircle { speed } => Some(speed),
        _ => None,
    }
}

/// All of it but its matrices.
pub(crate) fn outline(problem: &Problem) -> v1::Problem {
    let location = |location: &Location| v1::Location {
        id: location.id.clone(),
        point: location.point.map(|[x, y]| v1::Point { x, y }),
    };
    let gap = |gap: &Gap| v1::Gap {
        first: gap.first as u32,
        then: gap.then as u32,
        min: gap.min,
        max: limit(gap.max),
    };
    let shipment = |shipment: &Shipment| v1::Shipment {
        pickup: shipment.pickup as u32,
        delivery: shipment.delivery as u32,
        load: shipment.load.clone(),
    };
    let profile = |profile: &Profile| v1::Profile {
        name: profile.name.clone(),
        speed: speed(&profile.travel),
        travel: None,
    };
    let group = |group: &Vec<usize>| v1::Group { visits: narrow(group) };
    let position = |location: &Location| {
        let Position { latitude, longitude, .. } = location.position?;
        Some(v1::Position { latitude, longitude })
    };
    let rounding = match problem.rounding {
        Rounding::Dimacs => v1::Rounding::Dimacs,
        Rounding::Nearest => v1::Rounding::Nearest,
        Rounding::Thousandths => v1::Rounding::Thousandths,
        _ => v1::Rounding::Exact,
    };
    v1::Problem {
        name: problem.name.clone(),
        locations: problem.locations.iter().map(location).collect(),
        travel: None,
        rounding: rounding.into(),
        vehicles: problem.vehicles.iter().map(vehicle).collect(),
        visits: problem.visits.iter().map(visit).collect(),
        together: problem
            .together
            .iter()
            .map(|group| v1::Together { visits: narrow(group) })
            .collect(),
        gaps: problem.gaps.iter().map(gap).collect(),
        objective: Some(problem.objective.into()),
        clock: problem.clock,
        positions: problem.locations.iter().filter_map(position).collect(),
        speed: speed(&problem.travel),
        load_names: problem.load_names.clone(),
        same_vehicle: problem.same_vehicle.iter().map(group).collect(),
        different_vehicles: problem.different_vehicles.iter().map(group).collect(),
        shipments: problem.shipments.iter().map(shipment).collect(),
        profiles: problem.profiles.iter().map(profile).collect(),
    }
}

fn vehicle(vehicle: &Vehicle) -> v1::Vehicle {
    let pause = |pause: &Break| v1::Break {
        duration: pause.duration,
        window: Some(window(pause.window)),
        off_duty: pause.is_off_duty,
    };
    v1::Vehicle {
        id: vehicle.id.clone(),
        count: Some(vehicle.count as u32),
        start: vehicle.start as u32,
        end: Some(vehicle.end as u32),
        capacity: limit(vehicle.capacity),
        shift: Some(window(vehicle.shift)),
        skills: vehicle.skills.clone(),
        breaks: vehicle.breaks.iter().map(pause).collect(),
        max_duration: limit(vehicle.max_duration),
        max_distance: limit(vehicle.max_distance),
        max_overtime: vehicle.max_overtime,
        max_visits: vehicle.max_visits.map(|most| most as u64),
        open_start: vehicle.open_start,
        open_end: vehicle.open_end,
        fixed_cost: vehicle.fixed_cost,
        distance_cost: Some(vehicle.distance_cost).filter(|&factor| factor != 1.0),
        more_capacity: vehicle.more_capacity.clone(),
        profile: vehicle.profile.map(|profile| profile as u32),
    }
}

fn visit(visit: &Visit) -> v1::Visit {
    let preference =
        |&(vehicle, value): &(usize, f64)| v1::Preference { vehicle: vehicle as u32, value };
    v1::Visit {
        id: visit.id.clone(),
        location: visit.location as u32,
        duration: visit.duration,
        window: Some(window(visit.window)),
        demand: visit.demand,
        skills: visit.skills.clone(),
        preferences: visit.preferences.iter().map(preference).collect(),
        closed: visit.closed.iter().copied().map(window).collect(),
        max_late: visit.max_late,
        priority: visit.priority,
        prize: visit.prize,
        barred: narrow(&visit.barred),
        collect: visit.collect,
        more_demand: visit.more_demand.clone(),
        more_collect: visit.more_collect.clone(),
        planned_vehicle: visit.planned_vehicle.map(|vehicle| vehicle as u32),
    }
}
