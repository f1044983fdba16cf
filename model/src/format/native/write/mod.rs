//! Writes the native format as people would: an entry to a line, and defaults left out.
//!
//! Its patterns name every field, so that a new one cannot go unwritten.

mod entries;
mod keys;

use super::file::VERSION;
use crate::{Matrix, Problem, ProblemParts, Rounding, Travel};
use entries::{gap, location, shipment, vehicle, visit};
use keys::{Keys, lines, list, number, string};

/// The problem as a native file, which reads back as the same problem.
pub fn write_problem(problem: &Problem) -> String {
    let ProblemParts {
        name,
        locations,
        travel,
        rounding,
        vehicles,
        visits,
        together,
        gaps,
        objective,
        clock,
        load_names: _,
        profiles,
        same_vehicle,
        different_vehicles,
        shipments,
    } = &**problem;
    let mut file = Keys::default();
    file.put("version", VERSION.to_string());
    file.put_if(!name.is_empty(), "name", string(name));
    file.flag("clock", *clock);
    file.put("locations", lines(locations.iter().map(location)));
    file.put_if(*travel != Travel::Euclidean, "travel", way(travel));
    let mut ways = Keys::default();
    profiles.iter().for_each(|profile| ways.put(&profile.name, way(&profile.travel)));
    file.put_if(!profiles.is_empty(), "profiles", ways.inline());
    file.put_if(*rounding != Rounding::Exact, "rounding", string(rounding.name()));
    file.put("vehicles", lines((0..vehicles.len()).map(|index| vehicle(problem, index))));
    file.put("visits", lines(visits.iter().map(|entry| visit(problem, entry))));
    let group = |group: &Vec<usize>| list(group.iter().map(|&visit| string(&visits[visit].id)));
    file.entries("together", together.iter().map(group));
    file.entries("gaps", gaps.iter().map(|entry| gap(problem, entry)));
    file.entries("same_vehicle", same_vehicle.iter().map(group));
    file.entries("different_vehicles", different_vehicles.iter().map(group));
    file.entries("shipments", shipments.iter().map(|entry| shipment(problem, entry)));
    let mut weights = Keys::default();
    weights.flag("fleet_first", objective.fleet_first);
    objective.weights().into_iter().for_each(|(name, weight)| weights.amount(name, weight));
    file.put("objective", weights.inline());
    file.whole_file()
}

fn way(travel: &Travel) -> String {
    let mut keys = Keys::default();
    match travel {
        Travel::Euclidean => {}
        Travel::Matrices { time, distance } => {
            keys.put("time", matrix(time));
            keys.maybe("distance", distance.as_ref().map(matrix));
        }
        Travel::GreatCircle { speed } => keys.put("speed", number(*speed)),
    }
    keys.inline()
}

fn matrix(matrix: &Matrix) -> String {
    let rows = matrix.values().chunks(matrix.size().max(1));
    lines(rows.map(|row| list(row.iter().copied().map(number))))
}
