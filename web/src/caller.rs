//! A request's way to the coordinator.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use syncroute_client::{Client, Snapshot};
use syncroute_model::Problem;
use syncroute_proto::{Bearer, v1};
use syncroute_report::campaign::Results;
use syncroute_report::{BoundReport, Compared, Records};
use tokio::runtime::Handle;
use tokio::sync::Semaphore;
use tonic::transport::Channel;

use crate::drawing::Drawing;
use crate::refusal::Refusal;
use crate::shelf::Shelf;

/// Each may hold a file of the largest size in memory.
const MOST_UPLOADS: usize = 2;

/// What all requests share.
pub(crate) struct Site {
    channel: Channel,
    records: Arc<Records>,
    was_visited: Arc<AtomicBool>,
    pub(crate) overview: Shelf<Drawing>,
    pub(crate) campaigns: Shelf<v1::Campaign>,
    /// Plans and campaigns' tables. They are kept apart, so that a slow one holds up no overview.
    pub(crate) details: Shelf<Drawing>,
    pub(crate) uploads: Arc<Semaphore>,
}

impl Site {
    pub(crate) fn new(
        channel: Channel,
        records: Arc<Records>,
        was_visited: Arc<AtomicBool>,
    ) -> Self {
        let uploads = Arc::new(Semaphore::new(MOST_UPLOADS));
        Self {
            channel,
            records,
            was_visited,
            overview: Shelf::new(),
            campaigns: Shelf::new(),
            details: Shelf::new(),
            uploads,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Caller {
    /// It calls with the request's token.
    pub(crate) client: Client,
    pub(crate) site: Arc<Site>,
}

impl FromRequestParts<Arc<Site>> for Caller {
    type Rejection = Refusal;

    async fn from_request_parts(request: &mut Parts, site: &Arc<Site>) -> Result<Self, Refusal> {
        site.was_visited.store(true, Ordering::Relaxed);
        let header = request.headers.get(AUTHORIZATION).and_then(|it| it.to_str().ok());
        let token = Bearer::new(header.and_then(|it| it.strip_prefix("Bearer ")));
        let line = (site.channel.clone(), token.unwrap_or_default());
        let client = Client::redialling(move || line.clone(), "this address", Some(Duration::ZERO));
        Ok(Self { client, site: Arc::clone(site) })
    }
}

/// A job's result so far.
pub(crate) enum Answer<'a> {
    Plan(&'a Problem, Compared<'a>),
    Bound(&'a BoundReport),
}

impl Caller {
    /// Runs `work` on another thread, as checking and drawing would hold up the coordinator's.
    pub(crate) async fn apart<T: Send + 'static>(
        &self,
        work: impl AsyncFnOnce(&Self) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let caller = self.clone();
        let work = move || Handle::current().block_on(work(&caller));
        tokio::task::spawn_blocking(work).await.map_err(Refusal::internal)?
    }

    pub(crate) async fn with_answer<T>(
        &self,
        id: &str,
        show: impl FnOnce(Answer<'_>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let problem = self.client.problem(id).await?;
        let Snapshot { job, result, report, .. } = self.client.snapshot(id, &problem).await?;
        if let Some(bound) = BoundReport::of_job(&problem, &job, &report, &result) {
            return show(Answer::Bound(&bound));
        }
        let best_known = self.site.records.compare(&problem, &report);
        show(Answer::Plan(
            &problem,
            Compared { report: &report, best_known: best_known.as_ref(), roads: None },
        ))
    }

    pub(crate) async fn results(&self, name: &str, with_history: bool) -> Result<Results, Refusal> {
        let campaign = self.client.campaign(name).await?;
        Ok(Results::new(campaign, self.client.runs(name, with_history).await?, &self.site.records))
    }
}
