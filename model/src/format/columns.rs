//! What a user says that a spreadsheet's column means, and how each column was read.

use super::Source;
use super::table::folded;

/// The meaning of a column that is to be passed over.
pub(super) const IGNORE: &str = "ignore";
const SHEETS: [(&str, Source); 4] = [
    ("visits.", Source::Main),
    ("staff.", Source::Staff),
    ("matrix.", Source::Matrix),
    ("distances.", Source::Distances),
];

/// `MEANING=TITLE`. It holds for each sheet that has both, unless it begins with a sheet's name,
/// as `staff.id=Name` does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnChoice {
    sheet: Option<Source>,
    pub(super) meaning: String,
    pub(super) title: String,
}

impl ColumnChoice {
    /// Reads a choice from each line that is neither empty nor begins with `#`.
    pub fn list(text: &str) -> Result<Vec<Self>, String> {
        let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim).zip(1..);
        (lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#')))
            .map(|(line, number)| line.parse().map_err(|cause| format!("line {number}: {cause}")))
            .collect()
    }

    pub(super) fn names(&self, source: Source, title: &str) -> bool {
        self.sheet.is_none_or(|sheet| sheet == source) && folded(title) == folded(&self.title)
    }
}

impl std::str::FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (meaning, title) = (text.split_once('='))
            .map(|(meaning, title)| (folded(meaning), title.trim()))
            .filter(|(meaning, title)| !meaning.is_empty() && !title.is_empty())
            .ok_or("write MEANING=TITLE, such as place=Area or ignore=Notes")?;
        let named =
            SHEETS.iter().find_map(|&(name, it)| Some((Some(it), meaning.strip_prefix(name)?)));
        let (sheet, meaning) = named.unwrap_or((None, &meaning));
        Ok(Self { sheet, meaning: meaning.into(), title: title.into() })
    }
}

/// A column that was read, or that the user chose to ignore.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnReading {
    pub source: Source,
    /// Its name, if the file is a workbook.
    pub sheet: Option<String>,
    pub title: String,
    pub meaning: &'static str,
    /// Whether a [`ColumnChoice`] gave the meaning.
    pub is_chosen: bool,
}

/// The option that gives the column `title` a meaning, for a message.
pub(super) fn option(meaning: &str, title: &str) -> String {
    let title = &title[..title.floor_char_boundary(200)];
    format!(
        "--column {:?}",
        format!("{meaning}={}", title.split_whitespace().collect::<Vec<_>>().join(" "))
    )
}
