//! Shows a job: a live display on a terminal, or a line for each better plan.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use syncroute_model::plain;
use syncroute_proto::v1::{self, JobState};
use syncroute_report::text::counted;

use crate::failure::Failure;
use crate::output::note;

/// What shows each update of a job. The display is cleared when that is dropped.
pub(super) fn display(as_lines: bool) -> Result<impl FnMut(&v1::Job, &[v1::Improvement]), Failure> {
    let style = ProgressStyle::with_template("{spinner} {msg}").map_err(Failure::system)?;
    // It draws on standard error, and only if that is a terminal.
    let display = if as_lines { ProgressBar::hidden() } else { ProgressBar::no_length() };
    let display = display.with_style(style).with_finish(ProgressFinish::AndClear);
    Ok(move |job: &v1::Job, improvements: &[v1::Improvement]| {
        if as_lines {
            improvements.iter().for_each(|improvement| note(&line(improvement)));
        }
        display.set_message(describe(job));
        display.tick();
    })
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
        _ if !job.obstacle.is_empty() => add(format_args!("\n  {}", plain(&job.obstacle))),
        JobState::Queued => add(format_args!("\n  waiting for a worker")),
        JobState::Failed => add(format_args!("\n  {}", plain(&job.failure))),
        _ => {}
    }
    if job.interruptions > 0 {
        add(format_args!("\n  interrupted {}", counted(job.interruptions as usize, "time")));
    }
    text
}
