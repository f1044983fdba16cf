//! The options of road travel, and what is shown while it is fetched.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use syncroute_model::{Problem, Report};
use syncroute_report::Roads;
use syncroute_roads::{Cache, Error, Event, Osrm, Server};

use crate::failure::Failure;
use crate::output::{note, warn};

const HEADING: &str = "Roads";
const BETWEEN_LINES: Duration = Duration::from_secs(2);

#[derive(clap::Args, Clone, Debug, Default)]
pub(crate) struct RoadArgs {
    /// Travel by the roads of this OSRM server, which is sent every place. May be repeated as PROFILE=URL
    #[arg(long, value_name = "URL", help_heading = HEADING)]
    osrm: Vec<Server>,
    /// Where its answers are kept for a week, or off [default: ~/.cache/syncroute/roads]
    #[arg(long, value_name = "DIR|off", env = "SYNCROUTE_OSRM_CACHE", help_heading = HEADING)]
    osrm_cache: Option<PathBuf>,
    /// Ask the server again, as after a change of its map
    #[arg(long, requires = "osrm", help_heading = HEADING)]
    osrm_refresh: bool,
    /// Refuse a place that is farther than this from a road [default: 2000]
    #[arg(long, value_name = "METRES", value_parser = metres, requires = "osrm", help_heading = HEADING)]
    osrm_radius: Option<f64>,
}

fn metres(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|metres| *metres > 0.0).ok_or("give metres, more than 0")
}

impl RoadArgs {
    /// Those that have a server; `None` stands for the vehicles with no profile.
    pub(crate) fn profiles(&self) -> Vec<Option<String>> {
        self.osrm.iter().map(|server| server.profile().map(String::from)).collect()
    }

    pub(crate) fn travel(&self, problem: Problem) -> Result<Problem, Failure> {
        let Some(osrm) = self.osrm() else { return Ok(problem) };
        osrm.travel(problem, &mut display()).map_err(|error| match error {
            Error::Input(faults) => Failure::input(faults.replace('\n', "\n       ")),
            other => Failure::system(other),
        })
    }

    /// The roads that a plan drives. A server that fails now must not cost the plan.
    pub(crate) fn driven(&self, problem: &Problem, report: &Report) -> Option<Roads> {
        let lines = self.osrm()?.lines(problem, &Roads::legs(problem, report), &mut display());
        let lines =
            lines.inspect_err(|error| warn(&format!("{error}; the legs are drawn straight")));
        Some(lines.ok()?.into_iter().collect())
    }

    /// The same, if `out` is a file that shows them.
    pub(crate) fn shown_in(&self, out: &Path, problem: &Problem, report: &Report) -> Option<Roads> {
        shows_roads(out).then(|| self.driven(problem, report))?
    }

    fn osrm(&self) -> Option<Osrm> {
        let mut osrm = (!self.osrm.is_empty()).then(|| Osrm::new(self.osrm.clone()))?;
        osrm.cache = match &self.osrm_cache {
            Some(folder) => (folder != Path::new("off")).then(|| Cache::new(folder)),
            None => Cache::usual(),
        };
        osrm.refresh = self.osrm_refresh;
        osrm.radius = self.osrm_radius.unwrap_or(osrm.radius);
        Some(osrm)
    }
}

pub(crate) fn shows_roads(file: &Path) -> bool {
    let ending = file.extension().unwrap_or_default().to_ascii_lowercase();
    matches!(ending.to_str(), Some("geojson" | "html" | "htm"))
}

/// A bar on a terminal, and else a line now and then.
fn display() -> impl FnMut(Event) {
    let style = ProgressStyle::with_template("roads: {bar:30} {pos} of {len} trips, {eta} left");
    let bar = ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    let mut last_line = Instant::now();
    move |event| match event {
        Event::Progress { done, total } if !bar.is_hidden() => {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        }
        Event::Progress { done, total } if last_line.elapsed() > BETWEEN_LINES => {
            note(&format!("roads: {done} of {total} trips"));
            last_line = Instant::now();
        }
        Event::Progress { .. } => {}
        Event::Note(text) => bar.suspend(|| note(&text)),
        Event::Warning(text) => bar.suspend(|| warn(&text)),
    }
}
