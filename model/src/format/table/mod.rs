//! Tables as spreadsheets save them: records, decimal marks, titled columns and typed cells.

mod columns;
mod decimals;
mod records;
mod review;
mod row;
mod sheet;
mod titles;
mod window;

pub(super) use decimals::Decimals;
pub(super) use records::{Record, Records, best_header};
pub(super) use row::{Row, folded};
pub(super) use sheet::Sheet;
pub(super) use titles::{Titles, meaning_among, unit_of_title};
pub(super) use window::WindowColumns;
