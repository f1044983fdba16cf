//! Where each of a day's tables comes from: a file of its own, or a sheet of the visits' workbook.

use std::collections::BTreeSet;

use super::visits_sheet;
use crate::format::error::excerpt;
use crate::format::table::{Grid, Table, folded};
use crate::format::text::Text;
use crate::format::workbook::Workbook;
use crate::format::{Findings, ReadError, ReadOptions};

/// Those that `--sheet ROLE=NAME` takes, each with the names that need no option.
const ROLES: [&[&str]; 4] =
    [&["visits"], &["staff", "carers", "vehicles"], &["travel", "matrix"], &["distances"]];

#[derive(Clone, Copy)]
pub(super) enum Role<'a, 'n> {
    Staff,
    Travel,
    Distances,
    Settings,
    /// Its name, and its file if it has one.
    Profile(&'n str, Option<&'a [u8]>),
}

pub(super) enum Content<'a> {
    Text(Text<'a>),
    Cells(Grid),
}

impl Content<'_> {
    pub(super) fn table(&self) -> Result<Table<'_>, ReadError> {
        match self {
            Self::Text(text) => text.strict().map(Table::Text),
            Self::Cells(grid) => Ok(grid.into()),
        }
    }
}

pub(super) struct Inputs<'a> {
    pub(super) options: &'a ReadOptions,
    book: Option<Workbook<'a>>,
    /// The sheets of `book` that have been read.
    read: BTreeSet<usize>,
}

impl<'a> Inputs<'a> {
    pub(super) fn new(
        book: Option<Workbook<'a>>,
        options: &'a ReadOptions,
    ) -> Result<Self, ReadError> {
        let files = [&None, &options.staff, &options.matrix, &options.distances];
        for (role, file) in ROLES.iter().zip(files) {
            if chosen(options, role[0]).is_some()
                && !file.as_deref().map_or(book.is_some(), Workbook::recognises)
            {
                let cause = format!("--sheet is for workbooks, and none holds the {}", role[0]);
                return Err(ReadError::new(cause));
            }
        }
        Ok(Self { options, book, read: BTreeSet::new() })
    }

    /// The sheet with that name, or else the only one that has such titles.
    pub(super) fn visits(&mut self, findings: &mut Findings) -> Result<Grid, ReadError> {
        let Some(book) = &mut self.book else { return Ok(Grid::default()) };
        let (sheet, grid) = match find(book, self.options, ROLES[0])? {
            Some(sheet) => (sheet, book.grid(sheet)?),
            None => {
                let taken = ROLES[1..].iter().map(|names| find(book, self.options, names));
                let taken = taken.collect::<Result<Vec<_>, _>>()?;
                only(book, "the visits", "NAME", |sheet, grid| {
                    !taken.contains(&Some(sheet))
                        && visits_sheet(grid.into(), &self.options.columns).is_some()
                })?
            }
        };
        self.read.insert(sheet);
        Ok(entered(grid, findings))
    }

    /// A file overrules a sheet, and a sheet with no more than titles counts as none.
    pub(super) fn load(
        &mut self,
        role: Role<'a, '_>,
        findings: &mut Findings,
    ) -> Result<Option<Content<'a>>, ReadError> {
        let own_name;
        let options = self.options;
        let (names, file): (&[&str], _) = match role {
            Role::Staff => (ROLES[1], options.staff.as_deref()),
            Role::Travel => (ROLES[2], options.matrix.as_deref()),
            Role::Distances => (ROLES[3], options.distances.as_deref()),
            Role::Settings => (&["settings"], None),
            Role::Profile(name, file) => {
                own_name = format!("travel {name}");
                (&[own_name.as_str()], file)
            }
        };
        if let Some(bytes) = file {
            let Some(mut book) = Workbook::open(bytes)? else {
                return Ok(Some(Content::Text(Text::decode(bytes, options.encoding)?)));
            };
            let how = format!("{}=NAME", names[0]);
            let grid = match find(&book, options, names)? {
                Some(sheet) => book.grid(sheet)?,
                None => only(&mut book, "it", &how, |_, grid| !grid.rows.is_empty())?.1,
            };
            return Ok(Some(Content::Cells(entered(grid, findings))));
        }
        let Some(book) = &mut self.book else { return Ok(None) };
        let Some(sheet) = find(book, options, names)?.filter(|&it| self.read.insert(it)) else {
            return Ok(None);
        };
        let grid = Some(book.grid(sheet)?).filter(|grid| grid.rows.len() > 1);
        Ok(grid.map(|grid| Content::Cells(entered(grid, findings))))
    }

    /// Another sheet may hold rules, which its user should know to be unread.
    pub(super) fn note_unread(&self, findings: &mut Findings) {
        let Some(book) = &self.book else { return };
        let is_unread = |sheet: &usize| {
            let (name, is_shown) = &book.sheets[*sheet];
            *is_shown && !self.read.contains(sheet) && folded(name) != "help"
        };
        let unread = Vec::from_iter((0..book.sheets.len()).filter(is_unread));
        if !unread.is_empty() {
            let noun = if unread.len() > 1 { "sheets" } else { "sheet" };
            findings.note(ReadError::new(format!("ignoring the {noun} {}", book.listed(unread))));
        }
    }
}

fn entered(grid: Grid, findings: &mut Findings) -> Grid {
    findings.enter(&grid);
    if let Some((line, _)) = grid.rows.first().filter(|_| grid.has_idle_formulas) {
        let cause = "every formula in the sheet gives 0; if a program wrote it, recalculate it \
                     in a spreadsheet and save it again";
        findings.note(ReadError::at(*line, cause));
    }
    grid
}

/// The last name that `--sheet` gives to `role`.
fn chosen<'o>(options: &'o ReadOptions, role: &str) -> Option<&'o str> {
    options.sheets.iter().rev().find_map(|choice| {
        let stated = choice.split_once('=').and_then(|(role, name)| {
            Some((ROLES.iter().find(|names| names.contains(&folded(role).as_str()))?[0], name))
        });
        Some(stated.unwrap_or((ROLES[0][0], choice))).filter(|it| it.0 == role).map(|it| it.1)
    })
}

/// The sheet that was chosen for the role `names[0]`, or else the first that has one of `names`.
fn find(
    book: &Workbook<'_>,
    options: &ReadOptions,
    names: &[&str],
) -> Result<Option<usize>, ReadError> {
    let named = |name: &str| book.sheets.iter().position(|it| folded(&it.0) == folded(name));
    let Some(name) = chosen(options, names[0]) else {
        return Ok(names.iter().find_map(|name| named(name)));
    };
    named(name).map(Some).ok_or_else(|| {
        let (name, all) = (excerpt(name), book.listed(0..book.sheets.len()));
        ReadError::new(format!("--sheet: there is no sheet {name}; the workbook has {all}"))
    })
}

/// The one sheet that is shown and `fits`.
fn only(
    book: &mut Workbook<'_>,
    what: &str,
    how: &str,
    fits: impl Fn(usize, &Grid) -> bool,
) -> Result<(usize, Grid), ReadError> {
    let mut fitting = Vec::new();
    for sheet in 0..book.sheets.len() {
        if book.sheets[sheet].1 {
            let grid = book.grid(sheet)?;
            fitting.extend((book.sheets.len() == 1 || fits(sheet, &grid)).then_some((sheet, grid)));
        }
    }
    let cause = match fitting.len() {
        1 => return Ok(fitting.remove(0)),
        0 => format!("none of the sheets {} seems to hold", book.listed(0..book.sheets.len())),
        _ => format!("each of the sheets {} may hold", book.listed(fitting.iter().map(|it| it.0))),
    };
    Err(ReadError::new(format!("{cause} {what}; choose one with --sheet {how}")))
}
