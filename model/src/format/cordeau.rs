//! Cordeau's layout: the problem's type and sizes, a line of limits for each depot, then a row for
//! each node. Service comes before demand, and a list of visiting days before the window.

use super::benchmark::{Benchmark, Depot, Node, Sequence};
use super::text::{Line, Text, looks_numeric};
use super::{Findings, ReadError};
use crate::Window;
use crate::limits::{VEHICLE_KINDS, VISITS};

/// The lines below any title.
fn body<'a>(text: &'a Text<'_>) -> impl Iterator<Item = Line<'a>> {
    let lines = text.statements().skip_while(|line| !line.words().take(4).all(looks_numeric));
    lines.filter(|line| !line.text.eq_ignore_ascii_case("EOF"))
}

pub(super) fn recognises(text: &Text<'_>) -> bool {
    body(text).take(2).map(|line| line.words().take(5).count()).eq([4, 2])
}

pub(super) fn read(text: &Text<'_>, findings: &mut Findings) -> Result<Benchmark, ReadError> {
    let mut lines = body(text);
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
    let depots = limits.into_iter().zip(first_depot..).filter_map(|(line, node)| {
        let capacity = depot_limits(line, &mut nodes[node].window, sizes.has_windows);
        Some(Depot { node, capacity: Some(findings.keep(capacity)?) })
    });
    let depots = depots.collect();
    Ok(Benchmark { nodes, depots, vehicles: Some(sizes.vehicles), ..Benchmark::default() })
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

/// Gives the capacity, and fits the depot's `hours` to the longest route.
fn depot_limits(line: Line<'_>, hours: &mut Window, has_windows: bool) -> Result<f64, ReadError> {
    let [duration, capacity] = line.columns(["longest route", "capacity"])?;
    let duration = line.amount("longest route", duration)?;
    if duration > 0.0 && !has_windows {
        // With no windows nobody waits, so a route's duration is the time of its return.
        hours.close = duration;
    } else if duration > 0.0 && duration < hours.close - hours.open {
        return Err(line.error(format!(
            "a limit of {duration} on a route's duration, shorter than the depot's hours, is not \
             supported, and leaving it out would change the problem"
        )));
    }
    line.amount("capacity", capacity)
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
    Some(Node { point, demand: demand?, window, service: service? })
}
