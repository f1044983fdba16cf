//! What a VRPLIB file says of its nodes.

use std::collections::BTreeSet;

use super::outline::Outline;
use super::section::Numbered;
use crate::format::benchmark::Node;
use crate::format::text::Line;
use crate::format::{Findings, ReadError};
use crate::limits::VISITS;

pub(super) fn dimension(outline: &Outline<'_>) -> Result<usize, ReadError> {
    let line = outline.header("DIMENSION").ok_or_else(|| ReadError::new("DIMENSION is missing"))?;
    match line.count("DIMENSION", line.text)? {
        0 => Err(line.error("DIMENSION counts the depot, so it must be at least 1")),
        nodes if nodes - 1 > VISITS.most => Err(line.error(format!("DIMENSION {nodes}: {VISITS}"))),
        nodes => Ok(nodes),
    }
}

/// The index of the node that `word` numbers from 1.
pub(super) fn index(
    row: Line<'_>,
    what: &str,
    word: &str,
    dimension: usize,
) -> Result<usize, ReadError> {
    match row.count(what, word)? {
        node if (1..=dimension).contains(&node) => Ok(node - 1),
        node => {
            Err(row
                .error(format!("the {what} is node {node}, but nodes run from 1 to {dimension}")))
        }
    }
}

/// At least one, in order.
pub(super) fn depots(outline: &Outline<'_>, dimension: usize) -> Result<Vec<usize>, ReadError> {
    let Some(section) = outline.section("DEPOT_SECTION") else { return Ok(vec![0]) };
    let words = section.rows().flat_map(|row| row.words().map(move |word| (row, word)));
    let mut depots = BTreeSet::new();
    for (row, word) in words.filter(|(_, word)| *word != "-1") {
        if !depots.insert(index(row, "depot", word, dimension)?) {
            return Err(row.error(format!("DEPOT_SECTION names node {word} twice")));
        } else if depots.len() > 1 && outline.section("VEHICLES_DEPOT_SECTION").is_none() {
            return Err(row.error(
                "with several depots, VEHICLES_DEPOT_SECTION must give the depot of each vehicle",
            ));
        }
    }
    if depots.is_empty() {
        return Err(section.title.error("DEPOT_SECTION names no depot"));
    }
    Ok(depots.into_iter().collect())
}

pub(super) fn nodes(
    outline: &Outline<'_>,
    dimension: usize,
    depots: &[usize],
    findings: &mut Findings,
) -> Result<Vec<Node>, ReadError> {
    let mut nodes = vec![Node::default(); dimension];
    let numbered = Numbered { thing: "node", header: "DIMENSION", count: dimension };
    let coordinates = outline.section("NODE_COORD_SECTION");
    if let Some(section) = coordinates.or(outline.section("DISPLAY_DATA_SECTION")) {
        section.each_row(numbered, findings, |index, row, findings| {
            let [_, x, y] = findings.keep(row.columns(["node", "x", "y"]))?;
            nodes[index].point = row.point(x, y, findings);
            Some(())
        })?;
    }
    if let Some(section) = outline.section("TIME_WINDOW_SECTION") {
        section.each_row(numbered, findings, |index, row, findings| {
            let [_, ready, due] = findings.keep(row.columns(["node", "ready time", "due date"]))?;
            nodes[index].window = row.window(ready, due, findings)?;
            Some(())
        })?;
    }
    let amount = |what: &str, index: usize, row: Line<'_>| {
        let [_, word] = row.columns(["node", what])?;
        let value = row.amount(what, word)?;
        if depots.binary_search(&index).is_ok() && value > 0.0 {
            return Err(
                row.error(format!("node {} is a depot, so its {what} must be 0", index + 1))
            );
        }
        Ok(value)
    };
    if let Some(section) = outline.section("DEMAND_SECTION") {
        section.each_row(numbered, findings, |index, row, findings| {
            nodes[index].demand = findings.keep(amount("demand", index, row))?;
            Some(())
        })?;
    }
    if let Some(section) = outline.section("SERVICE_TIME_SECTION") {
        section.each_row(numbered, findings, |index, row, findings| {
            nodes[index].service = findings.keep(amount("service time", index, row))?;
            Some(())
        })?;
    }
    if let Some(section) = outline.section("PRIZE_SECTION") {
        section.each_row(numbered, findings, |index, row, findings| {
            // As in PyVRP, a customer with no prize must be served.
            let prize = findings.keep(amount("prize", index, row))?;
            nodes[index].prize = (prize > 0.0).then_some(prize);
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
