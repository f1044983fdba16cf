//! `campaign run`.

use std::path::PathBuf;

use serde::Serialize;
use syncroute_client::{Client, LocalStore, all_cores};
use syncroute_report::Records;
use syncroute_report::campaign::notes::CampaignNotes;
use syncroute_report::campaign::{NewRecord, Progress};
use syncroute_report::text::counted;

use super::follow::follow;
use super::place::Place;
use super::prepare::Prepared;
use super::queue::{Order, Rehearsal};
use super::results::fetch;
use crate::failure::{Failure, Outcome};
use crate::options::slot_count;
use crate::output::{note, print, print_json, warn};
use crate::records::RecordsArg;
use crate::signals::interruption;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    syncroute campaign run night.toml --dry-run\n  \
    syncroute campaign run night.toml\n  \
    syncroute campaign run night.toml --local --data ./data\n\n\
    night.toml:\n  \
    name = \"night\"\n  \
    instances = [\"homberger/1000/*.txt\"]\n  \
    seeds = [1, 2, 3]\n\n  \
    [[config]]\n  \
    name = \"auto-10m\"\n  \
    time = \"10m\"\n  \
    threads = 2")]
pub(super) struct Args {
    /// A campaign file, in TOML
    file: PathBuf,
    /// Follow the campaign and show its tables, as --local always does. Ctrl-C leaves a cluster's
    /// campaign running, and stops a local one until it is run again
    #[arg(long)]
    wait: bool,
    /// Check everything and estimate the core-hours, but start nothing
    #[arg(long)]
    dry_run: bool,
    /// Drop and repeat the runs whose options or problem have changed
    #[arg(long)]
    replace: bool,
    /// The folder from which the globs start [default: the file's root, or its own folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// With --local, the slots that the runs share [default: all cores]
    #[arg(long, value_name = "N", value_parser = slot_count(), requires = "data")]
    threads: Option<u32>,
    #[command(flatten)]
    place: Place,
    #[command(flatten)]
    records: RecordsArg,
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    order: &'a Order,
    dry_run: bool,
    status: Option<&'a Progress>,
    new_records: &'a [NewRecord],
}

pub(super) async fn run(args: Args, json: bool) -> Result<Outcome, Failure> {
    let records = args.records.load()?;
    let campaign = Prepared::new(&args.file, args.root.as_deref())?;
    let local_slots = args.place.data.as_ref().map(|_| slots(&args, &campaign)).transpose()?;
    if args.dry_run {
        let order = estimate(&args, &campaign).await?;
        let answer = Answer { order: &order, dry_run: true, status: None, new_records: &[] };
        if json {
            print_json(&answer)?
        } else {
            print(&order.describe(true))?
        }
        return Ok(Outcome::Success);
    }
    let store =
        LocalStore::Run { campaign: campaign.name.clone(), slots: local_slots.unwrap_or(0) };
    let task = async |client: Client| {
        let rehearsal = Rehearsal::new(&client, &campaign, args.replace).await?;
        let order = rehearsal.order();
        let status =
            Progress::new(&rehearsal.submit(&client, &CampaignNotes { local_slots }).await?);
        if args.wait || local_slots.is_some() {
            return wait(&client, &campaign.name, &order, &records, json, local_slots.is_some())
                .await;
        }
        if json {
            let status = Some(&status);
            print_json(&Answer { order: &order, dry_run: false, status, new_records: &[] })?;
        } else {
            let outlook = status.outlook().map(|outlook| format!("\n  {outlook}"));
            print(&(order.describe(false) + &outlook.unwrap_or_default()))?;
        }
        Ok(Outcome::Success)
    };
    args.place.visit(store, task).await
}

/// A run never gets fewer slots than it states.
fn slots(args: &Args, campaign: &Prepared) -> Result<u32, Failure> {
    let (needed, cores) = (campaign.most_threads(), all_cores());
    match args.threads {
        Some(slots) if slots < needed => Err(Failure::input(format!(
            "--threads is {slots}, but a config has threads = {needed}, so its runs could never start"
        ))),
        Some(slots) => Ok(slots),
        None if cores < needed => {
            let cores = counted(cores as usize, "core");
            warn(&format!(
                "a config has threads = {needed} and this machine {cores}, so times will not compare with others"
            ));
            Ok(needed)
        }
        None => Ok(cores),
    }
}

/// A campaign can be estimated before there is a cluster or a folder for it.
async fn estimate(args: &Args, campaign: &Prepared) -> Result<Order, Failure> {
    if args.place.data.as_ref().is_some_and(|data| !data.join("syncroute.db").exists()) {
        return Ok(Order::new(campaign, &[]));
    }
    let task = async |client| Ok(Rehearsal::new(&client, campaign, args.replace).await?.order());
    match args.place.visit(LocalStore::Read, task).await {
        Err(Failure::System(cause)) => {
            warn(&format!("{cause}; so every run counts as missing"));
            Ok(Order::new(campaign, &[]))
        }
        order => order,
    }
}

async fn wait(
    client: &Client,
    name: &str,
    order: &Order,
    records: &Records,
    json: bool,
    is_local: bool,
) -> Result<Outcome, Failure> {
    let interruption = interruption()?;
    order.describe(false).lines().for_each(note);
    tokio::select! {
        biased;
        () = interruption => {
            client.stop_retrying();
            note(match is_local {
                true => "stopping; the same command goes on from here",
                false => "the campaign goes on; `syncroute campaign cancel` ends it",
            });
        }
        ended = follow(client, name) => ended?,
    }
    let results = fetch(client, name, records, false, "".as_ref()).await?;
    if json {
        let (status, new_records) = (Some(&results.progress), &results.new_records[..]);
        print_json(&Answer { order, dry_run: false, status, new_records })?;
    } else {
        print(&results.for_terminal())?;
    }
    Ok(if results.is_all_answered() { Outcome::Success } else { Outcome::NoPlan })
}
