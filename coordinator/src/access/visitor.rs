//! Who asks on the web port.

use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;

use super::Access;

/// What a request's token allows. Each request that a [`Web`](crate::Web) site gets carries one as
/// an extension, so that it can be refused before its body is read.
#[derive(Clone, Debug)]
pub enum Visitor {
    /// The coordinator asks for no token.
    Anyone,
    Holder {
        name: String,
        is_read_only: bool,
    },
    Refused {
        cause: String,
    },
}

impl Access {
    pub(crate) fn visitor(&self, headers: &HeaderMap) -> Visitor {
        match self.clients.holder(headers.get(AUTHORIZATION).map(|it| it.as_bytes())) {
            Ok(_) if self.clients.holder(None).is_ok() => Visitor::Anyone,
            Ok(holder) => Visitor::Holder { name: holder.name, is_read_only: holder.is_read_only },
            Err(refusal) => Visitor::Refused { cause: refusal.message().into() },
        }
    }
}
