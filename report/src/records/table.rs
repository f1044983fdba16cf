//! The table of records as CSV.

use std::path::Path;

use syncroute_model::plain;

use super::record::Record;
use super::row::Row;
use crate::Error;

const MOST_FAULTS: usize = 10;

/// The rows come back with fingerprints for their files.
pub(super) fn read(bytes: &[u8], path: &Path) -> Result<Vec<(Row, Record)>, Error> {
    let fault =
        |line: u64, cause: String| plain(&format!("{}: line {line}: {cause}", path.display()));
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(bytes);
    let titles = titles(&mut reader).map_err(|cause| Error::Records(vec![fault(1, cause)]))?;
    let (mut rows, mut faults) = (Vec::new(), Vec::new());
    for cells in reader.records() {
        let position = cells.as_ref().map_or_else(csv::Error::position, |cells| cells.position());
        let line = position.map_or(0, csv::Position::line);
        if cells.as_ref().is_ok_and(|cells| cells.iter().all(str::is_empty)) {
            continue;
        }
        let row = cells.and_then(|cells| cells.deserialize::<Row>(Some(&titles)));
        match row.map_err(cause).and_then(|row| row.resolve(path)) {
            Ok(row) => rows.push(row),
            Err(cause) => faults.push(fault(line, cause)),
        }
        if faults.len() == MOST_FAULTS {
            break;
        }
    }
    if faults.is_empty() { Ok(rows) } else { Err(Error::Records(faults)) }
}

fn titles(reader: &mut csv::Reader<&[u8]>) -> Result<csv::StringRecord, String> {
    let titles = reader.headers().map_err(cause)?.clone();
    if !["problem", "best"].iter().all(|needed| titles.iter().any(|title| title == *needed)) {
        return Err("the columns \"problem\" and \"best\" are needed, separated by commas".into());
    }
    titles.deserialize::<Row>(Some(&titles)).map_err(cause)?;
    Ok(titles)
}

fn cause(error: csv::Error) -> String {
    match error.kind() {
        csv::ErrorKind::UnequalLengths { expected_len, len, .. } => {
            format!("the row has {len} cells, and the first line {expected_len}")
        }
        csv::ErrorKind::Utf8 { .. } => "this is not UTF-8; save the table as \"CSV UTF-8\"".into(),
        csv::ErrorKind::Deserialize { err, .. } => {
            err.kind().to_string().replace("field", "column")
        }
        _ => error.to_string(),
    }
}

pub(super) fn write(rows: Vec<Row>) -> Result<String, Error> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.serialize(row.guarded()).map_err(Error::internal)?;
    }
    String::from_utf8(writer.into_inner().map_err(Error::internal)?).map_err(Error::internal)
}
