//! Tables as spreadsheets save them: records, decimal marks, titled columns and typed cells.

mod decimals;
mod records;
mod row;
mod sheet;
mod titles;

pub(super) use decimals::Decimals;
pub(super) use records::{Record, Records, best_header};
pub(super) use row::{Row, WindowColumns, folded};
pub(super) use sheet::Sheet;
pub(super) use titles::{Titles, unit_of_title};
