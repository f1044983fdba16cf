//! Copies the rows that can be read, going round the pages that cannot.

use rusqlite::{Connection, params_from_iter};

use crate::store::fault::is_out_of_room;
use crate::store::schema::setting;
use crate::store::{Fault, rows};

/// After so many rows in a row that cannot be reached, the search goes on in growing strides.
const ROWS_TRIED_IN_TURN: u32 = 20_000;

/// Returns whether every row was read.
pub(super) fn tables(from: &Connection, to: &Connection) -> Result<bool, Fault> {
    let query = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'";
    let names = |db| rows(db, query, [], |row| row.get::<_, String>(0));
    // An older store has fewer.
    let there = names(from).ok();
    let mut is_whole = setting(from, "user_version").is_ok_and(|version| version > 0);
    for name in names(to)? {
        if there.as_ref().is_none_or(|there| there.contains(&name)) {
            is_whole &= table(from, to, &name)?;
        }
    }
    Ok(is_whole)
}

fn table(from: &Connection, to: &Connection, name: &str) -> Result<bool, Fault> {
    let columns = to.prepare(&format!("SELECT * FROM {name}"))?.column_count();
    let mut insert =
        to.prepare(&format!("INSERT INTO {name} VALUES ({})", vec!["?"; columns].join(", ")))?;
    let query = format!("SELECT *, rowid FROM {name} WHERE rowid >= ? ORDER BY rowid");
    let Ok(mut query) = from.prepare(&query) else { return Ok(false) };
    let (mut next, mut misses, mut is_whole) = (0_i64, 0_u32, true);
    loop {
        let mut found = query.query([next])?;
        loop {
            let row = match found.next() {
                Ok(Some(row)) => row,
                Ok(None) => return Ok(is_whole),
                Err(_) => break,
            };
            let values = (0..columns).map(|at| row.get_ref(at));
            let values: Result<Vec<_>, _> = values.collect();
            match values.and_then(|values| insert.execute(params_from_iter(values))) {
                Ok(_) => {}
                Err(error) if is_out_of_room(&error) => return Err(error.into()),
                Err(_) => is_whole = false,
            }
            if let Some(rowid) = row.get::<_, i64>(columns).ok().filter(|&rowid| rowid >= next) {
                (next, misses) = (rowid.saturating_add(1), 0);
            }
        }
        is_whole = false;
        let stride = 2_i64.checked_pow(misses.saturating_sub(ROWS_TRIED_IN_TURN));
        let Some(later) = stride.and_then(|stride| next.checked_add(stride)) else {
            return Ok(false);
        };
        (next, misses) = (later, misses + 1);
    }
}
