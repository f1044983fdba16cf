//! A part of the page, which is not sent again to a page that has it.

use std::hash::{DefaultHasher, Hash, Hasher};

use axum::body::Bytes;
use axum::http::header::{ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{Html, IntoResponse, Response};

#[derive(Clone)]
pub(crate) struct Drawing {
    tag: String,
    html: Bytes,
}

impl From<String> for Drawing {
    fn from(html: String) -> Self {
        let mut hasher = DefaultHasher::new();
        html.hash(&mut hasher);
        Self { tag: format!("\"{:x}\"", hasher.finish()), html: html.into() }
    }
}

impl Drawing {
    pub(crate) fn reply(self, request: &HeaderMap) -> Response {
        if request.get(IF_NONE_MATCH).is_some_and(|tag| *tag == self.tag) {
            return StatusCode::NOT_MODIFIED.into_response();
        }
        ([(ETAG, self.tag)], Html(self.html)).into_response()
    }
}
