//! Hands a campaign's missing runs to a coordinator, and says what they will cost.

use std::collections::{BTreeSet, HashMap, HashSet};

use serde::Serialize;
use syncroute_client::Client;
use syncroute_model::plain;
use syncroute_proto::v1::{self, RunChange};
use syncroute_report::campaign::notes::{
    CampaignNotes, ConfigNotes, InstanceNotes, decode, encode,
};
use syncroute_report::campaign::{core_hours, span};
use syncroute_report::text::counted;

use super::instances::names;
use super::prepare::{Prepared, Run};
use crate::failure::Failure;

/// What the coordinator gives a job that has no budget.
const DEFAULT_SECONDS: f64 = 60.0;
const MOST_NAMED: usize = 5;

/// What `campaign run` does with the runs of a file.
#[derive(Default, Serialize)]
pub(super) struct Order {
    name: String,
    runs: usize,
    added: usize,
    /// Queued, running or done already.
    kept: usize,
    /// Cancelled or failed before.
    repeated: usize,
    replaced: usize,
    /// At most, for the runs to be queued that have a time limit.
    core_hours: f64,
    /// The runs to be queued that have none.
    untimed: usize,
}

impl Order {
    /// A run that has no entry in `changes` counts as new.
    pub(super) fn new(campaign: &Prepared, changes: &[RunChange]) -> Self {
        let (name, runs) = (campaign.name.clone(), campaign.runs.len());
        let mut order = Self { name, runs, ..Self::default() };
        let mut slot_seconds = 0.0;
        for (index, run) in campaign.runs.iter().enumerate() {
            match changes.get(index) {
                Some(RunChange::Kept) => {
                    order.kept += 1;
                    continue;
                }
                Some(RunChange::Repeated) => order.repeated += 1,
                Some(RunChange::Replaced) => order.replaced += 1,
                _ => order.added += 1,
            }
            let settings = &campaign.configs[run.config].settings;
            match settings.seconds.or(settings.iterations.is_none().then_some(DEFAULT_SECONDS)) {
                Some(seconds) => slot_seconds += seconds * f64::from(settings.threads),
                None => order.untimed += 1,
            }
        }
        order.core_hours = slot_seconds / 3600.0;
        order
    }

    pub(super) fn describe(&self, is_dry: bool) -> String {
        let (name, runs) = (plain(&self.name), counted(self.runs, "run"));
        let queued = self.runs - self.kept;
        if queued == 0 {
            return format!("campaign {name}: {runs}, of which none is missing");
        }
        let verb = if is_dry { "would be queued" } else { "queued" };
        let mut text = format!("campaign {name}: {runs}, {queued} {verb}");
        for (count, what) in [
            (self.repeated, "of them again, after they were cancelled or failed"),
            (self.replaced, "of them in place of earlier runs"),
            (self.kept, "there already"),
        ] {
            if count > 0 {
                text += &format!(", {count} {what}");
            }
        }
        if self.untimed < queued {
            let (hours, alone) = (core_hours(self.core_hours), span(self.core_hours * 3600.0));
            text += &format!("\n  at most {hours} ({alone} of one slot)");
        }
        if self.untimed > 0 {
            text +=
                &format!("\n  no estimate for {} with no time limit", counted(self.untimed, "run"));
        }
        text
    }
}

/// A request that has been tried without changing anything.
pub(super) struct Rehearsal<'a> {
    campaign: &'a Prepared,
    request: v1::AddRunsRequest,
    changes: Vec<RunChange>,
}

impl<'a> Rehearsal<'a> {
    pub(super) async fn new(
        client: &Client,
        campaign: &'a Prepared,
        may_replace: bool,
    ) -> Result<Self, Failure> {
        let request = request(campaign, &known_names(client, &campaign.name).await?);
        let trial = v1::AddRunsRequest { dry_run: true, replace_changed: true, ..request.clone() };
        let changes = client.add_runs(trial).await?.changes().collect();
        let request = v1::AddRunsRequest { replace_changed: may_replace, ..request };
        let rehearsal = Self { campaign, request, changes };
        if !may_replace {
            rehearsal.refuse_changes()?;
        }
        Ok(rehearsal)
    }

    pub(super) fn order(&self) -> Order {
        Order::new(self.campaign, &self.changes)
    }

    pub(super) async fn submit(
        mut self,
        client: &Client,
        notes: &CampaignNotes,
    ) -> Result<v1::Campaign, Failure> {
        let mut sent = HashSet::new();
        let missing = (self.campaign.runs.iter().zip(&self.changes)).filter(|(run, change)| {
            **change != RunChange::Kept && sent.insert(&run.spec.problem_hash)
        });
        client.add_problems(missing.map(|(run, _)| self.campaign.problem_of(run))).await?;
        self.request.metadata = encode(notes);
        Ok(client.add_runs(self.request).await?.campaign.unwrap_or_default())
    }

    /// Results under one name must come from one setting, and none is dropped unasked.
    fn refuse_changes(&self) -> Result<(), Failure> {
        let runs = self.request.runs.iter().zip(&self.changes);
        let changed: Vec<_> = runs.filter(|(_, it)| **it == RunChange::Replaced).collect();
        if changed.is_empty() {
            return Ok(());
        }
        let some = |name: fn(&v1::RunSpec) -> &String| {
            let names: BTreeSet<_> = changed.iter().map(|(run, _)| name(run)).collect();
            let shown: Vec<_> = names.iter().take(MOST_NAMED).map(|it| format!("{it:?}")).collect();
            shown.join(", ") + if names.len() > MOST_NAMED { " and more" } else { "" }
        };
        Err(Failure::input(format!(
            "campaign {:?} holds {} whose options or problem have since changed: config {} on {}\n       \
             rename the config to keep both results, or give --replace to drop the old ones",
            self.campaign.name,
            counted(changed.len(), "run"),
            some(|run| &run.config),
            some(|run| &run.instance),
        )))
    }
}

/// The names of the instances that the campaign holds, by their paths.
async fn known_names(client: &Client, name: &str) -> Result<HashMap<String, String>, Failure> {
    if client.campaigns().await?.iter().all(|campaign| campaign.name != name) {
        return Ok(HashMap::new());
    }
    let labels = client.runs(name, false).await?.instances.into_iter();
    Ok(labels.map(|label| (decode::<InstanceNotes>(&label.metadata).path, label.name)).collect())
}

fn request(campaign: &Prepared, known: &HashMap<String, String>) -> v1::AddRunsRequest {
    let paths: Vec<_> = campaign.instances.iter().map(|instance| instance.path.as_str()).collect();
    let names = names(&paths, known);
    let spec =
        |run: &Run| v1::RunSpec { instance: names[run.instance].clone(), ..run.spec.clone() };
    let label = |name: &String, metadata| v1::Label { name: name.clone(), metadata };
    v1::AddRunsRequest {
        campaign: campaign.name.clone(),
        runs: campaign.runs.iter().map(spec).collect(),
        instances: (names.iter().zip(paths))
            .map(|(name, path)| label(name, encode(&InstanceNotes { path: path.into() })))
            .collect(),
        configs: (campaign.configs.iter())
            .map(|it| label(&it.name, encode(&ConfigNotes { options: it.written.clone() })))
            .collect(),
        ..Default::default()
    }
}
