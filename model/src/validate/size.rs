//! Whether a problem is within the limits.

use super::Fault;
use crate::limits::{self, TEXT_BYTES};
use crate::{ProblemParts, Travel};

pub(super) fn faults(parts: &ProblemParts) -> Vec<Fault> {
    let ProblemParts { locations, vehicles, visits, together, gaps, .. } = parts;
    let has_matrix = matches!(parts.travel, Travel::Matrices { .. });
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
        ("together", limits::GROUPS, together.len()),
        ("together", limits::GROUP_MEMBERS, together.iter().map(Vec::len).sum()),
        ("gaps", limits::GAPS, gaps.len()),
    ];
    let lengths = [
        ("name", Some(parts.name.len())),
        ("locations", longest(&mut locations.iter().map(|location| &location.id))),
        ("vehicles", longest(&mut vehicles.iter().map(|vehicle| &vehicle.id))),
        ("visits", longest(&mut visits.iter().map(|visit| &visit.id))),
        ("skills", longest(&mut skills())),
    ];
    let lengths = lengths.map(|(path, length)| (path, TEXT_BYTES, length.unwrap_or(0)));
    (counts.into_iter().chain(lengths))
        .filter_map(|(path, limit, count)| {
            Some(Fault { cause: limit.fault(count)?, path: path.into() })
        })
        .collect()
}
