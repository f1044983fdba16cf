//! The roads that a plan's legs follow, for maps.

use std::collections::{BTreeSet, HashMap};

use syncroute_model::{Position, Problem, Report};

use crate::itinerary::Itinerary;

/// A profile, and the locations that a leg goes from and to.
pub type Leg = (Option<usize>, usize, usize);

/// A line of positions for each leg. A leg that has none is drawn straight.
#[derive(Clone, Debug, Default)]
pub struct Roads(HashMap<Leg, Vec<Position>>);

impl Roads {
    /// The different legs of a result's routes, but for those that stay at one location.
    pub fn legs(problem: &Problem, report: &Report) -> BTreeSet<Leg> {
        let mut legs = BTreeSet::new();
        for itinerary in Itinerary::all(problem, report) {
            let (profile, places) = (itinerary.vehicle.profile, itinerary.places());
            let moves = places.windows(2).filter(|ends| ends[0] != ends[1]);
            legs.extend(moves.map(|ends| (profile, ends[0], ends[1])));
        }
        legs
    }

    pub fn line(&self, leg: Leg) -> &[Position] {
        self.0.get(&leg).map_or(&[], Vec::as_slice)
    }
}

impl FromIterator<(Leg, Vec<Position>)> for Roads {
    fn from_iter<T: IntoIterator<Item = (Leg, Vec<Position>)>>(lines: T) -> Self {
        Self(lines.into_iter().collect())
    }
}
