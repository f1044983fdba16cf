//! LKH's tours: one cycle through the nodes of a VRPLIB file, in which the depot and its copies,
//! numbered on from the last node, part the routes.

use super::{NamedRoute, Tally};
use crate::Problem;
use crate::format::text::{Line, Text};
use crate::format::vrplib::key_and_value;
use crate::format::{Findings, ReadError};

/// The line that starts with `key`, with its value as its text.
fn keyed<'a>(line: Line<'a>, key: &str) -> Option<Line<'a>> {
    key_and_value(line.text)
        .filter(|(found, _)| found == key)
        .map(|(_, value)| line.with_text(value))
}

pub(super) fn recognises(text: &Text<'_>) -> bool {
    text.lines().any(|line| keyed(line, "TOUR_SECTION").is_some())
}

pub(super) fn read(
    text: &Text<'_>,
    problem: &Problem,
    findings: &mut Findings,
) -> Result<Vec<NamedRoute>, ReadError> {
    let visits = visits_by_node(problem)?;
    let mut nodes = nodes(text, findings)?;
    // More copies than any fleet could use show a tour of a larger problem.
    let most = visits.len() + problem.fleet_size().max(problem.visits.len()) - 1;
    if let Some((line, node)) = nodes.iter().find(|(_, node)| *node > most) {
        let count = visits.len();
        let cause = format!("the tour has node {node}, but the problem has {count} nodes");
        return Err(ReadError::at(*line, cause));
    }
    let visit = |&(_, node): &(usize, usize)| visits.get(node - 1).copied().flatten();
    let first = nodes.iter().position(|node| visit(node).is_none());
    nodes.rotate_left(first.ok_or_else(|| ReadError::new("the tour never passes the depot"))?);
    let routes = nodes.split(|node| visit(node).is_none()).filter(|route| !route.is_empty());
    let stop = |visit: usize| (problem.visits[visit].id.clone(), None);
    let route = |nodes: &[_]| NamedRoute {
        vehicle: None,
        visits: nodes.iter().filter_map(visit).map(stop).collect(),
    };
    Ok(routes.map(route).collect())
}

/// The visit at each node, which is none at the depot.
fn visits_by_node(problem: &Problem) -> Result<Vec<Option<usize>>, ReadError> {
    let mut visits = vec![None; problem.locations.len()];
    for (index, visit) in problem.visits.iter().enumerate() {
        visits[visit.location] = Some(index);
    }
    let unvisited = (0..visits.len()).filter(|&node| visits[node].is_none());
    match &problem.vehicles[..] {
        [kind] if unvisited.eq([kind.start]) && visits.len() == problem.visits.len() + 1 => {
            Ok(visits)
        }
        _ => Err(ReadError::new(
            "an LKH tour needs a problem with one kind of vehicle, one depot, and one visit at \
             each other location",
        )),
    }
}

/// Each node of the tour, with its line.
fn nodes(text: &Text<'_>, findings: &mut Findings) -> Result<Vec<(usize, usize)>, ReadError> {
    let mut lines = text.statements();
    let beside = lines.find_map(|line| keyed(line, "TOUR_SECTION"));
    let words = (beside.into_iter().chain(lines)).flat_map(|line| {
        let words = line.words().flat_map(|word| word.split([',', ';']));
        words.filter(|word| !word.is_empty()).map(move |word| (line, word))
    });
    let mut words = words.take_while(|(_, word)| !word.eq_ignore_ascii_case("EOF"));
    let (mut nodes, mut tally) = (Vec::new(), Tally::default());
    for (line, word) in words.by_ref().take_while(|(_, word)| *word != "-1") {
        tally.stop()?;
        match findings.keep(line.count("node", word)) {
            Some(0) => findings.add(line.error("a tour's nodes are numbered from 1")),
            node => nodes.extend(node.map(|node| (line.number, node))),
        }
        findings.stop_if_full()?;
    }
    if let Some((line, _)) = words.find(|(_, word)| *word != "-1") {
        findings.add(line.error("a second tour begins here; a plan is one tour"));
    }
    findings.stop_if_any()?;
    if let Some(line) = text.lines().find_map(|line| keyed(line, "DIMENSION")) {
        let stated = line.count("DIMENSION", line.text.trim_matches([',', ';', ':', ' ']))?;
        if stated != nodes.len() {
            let found = nodes.len();
            return Err(
                line.error(format!("DIMENSION is {stated}, but the tour has {found} nodes"))
            );
        }
    }
    Ok(nodes)
}
