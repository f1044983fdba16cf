//! VRPLIB, the TSPLIB dialect of CVRPLIB, PyVRP and LKH-3.

mod dialect;
mod fleet;
mod nodes;
mod outline;
mod section;
mod weights;

pub(super) use outline::key_and_value;

use super::benchmark::Benchmark;
use super::text::Text;
use super::{Findings, ReadError, ReadOptions};
use dialect::Dialect;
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
    let dialect = findings.keep(Dialect::of(&outline)).unwrap_or_default();
    let rounding = findings.keep(weights::rounding(&outline, dialect.rounding(), options));
    let dimension = nodes::dimension(&outline)?;
    let travel = weights::travel(&outline, dimension, findings);
    let travel = findings.keep(travel).unwrap_or_default();
    let depots = findings.keep(nodes::depots(&outline, dimension)).unwrap_or_default();
    let mut nodes = nodes::nodes(&outline, dimension, &depots, findings)?;
    if is_whole_outline {
        findings.keep(dialect.check_whole(&outline));
    }
    let fleet = fleet::read(&outline, dialect, &mut nodes, &depots, findings)?;
    let name = outline.header("NAME").map(|line| line.with_text(line.text.trim_matches('"')));
    let mut benchmark = Benchmark {
        name: name.map(|line| text.name(line, findings)).unwrap_or_default(),
        // Solutions count nodes from 0, and depots come first.
        first_visit: depots.len(),
        travel,
        rounding: rounding.unwrap_or_default(),
        ..Benchmark::new(nodes, depots, fleet)
    };
    dialect.set_costs(&outline, &mut benchmark, findings);
    dialect.note_published_costs(&outline, &benchmark, options, findings);
    Ok(benchmark)
}
