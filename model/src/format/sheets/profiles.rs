//! How each carer travels, from the staff's `profile` and `speed`.

use std::collections::HashMap;

use super::Draft;
use super::inputs::{Inputs, Role};
use super::travel::{self, Measure};
use crate::format::error::excerpt;
use crate::format::options::STAND_IN_SPEED;
use crate::format::table::{Row, folded};
use crate::format::{Findings, ReadError, ReadOptions, Source};
use crate::limits::PROFILES;
use crate::validate::speed_fault;
use crate::{Profile, Travel};

/// These travel as the day's own matrix or speed says, unless they have a table of their own.
const DRIVERS: [&str; 7] = ["car", "driver", "driving", "drive", "van", "truck", "default"];
/// In km/h as the crow flies, so a little below the pace on the street.
const PACES: [(f64, &[&str]); 2] = [
    (4.0, &["walk", "walks", "walking", "walker", "foot", "on foot", "pedestrian"]),
    (12.0, &["bike", "bicycle", "cycle", "cycles", "cycling", "cyclist", "e-bike"]),
];

/// What a row of the staff sheet says.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Mode {
    name: Option<String>,
    speed: Option<f64>,
}

impl Mode {
    /// Its name as the options spell it, if the roads will give its travel.
    fn by_road<'a>(&self, options: &'a ReadOptions) -> Option<&'a String> {
        options.by_road.iter().flatten().find(|name| self.name == Some(folded(name)))
    }
}

/// For a day on which nobody will travel by the problem's own speed.
pub(super) fn stand_in_speed(modes: &[Mode], options: &ReadOptions) -> Option<f64> {
    let all_have_roads = !modes.is_empty() && modes.iter().all(|it| it.by_road(options).is_some());
    (options.by_road.contains(&None) || all_have_roads).then_some(STAND_IN_SPEED)
}

pub(super) fn read(row: &Row<'_>, findings: &mut Findings) -> Mode {
    let name = findings.keep(row.mention("profile")).flatten().map(|it| folded(&it.text));
    Mode { name, speed: findings.keep(row.number("speed", speed_fault)).flatten() }
}

pub(super) fn add(draft: &mut Draft, inputs: &mut Inputs<'_>, findings: &mut Findings) {
    let files = &inputs.options.profiles;
    let is_used = |name: &str| draft.modes.iter().any(|it| it.name == Some(folded(name)));
    for (name, _) in files.iter().filter(|(name, _)| !is_used(name)) {
        let cause = format!("--profile: no carer has the profile {}", excerpt(name));
        findings.add(ReadError::new(cause));
    }
    let options = inputs.options;
    let by_road = draft.modes.iter_mut().filter(|mode| mode.by_road(options).is_some());
    if by_road.filter_map(|mode| mode.speed.take()).count() > 0 {
        findings
            .note(ReadError::new("a carer's speed is ignored where --osrm names their profile"));
    }
    let has_speeds = draft.modes.iter().any(|mode| mode.speed.is_some());
    if has_speeds && !matches!(draft.parts.travel, Travel::GreatCircle { .. }) {
        return findings.add(ReadError::new(
            "a carer's speed needs latitudes and longitudes, and no matrix; give them a profile \
             with a table of its own, or add --column ignore=speed",
        ));
    }
    let mut known = HashMap::new();
    for (vehicle, mode) in draft.modes.iter().enumerate() {
        let key = (mode.name.as_deref(), mode.speed.map(f64::to_bits));
        if !known.contains_key(&key) {
            let source = Source::Profile(files.len() + known.len());
            let profile = travel_of(mode, source, draft, inputs, findings).map(|travel| {
                let name = mode.by_road(options).cloned();
                let name = name.unwrap_or_else(|| name_of(mode, &draft.modes));
                draft.parts.profiles.push(Profile::new(name, travel));
                draft.parts.profiles.len() - 1
            });
            if let Some(cause) = PROFILES.fault(draft.parts.profiles.len()) {
                return findings.add(ReadError::new(cause));
            }
            known.insert(key, profile);
        }
        draft.parts.vehicles[vehicle].profile = known[&key];
    }
}

fn name_of(mode: &Mode, all: &[Mode]) -> String {
    let is_shared = all.iter().any(|other| other.name == mode.name && other != mode);
    match (&mode.name, mode.speed) {
        (Some(name), Some(speed)) if is_shared => format!("{name} at {speed} km/h"),
        (Some(name), _) => name.clone(),
        (None, speed) => format!("{} km/h", speed.unwrap_or_default()),
    }
}

/// Nothing, for a carer who travels as the problem does. `sheet` is the source of a workbook's table.
fn travel_of(
    mode: &Mode,
    sheet: Source,
    draft: &Draft,
    inputs: &mut Inputs<'_>,
    findings: &mut Findings,
) -> Option<Travel> {
    let (usual, options) = (&draft.parts.travel, inputs.options);
    let others_have_roads = options.by_road.contains(&None);
    if let Some(speed) = mode.speed {
        return Some(Travel::GreatCircle { speed }).filter(|own| others_have_roads || own != usual);
    }
    let name = mode.name.as_deref()?;
    let index = options.profiles.iter().rposition(|(other, _)| folded(other) == name);
    let file = index.map(|index| options.profiles[index].1.as_slice());
    let own = findings.within(index.map_or(sheet, Source::Profile), |findings| {
        let content = inputs.load(Role::Profile(name, file), findings)?;
        let read = |it| travel::matrix(&it, Measure::Minutes, &draft.places, options, findings);
        content.map(read).transpose()
    })?;
    if let Some((time, distance)) = own {
        // All distances are added up, so they must be in one unit.
        let shared = match usual {
            Travel::Matrices { distance, .. } => distance.clone(),
            _ => draft.places.kilometres(),
        };
        return Some(Travel::Matrices { time, distance: distance.or(shared) });
    } else if mode.by_road(options).is_some() {
        return Some(usual.clone());
    } else if DRIVERS.contains(&name) || draft.modes.iter().all(|other| other == mode) {
        return None;
    }
    let pace = PACES.iter().find(|(_, names)| names.contains(&name)).map(|(pace, _)| *pace);
    let (travel, reading) = match (usual, pace) {
        (Travel::GreatCircle { .. }, Some(speed)) => (
            Some(Travel::GreatCircle { speed }),
            format!("at {speed} km/h; give them a \"speed\", or"),
        ),
        (Travel::GreatCircle { .. }, None) if !others_have_roads => {
            (Some(usual.clone()), "as the others do; give them a \"speed\", or".into())
        }
        _ => (None, "as the others do; give them".into()),
    };
    let (quoted, option) = (excerpt(name), excerpt(&format!("{name}=FILE")));
    findings.note(ReadError::new(format!(
        "carers with the profile {quoted} travel {reading} a table with --profile {option}"
    )));
    travel
}
