//! The ZIP archive of an .xlsx or .ods file, measured before anything in it is parsed.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::{BYTES, damaged};
use crate::format::ReadError;

pub(super) fn open(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>, ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > BYTES.most as u64 {
        return Err(ReadError::new(format!(
            "the workbook unpacks to more than the limit of {} MiB; save its sheets as CSV",
            BYTES.most >> 20
        )));
    }
    // The sizes are only what the archive says of itself.
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = part.size();
        if io::copy(&mut part.take(size + 1), &mut io::sink()).map_err(damaged)? > size {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(archive)
}
