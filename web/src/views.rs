//! The parts that the page asks for each second, as HTML.

use std::sync::Arc;

use axum::Router;
use axum::extract::Path;
use axum::http::HeaderMap;
use axum::response::{Html, IntoResponse};
use axum::routing::get;
use syncroute_proto::v1;
use syncroute_report::campaign::Progress;
use syncroute_report::dashboard;

use crate::caller::{Answer, Caller, Site};
use crate::refusal::{Refusal, Reply};
use crate::shelf::Subject;

pub(crate) fn routes() -> Router<Arc<Site>> {
    Router::new()
        .route("/view/cluster", get(cluster))
        .route("/view/jobs/{id}", get(job))
        .route("/view/jobs/{id}/details", get(plan))
        .route("/view/campaigns/{name}", get(campaign))
        .route("/view/campaigns/{name}/details", get(tables))
}

async fn cluster(caller: Caller, headers: HeaderMap) -> Reply {
    let draw = caller.apart(async |Caller { client, .. }| {
        let (jobs, workers) = (client.jobs().await?, client.workers().await?);
        Ok(dashboard::cluster(&jobs, &workers, &client.campaigns().await?)?.into())
    });
    Ok(caller.site.overview.get(Subject::default(), draw).await?.reply(&headers))
}

async fn job(caller: Caller, Path(id): Path<String>) -> Reply {
    let draw = async move |it: &Caller| Ok(dashboard::job(&it.client.glance(&id).await?)?);
    Ok(Html(caller.apart(draw).await?).into_response())
}

async fn plan(caller: Caller, Path(id): Path<String>, headers: HeaderMap) -> Reply {
    let job = caller.apart(async move |it| Ok(it.client.glance(&id).await?)).await?;
    if job.best.is_none() && job.fleet_bound.is_none() && !job.has_ended() {
        return Ok(Html("").into_response());
    }
    let subject = Subject {
        name: format!("job {}", job.id),
        stage: format!("{} {}", job.state_name(), job.best.is_some()),
        has_ended: job.has_ended(),
    };
    let show = |answer: Answer<'_>| match answer {
        Answer::Plan(problem, plan) => Ok(dashboard::plan(problem, plan)?.into()),
        Answer::Bound(bound) => Ok(dashboard::bound(bound)?.into()),
    };
    let draw = caller.apart(async move |it| it.with_answer(&job.id, show).await);
    Ok(caller.site.details.get(subject, draw).await?.reply(&headers))
}

/// The coordinator counts all of a campaign's runs for this.
async fn progress(caller: &Caller, name: String) -> Result<v1::Campaign, Refusal> {
    let subject = Subject { name: name.clone(), ..Subject::default() };
    let fetch = caller.apart(async move |it| Ok(it.client.campaign(&name).await?));
    caller.site.campaigns.get(subject, fetch).await
}

async fn campaign(caller: Caller, Path(name): Path<String>) -> Reply {
    Ok(Html(dashboard::campaign(&progress(&caller, name).await?)?).into_response())
}

async fn tables(caller: Caller, Path(name): Path<String>, headers: HeaderMap) -> Reply {
    let campaign = progress(&caller, name).await?;
    let progress = Progress::new(&campaign);
    let has_ended = progress.ended() == progress.runs;
    // One that has ended may be run again, and end with other results.
    let stage = if has_ended { format!("{campaign:?}") } else { String::new() };
    let subject = Subject { name: format!("campaign {}", campaign.name), stage, has_ended };
    let draw = caller.apart(async move |it| {
        Ok(dashboard::tables(&it.results(&campaign.name, true).await?)?.into())
    });
    Ok(caller.site.details.get(subject, draw).await?.reply(&headers))
}
