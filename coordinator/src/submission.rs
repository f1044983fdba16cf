//! Validates a submitted job. This can take a while, so it is done outside the scheduler.

use std::sync::Arc;
use std::time::Duration;

use syncroute_model::{Diagnosis, Objective, Problem, Verdict, ViolationKind, check, diagnose};
use syncroute_proto::{content_hash, v1};

const DEFAULT_SECONDS: f64 = 60.0;
const MOST_SECONDS: f64 = 10.0 * 365.0 * 86_400.0;
const MOST_THREADS: u32 = 100_000;

/// A problem with what is known about it before any search.
pub(crate) struct Subject {
    pub(crate) problem: Problem,
    pub(crate) hash: String,
    pub(crate) diagnosis: Diagnosis,
}

pub(crate) struct Submission {
    pub(crate) subject: Arc<Subject>,
    pub(crate) settings: v1::Settings,
    pub(crate) time: Option<Duration>,
    pub(crate) initial: Option<Verdict>,
}

impl Submission {
    /// The error says what is wrong with the request.
    pub(crate) fn new(request: v1::SubmitJobRequest) -> Result<Self, String> {
        let mut settings = request.settings.unwrap_or_default();
        if v1::Method::try_from(settings.method).is_err() {
            return Err(format!(
                "settings.method: this coordinator has no method number {}",
                settings.method
            ));
        }
        if settings.threads > MOST_THREADS {
            return Err(format!("settings.threads: the limit is {MOST_THREADS}"));
        }
        if settings.iterations.is_none() {
            settings.seconds.get_or_insert(DEFAULT_SECONDS);
        }
        if let Some(seconds) =
            settings.seconds.filter(|seconds| !(0.0..=MOST_SECONDS).contains(seconds))
        {
            return Err(format!("settings.seconds: {seconds} is not between 0 and ten years"));
        }
        let mut wire = request.problem.ok_or("problem: it is missing")?;
        if let Some(v1::BoundSettings { method, .. }) = settings.bound_only {
            if v1::BoundMethod::try_from(method).is_err() {
                return Err(format!(
                    "settings.bound_only.method: this coordinator has no method number {method}"
                ));
            } else if settings.iterations.is_some() {
                return Err(
                    "settings.iterations: a job that only bounds the fleet takes seconds".into()
                );
            }
            // Its plans serve only to meet the bound.
            wire.objective = Some(Objective::FLEET.into());
        }
        let hash = content_hash(&wire);
        let problem = Problem::try_from(wire).map_err(|error| error.to_string())?;
        crate::strategy::settle(&mut settings, &problem)?;
        let initial = request.initial.map(|plan| check(&problem, &(&plan).into()));
        let mut violations = initial.iter().flat_map(|verdict| &verdict.violations);
        if let Some(violation) =
            violations.find(|violation| violation.kind != ViolationKind::Unserved)
        {
            return Err(format!("initial: {}", violation.message));
        }
        Ok(Self {
            subject: Arc::new(Subject { diagnosis: diagnose(&problem), problem, hash }),
            time: settings.seconds.map(Duration::from_secs_f64),
            settings,
            initial,
        })
    }
}
