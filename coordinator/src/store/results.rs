//! Jobs' best plans, bounds and histories.

use std::collections::BTreeSet;

use prost::Message;
use rusqlite::{Connection, params};
use syncroute_proto::v1;

use super::{Fault, message, rows, run};
use crate::job::JobNumber;

/// A brief's history has this many steps spread by number, and as many by time.
const STEPS_EACH_WAY: usize = 23;

/// `result` has no history of its own. That only grows, so the first `stored` steps are left.
pub(crate) fn put(
    db: &Connection,
    number: JobNumber,
    result: &v1::JobResult,
    history: &[v1::Improvement],
    stored: usize,
) -> Result<(), Fault> {
    let values = params![number, brief(result, history).encode_to_vec(), result.encode_to_vec()];
    run(db, "INSERT OR REPLACE INTO results VALUES (?, ?, ?)", values)?;
    if let Some(steps) = history.get(stored..).filter(|steps| !steps.is_empty()) {
        let steps = v1::JobResult { history: steps.to_vec(), ..Default::default() }.encode_to_vec();
        run(db, "DELETE FROM history WHERE job = ? AND first >= ?", [number, stored as i64])?;
        run(db, "INSERT INTO history VALUES (?, ?, ?)", params![number, stored as i64, steps])?;
    }
    Ok(())
}

pub(crate) fn get(db: &Connection, number: JobNumber) -> Result<v1::JobResult, Fault> {
    let query = "SELECT result FROM results WHERE job = ?";
    let none_yet = || v1::JobResult {
        status: v1::Status::Unknown.into(),
        solver_version: env!("CARGO_PKG_VERSION").into(),
        ..Default::default()
    };
    let result = rows(db, query, [number], |row| message(row, "result"))?.pop();
    Ok(v1::JobResult { history: history(db, number)?, ..result.unwrap_or_else(none_yet) })
}

pub(crate) fn history(db: &Connection, number: JobNumber) -> Result<Vec<v1::Improvement>, Fault> {
    let query = "SELECT steps FROM history WHERE job = ? ORDER BY first";
    let parts = rows(db, query, [number], |row| message::<v1::JobResult>(row, "steps"))?;
    Ok(parts.into_iter().flat_map(|part| part.history).collect())
}

/// What a campaign's report needs of a result.
fn brief(result: &v1::JobResult, history: &[v1::Improvement]) -> v1::Run {
    let by_method = result.method_bounds.iter().map(|bound| (bound.method.clone(), bound.vehicles));
    v1::Run {
        status: result.status,
        objective_bound: result.objective_bound.clone(),
        fleet_bound_method: result.fleet_bound.iter().map(|bound| bound.method.as_str()).collect(),
        history: thinned(history),
        solver_version: result.solver_version.clone(),
        method_bounds: by_method.collect(),
        ..v1::Run::default()
    }
}

/// Keeps the first step, the first complete plan and the last step among others.
pub(super) fn thinned(history: &[v1::Improvement]) -> Vec<v1::Improvement> {
    let Some(last) = history.last().filter(|_| history.len() > 2 * STEPS_EACH_WAY + 2) else {
        return history.to_vec();
    };
    let is_complete = |step: &v1::Improvement| step.cost.is_some_and(|cost| cost.unserved == 0);
    let mut kept: BTreeSet<_> = history.iter().position(is_complete).into_iter().collect();
    kept.insert(history.len() - 1);
    for step in 0..STEPS_EACH_WAY {
        let seconds = last.seconds * step as f64 / STEPS_EACH_WAY as f64;
        kept.insert(history.partition_point(|it| it.seconds <= seconds).saturating_sub(1));
        kept.insert(step * history.len() / STEPS_EACH_WAY);
    }
    kept.into_iter().map(|index| history[index].clone()).collect()
}
