//! Adds runs to a campaign: all that it lacks, or nothing.

use std::collections::{BTreeMap, HashSet};

use rusqlite::Connection;
use syncroute_proto::v1::{self, JobState, RunChange};
use tonic::{Code, Status};

use super::Hub;
use crate::job::{JobNumber, queued_summary};
use crate::scheduler::Scheduler;
use crate::store::{Fault, campaigns, jobs, problems, quoted, runs};
use crate::submission::{checked_start, is_bound_only, settled};

const MOST_QUEUED_RUNS: usize = 1_000_000;
const MOST_NAME_BYTES: usize = 1_000;
/// An error travels in a header, which has little room.
const MOST_FAULTS_NAMED: usize = 10;
const LONGEST_FAULT: usize = 300;

impl Hub {
    pub(crate) fn add_runs(
        &self,
        mut request: v1::AddRunsRequest,
        owner: &str,
    ) -> Result<Vec<RunChange>, Fault> {
        for spec in &mut request.runs {
            let settings = spec.settings.get_or_insert_default();
            settings.threads = settings.threads.max(1);
        }
        check_names(&request)?;
        if request.dry_run {
            let changes = self.store.read(|db| changes(db, &request))?;
            return Ok(changes.into_iter().map(|(change, _)| change).collect());
        }
        let summaries = self.summaries(&request.runs)?;
        let mut ledger = self.turn()?;
        self.save_all_in(&mut ledger)?;
        let room = MOST_QUEUED_RUNS.saturating_sub(self.read(Scheduler::queued_run_count));
        let (changes, added) = self.store.write(|db| {
            let changes = changes(db, &request)?;
            check_changes(&request, &changes, room)?;
            let campaign = campaigns::put(db, &request)?;
            let mut added = Vec::new();
            for ((spec, summary), &change) in request.runs.iter().zip(summaries).zip(&changes) {
                if let (RunChange::Kept, Some(old)) = change {
                    runs::set_metadata(db, old, &spec.metadata)?;
                    continue;
                }
                change.1.map(|old| jobs::delete(db, old)).transpose()?;
                if !problems::has(db, &spec.problem_hash)? {
                    return Err(problems::missing(&spec.problem_hash).into());
                }
                let summary = v1::Job { owner: owner.into(), ..summary };
                let job = jobs::add(db, &spec.problem_hash, &job_request(spec), None, summary)?;
                runs::add(db, campaign, spec, &job)?;
                added.push((job.number, spec.settings.unwrap_or_default().threads as usize));
            }
            Ok((changes, added))
        })?;
        tracing::info!(campaign = request.campaign, runs = added.len(), "runs queued");
        self.update(|scheduler| {
            let replaced = changes.iter().filter(|(change, _)| *change == RunChange::Replaced);
            replaced.filter_map(|(_, old)| *old).for_each(|old| scheduler.cancel(old));
            if self.scope.covers(Some(&request.campaign)) {
                added
                    .into_iter()
                    .for_each(|(number, threads)| scheduler.queue_run(number, threads));
            }
        });
        Ok(changes.into_iter().map(|(change, _)| change).collect())
    }

    /// Checks each run against its problem, with one problem in memory at a time.
    fn summaries(&self, specs: &[v1::RunSpec]) -> Result<Vec<v1::Job>, Fault> {
        let mut by_problem = BTreeMap::<_, Vec<_>>::new();
        for (index, spec) in specs.iter().enumerate() {
            let key = (&spec.problem_hash, is_bound_only(spec.settings));
            by_problem.entry(key).or_default().push(index);
        }
        let (mut summaries, mut faults) = (vec![v1::Job::default(); specs.len()], Vec::new());
        for ((hash, is_bound_only), indices) in by_problem {
            let subject = match self.library.get(&self.store, (hash.clone(), is_bound_only)) {
                Err(Fault::Refused(status)) if status.code() == Code::FailedPrecondition => {
                    Err(status.message().to_owned())
                }
                found => Ok(found?),
            };
            for index in indices {
                let spec = &specs[index];
                let summary = subject.as_ref().map_err(Clone::clone).and_then(|subject| {
                    let problem = &*subject.problem;
                    checked_start(spec.initial.as_ref(), problem)?;
                    Ok(queued_summary(
                        problem,
                        settled(spec.settings.unwrap_or_default(), problem)?,
                    ))
                });
                match summary {
                    Ok(summary) => summaries[index] = summary,
                    Err(cause) => faults.push(fault(spec, &cause)),
                }
            }
        }
        refuse_any(faults).map(|()| summaries)
    }
}

fn job_request(spec: &v1::RunSpec) -> v1::SubmitJobRequest {
    let (settings, initial) = (spec.settings, spec.initial.clone());
    v1::SubmitJobRequest { settings, initial, ..Default::default() }
}

/// What becomes of each run, and the job that the campaign has for it now.
fn changes(
    db: &Connection,
    request: &v1::AddRunsRequest,
) -> Result<Vec<(RunChange, Option<JobNumber>)>, Fault> {
    let campaign = campaigns::find(db, &request.campaign)?;
    let change = |spec: &v1::RunSpec| {
        let old = campaign.map(|campaign| runs::find(db, campaign, spec)).transpose()?.flatten();
        let Some(old) = old else { return Ok((RunChange::Added, None)) };
        let change = if matches!(old.summary.state(), JobState::Cancelled | JobState::Failed) {
            RunChange::Repeated
        } else if old.problem == spec.problem_hash
            && jobs::request(db, old.number)? == job_request(spec)
        {
            RunChange::Kept
        } else {
            RunChange::Replaced
        };
        Ok((change, Some(old.number)))
    };
    request.runs.iter().map(change).collect()
}

fn check_names(request: &v1::AddRunsRequest) -> Result<(), Fault> {
    let is_name = |name: &str| (1..=MOST_NAME_BYTES).contains(&name.len());
    let rule = format!("a name has 1 to {MOST_NAME_BYTES} bytes");
    let mut faults = Vec::new();
    faults.extend((!is_name(&request.campaign)).then(|| format!("campaign: {rule}")));
    let mut seen = HashSet::new();
    for spec in &request.runs {
        if !is_name(&spec.instance) || !is_name(&spec.config) {
            faults.push(fault(spec, &rule));
        } else if !seen.insert((&spec.instance, &spec.config, spec.settings.map(|it| it.seed))) {
            faults.push(fault(spec, "it is given twice"));
        }
    }
    refuse_any(faults)
}

fn check_changes(
    request: &v1::AddRunsRequest,
    changes: &[(RunChange, Option<JobNumber>)],
    room: usize,
) -> Result<(), Fault> {
    if changes.iter().filter(|(change, _)| *change != RunChange::Kept).count() > room {
        let cause = format!("the queue is full: it holds {MOST_QUEUED_RUNS} runs");
        return Err(Status::resource_exhausted(cause).into());
    }
    let refused = (request.runs.iter().zip(changes))
        .filter(|(_, (change, _))| *change == RunChange::Replaced && !request.replace_changed);
    let cause = "the campaign has this run with another problem, settings or start";
    refuse_any(refused.map(|(spec, _)| fault(spec, cause)).collect())
}

fn fault(spec: &v1::RunSpec, cause: &str) -> String {
    let seed = spec.settings.unwrap_or_default().seed;
    let text = format!("{} {} seed {seed}: {cause}", quoted(&spec.instance), quoted(&spec.config));
    text[..text.floor_char_boundary(LONGEST_FAULT)].into()
}

fn refuse_any(mut faults: Vec<String>) -> Result<(), Fault> {
    if faults.len() > MOST_FAULTS_NAMED {
        let others = faults.split_off(MOST_FAULTS_NAMED).len();
        faults.push(format!("and {others} more"));
    }
    if faults.is_empty() { Ok(()) } else { Err(Status::invalid_argument(faults.join("\n")).into()) }
}
