//! Vehicles and their breaks.

use super::{Visit, Window};

/// `count` identical vehicles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vehicle {
    pub id: String,
    pub count: usize,
    pub start: usize,
    pub end: usize,
    /// For the first kind of load. Infinite when there is no limit.
    pub capacity: f64,
    /// Bounds leaving and coming back.
    pub shift: Window,
    pub skills: Vec<String>,
    /// Taken in this order. A [`Problem`](super::Problem) sorts them by window.
    pub breaks: Vec<Break>,
    /// From leaving to returning, with waiting and breaks. Infinite when there is no limit.
    pub max_duration: f64,
    /// Infinite when there is no limit.
    pub max_distance: f64,
    /// How long after its shift it may return.
    pub max_overtime: f64,
    pub max_visits: Option<usize>,
    /// Whether the way to the first visit takes no time and costs nothing.
    pub open_start: bool,
    /// The same for the way from the last visit.
    pub open_end: bool,
    /// Added to the objective for each route.
    pub fixed_cost: f64,
    /// A factor on its distance in the objective.
    pub distance_cost: f64,
    /// For the kinds of load after the first. One that is missing has no limit.
    pub more_capacity: Vec<f64>,
    /// An index into the problem's profiles. Without one, it travels by the problem's `travel`.
    pub profile: Option<usize>,
}

impl Vehicle {
    /// One vehicle that starts and ends at `base` and has no limits.
    pub fn new(id: impl Into<String>, base: usize) -> Self {
        Self {
            id: id.into(),
            count: 1,
            start: base,
            end: base,
            capacity: f64::INFINITY,
            shift: Window::default(),
            skills: Vec::new(),
            breaks: Vec::new(),
            max_duration: f64::INFINITY,
            max_distance: f64::INFINITY,
            max_overtime: 0.0,
            max_visits: None,
            open_start: false,
            open_end: false,
            fixed_cost: 0.0,
            distance_cost: 1.0,
            more_capacity: Vec::new(),
            profile: None,
        }
    }

    pub fn has_skills_for(&self, visit: &Visit) -> bool {
        visit.skills.iter().all(|skill| self.skills.contains(skill))
    }

    #[inline]
    pub fn capacity_of(&self, kind: usize) -> f64 {
        let more = |kind: usize| self.more_capacity.get(kind).copied().unwrap_or(f64::INFINITY);
        kind.checked_sub(1).map_or(self.capacity, more)
    }

    /// The end of its shift, with all the overtime that is allowed.
    #[inline]
    pub fn latest_return(&self) -> f64 {
        self.shift.close + self.max_overtime
    }

    /// Gives it a split shift: `shift` becomes the hull, and each interval between two of `shifts`
    /// a break off duty. Shifts that overlap make the problem invalid.
    pub fn set_shifts(&mut self, shifts: &[Window]) {
        let (hull, intervals) = Window::hull(shifts);
        self.shift = hull;
        self.breaks.retain(|pause| !pause.is_off_duty);
        self.breaks.extend(intervals.iter().filter(|it| it.open != it.close).map(|it| Break {
            duration: it.close - it.open,
            window: Window::new(it.open, it.open),
            is_off_duty: true,
        }));
    }
}

/// A rest that is taken whole, at a stop or a base. A route that ends by the time that its window
/// opens, or begins at [`waived_from`](Self::waived_from) or later, does not need it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Break {
    pub duration: f64,
    /// Bounds its start.
    pub window: Window,
    /// Whether it is the interval of a split shift, within which no route may begin.
    pub is_off_duty: bool,
}

impl Break {
    pub fn new(duration: f64, window: Window) -> Self {
        Self { duration, window, is_off_duty: false }
    }

    pub(crate) fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.window.order(&other.window).then(self.is_off_duty.cmp(&other.is_off_duty))
    }

    #[inline]
    pub fn waived_from(&self) -> f64 {
        self.window.close + if self.is_off_duty { self.duration } else { 0.0 }
    }
}
