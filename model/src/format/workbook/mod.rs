//! Workbooks (.xlsx, .xls and .ods), read by calamine a sheet at a time.

mod archive;
mod cells;
mod ods;
mod value;

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, DataRef, Dimensions, Ods, Range, Reader, SheetType, SheetVisible, Xls, XlsError,
    XlsOptions, Xlsx,
};

use super::ReadError;
use super::error::excerpt;
use super::table::Grid;
use crate::limits::Limit;
use cells::Cells;
use value::Value;

/// Of the rectangles around the sheets' values, as that is what they take in memory.
const CELLS: Limit = Limit { most: 5_000_000, what: "cells between a workbook's first and last" };
const BYTES: Limit = Limit { most: 256 << 20, what: "bytes in an unpacked workbook" };

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

enum Book<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Xls(Box<Xls<Cursor<&'a [u8]>>>),
    /// With the merged cells of each sheet, in their order.
    Ods(Box<Ods<Cursor<&'a [u8]>>>, Vec<Vec<Dimensions>>),
}

pub(super) struct Workbook<'a> {
    book: Book<'a>,
    /// The names of its sheets of cells, each with whether it is shown.
    pub(super) sheets: Vec<(String, bool)>,
    spent: cells::Spent,
}

impl<'a> Workbook<'a> {
    pub(super) fn recognises(bytes: &[u8]) -> bool {
        bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
    }

    /// Gives nothing if `bytes` do not begin as a workbook does.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Option<Self>, ReadError> {
        if !Self::recognises(bytes) {
            return Ok(None);
        }
        let open = if bytes.starts_with(ZIP) { open_archive } else { open_xls };
        let book = guarded(|| open(bytes))?;
        let listed = match &book {
            Book::Xlsx(book) => book.sheets_metadata(),
            Book::Xls(book) => book.sheets_metadata(),
            Book::Ods(book, _) => book.sheets_metadata(),
        };
        let sheets = (listed.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet))
            .map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible))
            .collect();
        Ok(Some(Self { book, sheets, spent: cells::Spent::default() }))
    }

    /// The sheet with this index in `sheets`.
    pub(super) fn grid(&mut self, sheet: usize) -> Result<Grid, ReadError> {
        let name = self.sheets[sheet].0.as_str();
        let mut cells = Cells::new(name, &mut self.spent);
        let merges = guarded(|| match &mut self.book {
            Book::Xlsx(book) => {
                add_stream(book, name, &mut cells)?;
                book.merge_cells_by_sheet_name(name).map_err(damaged)
            }
            Book::Xls(book) => {
                add_range(&book.worksheet_range(name).map_err(damaged)?, &mut cells)?;
                book.merge_cells_by_sheet_name(name).map_err(damaged)
            }
            Book::Ods(book, merges) => {
                add_range(&book.worksheet_range(name).map_err(damaged)?, &mut cells)?;
                Ok(merges.get(sheet).cloned().unwrap_or_default())
            }
        })?;
        cells.into_grid(&merges)
    }

    /// The sheets' names, for a message.
    pub(super) fn listed(&self, sheets: impl IntoIterator<Item = usize>) -> String {
        let names = sheets.into_iter().take(20).map(|sheet| excerpt(&self.sheets[sheet].0));
        names.collect::<Vec<_>>().join(", ")
    }
}

fn open_archive(bytes: &[u8]) -> Result<Book<'_>, ReadError> {
    let mut archive = archive::open(bytes)?;
    if archive.index_for_name("content.xml").is_none() {
        return Ok(Book::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)));
    }
    let merges = ods::survey(archive.by_name("content.xml").map_err(damaged)?)?;
    Ok(Book::Ods(Box::new(Ods::new(Cursor::new(bytes)).map_err(damaged)?), merges))
}

fn open_xls(bytes: &[u8]) -> Result<Book<'_>, ReadError> {
    let mut options = XlsOptions::default();
    options.max_cells = CELLS.most;
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Ok(book) => Ok(Book::Xls(Box::new(book))),
        Err(XlsError::CellLimitExceeded { .. }) => {
            Err(ReadError::new(format!("{CELLS}; delete the cells far from the tables")))
        }
        Err(error) => Err(damaged(error)),
    }
}

/// Cell by cell, so that no room is set aside for the empty ones.
fn add_stream(
    book: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    cells: &mut Cells<'_>,
) -> Result<(), ReadError> {
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() {
            cells.count_formula(cell.value == DataRef::Float(0.0));
        }
        let value = match cell.value {
            DataRef::Empty if cell.formula.is_some() => Some(Value::uncalculated()),
            value => Value::of(&value.into()),
        };
        value.map_or(Ok(()), |value| cells.add(cell.pos, value))?;
    }
    Ok(())
}

fn add_range(range: &Range<Data>, cells: &mut Cells<'_>) -> Result<(), ReadError> {
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, data) in range.used_cells() {
        let at = (top + row as u32, left + column as u32);
        Value::of(data).map_or(Ok(()), |value| cells.add(at, value))?;
    }
    Ok(())
}

/// Calamine indexes by what a binary file says, so a damaged one may make it panic.
fn guarded<T>(read: impl FnOnce() -> Result<T, ReadError>) -> Result<T, ReadError> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("a record is cut short")))
}

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!(
        "this archive or workbook cannot be read ({}); save it as .xlsx, .xls, .ods or CSV, \
         without a password",
        excerpt(&cause.to_string())
    ))
}
