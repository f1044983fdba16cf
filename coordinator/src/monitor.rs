//! The plain HTTP port: probes, metrics and the slots wanted. It shows no job's content.

use std::io;
use std::net::SocketAddr;
use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::middleware::map_response;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::serve::Listener;
use axum::{Json, Router};
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::registry::Registry;
use serde_json::json;
use tokio::net::TcpListener;

use crate::gate::{Gate, Guarded};
use crate::hub::Hub;
use crate::metrics::Metrics;
use crate::scheduler::{Census, Scheduler};

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const SLOTS_PER_JOB: usize = 8;

/// Here every connection is a stranger.
struct Port(TcpListener, Gate);

impl Listener for Port {
    type Io = Guarded;
    type Addr = SocketAddr;

    async fn accept(&mut self) -> (Guarded, SocketAddr) {
        let (io, address) = Listener::accept(&mut self.0).await;
        (self.1.guard(io).await, address)
    }

    fn local_addr(&self) -> io::Result<SocketAddr> {
        self.0.local_addr()
    }
}

pub(crate) struct Monitor {
    /// Set once the store is open and its jobs are resumed.
    pub(crate) hub: OnceLock<Arc<Hub>>,
    pub(crate) slots_per_job: Option<usize>,
}

impl Monitor {
    /// Never returns, unless it fails.
    pub(crate) async fn serve(
        self: Arc<Self>,
        listener: &std::net::TcpListener,
        most_connections: Option<NonZeroUsize>,
    ) -> io::Result<()> {
        let listener = listener.try_clone()?;
        listener.set_nonblocking(true)?;
        let routes = Router::new()
            .route("/healthz", get(async || "ok\n"))
            .route("/readyz", get(readiness))
            .route("/slots", get(slots))
            .route("/metrics", get(metrics))
            // The gate would close it, perhaps just as it was used again.
            .layer(map_response(async |reply: Response| ([(header::CONNECTION, "close")], reply)))
            .with_state(self);
        let port = Port(TcpListener::from_std(listener)?, Gate::new(most_connections));
        axum::serve(port, routes).await
    }

    /// Figures from before the jobs are resumed, or after they are set aside, would mislead.
    fn census(&self) -> Result<(&Hub, Census), (StatusCode, &'static str)> {
        let hub = self.hub.get().ok_or((StatusCode::SERVICE_UNAVAILABLE, "starting\n"))?;
        let slots_per_job = self.slots_per_job.unwrap_or(SLOTS_PER_JOB);
        let look = |it: &Scheduler| (!it.is_closing()).then(|| it.census(slots_per_job));
        Ok((hub, hub.read(look).ok_or((StatusCode::SERVICE_UNAVAILABLE, "stopping\n"))?))
    }
}

async fn readiness(State(monitor): State<Arc<Monitor>>) -> impl IntoResponse {
    monitor.census().map(|_| "ok\n")
}

async fn slots(State(monitor): State<Arc<Monitor>>) -> impl IntoResponse {
    monitor.census().map(|(_, census)| {
        Json(json!({
            "slots_wanted": census.slots_wanted,
            "slots": census.slots,
            "slots_busy": census.slots_busy,
            "workers": census.workers,
            "jobs_open": census.jobs_open,
        }))
    })
}

async fn metrics(State(monitor): State<Arc<Monitor>>) -> impl IntoResponse {
    monitor.census().map(|(hub, census)| {
        let mut registry = Registry::with_prefix("syncroute");
        for (name, help, value) in [
            ("workers", "Connected workers", census.workers),
            ("slots", "Slots of all workers", census.slots),
            ("slots_busy", "Slots with a task", census.slots_busy),
            ("slots_wanted", "Slots that the open jobs and runs could use", census.slots_wanted),
            ("jobs_open", "Jobs that have not ended, with runs under way", census.jobs_open),
            ("runs_queued", "Campaigns' runs that wait for slots", census.runs_queued),
            ("store_failing", "1 while the store cannot be written", hub.is_store_failing().into()),
        ] {
            registry.register(name, help, ConstGauge::new(value as i64));
        }
        let Metrics { jobs_ended, tasks_leased, tasks_lost, event_seconds, commit_seconds } =
            &hub.metrics;
        registry.register("jobs_ended", "Jobs and runs that ended", jobs_ended.clone());
        registry.register("tasks_leased", "Tasks handed out", tasks_leased.clone());
        registry.register("tasks_lost", "Tasks that were lost or overdue", tasks_lost.clone());
        let help = "From a worker's report to the next orders";
        registry.register("event_seconds", help, event_seconds.clone());
        registry.register("commit_seconds", "Saving jobs' progress", commit_seconds.clone());
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = prometheus_client::encoding::text::encode(&mut text, &registry);
        ([(header::CONTENT_TYPE, OPEN_METRICS)], text)
    })
}
