//! A first pass over an OpenDocument spreadsheet. Calamine tells of no merged cells there, and
//! makes every copy of a repeated row or cell at once.

use std::io::{BufReader, Read};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::{BYTES, CELLS, damaged};
use crate::format::ReadError;
use crate::format::error::{cell_name, excerpt};

#[derive(Default)]
struct Survey {
    /// By sheet.
    merges: Vec<Vec<Dimensions>>,
    name: String,
    /// Of the next row, and of the next cell in this row.
    row: u64,
    column: u64,
    /// How many copies there are of this row, and of this cell in all.
    rows: u64,
    copies: u64,
    /// The rows and columns up to the sheet's last value.
    extent: [u64; 2],
    earlier_cells: u64,
    bytes: u64,
}

/// Each sheet's merged cells, unless the sheets are past the limits.
pub(super) fn survey(content: impl Read) -> Result<Vec<Vec<Dimensions>>, ReadError> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let (mut survey, mut buffer) = (Survey::default(), Vec::new());
    loop {
        let bytes = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => survey.enter(&tag)?,
            Event::Text(text) => text.len() as u64,
            Event::GeneralRef(_) => 1,
            Event::Eof => return Ok(survey.merges),
            _ => 0,
        };
        survey.bytes = survey.bytes.saturating_add(bytes.saturating_mul(survey.copies));
        if survey.bytes > BYTES.most as u64 {
            return Err(ReadError::new(BYTES.to_string()));
        }
        buffer.clear();
    }
}

impl Survey {
    /// Returns the bytes of text that the tag itself adds to a cell.
    fn enter(&mut self, tag: &BytesStart<'_>) -> Result<u64, ReadError> {
        let value = |name: &str| tag.try_get_attribute(name).ok().flatten().map(|it| it.value);
        let count = |name: &str| {
            let count = value(name).map(|text| text.parse().unwrap_or(u32::MAX));
            u64::from(count.unwrap_or(1).max(1))
        };
        match tag.name().0 {
            "table:table" => {
                self.earlier_cells += self.extent[0] * self.extent[1];
                self.name = value("table:name").unwrap_or_default().into();
                (self.row, self.extent, self.copies) = (0, [0, 0], 0);
                self.merges.push(Vec::new());
            }
            "table:table-row" => {
                self.rows = count("table:number-rows-repeated");
                (self.row, self.column, self.copies) = (self.row + self.rows, 0, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let columns = count("table:number-columns-repeated");
                let (row, column) = (self.row.saturating_sub(self.rows), self.column);
                (self.column, self.copies) = (column + columns, 0);
                if !tag.contains("office:") && !tag.contains("table:formula") {
                    return Ok(0);
                }
                self.extend()?;
                self.copies = self.rows * columns;
                let last = (row + count("table:number-rows-spanned") - 1).min(u32::MAX.into());
                if let Some(merges) = self.merges.last_mut().filter(|_| last > row) {
                    let column = column as u32;
                    merges.push(Dimensions::new((row as u32, column), (last as u32, column)));
                }
                let texts = ["table:formula", "office:string-value"].map(value);
                return Ok(texts.iter().flatten().map(|text| text.len() as u64).sum());
            }
            "text:s" => return Ok(count("text:c")),
            _ => {}
        }
        Ok(0)
    }

    fn extend(&mut self) -> Result<(), ReadError> {
        self.extent = [self.row, self.column.max(self.extent[1])];
        let cells = self.extent[0].saturating_mul(self.extent[1]);
        if cells.saturating_add(self.earlier_cells) <= CELLS.most as u64 {
            return Ok(());
        }
        let cell = cell_name(self.row as usize, self.column as usize - 1);
        Err(ReadError::new(format!("sheet {}, cell {cell}: {CELLS}", excerpt(&self.name))))
    }
}
