//! What a file's `TYPE` implies, by the custom of the set that uses it.

use super::outline::Outline;
use crate::format::benchmark::{Benchmark, Node};
use crate::format::error::excerpt;
use crate::format::{Findings, ReadError, ReadOptions};
use crate::{Objective, Rounding};

const CLASSIC: [&str; 9] =
    ["CVRP", "ACVRP", "DCVRP", "VRP", "VRPTW", "CVRPTW", "TSP", "ATSP", "TSPTW"];
const PYVRP: [&str; 5] = ["MDVRP", "MDVRPTW", "SDVRPTW", "PCVRPTW", "HFVRP"];

/// The `TYPE` in capitals; empty if there is none.
#[derive(Clone, Copy, Default)]
pub(super) struct Dialect(&'static str);

impl Dialect {
    pub(super) fn of(outline: &Outline<'_>) -> Result<Self, ReadError> {
        let Some(line) = outline.header("TYPE") else { return Ok(Self::default()) };
        // TSPLIB has "TSP (M.~Hofmeister)".
        let name = line.text.split('(').next().unwrap_or_default().trim_end();
        let known = [&CLASSIC[..], &PYVRP].concat();
        known.iter().find(|it| it.eq_ignore_ascii_case(name)).map(|it| Self(it)).ok_or_else(|| {
            let (found, known) = (excerpt(line.text), known.join(", "));
            line.error(format!("TYPE {found} is not supported; the types are {known}"))
        })
    }

    pub(super) fn has_one_vehicle(self) -> bool {
        self.0.contains("TSP")
    }

    /// Of `EUC_2D` with no `SCALE`.
    pub(super) fn rounding(self) -> Rounding {
        match self.0 {
            "MDVRPTW" | "SDVRPTW" => Rounding::Thousandths,
            "PCVRPTW" => Rounding::Dimacs,
            _ => Rounding::Exact,
        }
    }

    /// A file cut off between two sections would otherwise pass for an easier problem.
    pub(super) fn check_whole(self, outline: &Outline<'_>) -> Result<(), ReadError> {
        let has_ending = outline.has_eof || outline.section("DEPOT_SECTION").is_some();
        let needs = [
            ("DEMAND_SECTION", outline.header("CAPACITY").is_some() || self.0.contains("CVRP")),
            ("TIME_WINDOW_SECTION", self.0.ends_with("TW")),
            ("PRIZE_SECTION", self.0 == "PCVRPTW"),
            ("VEHICLES_DEPOT_SECTION", self.0.starts_with("MD")),
            ("VEHICLES_ALLOWED_CLIENTS_SECTION", self.0 == "SDVRPTW"),
            ("VEHICLES_UNIT_DISTANCE_COST_SECTION", self.0 == "HFVRP"),
        ];
        match needs.iter().find(|(name, is_needed)| *is_needed && outline.section(name).is_none()) {
            Some((name, _)) if !has_ending => Err(ReadError::new(format!(
                "{name} and EOF are missing; the file seems to be cut short"
            ))),
            _ => Ok(()),
        }
    }

    /// PyVRP's files minimise cost, whatever the number of vehicles.
    pub(super) fn set_costs(
        self,
        outline: &Outline<'_>,
        benchmark: &mut Benchmark,
        findings: &mut Findings,
    ) {
        let is_pyvrps = |name: &str| {
            name.starts_with("VEHICLES_") || ["PRIZE_SECTION", "CAPACITY_SECTION"].contains(&name)
        };
        if PYVRP.contains(&self.0) || outline.names().any(is_pyvrps) {
            benchmark.objective = Objective::DISTANCE;
        }
        // Every cost then shrinks alike, so plans keep their ranks.
        let is_in_hundredths = self.0 == "HFVRP" && outline.section("PRIZE_SECTION").is_none();
        let rates = outline.section("VEHICLES_UNIT_DISTANCE_COST_SECTION");
        if let Some(rates) = rates.filter(|_| is_in_hundredths) {
            for vehicle in &mut benchmark.fleet {
                vehicle.fixed_cost /= 100.0;
                vehicle.distance_cost /= 100.0;
            }
            findings.note(rates.title.error(
                "under TYPE HFVRP the vehicles' costs are read as hundredths, as in the published set",
            ));
        }
    }

    /// TSPLIB and CVRPLIB round arcs, which their files do not say.
    pub(super) fn note_published_costs(
        self,
        outline: &Outline<'_>,
        benchmark: &Benchmark,
        options: &ReadOptions,
        findings: &mut Findings,
    ) {
        let is_whole = |node: &Node| node.point.iter().flatten().all(|it| it.fract() == 0.0);
        let is_in_doubt = matches!(self.0, "CVRP" | "TSP")
            && options.rounding.is_none()
            && outline.header("SCALE").is_none()
            && benchmark.nodes.iter().all(is_whole);
        let rule = outline.header("EDGE_WEIGHT_TYPE");
        if let Some(rule) = rule.filter(|rule| is_in_doubt && rule.keyword() == "EUC_2D") {
            findings.note(rule.error(
                "arcs are not rounded; the published costs of such files need \
                 --rounding nearest --objective distance",
            ));
        }
    }
}
