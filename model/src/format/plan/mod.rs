//! Plan files: results in JSON, and route files as SINTEF and CVRPLIB publish them.

mod result;
mod routes;

use std::collections::HashMap;

pub(super) use routes::has_routes;
pub use routes::write_routes;

use super::ReadError;
use super::error::excerpt;
use super::text::Text;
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
}

impl PlanFile {
    /// Checks the plan against the problem that it was read for.
    pub fn check(&self, problem: &Problem) -> Verdict {
        let mut verdict = check_timed(problem, &self.plan, &self.starts);
        verdict.violations.splice(..0, self.unknown.iter().cloned());
        verdict
    }
}

/// Fails only if the file is not a plan. A wrong plan is for [`PlanFile::check`] to judge.
pub fn read_plan(bytes: &[u8], problem: &Problem) -> Result<PlanFile, ReadError> {
    let text = Text::decode(bytes)?;
    let (routes, rounding) = if text.is_json() {
        result::read(text.strict()?)?
    } else {
        (routes::read(&text, problem)?, None)
    };
    Ok(PlanFile { rounding, ..resolve(routes, problem)? })
}

/// A route as written: ids, each with the start stated for it.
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
