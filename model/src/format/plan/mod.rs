//! Plan files: results in JSON, route files as SINTEF and CVRPLIB publish them, LKH tours,
//! hhcrsp solutions, and schedules in CSV or in a workbook.

mod hhcrsp;
mod minutes;
mod quoting;
mod result;
mod routes;
mod schedule;
mod schedule_rows;
mod tour;
mod workbook;

use std::collections::HashMap;

pub(super) use routes::has_routes;
pub use routes::write_routes;
pub use schedule_rows::write_schedule;

use super::error::excerpt;
use super::text::Text;
use super::workbook::Workbook;
use super::{CodePage, Findings, ReadError, json};
use crate::limits::{PLAN_ROUTES, PLAN_STOPS};
use crate::timed::LATEST_START;
use crate::{Plan, Problem, Rounding, Route, Verdict, Violation, ViolationKind, check_timed};

/// What a plan file says, in the indices of one problem.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanFile {
    pub plan: Plan,
    /// The start stated for each visit.
    pub starts: Vec<Option<f64>>,
    /// The ids that the problem does not have, which `plan` leaves out.
    pub unknown: Vec<Violation>,
    /// The rounding that the plan was made under, if the file says.
    pub rounding: Option<Rounding>,
    pub(crate) unknown_stops: Vec<UnknownStop>,
}

/// A visit that the file has and the problem lacks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UnknownStop {
    pub(crate) route: usize,
    pub(crate) id: String,
    pub(crate) start: Option<f64>,
}

impl PlanFile {
    /// Checks the plan against the problem that it was read for.
    pub fn check(&self, problem: &Problem) -> Verdict {
        let mut verdict = check_timed(problem, &self.plan, &self.starts);
        verdict.violations.splice(..0, self.unknown.iter().cloned());
        verdict
    }

    /// As [`check`](Self::check), but a file that states no start gets those that wait least.
    pub fn check_as_shown(&self, problem: &Problem) -> Verdict {
        let verdict = self.check(problem);
        if self.starts.iter().any(Option::is_some) {
            verdict
        } else {
            verdict.with_best_times(problem)
        }
    }
}

/// Fails only if the file is not a plan. A wrong plan is for [`PlanFile::check`] to judge.
pub fn read_plan(bytes: &[u8], problem: &Problem) -> Result<PlanFile, ReadError> {
    read_plan_in(bytes, problem, None)
}

/// As [`read_plan`], with the code page of a file that is neither UTF-8 nor UTF-16.
pub fn read_plan_in(
    bytes: &[u8],
    problem: &Problem,
    encoding: Option<CodePage>,
) -> Result<PlanFile, ReadError> {
    let mut findings = Findings::default();
    let file = match Workbook::open(bytes)? {
        Some(book) => workbook::read(book, problem, &mut findings),
        None => read(&Text::decode(bytes, encoding)?, problem, &mut findings),
    };
    findings.finish(file).map(|(file, _)| file)
}

fn read(
    text: &Text<'_>,
    problem: &Problem,
    findings: &mut Findings,
) -> Result<PlanFile, ReadError> {
    if text.is_json() {
        let text = text.strict()?;
        let root = json::parse(text)?;
        let log = json::Log::new(text, root);
        if hhcrsp::recognises(root) {
            return hhcrsp::read(root, log, problem);
        }
        let (routes, rounding) = result::read(text)?;
        Ok(PlanFile { rounding, ..resolve(routes, problem)? })
    } else if let Some(sheet) = schedule::sheet(text) {
        text.strict()?;
        schedule::read(&sheet, problem, findings)
    } else if tour::recognises(text) {
        resolve(tour::read(text, problem, findings)?, problem)
    } else {
        resolve(routes::read(text, problem, findings)?, problem)
    }
}

/// Counts a plan against the limits while it is read.
#[derive(Default)]
struct Tally {
    routes: usize,
    stops: usize,
}

impl Tally {
    fn route(&mut self) -> Result<(), ReadError> {
        self.routes += 1;
        PLAN_ROUTES.fault(self.routes).map_or(Ok(()), |cause| Err(ReadError::new(cause)))
    }

    fn stop(&mut self) -> Result<(), ReadError> {
        self.stops += 1;
        PLAN_STOPS.fault(self.stops).map_or(Ok(()), |cause| Err(ReadError::new(cause)))
    }
}

/// A route as written: ids, each with the start stated for it.
#[derive(Default)]
struct NamedRoute {
    vehicle: Option<String>,
    visits: Vec<(String, Option<f64>)>,
}

fn resolve(routes: Vec<NamedRoute>, problem: &Problem) -> Result<PlanFile, ReadError> {
    let visits: HashMap<_, _> = problem.visits.iter().map(|visit| &visit.id).zip(0..).collect();
    let vehicles: HashMap<_, _> =
        problem.vehicles.iter().map(|vehicle| &vehicle.id).zip(0..).collect();
    let mut file = PlanFile { starts: vec![None; visits.len()], ..PlanFile::default() };
    for (route, number) in routes.into_iter().zip(1_usize..) {
        let mut unknown = |what: &str, id: &str, visits: Vec<String>| {
            let message = format!(
                "route {number} names {what} {}, which the problem does not have",
                excerpt(id)
            );
            file.unknown.push(Violation { kind: ViolationKind::Unknown, message, visits });
        };
        let vehicle = match &route.vehicle {
            Some(id) => vehicles.get(id).copied().or_else(|| {
                unknown("vehicle", id, Vec::new());
                None
            }),
            None if vehicles.len() == 1 || route.visits.is_empty() => Some(0),
            None => {
                return Err(ReadError::new(format!(
                    "route {number} names no vehicle, and the problem has several kinds; \
                     write \"Route #{number} (ID):\" in a route file, or give \"vehicle\" in JSON"
                )));
            }
        };
        let mut known = Vec::new();
        for (id, start) in route.visits {
            let Some(&visit) = visits.get(&id) else {
                unknown("visit", &id, vec![id.clone()]);
                file.unknown_stops.push(UnknownStop { route: number - 1, id, start });
                continue;
            };
            known.push(visit);
            file.starts[visit] = file.starts[visit].or(start);
        }
        // A route that cannot be priced stays as an empty one, so later routes keep their numbers.
        let empty = Route { vehicle: 0, visits: Vec::new() };
        file.plan.routes.push(vehicle.map_or(empty, |vehicle| Route { vehicle, visits: known }));
    }
    Ok(file)
}

fn start_fault(start: f64) -> Option<String> {
    (!(-LATEST_START..=LATEST_START).contains(&start))
        .then(|| format!("the start {start:e} is too large; the limit is {LATEST_START:e}"))
}
