//! Whether a problem is within the limits.

use super::Fault;
use crate::limits::{self, TEXT_BYTES};
use crate::{ProblemParts, Travel};

pub(super) fn faults(parts: &ProblemParts) -> Vec<Fault> {
    let ProblemParts { locations, vehicles, visits, together, gaps, .. } = parts;
    let matrices = || parts.travels().flat_map(Travel::matrices);
    let has_matrix = matrices().next().is_some();
    let groups = || together.iter().chain(&parts.same_vehicle).chain(&parts.different_vehicles);
    let (mut bars, mut windows, mut loads) = (0, 0, 0);
    for visit in visits {
        bars += visit.barred.len();
        windows += visit.closed.len() + 1;
        loads += visit.more_demand.len() + visit.more_collect.len();
    }
    let skills = || {
        let held = vehicles.iter().flat_map(|vehicle| &vehicle.skills);
        held.chain(visits.iter().flat_map(|visit| &visit.skills))
    };
    let longest = |texts: &mut dyn Iterator<Item = &String>| texts.map(String::len).max();
    let counts = [
        ("locations", limits::LOCATIONS, locations.len()),
        ("travel", limits::MATRIX_LOCATIONS, if has_matrix { locations.len() } else { 0 }),
        ("vehicles", limits::VEHICLE_KINDS, vehicles.len()),
        ("visits", limits::VISITS, visits.len()),
        ("visits", limits::SKILLS, skills().count()),
        ("visits", limits::PREFERENCES, visits.iter().map(|visit| visit.preferences.len()).sum()),
        ("together", limits::GROUPS, groups().count()),
        ("together", limits::GROUP_MEMBERS, groups().map(Vec::len).sum()),
        ("shipments", limits::SHIPMENTS, parts.shipments.len()),
        ("visits", limits::PRIORITIES, parts.priorities().iter().flatten().count()),
        ("visits", limits::BARS, bars),
        ("visits", limits::WINDOWS, windows),
        ("visits", limits::LOADS, loads),
        ("vehicles", limits::BREAKS, vehicles.iter().map(|vehicle| vehicle.breaks.len()).sum()),
        ("vehicles", limits::LOAD_KINDS, parts.load_names.len()),
        ("profiles", limits::PROFILES, parts.profiles.len()),
        ("profiles", limits::MATRIX_ENTRIES, matrices().map(|it| it.values().len()).sum()),
        ("gaps", limits::GAPS, gaps.len()),
    ];
    let lengths = [
        ("name", Some(parts.name.len())),
        ("locations", longest(&mut locations.iter().map(|location| &location.id))),
        ("vehicles", longest(&mut vehicles.iter().map(|vehicle| &vehicle.id))),
        ("visits", longest(&mut visits.iter().map(|visit| &visit.id))),
        ("skills", longest(&mut skills())),
        ("load_names", longest(&mut parts.load_names.iter())),
        ("profiles", longest(&mut parts.profiles.iter().map(|profile| &profile.name))),
    ];
    let lengths = lengths.map(|(path, length)| (path, TEXT_BYTES, length.unwrap_or(0)));
    (counts.into_iter().chain(lengths))
        .filter_map(|(path, limit, count)| {
            Some(Fault { cause: limit.fault(count)?, path: path.into() })
        })
        .collect()
}
