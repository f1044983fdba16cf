//! Visits, and what ties two of them.

use std::iter::once;

use super::Window;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    pub id: String,
    pub location: usize,
    pub duration: f64,
    /// Bounds the start of service. Of several [windows](Self::windows), it is the hull.
    pub window: Window,
    /// Of the first kind of load: on board from the route's start, and unloaded here.
    pub demand: f64,
    pub skills: Vec<String>,
    /// Pairs of a vehicle and the cost of choosing it; other vehicles cost 0.
    pub preferences: Vec<(usize, f64)>,
    /// Sorted open intervals inside `window`, in which it may not start.
    pub closed: Vec<Window>,
    /// How long after `window` it may still start. It may be infinite.
    pub max_late: f64,
    /// One of priority 1 is kept before any number of priority 2. `None` comes last.
    pub priority: Option<u32>,
    /// What leaving it out adds to the objective. A visit with a prize is optional.
    pub prize: Option<f64>,
    /// Vehicles that may not serve it. A [`Problem`](super::Problem) sorts them.
    pub barred: Vec<usize>,
    /// Of the first kind of load: loaded here, and on board to the route's end.
    pub collect: f64,
    /// For the kinds of load after the first. One that is missing is 0.
    pub more_demand: Vec<f64>,
    pub more_collect: Vec<f64>,
    /// Serving it by another vehicle is one change.
    pub planned_vehicle: Option<usize>,
}

impl Visit {
    /// A visit that takes no time, needs nothing and may start at any time.
    pub fn new(id: impl Into<String>, location: usize) -> Self {
        Self {
            id: id.into(),
            location,
            duration: 0.0,
            window: Window::default(),
            demand: 0.0,
            skills: Vec::new(),
            preferences: Vec::new(),
            closed: Vec::new(),
            max_late: 0.0,
            priority: None,
            prize: None,
            barred: Vec::new(),
            collect: 0.0,
            more_demand: Vec::new(),
            more_collect: Vec::new(),
            planned_vehicle: None,
        }
    }

    pub fn preference(&self, vehicle: usize) -> f64 {
        let stated = self.preferences.iter().find(|(other, _)| *other == vehicle);
        stated.map_or(0.0, |(_, value)| *value)
    }

    /// The one or more windows in which it starts on time, in order.
    pub fn windows(&self) -> impl Iterator<Item = Window> + '_ {
        let opens = once(self.window.open).chain(self.closed.iter().map(|it| it.close));
        let closes = self.closed.iter().map(|it| it.open).chain(once(self.window.close));
        opens.zip(closes).map(|(open, close)| Window::new(open, close))
    }

    /// Takes them in any order. Windows that overlap make the problem invalid.
    pub fn set_windows(&mut self, windows: &[Window]) {
        (self.window, self.closed) = Window::hull(windows);
    }

    /// The end of its last window, with all the lateness that is allowed.
    #[inline]
    pub fn latest_start(&self) -> f64 {
        self.window.close + self.max_late
    }

    #[inline]
    pub fn demand_of(&self, kind: usize) -> f64 {
        kind.checked_sub(1).map_or(self.demand, |kind| amount(&self.more_demand, kind))
    }

    #[inline]
    pub fn collect_of(&self, kind: usize) -> f64 {
        kind.checked_sub(1).map_or(self.collect, |kind| amount(&self.more_collect, kind))
    }
}

#[inline]
fn amount(amounts: &[f64], kind: usize) -> f64 {
    amounts.get(kind).copied().unwrap_or(0.0)
}

/// `min` ≤ start of `then` − start of `first` ≤ `max`, whenever both are served.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    pub first: usize,
    pub then: usize,
    pub min: f64,
    /// Infinite when there is no limit.
    pub max: f64,
}

impl Gap {
    pub fn new(first: usize, then: usize, min: f64, max: f64) -> Self {
        Self { first, then, min, max }
    }
}

/// Two visits on one route in this order, or both left out. A visit is in at most one shipment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shipment {
    pub pickup: usize,
    pub delivery: usize,
    /// What is on board between the two, by kind. A kind that is missing is 0.
    pub load: Vec<f64>,
}

impl Shipment {
    pub fn new(pickup: usize, delivery: usize, load: Vec<f64>) -> Self {
        Self { pickup, delivery, load }
    }

    #[inline]
    pub fn load_of(&self, kind: usize) -> f64 {
        amount(&self.load, kind)
    }
}
