//! Shows a campaign's progress until it ends.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use syncroute_client::Client;
use syncroute_report::campaign::Progress;

use crate::failure::Failure;
use crate::output::note;

const POLL: Duration = Duration::from_millis(250);
const BETWEEN_LINES: Duration = Duration::from_secs(10);

/// Returns when no run is queued or running. A terminal gets a bar, and a log a line now and then.
pub(super) async fn follow(client: &Client, name: &str) -> Result<(), Failure> {
    let style = ProgressStyle::with_template("{bar:20} {wide_msg}").map_err(Failure::system)?;
    let bar = ProgressBar::no_length().with_style(style);
    let bar = bar.with_finish(indicatif::ProgressFinish::AndClear);
    let (mut said_at, mut said_ended) = (Instant::now(), None);
    loop {
        let progress = Progress::new(&client.campaign(name).await?);
        let Some(outlook) = progress.outlook() else { return Ok(()) };
        let line = format!("{}; {outlook}", progress.counts());
        let ended = progress.ended();
        if std::io::stderr().is_terminal() {
            bar.set_length(progress.runs.into());
            bar.set_position(ended.into());
            bar.set_message(line);
        } else if said_ended != Some(ended) && said_at.elapsed() >= BETWEEN_LINES {
            note(&line);
            (said_at, said_ended) = (Instant::now(), Some(ended));
        }
        tokio::time::sleep(POLL).await;
    }
}
