//! How a command ends, and the exit code that says so.

use std::fmt::Display;

/// How a command that ran to its end went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Success,
    /// No complete plan was found, or the plan or certificate given is wrong.
    NoPlan,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Bad arguments or input.
    #[error("{0}")]
    Input(String),
    /// The cluster could not be reached or refused the token, or an internal error.
    #[error("{0}")]
    System(String),
}

impl Failure {
    pub(crate) fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    pub(crate) fn system(cause: impl Display) -> Self {
        Self::System(cause.to_string())
    }
}

/// Later lines stand under the first, which follows "error: ".
fn indented(error: &impl Display) -> String {
    error.to_string().replace('\n', "\n       ")
}

impl From<syncroute_client::Error> for Failure {
    fn from(error: syncroute_client::Error) -> Self {
        use syncroute_client::Error::{Forbidden, Unauthenticated};
        match error {
            Unauthenticated { .. } | Forbidden { .. } => {
                Self::System(indented(&error) + " (--token)")
            }
            _ if error.is_bad_input() => Self::Input(indented(&error)),
            _ => Self::System(indented(&error)),
        }
    }
}

impl From<syncroute_report::Error> for Failure {
    fn from(error: syncroute_report::Error) -> Self {
        match error {
            syncroute_report::Error::Internal(cause) => Self::System(cause),
            _ => Self::Input(indented(&error)),
        }
    }
}

impl From<syncroute_model::UnreadableFile> for Failure {
    fn from(error: syncroute_model::UnreadableFile) -> Self {
        Self::input(error)
    }
}

pub(crate) fn exit_code(result: Result<Outcome, Failure>) -> u8 {
    if let Err(failure) = &result {
        crate::logging::last_words(failure);
    }
    match result {
        Ok(Outcome::Success) => 0,
        Ok(Outcome::NoPlan) => 1,
        Err(Failure::Input(_)) => 2,
        Err(Failure::System(_)) => 3,
    }
}
