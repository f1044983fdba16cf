//! An empty workbook, with the titles that the reader knows and a sheet that explains them.

use rust_xlsxwriter::{DataValidation, Format, Workbook, XlsxError};

use super::page::{Cell, Page, Styles};
use crate::Error;

/// A line for each column or setting: its sheet, its title, an example and what it means.
const ENTRIES: &str = include_str!("template.txt");
/// A spreadsheet would turn their `007` into 7, and their `1-2` into a date.
const TEXTS: [&str; 10] =
    ["id", "place", "start", "end", "from", "to", "preferred", "barred", "after", "picked up at"];

/// The bytes of an .xlsx file.
pub fn template() -> Result<Vec<u8>, Error> {
    build().map_err(Error::internal)
}

fn build() -> Result<Vec<u8>, XlsxError> {
    let (mut book, styles) = (Workbook::new(), Styles::new(true));
    let entries =
        ENTRIES.lines().filter_map(|line| Vec::from_iter(line.split('|')).try_into().ok());
    let entries: Vec<[&str; 4]> = entries.collect();
    let of = |sheet: &'static str| entries.iter().filter(move |entry| entry[0] == sheet);
    for name in ["Visits", "Staff", "Travel"] {
        let mut page = Page::new(&mut book, name, &styles)?;
        let width = |title: &str, example: &str| title.len().max(example.len()).max(8) as f64 + 3.0;
        page.titles(&Vec::from_iter(of(name).map(|it| (it[1], width(it[1], it[2])))))?;
        page.sheet.set_freeze_panes(1, 1)?;
        for (&[_, title, example, meaning], column) in of(name).zip(0..) {
            let hint = format!("{meaning}. For example: {example}");
            let hint = DataValidation::new().set_input_title(title)?.set_input_message(hint)?;
            page.sheet.add_data_validation(0, column, 0, column, &hint)?;
            if TEXTS.contains(&title) {
                page.sheet.set_column_format(column, &Format::new().set_num_format("@"))?;
            }
        }
    }
    let mut page = Page::new(&mut book, "Settings", &styles)?;
    page.titles(&[("setting", 20.0), ("value", 16.0), ("meaning", 90.0)])?;
    for &[_, name, example, meaning] in of("Settings") {
        page.cells(
            [name.into(), Cell::Empty, format!("{meaning}. For example: {example}").into()],
            false,
        )?;
    }
    let mut page = Page::new(&mut book, "Help", &styles)?;
    page.heading("Fill in Visits and Staff, then run: syncroute solve FILE --out plan.xlsx")?;
    page.line(&["Give a speed under Settings, or fill in Travel. Columns that you do not need may stay empty or go."])?;
    page.row += 1;
    page.titles(&[("sheet", 10.0), ("title", 20.0), ("example", 26.0), ("meaning", 90.0)])?;
    entries.iter().try_for_each(|entry| page.cells(entry.map(Cell::from), false))?;
    book.save_to_buffer()
}
