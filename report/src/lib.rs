//! Results for people: text, pages, campaigns' tables, and the best-known figures.
//!
//! Nothing here prints or talks to a coordinator.

mod bound;
pub mod campaign;
mod certificate;
mod checked;
mod compared;
mod error;
pub mod files;
mod geojson;
mod html;
mod itinerary;
pub mod listing;
mod records;
mod roads;
pub mod text;
mod workbook;

pub use bound::BoundReport;
pub use certificate::certificate;
pub use checked::{adopt_search, checked};
pub use compared::Compared;
pub use error::Error;
pub use geojson::geojson;
pub use html::{dashboard, plan_page};
pub use records::{Comparison, Key, Records, RecordsTable};
pub use roads::{Leg, Roads};
pub use workbook::{template, workbook};
