//! The parts of the dashboard's page, which its script puts in place and renews.

use minijinja::{Value, context};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use syncroute_model::Problem;
use syncroute_proto::v1::{self, JobState};

use super::{Frame, page};
use crate::campaign::{Progress, Results, span};
use crate::text::number;
use crate::{BoundReport, Compared, Error};

/// The most jobs shown of each kind: running, queued and ended.
const MOST_JOBS: usize = 100;

/// The style of every part.
pub const STYLE: &str = concat!(
    include_str!("templates/style.css"),
    include_str!("templates/plan.css"),
    include_str!("templates/campaign.css"),
);
/// Zooms and picks in a [`plan`]. Its `showPlan()` must be called after each new one.
pub const PLAN_SCRIPT: &str = include_str!("templates/plan.js");

/// The workers, the queue and the campaigns. `jobs` are oldest first.
pub fn cluster(
    jobs: &[v1::Job],
    workers: &[v1::Worker],
    campaigns: &[v1::Campaign],
) -> Result<String, Error> {
    let in_state = |state| jobs.iter().filter(move |job| job.state() == state);
    let (running, queued) = (in_state(JobState::Running), in_state(JobState::Queued));
    let ended = jobs.iter().rev().filter(|job| job.has_ended());
    let shown = (running.clone().take(MOST_JOBS))
        .chain(queued.clone().take(MOST_JOBS))
        .chain(ended.take(MOST_JOBS));
    let worker = |it: &v1::Worker| context! { name => it.name, slots => it.slots, busy => it.busy_slots, tasks => it.tasks_done };
    let context = context! {
        slots => workers.iter().map(|it| u64::from(it.slots)).sum::<u64>(),
        busy => workers.iter().map(|it| u64::from(it.busy_slots)).sum::<u64>(),
        running => running.count(),
        queued => queued.count(),
        queued_runs => campaigns.iter().map(|it| u64::from(it.queued)).sum::<u64>(),
        all_jobs => jobs.len(),
        jobs => Vec::from_iter(shown.map(figures)),
        workers => Vec::from_iter(workers.iter().map(worker)),
        campaigns => Vec::from_iter(campaigns.iter().map(progress)),
    };
    page(Frame::Bare, include_str!("templates/dashboard/cluster.html"), context)
}

/// A job's state, what it is doing, and what each method has gained.
pub fn job(job: &v1::Job) -> Result<String, Error> {
    let method = |it: &v1::MethodAccount| {
        let doing = job.activities.iter().filter(|activity| activity.method == it.method);
        context! {
            name => it.method,
            seconds => format!("{:.1} s", it.slot_seconds),
            improvements => it.improvements,
            vehicles => it.vehicles_saved,
            objective => format!("{:.2}", it.objective_saved),
            doing => Vec::from_iter(doing.map(|activity| &activity.doing)),
        }
    };
    let context = context! {
        job => figures(job),
        has_ended => job.has_ended(),
        has_plan => job.best.is_some() && job.settings.is_none_or(|it| it.bound_only.is_none()),
        alerts => Vec::from_iter([&job.failure, &job.notice].into_iter().filter(|it| !it.is_empty())),
        interruptions => job.interruptions,
        methods => Vec::from_iter(job.methods.iter().map(method)),
    };
    page(Frame::Bare, include_str!("templates/dashboard/job.html"), context)
}

/// The body of the plan's page.
pub fn plan(problem: &Problem, plan: Compared<'_>) -> Result<String, Error> {
    super::plan::draw(Frame::Bare, problem, plan)
}

pub fn bound(bound: &BoundReport) -> Result<String, Error> {
    let template = "<section class=\"scroll\"><pre>{% for line in lines %}{{ line }}\n{% endfor %}</pre></section>";
    page(Frame::Bare, template, context! { lines => Vec::from_iter(bound.render().lines()) })
}

/// A campaign's progress and the time left.
pub fn campaign(campaign: &v1::Campaign) -> Result<String, Error> {
    let context = context! { campaign => progress(campaign) };
    page(Frame::Bare, include_str!("templates/dashboard/campaign.html"), context)
}

/// The body of the campaign's page.
pub fn tables(results: &Results) -> Result<String, Error> {
    results.draw(Frame::Bare)
}

fn figures(job: &v1::Job) -> Value {
    let budget = job.settings.and_then(|settings| settings.seconds);
    let figure = |show: fn(v1::Cost) -> String| job.best.map_or_else(|| "-".into(), show);
    context! {
        id => job.id,
        path => in_url(&job.id),
        name => if job.name.is_empty() { "problem" } else { &job.name },
        owner => job.owner,
        state => job.state_name(),
        time => span(job.seconds.round()) + &budget.map(|it| format!(" of {}", span(it))).unwrap_or_default(),
        vehicles => figure(|best| best.vehicles.to_string()),
        bound => job.fleet_bound.map_or_else(|| "-".into(), |bound| bound.to_string()),
        objective => figure(|best| number(best.objective)),
        unserved => figure(|best| best.unserved.to_string()),
    }
}

fn progress(campaign: &v1::Campaign) -> Value {
    let progress = Progress::new(campaign);
    context! {
        name => progress.name,
        path => in_url(&progress.name),
        state => progress.state,
        ended => progress.ended(),
        runs => progress.runs,
        counts => progress.counts(),
        outlook => progress.outlook().unwrap_or_default(),
    }
}

fn in_url(name: &str) -> String {
    utf8_percent_encode(name, NON_ALPHANUMERIC).to_string()
}
