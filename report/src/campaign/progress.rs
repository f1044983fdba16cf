//! How far a campaign has got, and how long the rest may take.

use serde::Serialize;
use syncroute_model::plain;
use syncroute_proto::v1;

use super::notes::{CampaignNotes, decode};
use crate::text::counted;

#[derive(Serialize)]
pub struct Progress {
    pub name: String,
    pub state: &'static str,
    pub runs: u32,
    queued: u32,
    running: u32,
    pub(super) done: u32,
    cancelled: u32,
    pub failed: u32,
    pub(super) interrupted: u32,
    pub(super) core_hours_used: f64,
    /// `None` while nothing tells how long the runs without a time limit take.
    core_hours_left: Option<f64>,
    /// If every run takes its whole budget, on the slots at hand.
    seconds_left: Option<f64>,
    slots: u32,
    /// The queued runs that need more slots than there are.
    too_large: u32,
}

impl Progress {
    pub fn new(campaign: &v1::Campaign) -> Self {
        let v1::Campaign { queued, running, done, cancelled, failed, .. } = *campaign;
        let (runs, open) = (queued + running + done + cancelled + failed, queued + running);
        let state = match () {
            () if running > 0 => "running",
            () if queued > 0 => "queued",
            () if cancelled > 0 => "cancelled",
            () if failed > 0 && done == 0 => "failed",
            () => "done",
        };
        // A process that only reads the folder has no workers to count.
        let elsewhere = decode::<CampaignNotes>(&campaign.metadata).local_slots;
        let slots = match campaign.cluster_slots {
            0 if running > 0 => elsewhere.unwrap_or(0),
            slots => slots,
        };
        let typical = (done > 0).then(|| campaign.slot_seconds_used / f64::from(done));
        let untimed = match campaign.untimed {
            0 => Some(0.0),
            count => typical.map(|typical| typical * f64::from(count)),
        };
        let left = untimed.map(|untimed| untimed + campaign.slot_seconds_left);
        let width = campaign.most_threads.max(1);
        let usable = (slots / width).min(open) * width;
        Self {
            name: campaign.name.clone(),
            state,
            runs,
            queued,
            running,
            done,
            cancelled,
            failed,
            interrupted: campaign.interrupted,
            core_hours_used: campaign.slot_seconds_used / 3600.0,
            core_hours_left: left.map(|left| left / 3600.0),
            seconds_left: match (open, usable) {
                (0, _) => Some(0.0),
                (_, 0) => None,
                _ => left.map(|left| left / f64::from(usable)),
            },
            slots,
            too_large: if campaign.cluster_slots > 0 { campaign.too_large } else { 0 },
        }
    }

    /// How many runs are neither queued nor running.
    pub fn ended(&self) -> u32 {
        self.runs - self.queued - self.running
    }

    pub(super) fn has_ended(&self) -> bool {
        self.queued + self.running == 0
    }

    /// Such as "40 of 112 runs done, 2 running, 70 queued".
    pub fn counts(&self) -> String {
        let mut text = format!("{} of {} done", self.done, counted(self.runs as usize, "run"));
        for (count, what) in [
            (self.running, "running"),
            (self.queued, "queued"),
            (self.cancelled, "cancelled"),
            (self.failed, "failed"),
            (self.interrupted, "interrupted on the way"),
        ] {
            if count > 0 {
                text += &format!(", {count} {what}");
            }
        }
        text
    }

    /// The time left, or what the campaign is waiting for. `None` once it has ended.
    pub fn outlook(&self) -> Option<String> {
        let slots = counted(self.slots as usize, "slot");
        Some(match (self.seconds_left, self.core_hours_left) {
            _ if self.has_ended() => return None,
            _ if self.too_large > 0 => {
                format!("{} cannot start on only {slots}", counted(self.too_large as usize, "run"))
            }
            (Some(seconds), _) => format!("about {} left on {slots}", span(seconds)),
            (None, Some(hours)) => format!("{} left, and no worker is at them", core_hours(hours)),
            (None, None) if self.slots == 0 => "no worker is at them".into(),
            (None, None) => "the time left is unknown until a run has ended".into(),
        })
    }

    pub fn describe(&self) -> String {
        let mut lines =
            vec![format!("campaign {}: {}", plain(&self.name), self.state), self.counts()];
        lines.extend(self.outlook());
        lines.push(format!("{} used", core_hours(self.core_hours_used)));
        lines.join("\n  ")
    }
}

/// A short trial gets more decimals, so that it does not read as nothing.
pub fn core_hours(hours: f64) -> String {
    let decimals = if hours > 0.0 && hours < 0.01 { 4 } else { 2 };
    format!("{hours:.decimals$} core-hours")
}

/// A length of time in its two largest units.
pub fn span(seconds: f64) -> String {
    match seconds.ceil() as u64 {
        seconds @ ..60 => format!("{seconds}s"),
        seconds @ ..3_600 => format!("{}m {}s", seconds / 60, seconds % 60),
        seconds => format!("{}h {}m", seconds / 3_600, seconds % 3_600 / 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds_left(change: impl Fn(&mut v1::Campaign)) -> Option<f64> {
        let mut campaign = v1::Campaign {
            queued: 10,
            slot_seconds_left: 1_200.0,
            most_threads: 2,
            cluster_slots: 4,
            ..Default::default()
        };
        change(&mut campaign);
        Progress::new(&campaign).seconds_left
    }

    #[test]
    fn the_time_left_counts_only_the_slots_that_runs_can_fill() {
        assert_eq!(seconds_left(|_| {}), Some(300.0));
        assert_eq!(seconds_left(|it| it.cluster_slots = 5), Some(300.0));
        assert_eq!(seconds_left(|it| it.cluster_slots = 1_000), Some(60.0));
        assert_eq!(seconds_left(|it| it.cluster_slots = 1), None);
    }

    #[test]
    fn runs_without_a_time_limit_are_taken_to_last_as_those_done() {
        assert_eq!(seconds_left(|it| it.untimed = 4), None);
        let with_some_done = |it: &mut v1::Campaign| {
            (it.untimed, it.done, it.slot_seconds_used) = (4, 2, 100.0);
        };
        assert_eq!(seconds_left(with_some_done), Some(350.0));
    }
}
