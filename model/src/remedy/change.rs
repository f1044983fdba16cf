//! The changes that a remedy can ask for: what each does to a problem, and how it is put in words.

use serde::{Deserialize, Serialize};

use crate::violation::figure;
use crate::{ProblemParts, Vehicle, Visit, Window};

/// A way to let a visit in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remedy {
    /// Such as "a start 15 minutes later".
    pub text: String,
    /// All of these are needed. There are none if the visit fits as things are.
    pub changes: Vec<Change>,
}

/// Visits and vehicles go by their ids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Change {
    /// Each window of these visits closes later.
    Later {
        visits: Vec<String>,
        by: f64,
    },
    /// Each opens earlier.
    Earlier {
        visits: Vec<String>,
        by: f64,
    },
    ShiftStart {
        vehicle: String,
        by: f64,
    },
    ShiftEnd {
        vehicle: String,
        by: f64,
    },
    MaxDuration {
        vehicle: String,
        by: f64,
    },
    MaxDistance {
        vehicle: String,
        by: f64,
    },
    MaxVisits {
        vehicle: String,
        by: usize,
    },
    Capacity {
        vehicle: String,
        load: Option<String>,
        by: f64,
    },
    Skill {
        vehicle: String,
        skill: String,
    },
    Unbar {
        vehicle: String,
        visit: String,
    },
    /// One more, with the bases, the travel and the capacity of another.
    Vehicle {
        like: String,
        skills: Vec<String>,
        from: f64,
        to: f64,
    },
}

/// Orders remedies: the fewest changes, then changes of time before others, then the least time.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) struct Size {
    pub(super) changes: usize,
    pub(super) untimed: usize,
    pub(super) time: f64,
}

impl Size {
    pub(super) fn total_cmp(&self, other: &Self) -> std::cmp::Ordering {
        let counts = |it: &Self| (it.changes, it.untimed);
        counts(self).cmp(&counts(other)).then(self.time.total_cmp(&other.time))
    }
}

impl Remedy {
    pub(super) fn size(&self) -> Size {
        use Change::{Earlier, Later, MaxDuration, ShiftEnd, ShiftStart};
        let mut size = Size { changes: self.changes.len(), ..Size::default() };
        for change in &self.changes {
            match change {
                Later { by, .. } | Earlier { by, .. } | MaxDuration { by, .. } => size.time += by,
                ShiftStart { by, .. } | ShiftEnd { by, .. } => size.time += by,
                _ => size.untimed += 1,
            }
        }
        size
    }
}

impl Change {
    /// Ids that `parts` lacks are passed over.
    pub fn apply(&self, parts: &mut ProblemParts) {
        let mut edit = |id: &String, edit: &dyn Fn(&mut Vehicle)| {
            parts.vehicles.iter_mut().filter(|it| it.id == *id).for_each(edit);
        };
        match self {
            Self::Later { visits, by } => widen(&mut parts.visits, visits, 0.0, *by),
            Self::Earlier { visits, by } => widen(&mut parts.visits, visits, *by, 0.0),
            Self::ShiftStart { vehicle, by } => {
                edit(vehicle, &|it| it.shift.open = (it.shift.open - by).max(0.0));
            }
            Self::ShiftEnd { vehicle, by } => edit(vehicle, &|it| it.shift.close += by),
            Self::MaxDuration { vehicle, by } => edit(vehicle, &|it| it.max_duration += by),
            Self::MaxDistance { vehicle, by } => edit(vehicle, &|it| it.max_distance += by),
            Self::MaxVisits { vehicle, by } => {
                edit(vehicle, &|it| it.max_visits = it.max_visits.map(|most| most + by));
            }
            Self::Capacity { vehicle, load, by } => {
                let kind = parts.load_names.iter().position(|name| Some(name) == load.as_ref());
                edit(vehicle, &|it| match kind {
                    None | Some(0) => it.capacity += by,
                    Some(kind) => {
                        it.more_capacity.get_mut(kind - 1).into_iter().for_each(|it| *it += by)
                    }
                });
            }
            Self::Skill { vehicle, skill } => edit(vehicle, &|it| it.skills.push(skill.clone())),
            Self::Unbar { vehicle, visit } => {
                for visit in parts.visits.iter_mut().filter(|it| it.id == *visit) {
                    visit.barred.retain(|&barred| parts.vehicles[barred].id != *vehicle);
                }
            }
            Self::Vehicle { like, skills, from, to } => {
                let Some(like) = parts.vehicles.iter().find(|it| it.id == *like) else { return };
                let Vehicle { start, end, capacity, open_start, open_end, profile, .. } = *like;
                let (shift, skills) = (Window::new(*from, *to), skills.clone());
                let plain = Vehicle::new(format!("{} +{}", like.id, parts.vehicles.len()), start);
                let more_capacity = like.more_capacity.clone();
                let based = Vehicle { end, open_start, open_end, profile, ..plain };
                parts.vehicles.push(Vehicle { capacity, more_capacity, shift, skills, ..based });
            }
        }
    }

    pub(super) fn words(&self, problem: &ProblemParts) -> String {
        let time = |&by: &f64| match (problem.clock, by == 1.0) {
            (true, true) => "1 minute".into(),
            (true, false) => format!("{} minutes", figure(by)),
            (false, _) => figure(by),
        };
        match self {
            Self::Later { by, .. } => format!("a start {} later", time(by)),
            Self::Earlier { by, .. } => format!("a start {} earlier", time(by)),
            Self::ShiftStart { vehicle, by } => {
                format!("{vehicle:?} starting {} earlier", time(by))
            }
            Self::ShiftEnd { vehicle, by } => format!("{vehicle:?} finishing {} later", time(by)),
            Self::MaxDuration { vehicle, by } => format!("{vehicle:?} working {} longer", time(by)),
            Self::MaxDistance { vehicle, by } => {
                format!("{vehicle:?} going {} further", figure(*by))
            }
            Self::MaxVisits { vehicle, by } => {
                format!("{vehicle:?} making {by} more of the visits")
            }
            Self::Capacity { vehicle, load, by } => {
                let what = load.as_ref().map(|name| format!(" of {name:?}")).unwrap_or_default();
                format!("{vehicle:?} carrying {} more{what}", figure(*by))
            }
            Self::Skill { vehicle, skill } => format!("{vehicle:?} having the skill {skill:?}"),
            Self::Unbar { vehicle, visit } => format!("{vehicle:?} not barred from {visit:?}"),
            Self::Vehicle { like, skills, from, to } => {
                let skills: Vec<_> =
                    skills.iter().map(|skill| format!(" with {skill:?}")).collect();
                let (from, to) = (problem.found_time(*from), problem.found_time(*to));
                format!("one more vehicle like {like:?}{} from {from} to {to}", skills.join(" and"))
            }
        }
    }
}

fn widen(visits: &mut [Visit], ids: &[String], earlier: f64, later: f64) {
    for visit in visits.iter_mut().filter(|visit| ids.contains(&visit.id)) {
        visit.window =
            Window::new((visit.window.open - earlier).max(0.0), visit.window.close + later);
        for closed in &mut visit.closed {
            *closed = Window::new(closed.open + later, closed.close - earlier);
        }
        visit.closed.retain(|closed| closed.open < closed.close);
    }
}

/// `excess` as a figure that one would ask for: whole, unless it is a small amount off the clock.
pub(super) fn rounded_up(excess: f64, clock: bool) -> f64 {
    let steps = if clock || excess >= 1.0 { 1.0 } else { 100.0 };
    ((excess - 1e-8) * steps).ceil().max(0.0) / steps
}
