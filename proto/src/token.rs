//! Sends a token with every call.

use tonic::metadata::{Ascii, MetadataValue};
use tonic::service::Interceptor;
use tonic::{Request, Status};

/// A client interceptor that adds `authorization: Bearer TOKEN`, if there is a token.
#[derive(Clone, Default)]
pub struct Bearer(Option<MetadataValue<Ascii>>);

impl Bearer {
    /// The whole value of the header, for a server to compare with.
    pub fn header(&self) -> Option<&[u8]> {
        self.0.as_ref().map(MetadataValue::as_bytes)
    }

    pub fn new(token: Option<&str>) -> Result<Self, &'static str> {
        const RULE: &str = "a token must be one or more visible ASCII characters, with no spaces";
        let Some(token) = token else { return Ok(Self(None)) };
        if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(RULE);
        }
        let mut header: MetadataValue<Ascii> =
            format!("Bearer {token}").parse().map_err(|_| RULE)?;
        header.set_sensitive(true);
        Ok(Self(Some(header)))
    }
}

impl Interceptor for Bearer {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        if let Some(header) = &self.0 {
            request.metadata_mut().insert("authorization", header.clone());
        }
        Ok(request)
    }
}
