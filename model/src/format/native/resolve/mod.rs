//! Turns a file's ids into indices. After a fault it goes on with a stand-in, to find the others.

mod entries;
mod loads;
mod values;

use super::file::ProblemFile;
use super::travel::{profiles, travel};
use crate::format::json::Log;
use crate::{ProblemParts, Travel};
use values::Ids;

struct Resolver<'a, 'l> {
    log: &'l mut Log<'a>,
    has_times_of_day: bool,
    /// In the order in which they are met.
    load_names: Vec<String>,
    /// The path of the first load that is a plain number.
    plain_load: Option<String>,
}

/// What the file's entries may refer to.
struct Known<'a> {
    places: Ids<'a>,
    fleet: Ids<'a>,
    stops: Ids<'a>,
    profiles: Ids<'a>,
}

/// Gives nothing if a whole list is missing, as all that refers to it would be at fault.
pub(super) fn parts(file: &ProblemFile<'_>, log: &mut Log<'_>) -> Option<ProblemParts> {
    let mut resolver =
        Resolver { log, has_times_of_day: false, load_names: Vec::new(), plain_load: None };
    resolver.required(&file.version, format_args!("version"));
    let locations = resolver.required(&file.locations, format_args!("locations"));
    let vehicles = resolver.required(&file.vehicles, format_args!("vehicles"));
    let visits = resolver.required(&file.visits, format_args!("visits"));
    let (locations, vehicles, visits) = (locations?, vehicles?, visits?);
    let known = &Known {
        places: Ids::new("location", locations.iter().map(|entry| entry.id.as_ref())),
        fleet: Ids::new("vehicle", vehicles.iter().map(|entry| entry.id.as_ref())),
        stops: Ids::new("visit", visits.iter().map(|entry| entry.id.as_ref())),
        profiles: Ids::new("profile", file.profiles.0.iter().map(|(name, _)| Some(name))),
    };
    let mut parts = ProblemParts {
        name: file.name.clone().unwrap_or_default(),
        locations: each(locations, |index, entry| resolver.location(index, entry)),
        travel: (file.travel.as_ref()).map_or(Travel::Euclidean, |entry| {
            travel("travel", entry, locations.len(), resolver.log)
        }),
        profiles: profiles(&file.profiles, locations.len(), resolver.log),
        rounding: file.rounding.unwrap_or_default(),
        vehicles: each(vehicles, |index, entry| resolver.vehicle(index, entry, known)),
        visits: each(visits, |index, entry| resolver.visit(index, entry, known)),
        together: resolver.groups("together", &file.together, known),
        same_vehicle: resolver.groups("same_vehicle", &file.same_vehicle, known),
        different_vehicles: resolver.groups("different_vehicles", &file.different_vehicles, known),
        gaps: each(&file.gaps, |index, entry| resolver.gap(index, entry, known)),
        shipments: each(&file.shipments, |index, entry| resolver.shipment(index, entry, known)),
        objective: file.objective.unwrap_or_default(),
        clock: file.clock.unwrap_or(resolver.has_times_of_day),
        load_names: Vec::new(),
    };
    resolver.finish_loads(vehicles, &mut parts);
    Some(parts)
}

fn each<T, U>(list: &[T], mut convert: impl FnMut(usize, &T) -> U) -> Vec<U> {
    list.iter().enumerate().map(|(index, entry)| convert(index, entry)).collect()
}
