//! The formats of a report.

mod data;
mod latex;
mod markdown;
mod text;

use std::path::Path;

use minijinja::context;

use super::Results;
use super::charts::charts;
use super::tables::document;
use crate::failure::Failure;
use crate::html;
use crate::output::plain;

/// A longer table would push the summary off the screen.
const MOST_TERMINAL_ROWS: usize = 60;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    /// Every table, however long
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Html,
    /// A row for each run
    Csv,
    Json,
}

impl Format {
    pub(super) fn of(path: &Path) -> Result<Self, Failure> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("txt") => Self::Text,
            Some("md") => Self::Markdown,
            Some("tex") => Self::Latex,
            Some("html" | "htm") => Self::Html,
            Some("csv") => Self::Csv,
            Some("json") => Self::Json,
            _ => {
                return Err(Failure::input(plain(&format!(
                    "cannot write {}: its name must end in .html, .md, .tex, .txt, .csv or .json",
                    path.display()
                ))));
            }
        })
    }

    pub(super) fn render(self, results: &Results) -> Result<String, Failure> {
        match self {
            Self::Text => Ok(text::render(&document(results), usize::MAX)),
            Self::Markdown => Ok(markdown::render(&document(results))),
            Self::Latex => Ok(latex::render(&document(results))),
            Self::Html => {
                let (document, charts) = (document(results), charts(results)?);
                let state = results.progress.state;
                html::page(include_str!("page.html"), context! { document, charts, state })
            }
            Self::Csv => data::csv(results),
            Self::Json => data::json(results),
        }
    }
}

impl Results {
    pub(in crate::campaign) fn for_terminal(&self) -> String {
        text::render(&document(self), MOST_TERMINAL_ROWS)
    }
}
