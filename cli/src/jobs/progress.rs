//! Follows a job: a live display on a terminal, or a line for each better plan.

use std::io::Write;
use std::pin::Pin;

use indicatif::{ProgressBar, ProgressStyle};
use syncroute_proto::v1::{self, JobState};

use super::client::Client;
use crate::failure::Failure;
use crate::output::{counted, plain};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Ended,
    Interrupted,
}

/// Writes a line to standard error, if anyone is there.
pub(crate) fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", plain(text));
}

pub(super) fn has_ended(job: &v1::Job) -> bool {
    matches!(job.state(), JobState::Done | JobState::Cancelled | JobState::Failed)
}

pub(crate) fn state_name(job: &v1::Job) -> &'static str {
    match job.state() {
        JobState::Unspecified | JobState::Queued => "queued",
        JobState::Running => "running",
        JobState::Done => "done",
        JobState::Cancelled => "cancelled",
        JobState::Failed => "failed",
    }
}

/// Returns when the job ends or `interruption` resolves. It rides out a coordinator's restart.
pub(super) async fn follow(
    client: &Client,
    id: &str,
    as_lines: bool,
    interruption: Pin<&mut impl Future<Output = ()>>,
) -> Result<Ending, Failure> {
    // It draws on standard error, and only if that is a terminal.
    let display = if as_lines { ProgressBar::hidden() } else { ProgressBar::no_length() };
    display.set_style(ProgressStyle::with_template("{spinner} {msg}").map_err(Failure::system)?);
    let watching = client.watch(id, |job, improvements| {
        if as_lines {
            improvements.iter().for_each(|improvement| note(&line(improvement)));
        }
        display.set_message(describe(job));
        display.tick();
    });
    let ending = tokio::select! {
        biased;
        () = interruption => {
            client.stop_retrying();
            Ok(Ending::Interrupted)
        }
        ended = watching => ended.map(|()| Ending::Ended),
    };
    display.finish_and_clear();
    ending
}

fn line(improvement: &v1::Improvement) -> String {
    let v1::Cost { vehicles, unserved, objective, .. } = improvement.cost.unwrap_or_default();
    let v1::Improvement { seconds, method, .. } = improvement;
    format!(
        "{seconds:.2}s vehicles={vehicles} unserved={unserved} objective={objective:.6} method={method}"
    )
}

/// The job's time, best plan and bound, then a line for each thing that it is doing.
pub(super) fn describe(job: &v1::Job) -> String {
    let mut text = format!("{}  {:.1}s", plain(&job.name), job.seconds);
    let mut add = |part: std::fmt::Arguments| text += &part.to_string();
    let settings = job.settings.unwrap_or_default();
    if let Some(seconds) = settings.seconds {
        add(format_args!(" of {}s", (seconds * 10.0).round() / 10.0));
    }
    if let Some(iterations) = settings.iterations {
        add(format_args!("  {} of {iterations} iterations", job.iterations));
    }
    if let Some(bound) = job.fleet_bound.filter(|_| settings.bound_only.is_some()) {
        add(format_args!("\n  at least {}", counted(bound as usize, "vehicle")));
    } else if let Some(best) = job.best {
        add(format_args!("\n  {}", counted(best.vehicles as usize, "vehicle")));
        match job.fleet_bound {
            Some(bound) if bound == best.vehicles && best.unserved == 0 => {
                add(format_args!(" (proved minimal)"))
            }
            Some(bound) => add(format_args!(" (bound {bound})")),
            None => {}
        }
        add(format_args!("  distance {:.2}", best.distance));
        let weights = job.objective.unwrap_or_default();
        for (name, weight, value) in [
            ("preference", weights.preference, best.preference),
            ("balance", weights.balance, best.balance),
        ] {
            if weight > 0.0 {
                add(format_args!("  {name} {value:.2}"));
            }
        }
        if let Some(bound) = job.objective_bound.filter(|_| best.unserved == 0) {
            add(format_args!("  objective {:.2} (bound {bound:.2})", best.objective));
        }
        if best.unserved > 0 {
            add(format_args!("  {} unserved", best.unserved));
        }
    }
    for activity in &job.activities {
        let slots = counted(activity.slots as usize, "slot");
        add(format_args!("\n  {}: {} ({slots})", plain(&activity.method), plain(&activity.doing)));
    }
    match job.state() {
        JobState::Queued => add(format_args!("\n  waiting for a worker")),
        JobState::Failed => add(format_args!("\n  {}", plain(&job.failure))),
        _ => {}
    }
    if job.interruptions > 0 {
        add(format_args!("\n  interrupted {}", counted(job.interruptions as usize, "time")));
    }
    text
}
