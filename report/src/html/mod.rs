//! Self-contained HTML pages. Rust works out the geometry, and only templates write markup.

mod axis;
mod charts;
pub mod dashboard;
mod plan;

use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value};
use serde::Serialize;
use syncroute_model::plain;

pub(crate) use charts::{BarChart, Bars, LineChart, Series};
pub use plan::plan_page;

use crate::Error;

const SHARED: [(&str, &str); 6] = [
    ("style.css", include_str!("templates/style.css")),
    ("map.html", include_str!("templates/map.html")),
    ("gantt.html", include_str!("templates/gantt.html")),
    ("plan.css", include_str!("templates/plan.css")),
    ("campaign.css", include_str!("templates/campaign.css")),
    ("plan.js", include_str!("templates/plan.js")),
];

/// What surrounds a page's body.
#[derive(Clone, Copy)]
pub(crate) enum Frame {
    /// A whole file, with its heading, style and script.
    File,
    /// Nothing, as the dashboard has its own.
    Bare,
}

/// Fills in `template`, which may extend `frame.html`. Every value is escaped.
pub(crate) fn page(frame: Frame, template: &str, context: impl Serialize) -> Result<String, Error> {
    let mut templates = Environment::new();
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    templates.set_trim_blocks(true);
    templates.set_lstrip_blocks(true);
    templates.set_formatter(|output, state, value| match value.as_str() {
        // A control character in a name could reorder the text around it.
        Some(text) if !value.is_safe() => {
            minijinja::escape_formatter(output, state, &Value::from(plain(text)))
        }
        _ => minijinja::escape_formatter(output, state, value),
    });
    templates.add_global("syncroute_version", env!("CARGO_PKG_VERSION"));
    let fault = |error: minijinja::Error| {
        let cause = std::error::Error::source(&error).unwrap_or(&error);
        Error::internal(format!("cannot draw the page: {cause}"))
    };
    let frame = match frame {
        Frame::File => include_str!("templates/frame.html"),
        Frame::Bare => "{% block body %}{% endblock %}",
    };
    for (name, source) in SHARED.into_iter().chain([("frame.html", frame)]) {
        templates.add_template(name, source).map_err(fault)?;
    }
    templates.render_str(template, context).map_err(fault)
}

/// A part of a page, which another template takes as it is.
fn fragment(template: &str, context: impl Serialize) -> Result<Value, Error> {
    page(Frame::Bare, template, context).map(Value::from_safe_string)
}

/// A coordinate, short enough to keep pages small.
fn pixels(at: f64) -> f64 {
    (at * 10.0).round() / 10.0
}

/// Colour `index` of as many as are needed, with neighbours far apart.
pub(crate) fn colour(index: usize) -> String {
    const FIRST: [&str; 10] = [
        "#2563b8", "#d9730d", "#1f8f6a", "#a04ab8", "#8a6d1d", "#1499b0", "#d1508c", "#5d6b7c",
        "#6f9a1c", "#5a4fcf",
    ];
    if let Some(&colour) = FIRST.get(index) {
        return colour.into();
    }
    let hue = index as f64 * 137.508 % 360.0;
    // Yellows and greens look lighter, and must still carry white text.
    let darkest = if (40.0..195.0).contains(&hue) { 27 } else { 40 };
    format!("hsl({hue:.0},60%,{}%)", darkest + index % 3 * 6)
}

/// `text`, cut to `most` characters.
fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.into();
    }
    text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
}
