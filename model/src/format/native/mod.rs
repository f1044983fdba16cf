//! The native JSON format, which can say everything that a problem can.

mod entries;
mod file;
mod resolve;
mod travel;
mod values;
mod write;

pub use file::problem_schema;
pub(super) use travel::matrix;
pub use write::write_problem;

use super::json::{self, Json, Log};
use super::{Findings, ReadError, ReadOptions};
use crate::Problem;
use crate::limits::{self, Limit};
use file::{ProblemFile, VERSION};

pub(super) fn read<'a>(
    root: Json<'a>,
    mut log: Log<'a>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Problem, ReadError> {
    let file = is_problem(root, &mut log)?.then(|| json::read(root, &mut log, limit)).flatten();
    let problem = file.and_then(|file: ProblemFile<'_>| {
        let mut parts = resolve::parts(&file, &mut log)?;
        drop(file);
        findings.keep(options.apply(&mut parts));
        let faults = match Problem::new(parts) {
            Ok(problem) => return Some(problem),
            Err(invalid) => invalid.0,
        };
        faults.into_iter().for_each(|fault| log.remark(fault.path, fault.cause));
        None
    });
    problem.filter(|_| log.count() == 0).ok_or_else(|| log.into_error())
}

/// Another kind of file would have a fault in every key, and none worth naming.
fn is_problem(root: Json<'_>, log: &mut Log<'_>) -> Result<bool, ReadError> {
    if !root.is_object() {
        log.value(root, "", root.instead_of("an object"));
        return Ok(false);
    }
    let (mut has_routes, mut has_visits) = (false, false);
    for (key, value) in root.members() {
        match (key.text().unwrap_or_default().as_ref(), value.number()) {
            ("routes", _) => has_routes = true,
            ("visits", _) => has_visits = true,
            ("version", Ok(other)) if other != VERSION as f64 => {
                let cause = format!("this program reads version {VERSION}, not {other}");
                log.value(value, "version", cause);
                return Ok(false);
            }
            _ => {}
        }
    }
    if has_routes && !has_visits {
        return Err(ReadError::new("this is a result file, but a problem is needed here"));
    }
    Ok(true)
}

fn limit(key: &str, depth: usize) -> Option<Limit> {
    Some(match (key, depth) {
        ("locations", _) => limits::LOCATIONS,
        ("vehicles", _) => limits::VEHICLE_KINDS,
        ("visits", _) => limits::VISITS,
        ("skills", _) => limits::SKILLS,
        ("preferences", _) => limits::PREFERENCES,
        ("together" | "same_vehicle" | "different_vehicles", 0) => limits::GROUPS,
        ("together" | "same_vehicle" | "different_vehicles", _) => limits::GROUP_MEMBERS,
        ("shipments", _) => limits::SHIPMENTS,
        ("barred", _) => limits::BARS,
        ("windows", _) => limits::WINDOWS,
        ("breaks" | "shifts", _) => limits::BREAKS,
        ("demand" | "collect" | "capacity" | "load", _) => limits::LOADS,
        ("profiles", _) => limits::PROFILES,
        ("gaps", _) => limits::GAPS,
        _ => return None,
    })
}
