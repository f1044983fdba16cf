//! What adds up along a route and must fit its vehicle.

use syncroute_model::{Problem, Vehicle, Visit};

/// A shipment's load is none of these, as it leaves again on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Load {
    /// Of a kind: all is on board at the start.
    Demand(usize),
    /// Of a kind: all is on board at the end.
    Collected(usize),
    Visits,
}

impl Load {
    /// The first kind's demand comes first.
    pub(crate) fn all(problem: &Problem) -> impl Iterator<Item = Self> + use<> {
        let kinds = 0..problem.load_kinds();
        kinds.flat_map(|kind| [Self::Demand(kind), Self::Collected(kind)]).chain([Self::Visits])
    }

    /// The first of those that fill the most of their largest vehicles. Certificates rely on this rule.
    pub(crate) fn tightest(problem: &Problem) -> Self {
        let filled = |load: Self| {
            let total: f64 = required(problem).map(|visit| load.of(visit)).sum();
            let largest = fleet(problem).map(|it| load.capacity(it)).fold(0.0, f64::max);
            (load, total / largest)
        };
        let higher =
            |best: (Self, f64), other: (Self, f64)| if other.1 > best.1 { other } else { best };
        Self::all(problem).map(filled).fold((Self::Demand(0), 0.0), higher).0
    }

    pub(crate) fn of(self, visit: &Visit) -> f64 {
        match self {
            Self::Demand(kind) => visit.demand_of(kind),
            Self::Collected(kind) => visit.collect_of(kind),
            Self::Visits => 1.0,
        }
    }

    pub(crate) fn capacity(self, vehicle: &Vehicle) -> f64 {
        match self {
            Self::Demand(kind) | Self::Collected(kind) => vehicle.capacity_of(kind),
            Self::Visits => vehicle.max_visits.map_or(f64::INFINITY, |most| most as f64),
        }
    }

    /// An amount of it, for a sentence.
    pub(crate) fn in_words(self, problem: &Problem, amount: &str) -> String {
        let (what, kind) = match self {
            Self::Demand(kind) => ("demand", kind),
            Self::Collected(kind) => ("collected load", kind),
            Self::Visits => return format!("a count of {amount} towards `max_visits`"),
        };
        let name = problem.load_names.get(kind).map(|name| format!(" {name:?}"));
        format!("a {what} of {amount}{}", name.unwrap_or_default())
    }
}

/// The visits that every complete plan serves.
pub(crate) fn required(problem: &Problem) -> impl Iterator<Item = &Visit> {
    problem.visits.iter().filter(|visit| visit.prize.is_none())
}

/// The vehicles of which there are any.
pub(crate) fn fleet(problem: &Problem) -> impl Iterator<Item = &Vehicle> {
    problem.vehicles.iter().filter(|vehicle| vehicle.count > 0)
}
