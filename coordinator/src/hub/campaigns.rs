//! Reading and cancelling campaigns.

use syncroute_proto::v1;

use super::Hub;
use crate::job::JobNumber;
use crate::scheduler::Scheduler;
use crate::store::{Fault, campaigns, runs};

const RUNS_IN_A_BATCH: u32 = 500;

impl Hub {
    /// Campaigns are read from the store alone. If it cannot be written, they are as last saved.
    fn catch_up(&self) -> Result<u32, Fault> {
        let slots = self.show(Scheduler::slots)?;
        let _ = self.save_all();
        Ok(u32::try_from(slots).unwrap_or(u32::MAX))
    }

    /// Unlike the runs that have been saved, progress is no use while nothing can be.
    pub(crate) fn campaign(&self, name: &str) -> Result<v1::Campaign, Fault> {
        let slots = self.catch_up()?;
        if self.is_store_failing() {
            self.save_all()?;
        }
        self.store.read(|db| campaigns::progress(db, campaigns::named(db, name)?, slots))
    }

    pub(crate) fn campaigns(&self) -> Result<Vec<v1::Campaign>, Fault> {
        let slots = self.catch_up()?;
        self.store.read(|db| {
            campaigns::all(db)?.into_iter().map(|it| campaigns::progress(db, it, slots)).collect()
        })
    }

    pub(crate) fn labels(&self, name: &str) -> Result<v1::ListRunsResponse, Fault> {
        self.catch_up()?;
        self.store.read(|db| campaigns::labels(db, campaigns::named(db, name)?))
    }

    /// The next runs after job `after`, and the number of the last of them if there is any.
    pub(crate) fn runs_after(
        &self,
        request: &v1::ListRunsRequest,
        after: JobNumber,
    ) -> Result<(Vec<v1::Run>, Option<JobNumber>), Fault> {
        let batch = self.store.read(|db| {
            runs::batch(db, campaigns::named(db, &request.campaign)?, after, RUNS_IN_A_BATCH)
        })?;
        let last = batch.last().map(|(number, _)| *number);
        let shorten = |(_, mut run): (JobNumber, v1::Run)| {
            if !request.with_history {
                run.history = run.history.pop().into_iter().collect();
            }
            run
        };
        Ok((batch.into_iter().map(shorten).collect(), last))
    }

    /// Runs that are under way end a moment later.
    pub(crate) fn cancel_campaign(&self, name: &str) -> Result<(), Fault> {
        let mut ledger = self.turn()?;
        let open = self.store.read(|db| runs::open(db, campaigns::named(db, name)?))?;
        self.cancel(&open, &mut ledger)
    }
}
