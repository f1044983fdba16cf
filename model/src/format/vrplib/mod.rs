//! VRPLIB, the TSPLIB dialect of CVRPLIB, PyVRP and LKH-3.

mod outline;
mod weights;

use super::benchmark::{Benchmark, Node};
use super::error::excerpt;
use super::text::{Line, Text};
use super::{ReadError, ReadOptions};
use outline::{Outline, key_and_value};

pub(super) fn recognises(text: &Text<'_>) -> bool {
    text.lines().any(|line| {
        let (key, _) = key_and_value(line.text);
        key == "DIMENSION" || key.ends_with("_SECTION")
    })
}

pub(super) fn read(text: &Text<'_>, options: &ReadOptions) -> Result<Benchmark, ReadError> {
    let outline = Outline::new(text)?;
    let kind = kind(&outline)?;
    let line = outline.header("DIMENSION").ok_or_else(|| ReadError::new("DIMENSION is missing"))?;
    let dimension = line.count("DIMENSION", line.text)?;
    if dimension == 0 {
        return Err(line.error("DIMENSION counts the depot, so it must be at least 1"));
    }
    let rounding = weights::rounding(&outline, options)?;
    let travel = weights::travel(&outline, dimension)?;
    let depot = depot(&outline, dimension)?;
    let nodes = nodes(&outline, dimension, depot)?;
    check_whole(&outline, &kind)?;
    let vehicles = outline.header("VEHICLES").map(|line| line.count("VEHICLES", line.text));
    let capacity = outline.header("CAPACITY").map(|line| line.amount("CAPACITY", line.text));
    Ok(Benchmark {
        name: outline.header("NAME").map_or("", |line| line.text.trim_matches('"')).into(),
        nodes,
        depot,
        vehicles: vehicles.transpose()?.or(kind.contains("TSP").then_some(1)),
        capacity: capacity.transpose()?,
        travel,
        rounding,
    })
}

/// The `TYPE` in capitals; empty if there is none.
fn kind(outline: &Outline<'_>) -> Result<String, ReadError> {
    const KINDS: [&str; 8] = ["CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW", "TSP", "ATSP", "TSPTW"];
    let Some(line) = outline.header("TYPE") else { return Ok(String::new()) };
    let kind = line.text.to_ascii_uppercase();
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
    let words = section.rows.iter().flat_map(|&row| row.words().map(move |word| (row, word)));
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

fn nodes(outline: &Outline<'_>, dimension: usize, depot: usize) -> Result<Vec<Node>, ReadError> {
    let rows = |name: &str| {
        outline.section(name).map_or(Ok(Vec::new()), |section| section.by_node(dimension))
    };
    let mut points = rows("NODE_COORD_SECTION")?;
    if points.is_empty() {
        points = rows("DISPLAY_DATA_SECTION")?;
    }
    // By now the coordinates or the matrix have borne out the dimension.
    let mut nodes = vec![Node::default(); dimension];
    for (node, row) in nodes.iter_mut().zip(points) {
        let [_, x, y] = row.columns(["node", "x", "y"])?;
        node.point = Some([row.signed("x", x)?, row.signed("y", y)?]);
    }
    for (node, row) in nodes.iter_mut().zip(rows("TIME_WINDOW_SECTION")?) {
        let [_, ready, due] = row.columns(["node", "ready time", "due date"])?;
        node.window = row.window(ready, due)?;
    }
    let amount = |what: &str, index: usize, row: Line<'_>| {
        let [_, word] = row.columns(["node", what])?;
        let value = row.amount(what, word)?;
        if index == depot && value > 0.0 {
            return Err(
                row.error(format!("node {} is the depot, so its {what} must be 0", depot + 1))
            );
        }
        Ok(value)
    };
    for (index, row) in rows("DEMAND_SECTION")?.into_iter().enumerate() {
        nodes[index].demand = amount("demand", index, row)?;
    }
    for (index, row) in rows("SERVICE_TIME_SECTION")?.into_iter().enumerate() {
        nodes[index].service = amount("service time", index, row)?;
    }
    if let Some(line) = outline.header("SERVICE_TIME") {
        if outline.section("SERVICE_TIME_SECTION").is_some() {
            return Err(line.error("give SERVICE_TIME or SERVICE_TIME_SECTION, not both"));
        }
        let service = line.amount("SERVICE_TIME", line.text)?;
        nodes.iter_mut().for_each(|node| node.service = service);
    }
    Ok(nodes)
}
