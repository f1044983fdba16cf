//! Reads an input file, within the limits.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::glance;
use crate::plain;

const MAX_FILE_BYTES: u64 = 1 << 30;
/// A longer file gets a glance before the rest is read.
const HEAD_BYTES: u64 = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot read {}: {}", plain(&path.to_string_lossy()), plain(cause))]
#[non_exhaustive]
pub struct UnreadableFile {
    pub path: PathBuf,
    pub cause: String,
}

/// The bytes of a file or a pipe.
pub fn read_file(path: &Path) -> Result<Vec<u8>, UnreadableFile> {
    let file = File::open(path)
        .map_err(|error| UnreadableFile { path: path.into(), cause: error.to_string() })?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_limited(path, file, size)
}

/// The bytes of `file`, under the limits of files. `path` names it in errors, and `size` is 0
/// where it is unknown.
pub fn read_limited(
    path: &Path,
    mut file: impl Read,
    size: u64,
) -> Result<Vec<u8>, UnreadableFile> {
    let refuse = |cause: String| UnreadableFile { path: path.into(), cause };
    let too_large = || refuse("it is larger than the limit of 1 GiB".into());
    if size > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(|_| refuse("out of memory".into()))?;
    let mut read_up_to = |most: u64, bytes: &mut Vec<u8>| {
        let read = file.by_ref().take(most - bytes.len() as u64).read_to_end(bytes);
        read.map_err(|error| refuse(error.to_string()))
    };
    if read_up_to(HEAD_BYTES, &mut bytes)? as u64 == HEAD_BYTES {
        glance::fault(&bytes).map_or(Ok(()), |cause| Err(refuse(cause)))?;
        // A pipe has no size, so the limit applies while reading too.
        read_up_to(MAX_FILE_BYTES + 1, &mut bytes)?;
    }
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
