//! The options of the exact methods.

use syncroute_proto::v1;

use super::values::on_or_off;

#[derive(clap::Args)]
#[command(next_help_heading = "Proofs")]
pub(super) struct ExactOptions {
    /// Stop once the plan is proved to be this close to the best, such as 1% or 0.01
    #[arg(long, value_parser = share, allow_hyphen_values = true)]
    pub(super) gap: Option<f64>,
    /// Preprocessing and clique cuts in the exact models [default: on]
    #[arg(long, value_name = "on|off", value_parser = on_or_off(), hide_possible_values = true)]
    cuts: Option<bool>,
    /// Start the exact models from the heuristics' best plan [default: on]
    #[arg(long, value_name = "on|off", value_parser = on_or_off(), hide_possible_values = true)]
    warm_start: Option<bool>,
}

impl ExactOptions {
    pub(super) fn settings(&self) -> Option<v1::ExactSettings> {
        let settings = v1::ExactSettings { cuts: self.cuts, warm_start: self.warm_start };
        (settings != v1::ExactSettings::default()).then_some(settings)
    }
}

/// A bare 1 is refused, as it could mean 1% as well as 100%.
fn share(text: &str) -> Result<f64, &'static str> {
    let share = match text.trim().strip_suffix('%') {
        Some(percent) => percent.trim().parse().ok().map(|percent: f64| percent / 100.0),
        None => text.trim().parse().ok().filter(|&share: &f64| share < 1.0),
    };
    share
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("give a percentage from 0% to 100%, or a fraction below 1")
}
