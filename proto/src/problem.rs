//! Problems. One that comes off the wire is validated exactly as one from a file is.

use prost::Message;
use ring::digest::{SHA256, digest};
use syncroute_model::feature::{Feature, Support};
use syncroute_model::{
    Gap, InvalidProblem, Location, Matrix, Objective, Position, Problem, ProblemParts, Rounding,
    Travel, Vehicle, Visit, Window,
};

use crate::{narrow, v1, widen};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BadProblem {
    #[error("travel.{key}: {entries} entries do not make a square for {locations} locations")]
    MatrixSize { key: &'static str, entries: usize, locations: usize },
    #[error("rounding: there is no rule number {0}")]
    Rounding(i32),
    #[error("positions: there are {positions} for {locations} locations")]
    Positions { positions: usize, locations: usize },
    #[error("speed: give it or travel matrices, not both")]
    SpeedAndMatrices,
    #[error(transparent)]
    Invalid(#[from] InvalidProblem),
}

/// What these conversions carry, and so what a worker of this build says that it knows.
pub(crate) fn support(feature: Feature) -> Support {
    use Feature as F;
    match feature {
        F::MixedFleet | F::Depots | F::Matrices | F::Rounding => Support::Treats,
        F::Windows | F::Shifts | F::Capacity | F::Skills | F::Together | F::Gaps => Support::Treats,
        F::FleetFirst | F::Preferences | F::Balance => Support::Treats,
    }
}

/// Names a problem by its content.
pub fn content_hash(problem: &v1::Problem) -> String {
    hexadecimal(digest(&SHA256, &problem.encode_to_vec()).as_ref())
}

pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn limit(value: f64) -> Option<f64> {
    (value != f64::INFINITY).then_some(value)
}

fn wire_window(window: Window) -> Option<v1::Window> {
    Some(v1::Window { open: window.open, close: limit(window.close) })
}

fn model_window(window: Option<v1::Window>) -> Window {
    let window = window.unwrap_or_default();
    Window::new(window.open, window.close.unwrap_or(f64::INFINITY))
}

impl From<Objective> for v1::Objective {
    fn from(Objective { fleet_first, distance, preference, balance, .. }: Objective) -> Self {
        Self { fleet_first, distance, preference, balance }
    }
}

impl From<&Problem> for v1::Problem {
    fn from(problem: &Problem) -> Self {
        let travel = match &problem.travel {
            Travel::Matrices { time, distance } => Some(v1::Travel {
                time: time.values().to_vec(),
                distance: distance.as_ref().map_or(&[][..], Matrix::values).to_vec(),
            }),
            _ => None,
        };
        Self { travel, ..outline(problem) }
    }
}

/// All of it but its matrices.
pub(crate) fn outline(problem: &Problem) -> v1::Problem {
    let location = |location: &Location| v1::Location {
        id: location.id.clone(),
        point: location.point.map(|[x, y]| v1::Point { x, y }),
    };
    let vehicle = |vehicle: &Vehicle| v1::Vehicle {
        id: vehicle.id.clone(),
        count: Some(vehicle.count as u32),
        start: vehicle.start as u32,
        end: Some(vehicle.end as u32),
        capacity: limit(vehicle.capacity),
        shift: wire_window(vehicle.shift),
        skills: vehicle.skills.clone(),
    };
    let preference =
        |&(vehicle, value): &(usize, f64)| v1::Preference { vehicle: vehicle as u32, value };
    let visit = |visit: &Visit| v1::Visit {
        id: visit.id.clone(),
        location: visit.location as u32,
        duration: visit.duration,
        window: wire_window(visit.window),
        demand: visit.demand,
        skills: visit.skills.clone(),
        preferences: visit.preferences.iter().map(preference).collect(),
    };
    let gap = |gap: &Gap| v1::Gap {
        first: gap.first as u32,
        then: gap.then as u32,
        min: gap.min,
        max: limit(gap.max),
    };
    let speed = match problem.travel {
        Travel::GreatCircle { speed } => Some(speed),
        _ => None,
    };
    let position = |location: &Location| {
        let Position { latitude, longitude, .. } = location.position?;
        Some(v1::Position { latitude, longitude })
    };
    let rounding = match problem.rounding {
        Rounding::Dimacs => v1::Rounding::Dimacs,
        Rounding::Nearest => v1::Rounding::Nearest,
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
        speed,
    }
}

impl TryFrom<v1::Problem> for Problem {
    type Error = BadProblem;

    fn try_from(wire: v1::Problem) -> Result<Self, BadProblem> {
        let locations = wire.locations.len();
        let matrix = |key, values: Vec<f64>| {
            let entries = values.len();
            Matrix::new(locations, values).ok_or(BadProblem::MatrixSize { key, entries, locations })
        };
        let location =
            |wire: v1::Location| Location::new(wire.id, wire.point.map(|point| [point.x, point.y]));
        let gap = |gap: v1::Gap| {
            Gap::new(
                gap.first as usize,
                gap.then as usize,
                gap.min,
                gap.max.unwrap_or(f64::INFINITY),
            )
        };
        let mut parts = ProblemParts::default();
        let positions = wire.positions.len();
        if positions != 0 && positions != locations {
            return Err(BadProblem::Positions { positions, locations });
        }
        if let Some(speed) = wire.speed {
            if wire.travel.is_some() {
                return Err(BadProblem::SpeedAndMatrices);
            }
            parts.travel = Travel::GreatCircle { speed };
        }
        if let Some(v1::Travel { time, distance }) = wire.travel {
            let distance =
                (!distance.is_empty()).then(|| matrix("distance", distance)).transpose()?;
            parts.travel = Travel::Matrices { time: matrix("time", time)?, distance };
        }
        parts.rounding =
            match wire.rounding.try_into().map_err(|_| BadProblem::Rounding(wire.rounding))? {
                v1::Rounding::Unspecified | v1::Rounding::Exact => Rounding::Exact,
                v1::Rounding::Dimacs => Rounding::Dimacs,
                v1::Rounding::Nearest => Rounding::Nearest,
            };
        if let Some(v1::Objective { fleet_first, distance, preference, balance }) = wire.objective {
            parts.objective = Objective::new(fleet_first, distance, preference, balance);
        }
        parts.name = wire.name;
        parts.locations = wire.locations.into_iter().map(location).collect();
        for (location, position) in parts.locations.iter_mut().zip(wire.positions) {
            location.position = Some(Position::new(position.latitude, position.longitude));
        }
        parts.clock = wire.clock;
        parts.vehicles = wire.vehicles.into_iter().map(model_vehicle).collect();
        parts.visits = wire.visits.into_iter().map(model_visit).collect();
        parts.together = wire.together.iter().map(|group| widen(&group.visits)).collect();
        parts.gaps = wire.gaps.into_iter().map(gap).collect();
        Ok(Problem::new(parts)?)
    }
}

fn model_vehicle(wire: v1::Vehicle) -> Vehicle {
    let mut vehicle = Vehicle::new(wire.id, wire.start as usize);
    vehicle.count = wire.count.unwrap_or(1) as usize;
    vehicle.end = wire.end.unwrap_or(wire.start) as usize;
    vehicle.capacity = wire.capacity.unwrap_or(f64::INFINITY);
    vehicle.shift = model_window(wire.shift);
    vehicle.skills = wire.skills;
    vehicle
}

fn model_visit(wire: v1::Visit) -> Visit {
    let mut visit = Visit::new(wire.id, wire.location as usize);
    visit.duration = wire.duration;
    visit.window = model_window(wire.window);
    visit.demand = wire.demand;
    visit.skills = wire.skills;
    visit.preferences =
        wire.preferences.iter().map(|given| (given.vehicle as usize, given.value)).collect();
    visit
}
