//! Routes as they appear in JSON: each vehicle's timetable.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RouteReport {
    pub vehicle: String,
    /// Just in time for the first visit, and for any break before it.
    pub departure: f64,
    /// When the vehicle has reached its end, and taken any break there.
    pub finish: f64,
    pub distance: f64,
    /// The most that is ever on board, of the first kind of load.
    pub load: f64,
    /// The same for each kind, if they have names.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub loads: BTreeMap<String, f64>,
    /// The sum of the visits' durations.
    pub service: f64,
    #[serde(default)]
    pub duration: f64,
    #[serde(default)]
    pub waiting: f64,
    #[serde(default)]
    pub overtime: f64,
    pub visits: Vec<VisitReport>,
    #[serde(default)]
    pub breaks: Vec<BreakReport>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VisitReport {
    pub id: String,
    pub start: f64,
    pub location: String,
    pub arrival: f64,
    /// Just before the start: since the arrival, or since a break after it.
    pub wait: f64,
    pub end: f64,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub lateness: f64,
    /// `start` as a time of day, such as `08:30`, if the problem has a clock.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_time: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_time: Option<String>,
    /// The served visits that share a `together` group with this one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub partners: Vec<Partner>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Partner {
    pub id: String,
    pub vehicle: String,
    /// An index into the result's routes.
    pub route: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BreakReport {
    pub start: f64,
    pub end: f64,
    pub location: String,
    /// How many of the route's visits come before it.
    pub after_visits: usize,
    /// Just before the start.
    pub wait: f64,
    /// Whether it is the interval of a split shift.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub off_duty: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_time: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_time: Option<String>,
}

impl BreakReport {
    pub fn name(&self) -> &'static str {
        if self.off_duty { "off duty" } else { "break" }
    }
}

/// One line of a route's timetable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity<'a> {
    Visit(&'a VisitReport),
    Break(&'a BreakReport),
}

impl<'a> Activity<'a> {
    /// Its location, and its start, its end and the wait before it.
    pub fn place_and_times(self) -> (&'a str, [f64; 3]) {
        match self {
            Self::Visit(it) => (&it.location, [it.start, it.end, it.wait]),
            Self::Break(it) => (&it.location, [it.start, it.end, it.wait]),
        }
    }
}

impl RouteReport {
    /// Its visits and breaks, in order.
    pub fn activities(&self) -> impl Iterator<Item = Activity<'_>> {
        (0..=self.visits.len()).flat_map(|done| {
            let breaks = self.breaks.iter().filter(move |pause| pause.after_visits == done);
            breaks.map(Activity::Break).chain(self.visits.get(done).map(Activity::Visit))
        })
    }
}

fn is_zero(figure: &f64) -> bool {
    *figure == 0.0
}
