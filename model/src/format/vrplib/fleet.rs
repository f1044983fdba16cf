//! What a VRPLIB file says of its vehicles: in a header for all, or in a section for each.

use super::dialect::Dialect;
use super::nodes;
use super::outline::Outline;
use super::section::{Numbered, Section};
use crate::Vehicle;
use crate::format::benchmark::{Node, numbered_vehicles};
use crate::format::text::Line;
use crate::format::{Findings, ReadError};
use crate::limits::{BARS, VEHICLE_KINDS, VEHICLES};

/// One vehicle, as the file gives it.
#[derive(Clone, PartialEq)]
struct Entry {
    depot: usize,
    capacity: f64,
    max_distance: f64,
    max_duration: f64,
    fixed_cost: f64,
    distance_cost: f64,
    /// The nodes that it may serve, in order.
    allowed: Option<Vec<usize>>,
}

type Field = fn(&mut Entry) -> &mut f64;

/// Each is a header, and with `_SECTION` a section.
const AMOUNTS: [(&str, &str, Field); 5] = [
    ("CAPACITY", "capacity", |it| &mut it.capacity),
    ("VEHICLES_MAX_DISTANCE", "distance", |it| &mut it.max_distance),
    ("VEHICLES_MAX_DURATION", "duration", |it| &mut it.max_duration),
    ("VEHICLES_FIXED_COST", "cost", |it| &mut it.fixed_cost),
    ("VEHICLES_UNIT_DISTANCE_COST", "cost", |it| &mut it.distance_cost),
];

/// Like vehicles that follow each other become one with a count. `depots` is empty after a fault.
pub(super) fn read(
    outline: &Outline<'_>,
    dialect: Dialect,
    nodes: &mut [Node],
    depots: &[usize],
    findings: &mut Findings,
) -> Result<Vec<Vehicle>, ReadError> {
    let stated = outline.header("VEHICLES").map(|line| line.count("VEHICLES", line.text));
    let stated = findings.keep(stated.transpose()).flatten();
    let common = common(outline, depots, findings);
    let is_by_vehicle = |name: &&str| {
        name.ends_with("_SECTION") && (name.starts_with("VEHICLES") || name.starts_with("CAPACITY"))
    };
    let mut fleet = if let Some(name) = outline.names().find(is_by_vehicle) {
        let entries = vec![common; count_for_sections(outline, name, stated)?];
        let entries = by_vehicle(outline, entries, nodes.len(), depots, findings)?;
        findings.stop_if_any()?;
        kinds(&entries, nodes)?
    } else {
        let customers = nodes.len().saturating_sub(depots.len()).max(1);
        let unstated = if dialect.has_one_vehicle() { 1 } else { customers };
        vec![common.vehicle("vehicle".into(), stated.unwrap_or(unstated))]
    };
    if let Some(line) = outline.header("DISTANCE") {
        limit_length(outline, line, nodes, &mut fleet, findings);
    }
    Ok(fleet)
}

/// What the headers say of every vehicle.
fn common(outline: &Outline<'_>, depots: &[usize], findings: &mut Findings) -> Entry {
    let mut entry = Entry {
        depot: depots.first().copied().unwrap_or(0),
        capacity: f64::INFINITY,
        max_distance: f64::INFINITY,
        max_duration: f64::INFINITY,
        fixed_cost: 0.0,
        distance_cost: 1.0,
        allowed: None,
    };
    for (name, _, field) in AMOUNTS {
        let Some(line) = outline.header(name) else { continue };
        if outline.section(&format!("{name}_SECTION")).is_some() {
            findings.add(line.error(format!("give {name} or {name}_SECTION, not both")));
        }
        *field(&mut entry) = findings.keep(line.amount(name, line.text)).unwrap_or(0.0);
    }
    entry
}

fn count_for_sections(
    outline: &Outline<'_>,
    section: &str,
    stated: Option<usize>,
) -> Result<usize, ReadError> {
    let missing = || ReadError::new(format!("VEHICLES is missing, and {section} needs it"));
    let line = outline.header("VEHICLES").ok_or_else(missing)?;
    match stated.ok_or_else(Findings::recorded)? {
        0 => Err(line.error("VEHICLES must be at least 1")),
        count => VEHICLES.fault(count).map_or(Ok(count), |cause| Err(line.error(cause))),
    }
}

fn by_vehicle(
    outline: &Outline<'_>,
    mut entries: Vec<Entry>,
    dimension: usize,
    depots: &[usize],
    findings: &mut Findings,
) -> Result<Vec<Entry>, ReadError> {
    let numbered = Numbered { thing: "vehicle", header: "VEHICLES", count: entries.len() };
    let mut each = |name: &str, read: &dyn Fn(&mut Entry, Line<'_>) -> Result<(), ReadError>| {
        outline.section(name).map_or(Ok(()), |section: &Section<'_>| {
            section.each_row(numbered, findings, |index, row, findings| {
                findings.keep(read(&mut entries[index], row))
            })
        })
    };
    for (name, what, field) in AMOUNTS {
        each(&format!("{name}_SECTION"), &|entry, row| {
            let [_, word] = row.columns(["vehicle", what])?;
            row.amount(what, word).map(|amount| *field(entry) = amount)
        })?;
    }
    each("VEHICLES_DEPOT_SECTION", &|entry, row| {
        let [_, word] = row.columns(["vehicle", "depot"])?;
        entry.depot = nodes::index(row, "depot", word, dimension)?;
        if !depots.is_empty() && depots.binary_search(&entry.depot).is_err() {
            return Err(row.error(format!("node {word} is not a depot; DEPOT_SECTION lists those")));
        }
        Ok(())
    })?;
    each("VEHICLES_ALLOWED_CLIENTS_SECTION", &|entry, row| {
        let clients = row.words().skip(1).map(|word| nodes::index(row, "client", word, dimension));
        let mut clients = clients.collect::<Result<Vec<_>, _>>()?;
        clients.sort_unstable();
        entry.allowed = Some(clients);
        Ok(())
    })?;
    Ok(entries)
}

/// Also bars each kind from the nodes that it may not serve.
fn kinds(entries: &[Entry], nodes: &mut [Node]) -> Result<Vec<Vehicle>, ReadError> {
    let (mut fleet, mut first, mut bars) = (Vec::new(), 1, 0);
    for alike in entries.chunk_by(|one, other| one == other) {
        let is_all = alike.len() == entries.len();
        let id = if is_all { "vehicle".into() } else { numbered_vehicles(first, alike.len()) };
        if let Some(allowed) = &alike[0].allowed {
            let others = (0..nodes.len()).filter(|node| allowed.binary_search(node).is_err());
            for node in others {
                nodes[node].barred.push(fleet.len());
                bars += 1;
            }
        }
        fleet.push(alike[0].vehicle(id, alike.len()));
        first += alike.len();
        if let Some(cause) = VEHICLE_KINDS.fault(fleet.len()).or(BARS.fault(bars)) {
            return Err(ReadError::new(cause));
        }
    }
    Ok(fleet)
}

/// `DISTANCE`, which counts service too in CVRPLIB's files. None of those has windows.
fn limit_length(
    outline: &Outline<'_>,
    line: Line<'_>,
    nodes: &[Node],
    fleet: &mut [Vehicle],
    findings: &mut Findings,
) {
    let most = findings.keep(line.amount("DISTANCE", line.text));
    let Some(most) = most.filter(|&most| most > 0.0) else { return };
    let has_service = nodes.iter().any(|node| node.service > 0.0);
    let has_windows = outline.section("TIME_WINDOW_SECTION").is_some();
    if has_service && has_windows {
        findings.note(line.error(
            "DISTANCE is read as a limit on travel alone; VEHICLES_MAX_DURATION would count \
             service and waiting too",
        ));
    }
    for vehicle in fleet {
        if has_service && !has_windows {
            // Nobody waits, so the sum is the time of the return.
            vehicle.shift.close = most;
        } else {
            vehicle.max_distance = vehicle.max_distance.min(most);
        }
    }
}

impl Entry {
    fn vehicle(&self, id: String, count: usize) -> Vehicle {
        let &Self {
            depot, capacity, max_distance, max_duration, fixed_cost, distance_cost, ..
        } = self;
        let plain = Vehicle::new(id, depot);
        Vehicle { count, capacity, max_distance, max_duration, fixed_cost, distance_cost, ..plain }
    }
}
