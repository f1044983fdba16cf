//! Problems on their own: those that come ahead of their runs, and those that arrive in parts.

use std::sync::Arc;

use syncroute_model::Problem;
use syncroute_proto::{content_hash, problem_hash, shelf, v1};

use super::Hub;
use crate::store::{Fault, problems};
use crate::submission::{Subject, is_bound_only};

/// How long a problem is kept for runs that are yet to be added.
const PROBLEM_HELD_SECONDS: f64 = 3_600.0;

impl Hub {
    /// Returns their hashes. They are validated when runs are added.
    pub(crate) fn add_problems(&self, wires: Vec<v1::Problem>) -> Result<Vec<String>, Fault> {
        let hashes: Vec<_> = wires.iter().map(content_hash).collect();
        let _turn = self.turn()?;
        self.store.write(|db| {
            let add =
                |(hash, wire): (&String, _)| problems::add(db, hash, PROBLEM_HELD_SECONDS, || wire);
            hashes.iter().zip(wires).try_for_each(add)
        })?;
        Ok(hashes)
    }

    /// `problem` is what the parts made, if there were any.
    pub(crate) fn upload(
        &self,
        request: v1::UploadRequest,
        problem: Option<Problem>,
        owner: &str,
    ) -> Result<v1::UploadResponse, Fault> {
        let hash = problem.as_ref().map_or(request.problem_hash, problem_hash);
        let shelved = match problem {
            Some(problem) => Some(shelf::put(&hash, Arc::new(problem))),
            None => shelf::get(&hash),
        };
        let job_id = match request.job {
            Some(job) => {
                let subject = self.subject(&hash, job.settings)?;
                self.submit_on(subject, v1::SubmitJobRequest { problem: None, ..job }, owner)?
            }
            None => self.hold(&hash, shelved.as_deref()).map(|()| String::new())?,
        };
        Ok(v1::UploadResponse { problem_hash: hash, job_id })
    }

    pub(super) fn subject(
        &self,
        hash: &str,
        settings: Option<v1::Settings>,
    ) -> Result<Arc<Subject>, Fault> {
        self.library.get(&self.store, (hash.into(), is_bound_only(settings)))
    }

    fn hold(&self, hash: &str, problem: Option<&Problem>) -> Result<(), Fault> {
        self.storing(|| {
            let wire = problem.map(|problem| self.store.stage(hash, problem)).transpose()?;
            self.store.write(|db| {
                if wire.is_none() && !problems::has(db, hash)? {
                    return Err(problems::missing(hash).into());
                }
                let wire = || wire.map(|wire| wire()).unwrap_or_default();
                problems::add(db, hash, PROBLEM_HELD_SECONDS, wire)
            })
        })
    }

    /// Runs `change` in a turn. If it fills the disk, the parts that it wrote are removed again.
    pub(super) fn storing<T>(&self, change: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        let answer = self.turn().and_then(|_turn| change());
        if answer.as_ref().is_err_and(Fault::is_out_of_room) {
            self.tidy();
        }
        answer
    }
}
