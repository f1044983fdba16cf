//! Why a call to the store did not succeed.

use std::io;

use rusqlite::ErrorCode;
use tonic::Status;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{}", explain(.0))]
    Database(#[from] rusqlite::Error),
    /// The store is well, and the request is not.
    #[error("{}", .0.message())]
    Refused(#[from] Status),
}

impl Fault {
    pub(crate) fn is_out_of_room(&self) -> bool {
        matches!(self, Self::Database(error) if is_out_of_room(error))
    }
}

/// For a store that is being opened. Damage is `InvalidData`.
pub(super) fn failed(error: rusqlite::Error) -> io::Error {
    match error.sqlite_error_code() {
        _ if is_out_of_room(&error) => io::Error::new(io::ErrorKind::StorageFull, explain(&error)),
        // With no code it is a value that cannot be decoded, and an unknown one is a missing table.
        None | Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::Unknown) => {
            io::Error::new(io::ErrorKind::InvalidData, error.to_string())
        }
        _ => io::Error::other(explain(&error)),
    }
}

pub(super) fn is_out_of_room(error: &rusqlite::Error) -> bool {
    // A quota or a limit on a file's size comes as a plain failure to write.
    matches!(error.sqlite_error_code(), Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure))
}

fn explain(error: &rusqlite::Error) -> String {
    if is_out_of_room(error) {
        format!(
            "the store's disk is full or failing ({error}); free some space on it, or delete jobs"
        )
    } else {
        format!("the store cannot be used: {error}")
    }
}

impl From<Fault> for Status {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Refused(status) => status,
            Fault::Database(error) if is_out_of_room(&error) => {
                Self::resource_exhausted(explain(&error))
            }
            Fault::Database(error) => Self::internal(explain(&error)),
        }
    }
}

/// A client's text, short enough for an error message.
pub(crate) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(64).collect::<String>())
}
