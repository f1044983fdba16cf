//! Tables as spreadsheets save them: records, decimal marks, titled columns and typed cells.

mod columns;
mod decimals;
mod grid;
mod heading;
mod mention;
mod record;
mod records;
mod review;
mod row;
mod sheet;
mod titles;
mod window;

pub(super) use decimals::Decimals;
pub(super) use grid::{FAILURES, Grid, Table, UNCALCULATED};
pub(super) use mention::Mention;
pub(super) use record::Record;
pub(super) use records::{Records, best_header};
pub(super) use row::{Row, folded, yes_or_no};
pub(super) use sheet::Sheet;
pub(super) use titles::{STAFF_WORDS, Titles, meaning_among, unit_of_title};
pub(super) use window::{WindowColumns, united};
