//! The commands that show a job: `result`, `watch` and `status`.

use syncroute_client::Ending;
use syncroute_model::plain;
use syncroute_report::text::methods;

use super::delivery::OutputArgs;
use super::progress::{describe, display};
use super::standing::Standing;
use crate::cluster::JobArgs;
use crate::failure::{Failure, Outcome};
use crate::output::{print, print_json};
use crate::records::RecordsArg;
use crate::signals::interruption;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  syncroute result JOB --wait --out plan.json --report plan.html"
)]
pub(crate) struct Args {
    #[command(flatten)]
    job: JobArgs,
    /// Wait for the job to end
    #[arg(long)]
    wait: bool,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) async fn run(Args { job, wait, output }: Args, json: bool) -> Result<Outcome, Failure> {
    let delivery = output.prepare(None)?;
    let client = job.cluster.client()?;
    let ending = if wait {
        client.follow(&job.job, display(output.progress)?, interruption()?).await?
    } else {
        Ending::Ended
    };
    Standing::fetch(&client, &job.job, None, ending).await?.present(&delivery, json)
}

pub(super) async fn watch(
    JobArgs { job, cluster }: JobArgs,
    json: bool,
) -> Result<Outcome, Failure> {
    let delivery = OutputArgs::from_environment().prepare(None)?;
    let client = cluster.client()?;
    let lines = !std::io::IsTerminal::is_terminal(&std::io::stderr());
    let ending = client.follow(&job, display(lines)?, interruption()?).await?;
    Standing::fetch(&client, &job, None, ending).await?.present(&delivery, json)
}

pub(super) async fn status(
    JobArgs { job, cluster }: JobArgs,
    json: bool,
) -> Result<Outcome, Failure> {
    let client = cluster.client()?;
    if json {
        let records = RecordsArg::from_environment().load()?;
        let mut standing = Standing::fetch(&client, &job, None, Ending::Ended).await?;
        standing.compare(&records);
        print_json(&standing.with_state())?;
    } else {
        let job = client.job(&job).await?;
        let of = if job.owner.is_empty() { "" } else { " of " };
        let name = plain(&format!("{}{of}{}", job.id, job.owner));
        let methods = methods(&job.methods.iter().map(Into::into).collect::<Vec<_>>());
        let (state, doing) = (job.state_name(), describe(&job));
        print(format!("job {name}: {state}\n{doing}\n\n{methods}").trim_end())?;
    }
    Ok(Outcome::Success)
}
