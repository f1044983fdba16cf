//! Which column is which: as the user chose, or else by its title, or else by its title's words.

use super::Record;
use super::titles::{Title, Titles};
use crate::format::columns::IGNORE;
use crate::format::{ColumnChoice, Source};

const MOST_COLUMNS: usize = 1_000;

pub(super) struct Column {
    pub(super) name: &'static str,
    pub(super) index: usize,
    /// The minutes in the unit that its title states.
    pub(super) unit: Option<f64>,
    /// Of a load, as in `demand (kg)`. A sheet may have a column for each kind.
    pub(super) kind: Option<String>,
    pub(super) is_chosen: bool,
}

impl Column {
    pub(super) fn means_the_same(&self, other: &Self) -> bool {
        self.name == other.name && self.kind == other.kind
    }
}

/// What the user has said about the columns of one of a problem's sheets.
pub(in crate::format) type Choices<'c> = (Source, &'c [ColumnChoice]);

pub(super) fn columns(
    header: &Record<'_>,
    titles: Titles,
    choices: Option<Choices<'_>>,
) -> Vec<Column> {
    let (mut columns, mut unchosen) = (Vec::new(), Vec::new());
    for (index, text) in header.cells().enumerate() {
        match choices.and_then(|choices| chosen(index, text, titles, choices)) {
            Some(column) => columns.push(column),
            None if text.contains(char::is_alphabetic) => unchosen.push((index, Title::new(text))),
            None => {}
        }
    }
    let found = |columns: &[Column], find: &dyn Fn(&Title) -> Option<&'static str>| -> Vec<_> {
        let column = |&(index, ref title): &(usize, Title)| {
            let name = find(title)?;
            let (unit, kind) = (title.unit, title.kind(name));
            Some(Column { name, index, unit, kind, is_chosen: false })
                .filter(|column| !columns.iter().any(|other| other.means_the_same(column)))
        };
        unchosen.iter().filter_map(column).take(MOST_COLUMNS).collect()
    };
    columns.truncate(MOST_COLUMNS);
    columns.extend(found(&columns, &|title| title.column(titles)));
    let by_words =
        |title: &Title| title.column(titles).is_none().then(|| title.column_by_words(titles))?;
    let guessed = found(&columns, &by_words);
    // Between two guesses at one meaning, the user must choose.
    let names: Vec<_> = guessed.iter().map(|column| column.name).collect();
    let is_alone = |column: &Column| names.iter().filter(|&&name| name == column.name).count() == 1;
    columns.extend(guessed.into_iter().filter(is_alone));
    columns
}

/// The column titled `text`, if the user gave it a meaning.
fn chosen(
    index: usize,
    text: &str,
    titles: Titles,
    (source, choices): Choices<'_>,
) -> Option<Column> {
    choices.iter().rev().filter(|choice| choice.names(source, text)).find_map(|choice| {
        let (meaning, title) = (Title::new(&choice.meaning), Title::new(text));
        let name = if choice.meaning == IGNORE { IGNORE } else { meaning.meaning(titles)? };
        let (unit, kind) = (meaning.unit.or(title.unit), meaning.kind(name).or(title.kind(name)));
        Some(Column { name, index, unit, kind, is_chosen: true })
    })
}
