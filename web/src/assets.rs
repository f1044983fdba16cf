//! The page's own files. They hold nothing of any job, so they need no token.

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;
use syncroute_report::dashboard::{PLAN_SCRIPT, STYLE};

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

const FILES: [(&str, &str, &str); 7] = [
    ("/", HTML, include_str!("../assets/index.html")),
    ("/report.css", CSS, STYLE),
    ("/dashboard.css", CSS, include_str!("../assets/dashboard.css")),
    ("/plan.js", SCRIPT, PLAN_SCRIPT),
    ("/morph.js", SCRIPT, include_str!("../assets/morph.js")),
    ("/live.js", SCRIPT, include_str!("../assets/live.js")),
    ("/actions.js", SCRIPT, include_str!("../assets/actions.js")),
];

pub(crate) fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    FILES.into_iter().fold(Router::new(), |routes, (path, kind, text)| {
        routes.route(path, get(async move || ([(CONTENT_TYPE, kind)], text)))
    })
}
