//! Cordeau's layout: the problem's type and sizes, a line of limits for each depot, then a row for
//! each node. Service comes before demand, and a list of visiting days before the window.

use super::benchmark::{Benchmark, Node, Sequence, nth};
use super::text::{Line, Text};
use super::{Findings, ReadError};
use crate::limits::{VEHICLE_KINDS, VISITS};
use crate::{Vehicle, Window};

pub(super) fn recognises(text: &Text<'_>) -> bool {
    text.below_title().take(2).map(|line| line.words().take(5).count()).eq([4, 2])
}

pub(super) fn read(text: &Text<'_>, findings: &mut Findings) -> Result<Benchmark, ReadError> {
    let mut lines = text.below_title();
    let first = lines.next().ok_or_else(|| ReadError::new("the file is empty"))?;
    let sizes = Sizes::read(first)?;
    let limits: Vec<_> = lines.by_ref().take(sizes.depots).collect();
    // One depot comes first, as node 0. Several come last.
    let mut sequence = Sequence::from(usize::from(sizes.has_depots_last));
    let first_depot = if sizes.has_depots_last { sizes.customers } else { 0 };
    let needed = sizes.customers + sizes.depots;
    let (mut nodes, mut last) = (Vec::new(), first);
    for row in lines.by_ref().take(needed) {
        let number = row.count("customer number", row.words().next().unwrap_or_default());
        let fault = sequence.step(findings.keep(number));
        fault.into_iter().for_each(|cause| findings.add(row.error(cause)));
        let node = node(row, sizes.has_windows, findings).unwrap_or_default();
        let is_depot = (first_depot..first_depot + sizes.depots).contains(&nodes.len());
        if is_depot && (node.demand > 0.0 || node.service > 0.0) {
            findings.add(row.error("this row is a depot's, so its service and demand must be 0"));
        }
        nodes.push(node);
        last = row;
        findings.stop_if_full()?;
    }
    let promise = format!("line {} calls for {needed} rows of customers and depots", first.number);
    if nodes.len() < needed {
        return Err(last.error(format!("{promise}, but the file ends after {}", nodes.len())));
    } else if let Some(extra) = lines.next() {
        findings.add(extra.error(format!("{promise}, and this is one more")));
    }
    let fleet = limits.into_iter().enumerate().filter_map(|(index, line)| {
        let depot = first_depot + index;
        let id = nth("vehicle", index, sizes.depots);
        let vehicle = Vehicle { count: sizes.vehicles, ..Vehicle::new(id, depot) };
        findings.keep(with_limits(vehicle, line, nodes[depot].window, sizes.has_windows))
    });
    let fleet = fleet.collect();
    Ok(Benchmark::new(nodes, (first_depot..first_depot + sizes.depots).collect(), fleet))
}

struct Sizes {
    has_windows: bool,
    has_depots_last: bool,
    vehicles: usize,
    customers: usize,
    depots: usize,
}

impl Sizes {
    fn read(line: Line<'_>) -> Result<Self, ReadError> {
        let [kind, vehicles, customers, depots] =
            line.columns(["type", "vehicles", "customers", "depots"])?;
        let kind = line.count("type", kind)?;
        let sizes = Self {
            has_windows: kind >= 4,
            has_depots_last: kind % 4 == 2,
            vehicles: line.count("number of vehicles", vehicles)?,
            customers: line.count("number of customers", customers)?,
            depots: line.count("number of depots", depots)?,
        };
        let unsupported = |name: &str| {
            Some(format!(
                "Cordeau's type {kind}, {name}, is not supported; the types are 0 (VRP), \
                 2 (several depots), 4 (time windows) and 6 (both)"
            ))
        };
        let fault = match kind {
            1 | 5 => unsupported("periodic routing"),
            3 | 7 => unsupported("site-dependent routing"),
            8.. => unsupported("an unknown one"),
            _ if sizes.depots == 0 || sizes.depots > 1 && !sizes.has_depots_last => {
                Some(format!("type {kind} cannot have {} depots or days", sizes.depots))
            }
            _ => VISITS.fault(sizes.customers).or(VEHICLE_KINDS.fault(sizes.depots)),
        };
        fault.map_or(Ok(sizes), |cause| Err(line.error(cause)))
    }
}

/// `vehicle` with the longest route and the capacity of its depot, which is open for `hours`.
fn with_limits(
    mut vehicle: Vehicle,
    line: Line<'_>,
    hours: Window,
    has_windows: bool,
) -> Result<Vehicle, ReadError> {
    let [duration, capacity] = line.columns(["longest route", "capacity"])?;
    let duration = line.amount("longest route", duration)?;
    if duration > 0.0 && !has_windows {
        // With no windows nobody waits, so a route's duration is the time of its return.
        vehicle.shift.close = duration;
    } else if duration > 0.0 && duration < hours.close - hours.open {
        vehicle.max_duration = duration;
    }
    Ok(Vehicle { capacity: line.amount("capacity", capacity)?, ..vehicle })
}

fn node(row: Line<'_>, has_windows: bool, findings: &mut Findings) -> Option<Node> {
    const MOST_WORDS: usize = VEHICLE_KINDS.most + 10;
    let words: Vec<_> = row.words().take(MOST_WORDS).collect();
    let days = words.get(6).map_or(Ok(0), |word| row.count("number of day patterns", word));
    let expected = 7 + findings.keep(days)? + if has_windows { 2 } else { 0 };
    // Files without windows often leave out the days as well.
    if words.len() != expected && (has_windows || words.len() != 5) {
        let window = if has_windows { ", ready time, due date" } else { "" };
        findings.add(row.error(format!(
            "expected {expected} values (number, x, y, service time, demand, frequency, number of \
             day patterns, the patterns{window}), found {}",
            words.len()
        )));
        return None;
    }
    let frequency = words.get(5).and_then(|word| findings.keep(row.count("frequency", word)));
    if frequency > Some(1) {
        findings
            .add(row.error("a frequency above 1 is for periodic routing, which is not supported"));
    }
    let point = row.point(words[1], words[2], findings);
    let service = findings.keep(row.amount("service time", words[3]));
    let demand = findings.keep(row.amount("demand", words[4]));
    let window = match words[..] {
        [.., ready, due] if has_windows => row.window(ready, due, findings)?,
        _ => Window::default(),
    };
    Some(Node { point, demand: demand?, window, service: service?, ..Node::default() })
}
