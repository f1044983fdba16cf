//! From a message to a valid problem.

use syncroute_model::{
    Break, Gap, Location, Matrix, Objective, Position, Problem, ProblemParts, Profile, Rounding,
    Shipment, Travel, Vehicle, Visit, Window,
};

use super::BadProblem;
use crate::{v1, widen};

impl From<v1::Objective> for Objective {
    fn from(wire: v1::Objective) -> Self {
        let v1::Objective {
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
        } = wire;
        let mut objective = Self::new(fleet_first, distance, preference, balance);
        (objective.lateness, objective.max_lateness) = (lateness, max_lateness);
        (objective.duration, objective.waiting) = (duration, waiting);
        (objective.overtime, objective.changes) = (overtime, changes);
        objective
    }
}

impl TryFrom<v1::Problem> for Problem {
    type Error = BadProblem;

    fn try_from(wire: v1::Problem) -> Result<Self, BadProblem> {
        let locations = wire.locations.len();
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
        parts.travel = model_travel(wire.travel, wire.speed, locations)?;
        for v1::Profile { name, speed, travel } in wire.profiles {
            match model_travel(travel, speed, locations) {
                Ok(travel) => parts.profiles.push(Profile::new(name, travel)),
                Err(cause) => return Err(BadProblem::Profile { name, cause: cause.into() }),
            }
        }
        parts.rounding =
            match wire.rounding.try_into().map_err(|_| BadProblem::Rounding(wire.rounding))? {
                v1::Rounding::Unspecified | v1::Rounding::Exact => Rounding::Exact,
                v1::Rounding::Dimacs => Rounding::Dimacs,
                v1::Rounding::Nearest => Rounding::Nearest,
                v1::Rounding::Thousandths => Rounding::Thousandths,
            };
        parts.objective = wire.objective.map(Into::into).unwrap_or_default();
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
        let group = |group: &v1::Group| widen(&group.visits);
        parts.same_vehicle = wire.same_vehicle.iter().map(group).collect();
        parts.different_vehicles = wire.different_vehicles.iter().map(group).collect();
        let shipment =
            |it: v1::Shipment| Shipment::new(it.pickup as usize, it.delivery as usize, it.load);
        parts.shipments = wire.shipments.into_iter().map(shipment).collect();
        parts.load_names = wire.load_names;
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
    vehicle.breaks = wire.breaks.into_iter().map(model_break).collect();
    vehicle.max_duration = wire.max_duration.unwrap_or(f64::INFINITY);
    vehicle.max_distance = wire.max_distance.unwrap_or(f64::INFINITY);
    vehicle.max_overtime = wire.max_overtime;
    vehicle.max_visits = wire.max_visits.map(|most| most as usize);
    (vehicle.open_start, vehicle.open_end) = (wire.open_start, wire.open_end);
    vehicle.fixed_cost = wire.fixed_cost;
    vehicle.distance_cost = wire.distance_cost.unwrap_or(1.0);
    vehicle.more_capacity = wire.more_capacity;
    vehicle.profile = wire.profile.map(|profile| profile as usize);
    vehicle
}

fn model_break(wire: v1::Break) -> Break {
    let mut pause = Break::new(wire.duration, model_window(wire.window));
    pause.is_off_duty = wire.off_duty;
    pause
}

fn model_visit(wire: v1::Visit) -> Visit {
    let mut visit = Visit::new(wire.id, wire.location as usize);
    visit.duration = wire.duration;
    visit.window = model_window(wire.window);
    visit.demand = wire.demand;
    visit.skills = wire.skills;
    visit.preferences =
        wire.preferences.iter().map(|given| (given.vehicle as usize, given.value)).collect();
    visit.closed = wire.closed.into_iter().map(Some).map(model_window).collect();
    visit.max_late = wire.max_late;
    visit.priority = wire.priority;
    visit.prize = wire.prize;
    visit.barred = widen(&wire.barred);
    visit.collect = wire.collect;
    visit.more_demand = wire.more_demand;
    visit.more_collect = wire.more_collect;
    visit.planned_vehicle = wire.planned_vehicle.map(|vehicle| vehicle as usize);
    visit
}

fn model_window(window: Option<v1::Window>) -> Window {
    let window = window.unwrap_or_default();
    Window::new(window.open, window.close.unwrap_or(f64::INFINITY))
}

fn model_travel(
    matrices: Option<v1::Travel>,
    speed: Option<f64>,
    locations: usize,
) -> Result<Travel, BadProblem> {
    let matrix = |key, values: Vec<f64>| {
        let entries = values.len();
        Matrix::new(locations, values).ok_or(BadProblem::MatrixSize { key, entries, locations })
    };
    match (matrices, speed) {
        (None, None) => Ok(Travel::Euclidean),
        (None, Some(speed)) => Ok(Travel::GreatCircle { speed }),
        (Some(_), Some(_)) => Err(BadProblem::SpeedAndMatrices),
        (Some(v1::Travel { time, distance }), None) => {
            let distance =
                (!distance.is_empty()).then(|| matrix("distance", distance)).transpose()?;
            Ok(Travel::Matrices { time: matrix("time", time)?, distance })
        }
    }
}
