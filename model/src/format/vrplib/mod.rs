//! VRPLIB, the TSPLIB dialect of CVRPLIB, PyVRP and LKH-3.

mod outline;
mod section;
mod weights;

pub(super) use outline::key_and_value;

use super::benchmark::{Benchmark, Depot, Node};
use super::error::excerpt;
use super::text::{Line, Text};
use super::{Findings, ReadError, ReadOptions};
use crate::limits::VISITS;
use outline::Outline;

pub(super) fn recognises(text: &Text<'_>) -> bool {
    let mut keys = text.lines().filter_map(|line| key_and_value(line.text));
    keys.any(|(key, _)| key == "DIMENSION" || key.ends_with("_SECTION"))
}

pub(super) fn read(
    text: &Text<'_>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Benchmark, ReadError> {
    let outline = Outline::new(text, findings)?;
    let is_whole_outline = findings.count() == 0;
    let kind = findings.keep(kind(&outline)).unwrap_or_default();
    let rounding = findings.keep(weights::rounding(&outline, options)).unwrap_or_default();
    let vehicles = outline.header("VEHICLES").map(|line| line.count("VEHICLES", line.text));
    let vehicles = findings.keep(vehicles.transpose()).flatten();
    let capacity = outline.header("CAPACITY").map(|line| line.amount("CAPACITY", line.text));
    let capacity = findings.keep(capacity.transpose()).unwrap_or(Some(0.0));
    let dimension = dimension(&outline)?;
    let travel = weights::travel(&outline, dimension, findings);
    let travel = findings.keep(travel).unwrap_or_default();
    let depot = findings.keep(depot(&outline, dimension));
    let nodes = nodes(&outline, dimension, depot, findings)?;
    if is_whole_outline {
        findings.keep(check_whole(&outline, &kind));
    }
    let name = outline.header("NAME").map(|line| line.with_text(line.text.trim_matches('"')));
    Ok(Benchmark {
        name: name.map(|line| text.name(line, findings)).unwrap_or_default(),
        nodes,
        depots: vec![Depot { node: depot.unwrap_or(0), capacity }],
        vehicles: vehicles.or(kind.contains("TSP").then_some(1)),
        travel,
        rounding,
    })
}

fn dimension(outline: &Outline<'_>) -> Result<usize, ReadError> {
    let line = outline.header("DIMENSION").ok_or_else(|| ReadError::new("DIMENSION is missing"))?;
    match line.count("DIMENSION", line.text)? {
        0 => Err(line.error("DIMENSION counts the depot, so it must be at least 1")),
        nodes if nodes - 1 > VISITS.most => Err(line.error(format!("DIMENSION {nodes}: {VISITS}"))),
        nodes => Ok(nodes),
    }
}

/// The `TYPE` in capitals; empty if there is none.
fn kind(outline: &Outline<'_>) -> Result<String, ReadError> {
    const KINDS: [&str; 8] = ["CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW", "TSP", "ATSP", "TSPTW"];
    let Some(line) = outline.header("TYPE") else { return Ok(String::new()) };
    let kind = line.keyword();
    if !KINDS.contains(&kind.as_str()) {
        let (found, kinds) = (excerpt(line.text), KINDS.join(", "));
        return Err(line.error(format!("TYPE {found} is not supported; the types are {kinds}")));
    }
    Ok(kind)
}

/// A file cut off between two sections would otherwise pass for an easier problem.
fn check_whole(outline: &Outline<'_>, kind: &str) -> Result<(), ReadError> {
    let has_ending = outline.has_eof || outline.section("DEPOT_SECTION").is_some();
    let needs = [
        ("DEMAND_SECTION", outline.header("CAPACITY").is_some() || kind.contains("CVRP")),
        ("TIME_WINDOW_SECTION", kind.ends_with("TW")),
    ];
    match needs.iter().find(|(name, is_needed)| *is_needed && outline.section(name).is_none()) {
        Some((name, _)) if !has_ending => Err(ReadError::new(format!(
            "{name} and EOF are missing; the file seems to be cut short"
        ))),
        _ => Ok(()),
    }
}

fn depot(outline: &Outline<'_>, dimension: usize) -> Result<usize, ReadError> {
    let Some(section) = outline.section("DEPOT_SECTION") else { return Ok(0) };
    let words = section.rows().flat_map(|row| row.words().map(move |word| (row, word)));
    let mut depots = words.filter(|(_, word)| *word != "-1");
    let (row, word) =
        depots.next().ok_or_else(|| section.title.error("DEPOT_SECTION names no depot"))?;
    let node = row.count("depot", word)?;
    if let Some((row, _)) = depots.next() {
        return Err(row.error("DEPOT_SECTION may name one depot; the native format allows several"));
    }
    if !(1..=dimension).contains(&node) {
        return Err(
            row.error(format!("the depot is node {node}, but nodes run from 1 to {dimension}"))
        );
    }
    Ok(node - 1)
}

fn nodes(
    outline: &Outline<'_>,
    dimension: usize,
    depot: Option<usize>,
    findings: &mut Findings,
) -> Result<Vec<Node>, ReadError> {
    let mut nodes = vec![Node::default(); dimension];
    let coordinates = outline.section("NODE_COORD_SECTION");
    if let Some(section) = coordinates.or(outline.section("DISPLAY_DATA_SECTION")) {
        section.by_node(dimension, findings, |index, row, findings| {
            let [_, x, y] = findings.keep(row.columns(["node", "x", "y"]))?;
            nodes[index].point = row.point(x, y, findings);
            Some(())
        })?;
    }
    if let Some(section) = outline.section("TIME_WINDOW_SECTION") {
        section.by_node(dimension, findings, |index, row, findings| {
            let [_, ready, due] = findings.keep(row.columns(["node", "ready time", "due date"]))?;
            nodes[index].window = row.window(ready, due, findings)?;
            Some(())
        })?;
    }
    let amount = |what: &str, index: usize, row: Line<'_>| {
        let [_, word] = row.columns(["node", what])?;
        let value = row.amount(what, word)?;
        if Some(index) == depot && value > 0.0 {
            return Err(
                row.error(format!("node {} is the depot, so its {what} must be 0", index + 1))
            );
        }
        Ok(value)
    };
    if let Some(section) = outline.section("DEMAND_SECTION") {
        section.by_node(dimension, findings, |index, row, findings| {
            nodes[index].demand = findings.keep(amount("demand", index, row))?;
            Some(())
        })?;
    }
    if let Some(section) = outline.section("SERVICE_TIME_SECTION") {
        section.by_node(dimension, findings, |index, row, findings| {
            nodes[index].service = findings.keep(amount("service time", index, row))?;
            Some(())
        })?;
    }
    if let Some(line) = outline.header("SERVICE_TIME") {
        if outline.section("SERVICE_TIME_SECTION").is_some() {
            findings.add(line.error("give SERVICE_TIME or SERVICE_TIME_SECTION, not both"));
        }
        let service = findings.keep(line.amount("SERVICE_TIME", line.text)).unwrap_or(0.0);
        nodes.iter_mut().for_each(|node| node.service = service);
    }
    Ok(nodes)
}
