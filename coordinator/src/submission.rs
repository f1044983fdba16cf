//! Validates a submitted job. This can take a while, so it is done outside the scheduler.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use prost::Message;
use syncroute_model::feature::Features;
use syncroute_model::{Diagnosis, Objective, Problem, TimedPlan, Verdict, ViolationKind, diagnose};
use syncroute_proto::{
    MAX_MESSAGE_BYTES, content_hash, is_bulky, problem_hash, shelf, v1, whole_bytes,
};

const DEFAULT_SECONDS: f64 = 60.0;
const MOST_SECONDS: f64 = 10.0 * 365.0 * 86_400.0;
const MOST_THREADS: u32 = 100_000;
/// A larger problem is mostly matrices, which are quick to encode and dear to keep twice.
const MOST_BYTES_KEPT_ENCODED: usize = 4 << 20;
/// Any problem that came in one message can leave in one, though its defaults are then filled in.
const MOST_BYTES_SENT_WHOLE: usize = MAX_MESSAGE_BYTES + (32 << 20);

/// A problem with what is known about it before any search.
pub(crate) struct Subject {
    pub(crate) problem: Arc<Problem>,
    pub(crate) hash: String,
    /// Its size on the wire.
    pub(crate) bytes: usize,
    pub(crate) features: Features,
    pub(crate) diagnosis: Diagnosis,
    encoded: OnceLock<Vec<u8>>,
}

impl Subject {
    pub(crate) fn new(wire: v1::Problem, is_bound_only: bool) -> Result<Self, String> {
        let wire = as_solved(wire, is_bound_only);
        let hash = content_hash(&wire);
        let problem = Problem::try_from(wire).map_err(|error| error.to_string())?;
        Self::of(Arc::new(problem), hash, is_bound_only)
    }

    /// For a problem whose hash is known.
    pub(crate) fn of(
        problem: Arc<Problem>,
        hash: String,
        is_bound_only: bool,
    ) -> Result<Self, String> {
        let objective = bound_objective(problem.visits.iter().map(|visit| visit.max_late));
        if is_bound_only && problem.objective != objective {
            let mut parts = Problem::clone(&problem).into_parts();
            parts.objective = objective;
            let problem = Problem::new(parts).map_err(|error| error.to_string())?;
            let hash = problem_hash(&problem);
            return Self::of(Arc::new(problem), hash, is_bound_only);
        }
        let problem = shelf::put(&hash, problem);
        let (bytes, diagnosis) = (whole_bytes(&problem), diagnose(&problem));
        let features = problem.features();
        Ok(Self { problem, hash, bytes, features, diagnosis, encoded: OnceLock::new() })
    }

    pub(crate) fn fits_in_a_message(&self) -> bool {
        self.bytes <= MOST_BYTES_SENT_WHOLE
    }

    /// Whether a worker must say that it has the problem before it gets a task on it. One that
    /// cannot take the problem never does.
    pub(crate) fn is_sent_ahead(&self, worker_fetches: bool) -> bool {
        if worker_fetches { is_bulky(&self.problem) } else { !self.fits_in_a_message() }
    }

    /// The problem as a worker gets it, unless that worker has no way to take it.
    pub(crate) fn delivery(&self, worker: &v1::Hello) -> Option<v1::ProblemDelivery> {
        let mut delivery = v1::ProblemDelivery { hash: self.hash.clone(), ..Default::default() };
        let wire = || v1::Problem::from(&*self.problem);
        if worker.fetches_problems && is_bulky(&self.problem) {
            delivery.must_fetch = true;
        } else if worker.takes_encoded_problems && self.bytes <= MOST_BYTES_KEPT_ENCODED {
            delivery.encoded_problem =
                Some(self.encoded.get_or_init(|| wire().encode_to_vec()).clone());
        } else {
            delivery.problem = Some(self.fits_in_a_message().then(wire)?);
        }
        Some(delivery)
    }
}

fn as_solved(mut wire: v1::Problem, is_bound_only: bool) -> v1::Problem {
    if is_bound_only {
        wire.objective = Some(bound_objective(wire.visits.iter().map(|it| it.max_late)).into());
    }
    wire
}

/// The plans of a job that only bounds the fleet serve only to meet the bound. Lateness with no
/// limit needs a weight all the same.
fn bound_objective(mut max_late: impl Iterator<Item = f64>) -> Objective {
    let mut objective = Objective::FLEET;
    objective.lateness = if max_late.any(f64::is_infinite) { 1.0 } else { 0.0 };
    objective
}

pub(crate) fn is_bound_only(settings: Option<v1::Settings>) -> bool {
    settings.is_some_and(|settings| settings.bound_only.is_some_and(|it| !it.proves_objective))
}

pub(crate) struct Submission {
    pub(crate) subject: Arc<Subject>,
    pub(crate) settings: v1::Settings,
    pub(crate) time: Option<Duration>,
    pub(crate) initial: Option<Verdict>,
}

impl Submission {
    #[cfg(test)]
    pub(crate) fn new(mut request: v1::SubmitJobRequest) -> Result<Self, String> {
        let wire = request.problem.take().ok_or("problem: it is missing")?;
        Self::on(Arc::new(Subject::new(wire, is_bound_only(request.settings))?), &request)
    }

    /// For a request whose problem has been made into `subject`. The error says what is wrong.
    pub(crate) fn on(
        subject: Arc<Subject>,
        request: &v1::SubmitJobRequest,
    ) -> Result<Self, String> {
        let settings = settled(request.settings.unwrap_or_default(), &subject.problem)?;
        let initial = checked_start(request.initial.as_ref(), &subject.problem)?;
        Ok(Self { subject, time: settings.seconds.map(Duration::from_secs_f64), settings, initial })
    }
}

/// Says why a coordinator would refuse these settings for this problem, if it would.
pub fn check_settings(settings: &v1::Settings, problem: &Problem) -> Result<(), String> {
    settled(*settings, problem).map(drop)
}

/// With the defaults filled in.
pub(crate) fn settled(
    mut settings: v1::Settings,
    problem: &Problem,
) -> Result<v1::Settings, String> {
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
    }
    crate::settings::settle(&mut settings, problem)?;
    Ok(settings)
}

pub(crate) fn checked_start(
    plan: Option<&v1::Plan>,
    problem: &Problem,
) -> Result<Option<Verdict>, String> {
    let initial = plan.map(|plan| TimedPlan::from(plan).check(problem));
    let mut violations = initial.iter().flat_map(|verdict| &verdict.violations);
    match violations.find(|violation| violation.kind != ViolationKind::Unserved) {
        Some(violation) => Err(format!("initial: {}", violation.message)),
        None => Ok(initial),
    }
}
