//! Fetches a campaign's results.

use std::path::Path;

use syncroute_client::Client;
use syncroute_model::{Problem, Report};
use syncroute_report::Records;
use syncroute_report::campaign::{PlanSource, Results};

use crate::failure::Failure;
use crate::output::warn;

/// The plans that a coordinator keeps.
pub(super) struct Plans<'a>(pub(super) &'a Client);

impl PlanSource for Plans<'_> {
    type Error = Failure;

    async fn problem(&self, job: &str) -> Result<Problem, Failure> {
        Ok(self.0.problem(job).await?)
    }

    async fn report(&self, job: &str, problem: &Problem) -> Result<Report, Failure> {
        Ok(self.0.snapshot(job, problem).await?.report)
    }
}

/// New records are saved in `folder`.
pub(super) async fn fetch(
    client: &Client,
    name: &str,
    records: &Records,
    with_history: bool,
    folder: &Path,
) -> Result<Results, Failure> {
    let campaign = client.campaign(name).await?;
    let mut results = Results::new(campaign, client.runs(name, with_history).await?, records);
    results.claim_records(&Plans(client), folder, |error| warn(&error.to_string())).await?;
    Ok(results)
}
