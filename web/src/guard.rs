//! Who may ask what, and from where.
//!
//! A token is never kept in a cookie, so a browser adds none to another site's request. Where no
//! token is needed, only the request's origin and host tell it from the page's own.

use std::net::IpAddr;

use axum::Json;
use axum::extract::Request;
use axum::http::header::{self, HeaderValue};
use axum::http::uri::Authority;
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use serde_json::{Value, json};
use syncroute_coordinator::Visitor;

use crate::refusal::{Refusal, Reply};

/// Styles may be inline, as the drawings give each route its colour that way.
const POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; \
    style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// Comes before all but the page's own files, and before any body is read.
pub(crate) async fn admit(request: Request, next: Next) -> Reply {
    let (name, is_read_only) = holder(&request)?;
    if is_read_only && ![Method::GET, Method::HEAD].contains(request.method()) {
        return Err(forbidden(&format!("the token of {name} is read-only")));
    }
    Ok(next.run(request).await)
}

/// Tells the page whether to ask for a token. A refusal is an answer here, and no error.
pub(crate) async fn session(request: Request) -> Json<Value> {
    Json(match holder(&request) {
        Ok((name, is_read_only)) => json!({ "name": name, "read_only": is_read_only }),
        Err(refusal) => json!({ "refused": refusal.cause }),
    })
}

pub(crate) async fn harden(mut response: Response) -> Response {
    for (name, value) in [
        ("content-security-policy", POLICY),
        ("cache-control", "no-store"),
        ("cross-origin-resource-policy", "same-origin"),
        ("referrer-policy", "same-origin"),
        ("x-content-type-options", "nosniff"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// The token's name, and whether it is read-only.
fn holder(request: &Request) -> Result<(String, bool), Refusal> {
    if is_from_another_site(request) {
        return Err(forbidden("requests from other sites are refused"));
    }
    match request.extensions().get() {
        Some(Visitor::Holder { name, is_read_only }) => Ok((name.clone(), *is_read_only)),
        Some(Visitor::Anyone) if host(request).is_none_or(is_fixed) => Ok((String::new(), false)),
        Some(Visitor::Anyone) => Err(forbidden(
            "with no token, the dashboard answers only at localhost or an IP address",
        )),
        Some(Visitor::Refused { cause }) => Err(Refusal::new(StatusCode::UNAUTHORIZED, cause)),
        None => Err(Refusal::internal("the request's token was not looked at")),
    }
}

fn forbidden(cause: &str) -> Refusal {
    Refusal::new(StatusCode::FORBIDDEN, cause)
}

fn text<'a>(request: &'a Request, name: &str) -> Option<&'a str> {
    request.headers().get(name).map(|value| value.to_str().unwrap_or_default())
}

fn host(request: &Request) -> Option<&str> {
    text(request, header::HOST.as_str()).or(request.uri().authority().map(Authority::as_str))
}

/// Programs send neither header. The first holds behind a proxy that changes the host, but
/// browsers send it only over TLS and to loopback.
fn is_from_another_site(request: &Request) -> bool {
    match (text(request, "sec-fetch-site"), text(request, header::ORIGIN.as_str())) {
        (Some(site), _) => !matches!(site, "same-origin" | "none"),
        (None, Some(origin)) => {
            origin.split_once("://").is_none_or(|(_, origin)| Some(origin) != host(request))
        }
        (None, None) => false,
    }
}

/// Whether no other site can make this host lead here, as it can a name of its own.
fn is_fixed(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let host = authority.host().trim_matches(['[', ']']);
        host.eq_ignore_ascii_case("localhost") || host.parse::<IpAddr>().is_ok()
    })
}
