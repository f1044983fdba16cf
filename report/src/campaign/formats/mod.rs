//! The formats of a report.

mod data;
mod latex;
mod markdown;
mod text;

use std::path::Path;

use minijinja::context;

use super::Results;
use super::charts::charts;
use super::tables::{alerts, document};
use crate::Error;
use crate::html::{self, Frame};

/// A longer table would push the summary off the screen.
const MOST_TERMINAL_ROWS: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Every table, however long
    Text,
    Markdown,
    Latex,
    Html,
    /// A row for each run
    Csv,
    Json,
}

impl Format {
    /// The format that the name's ending says.
    pub fn of(path: &Path) -> Result<Self, Error> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("txt") => Self::Text,
            Some("md") => Self::Markdown,
            Some("tex") => Self::Latex,
            Some("html" | "htm") => Self::Html,
            Some("csv") => Self::Csv,
            Some("json") => Self::Json,
            _ => {
                let cause = "its name must end in .html, .md, .tex, .txt, .csv or .json";
                return Err(Error::write(path, cause));
            }
        })
    }

    pub fn render(self, results: &Results) -> Result<String, Error> {
        match self {
            Self::Text => Ok(text::render(&document(results), usize::MAX)),
            Self::Markdown => Ok(markdown::render(&document(results))),
            Self::Latex => Ok(latex::render(&document(results))),
            Self::Html => results.draw(Frame::File),
            Self::Csv => data::csv(results),
            Self::Json => data::json(results),
        }
    }
}

impl Results {
    pub(crate) fn draw(&self, frame: Frame) -> Result<String, Error> {
        let (document, charts, state) = (document(self), charts(self)?, self.progress.state);
        html::page(frame, include_str!("page.html"), context! { document, charts, state })
    }

    /// The text, without the tables that are too long for a screen.
    pub fn for_terminal(&self) -> String {
        text::render(&document(self), MOST_TERMINAL_ROWS)
    }

    /// New records, refuted ones and contradictions, in words.
    pub fn alerts(&self) -> Vec<String> {
        alerts(self).into_iter().map(|alert| alert.text).collect()
    }
}
