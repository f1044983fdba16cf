//! What clients and workers make their calls through.

use std::task::{Context, Poll};

use tonic::body::Body;
use tonic::codegen::http::header::CONTENT_TYPE;
use tonic::codegen::http::{Request, Response};
use tonic::codegen::{BoxFuture, InterceptedService, Service};
use tonic::transport::{Channel, Error};
use tonic::{Code, Status};

use crate::Bearer;

pub type Transport = InterceptedService<GrpcOnly, Bearer>;

pub fn transport(channel: Channel, token: Bearer) -> Transport {
    InterceptedService::new(GrpcOnly(channel), token)
}

/// Turns a proxy's own page into a status. tonic would take it for the start of a reply.
#[derive(Clone)]
pub struct GrpcOnly(Channel);

impl Service<Request<Body>> for GrpcOnly {
    type Response = Response<Body>;
    type Error = Error;
    type Future = BoxFuture<Response<Body>, Error>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Error>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request<Body>) -> Self::Future {
        let reply = self.0.call(request);
        Box::pin(async {
            let reply = reply.await?;
            Ok(page(&reply).map_or(reply, Status::into_http))
        })
    }
}

fn page(reply: &Response<Body>) -> Option<Status> {
    let (status, headers) = (reply.status(), reply.headers());
    let is_grpc =
        headers.get(CONTENT_TYPE).is_some_and(|it| it.as_bytes().starts_with(b"application/grpc"));
    if headers.contains_key(Status::GRPC_STATUS) || (is_grpc && status.is_success()) {
        return None;
    }
    let code = match status.as_u16() {
        401 => Code::Unauthenticated,
        403 => Code::PermissionDenied,
        404 => Code::Unimplemented,
        413 => Code::OutOfRange,
        _ => Code::Unavailable,
    };
    Some(Status::new(code, format!("a proxy or another server answered with HTTP {status}")))
}
