//! What a client has to tell while a call is under way.

use std::pin::Pin;
use std::time::Duration;

use crate::Error;

/// Resolves when the user no longer wants to wait.
pub type GiveUp = Pin<Box<dyn Future<Output = ()> + Send>>;

/// Hears what a user should know, though no call has failed.
pub trait Observer: Send + Sync {
    /// The coordinator warns of something, such as that its answer is out of date.
    fn warning(&self, _text: &str) {}

    /// The coordinator is away. The client keeps trying for `patience`, or until the future resolves.
    fn outage(&self, _cause: &Error, _patience: Duration) -> GiveUp {
        Box::pin(std::future::pending())
    }
}

pub(crate) struct Nobody;

impl Observer for Nobody {}
