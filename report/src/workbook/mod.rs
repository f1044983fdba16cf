//! Workbooks: a plan with a sheet for each carer, and an empty one to fill in.

mod carer;
mod names;
mod overview;
mod page;
mod template;

use rust_xlsxwriter::{Workbook, XlsxError};
use syncroute_model::Problem;

pub use template::template;

use crate::itinerary::Itinerary;
use crate::{Compared, Error};
use page::{Page, Styles};

/// The reader of plans knows these two by their names.
const OVERVIEW: &str = "Overview";
const LEFT_OUT: &str = "Left out";

/// The bytes of an .xlsx file: an overview, a sheet for each route, and the visits left out.
pub fn workbook(problem: &Problem, plan: Compared<'_>) -> Result<Vec<u8>, Error> {
    build(problem, plan).map_err(Error::internal)
}

fn build(problem: &Problem, plan: Compared<'_>) -> Result<Vec<u8>, XlsxError> {
    let (mut book, styles) = (Workbook::new(), Styles::new(problem.clock));
    let itineraries = Itinerary::all(problem, plan.report);
    let names = names::sheet_names(itineraries.iter().map(|it| it.label.as_str()));
    let page = Page::new(&mut book, OVERVIEW, &styles)?;
    overview::write(page, problem, plan, &itineraries, &names)?;
    let day = carer::Day::new(problem, &itineraries);
    for (itinerary, name) in itineraries.iter().zip(&names) {
        day.write(Page::new(&mut book, name, &styles)?, itinerary)?;
    }
    overview::write_left_out(Page::new(&mut book, LEFT_OUT, &styles)?, problem, plan.report)?;
    book.save_to_buffer()
}
