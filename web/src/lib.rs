//! The dashboard and its JSON API. They are a client of the coordinator like any other, and make
//! each call with the token of the request.

mod api;
mod assets;
mod caller;
mod drawing;
mod form;
mod guard;
mod refusal;
mod shelf;
mod upload;
mod views;

use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use axum::Router;
use axum::http::StatusCode;
use axum::middleware::{from_fn, map_response};
use syncroute_coordinator::Web;
use syncroute_report::Records;

use caller::Site;
use refusal::Refusal;

/// Two of a page's rounds.
const FAREWELL: Duration = Duration::from_millis(2_500);

/// A dashboard, to be served by a coordinator.
pub struct Dashboard {
    web: Web,
    was_visited: Arc<AtomicBool>,
}

impl Dashboard {
    /// Plans are shown beside `records`.
    pub fn new(port: TcpListener, records: Records) -> Self {
        let (records, was_visited) = (Arc::new(records), Arc::<AtomicBool>::default());
        let visited = Arc::clone(&was_visited);
        let site =
            move |channel| routes(Site::new(channel, Arc::clone(&records), Arc::clone(&visited)));
        Self { web: Web::new(port, site), was_visited }
    }

    /// For the coordinator's `Config`.
    pub fn web(&self) -> Web {
        self.web.clone()
    }

    /// Gives open pages the time to show the last plan, before the coordinator goes.
    pub async fn farewell(&self) {
        if self.was_visited.load(Ordering::Relaxed) {
            tokio::time::sleep(FAREWELL).await;
        }
    }
}

fn routes(site: Site) -> Router {
    (api::routes().merge(views::routes()))
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "there is nothing at this path"))
        .layer(from_fn(guard::admit))
        .route("/view/session", axum::routing::get(guard::session))
        .merge(assets::routes())
        .layer(map_response(guard::harden))
        .with_state(Arc::new(site))
}
