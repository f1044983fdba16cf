//! A sheet that is written from the top down. Text is always written as text, never as a formula.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Url, Workbook, Worksheet, XlsxError};

/// Within what a cell holds, and more than an id has.
const MOST_BYTES: usize = 32_000;
const A4: u8 = 9;
const LINE_HEIGHT: f64 = 15.0;

pub(super) enum Cell {
    Empty,
    Text(String),
    Number(f64),
    /// In minutes from midnight if the problem has a clock.
    Instant(f64),
    /// Text, and the sheet that it leads to.
    Link(String, String),
}

impl<T: AsRef<str>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::Text(text.as_ref().into())
    }
}

/// A column's title and its width in characters.
pub(super) type Column = (&'static str, f64);

pub(super) struct Styles {
    has_clock: bool,
    heading: Format,
    title: Format,
    /// For ordinary rows, and for those between them.
    cells: [Format; 2],
}

impl Styles {
    pub(super) fn new(has_clock: bool) -> Self {
        let cell = (Format::new().set_align(FormatAlign::VerticalCenter))
            .set_align(FormatAlign::Left)
            .set_text_wrap()
            .set_border_bottom(FormatBorder::Thin)
            .set_border_color("#C8CED6");
        Self {
            has_clock,
            heading: Format::new().set_bold().set_font_size(16),
            title: cell.clone().set_bold().set_background_color("#DDE6F2"),
            cells: [cell.clone(), cell.set_italic().set_background_color("#F4F4F4")],
        }
    }
}

pub(super) struct Page<'a> {
    pub(super) sheet: &'a mut Worksheet,
    styles: &'a Styles,
    widths: Vec<f64>,
    /// The next to be written, from 0.
    pub(super) row: u32,
}

impl<'a> Page<'a> {
    /// It prints one page wide.
    pub(super) fn new(
        book: &'a mut Workbook,
        name: &str,
        styles: &'a Styles,
    ) -> Result<Self, XlsxError> {
        let sheet = book.add_worksheet().set_name(name)?;
        sheet.set_paper_size(A4).set_landscape().set_print_fit_to_pages(1, 0);
        Ok(Self { sheet, styles, widths: Vec::new(), row: 0 })
    }

    pub(super) fn heading(&mut self, text: &str) -> Result<(), XlsxError> {
        self.sheet.set_screen_gridlines(false).set_row_height(self.row, 24)?;
        self.text(0, text, self.styles.heading.clone())?;
        self.row += 1;
        Ok(())
    }

    /// Plain text, which runs on over the empty cells to its right.
    pub(super) fn line(&mut self, texts: &[&str]) -> Result<(), XlsxError> {
        texts.iter().zip(0..).try_for_each(|(text, at)| self.text(at, text, Format::new()))?;
        self.row += 1;
        Ok(())
    }

    pub(super) fn titles(&mut self, columns: &[Column]) -> Result<(), XlsxError> {
        for (&(title, width), column) in columns.iter().zip(0..) {
            self.sheet.set_column_width(column, width)?;
            self.text(column, title, self.styles.title.clone())?;
        }
        self.sheet
            .set_row_height(self.row, LINE_HEIGHT + 6.0)?
            .set_repeat_rows(self.row, self.row)?;
        self.widths = columns.iter().map(|&(_, width)| width).collect();
        self.row += 1;
        Ok(())
    }

    pub(super) fn cells(
        &mut self,
        cells: impl IntoIterator<Item = Cell>,
        is_aside: bool,
    ) -> Result<(), XlsxError> {
        let (row, style, mut lines) =
            (self.row, &self.styles.cells[usize::from(is_aside)], 1.0_f64);
        for (cell, column) in cells.into_iter().zip(0_u16..) {
            if let Cell::Text(text) | Cell::Link(text, _) = &cell {
                let width = self.widths.get(usize::from(column)).map_or(10.0, |it| it - 1.0);
                lines = lines.max((text.chars().count() as f64 / width).ceil());
            }
            match cell {
                Cell::Empty => drop(self.sheet.write_blank(row, column, style)?),
                Cell::Text(text) => self.text(column, &text, style.clone())?,
                // Whole minutes, as a spreadsheet would show 9:07:40 as 9:07.
                Cell::Instant(minutes) if self.styles.has_clock => {
                    let format = if minutes.round() < 1440.0 { "hh:mm" } else { "[hh]:mm" };
                    let (days, style) =
                        (minutes.round() / 1440.0, style.clone().set_num_format(format));
                    self.sheet.write_number_with_format(row, column, days, &style)?;
                }
                Cell::Number(number) | Cell::Instant(number) => {
                    self.sheet.write_number_with_format(row, column, number, style)?;
                }
                Cell::Link(text, sheet) => {
                    let link = Url::new(format!("internal:'{}'!A1", sheet.replace('\'', "''")));
                    // Without its link, which Excel limits in number, the text still stands.
                    let _ = self.sheet.write_url(row, column, link);
                    self.text(column, &text, style.clone().set_font_color("#2563B8"))?;
                }
            }
        }
        self.sheet.set_row_height(row, lines.min(12.0) * LINE_HEIGHT + 6.0)?;
        self.row += 1;
        Ok(())
    }

    fn text(&mut self, column: u16, text: &str, style: Format) -> Result<(), XlsxError> {
        // The prefix keeps such text from becoming a formula when it is edited.
        let is_risky = text.trim_start().starts_with(['=', '+', '-', '@']);
        let style = if is_risky { style.set_quote_prefix() } else { style };
        let text = &text[..text.floor_char_boundary(MOST_BYTES)];
        self.sheet.write_string_with_format(self.row, column, text, &style).map(drop)
    }
}
