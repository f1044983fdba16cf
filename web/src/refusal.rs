//! Errors as replies.

use std::fmt::Display;

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::WWW_AUTHENTICATE;
use axum::response::{IntoResponse, Response};
use serde_json::json;
use syncroute_client::Error;

pub(crate) type Reply = Result<Response, Refusal>;

pub(crate) struct Refusal {
    status: StatusCode,
    /// A line for each fault.
    pub(crate) cause: String,
}

impl Refusal {
    pub(crate) fn new(status: StatusCode, cause: impl Display) -> Self {
        Self { status, cause: cause.to_string() }
    }

    pub(crate) fn input(cause: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, cause)
    }

    pub(crate) fn internal(cause: impl Display) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, cause)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::NotFound(cause) => Self::new(StatusCode::NOT_FOUND, cause),
            Error::Unauthenticated { cause, .. } => Self::new(StatusCode::UNAUTHORIZED, cause),
            Error::Forbidden { cause, .. } => Self::new(StatusCode::FORBIDDEN, cause),
            Error::Unreachable { cause, .. } | Error::Coordinator { cause, .. } => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, cause)
            }
            _ if error.is_bad_input() => Self::input(error),
            _ => Self::internal(error),
        }
    }
}

impl From<syncroute_report::Error> for Refusal {
    fn from(error: syncroute_report::Error) -> Self {
        match error {
            syncroute_report::Error::NoCoordinates(_) => Self::input(error),
            _ => Self::internal(error),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let challenge =
            (self.status == StatusCode::UNAUTHORIZED).then_some([(WWW_AUTHENTICATE, "Bearer")]);
        (self.status, challenge, Json(json!({ "error": self.cause }))).into_response()
    }
}
