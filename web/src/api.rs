//! The JSON API, which docs/dashboard.md describes.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde_json::json;
use syncroute_model::{write_routes, write_schedule};
use syncroute_report::campaign::{Format, Progress};
use syncroute_report::files::to_json;
use syncroute_report::{geojson, listing, plan_page, workbook};

use crate::caller::{Answer, Caller, Site};
use crate::refusal::{Refusal, Reply};
use crate::upload;

pub(crate) fn routes() -> Router<Arc<Site>> {
    Router::new()
        .route("/api/workers", get(workers))
        .route("/api/jobs", get(jobs).post(upload::submit))
        .route("/api/jobs/{id}", get(job))
        .route("/api/jobs/{id}/cancel", post(cancel))
        .route("/api/jobs/{id}/{file}", get(job_file))
        .route("/api/campaigns", get(campaigns))
        .route("/api/campaigns/{name}", get(campaign))
        .route("/api/campaigns/{name}/{file}", get(campaign_file))
}

fn reply(value: serde_json::Value) -> Reply {
    Ok(Json(value).into_response())
}

async fn workers(caller: Caller) -> Reply {
    caller.apart(async |it| reply(listing::workers(&it.client.workers().await?))).await
}

async fn jobs(caller: Caller) -> Reply {
    caller.apart(async |it| reply(listing::jobs(&it.client.jobs().await?))).await
}

async fn job(caller: Caller, Path(id): Path<String>) -> Reply {
    caller.apart(async move |it| reply(listing::job(&it.client.glance(&id).await?))).await
}

async fn cancel(caller: Caller, Path(id): Path<String>) -> Reply {
    caller.apart(async move |it| reply(listing::job(&it.client.cancel(&id).await?))).await
}

async fn job_file(caller: Caller, Path((id, file)): Path<(String, String)>) -> Reply {
    let write = move |answer: Answer<'_>| {
        let text = match (file.as_str(), answer) {
            ("result.json", Answer::Plan(_, plan)) => to_json(&plan)?,
            ("routes.sol", Answer::Plan(problem, plan)) => write_routes(problem, plan.report),
            ("schedule.csv", Answer::Plan(problem, plan)) => write_schedule(problem, plan.report),
            ("plan.xlsx", Answer::Plan(problem, plan)) => {
                return Ok(download(&file, workbook(problem, plan)?));
            }
            ("plan.geojson", Answer::Plan(problem, plan)) => geojson(problem, plan)?,
            ("plan.html", Answer::Plan(problem, plan)) => plan_page(problem, plan)?,
            (_, Answer::Plan(..)) => {
                return Err(only(
                    "result.json, routes.sol, schedule.csv, plan.xlsx, plan.geojson and plan.html",
                ));
            }
            ("result.json", Answer::Bound(bound)) => to_json(bound)?,
            (_, Answer::Bound(_)) => {
                return Err(only("result.json, as the job only proves a bound"));
            }
        };
        Ok(download(&file, text))
    };
    caller.apart(async move |it| it.with_answer(&id, write).await).await
}

async fn campaigns(caller: Caller) -> Reply {
    let list = async |it: &Caller| {
        let campaigns = Vec::from_iter(it.client.campaigns().await?.iter().map(Progress::new));
        reply(json!({ "campaigns": campaigns }))
    };
    caller.apart(list).await
}

async fn campaign(caller: Caller, Path(name): Path<String>) -> Reply {
    caller
        .apart(async move |it| reply(json!(Progress::new(&it.client.campaign(&name).await?))))
        .await
}

async fn campaign_file(caller: Caller, Path((name, file)): Path<(String, String)>) -> Reply {
    let format = Format::of(file.as_ref()).ok().filter(|_| file.starts_with("report."));
    let format = format.ok_or_else(|| only("report.json, .csv, .html, .md, .tex and .txt"))?;
    let write = async move |it: &Caller| {
        let results = it.results(&name, format == Format::Html).await?;
        Ok(download(&file, format.render(&results)?))
    };
    caller.apart(write).await
}

fn only(files: &str) -> Refusal {
    Refusal::new(StatusCode::NOT_FOUND, format!("there is no such file, only {files}"))
}

fn download(file: &str, content: impl Into<Body>) -> Response {
    let kind = match file.rsplit('.').next() {
        Some("json") => "application/json",
        Some("csv") => "text/csv; charset=utf-8",
        Some("xlsx") => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        Some("geojson") => "application/geo+json",
        Some("html") => "text/html; charset=utf-8",
        _ => "text/plain; charset=utf-8",
    };
    ([(CONTENT_TYPE, kind), (CONTENT_DISPOSITION, "attachment")], content.into()).into_response()
}
