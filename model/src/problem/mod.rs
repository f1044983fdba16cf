//! The one problem type. Its parts refer to each other by index.

mod legs;
mod parts;
mod vehicle;
mod visit;
mod window;

pub use parts::{Location, ProblemParts};
pub use vehicle::{Break, Vehicle};
pub use visit::{Gap, Shipment, Visit};
pub use window::{Window, tolerance};

use crate::validate::{InvalidProblem, validate};
use crate::{Globe, Travel};

/// A valid problem: indices are in range, numbers are sane, and there is at least one vehicle.
/// Its parts can be read through it, but not changed.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    parts: ProblemParts,
    /// Empty unless some travel is along great circles.
    globe: Globe,
}

impl std::ops::Deref for Problem {
    type Target = ProblemParts;

    fn deref(&self) -> &ProblemParts {
        &self.parts
    }
}

impl Problem {
    pub fn new(mut parts: ProblemParts) -> Result<Self, InvalidProblem> {
        validate(&parts)?;
        parts.normalise();
        let is_needed = parts.travels().any(|it| matches!(it, Travel::GreatCircle { .. }));
        let positions = parts.locations.iter().filter_map(|it| it.position.filter(|_| is_needed));
        // Each travel has its own speed.
        Ok(Self { globe: Globe::new(positions, 1.0), parts })
    }

    /// For changes that keep it valid and leave its places and travel alone.
    pub(crate) fn parts_mut(&mut self) -> &mut ProblemParts {
        &mut self.parts
    }

    pub fn into_parts(self) -> ProblemParts {
        self.parts
    }

    /// Whether the vehicle has the visit's skills, and is not barred from it.
    #[inline]
    pub fn may_serve(&self, vehicle: usize, visit: usize) -> bool {
        let visit = &self.visits[visit];
        self.vehicles[vehicle].has_skills_for(visit)
            && visit.barred.binary_search(&vehicle).is_err()
    }

    /// By visit: 0 for the first priority in use, 1 for the next, and so on to those with none.
    pub fn priority_ranks(&self) -> Vec<usize> {
        let order = self.priorities();
        let rank = |visit: &Visit| order.iter().take_while(|&&it| it != visit.priority).count();
        self.visits.iter().map(rank).collect()
    }

    pub fn fleet_size(&self) -> usize {
        self.vehicles.iter().map(|vehicle| vehicle.count).sum()
    }

    pub fn has_links(&self) -> bool {
        !self.together.is_empty() || !self.gaps.is_empty()
    }

    /// Sets of visits that start at one instant, and so are served or left out as a whole:
    /// the `together` groups, with overlapping ones joined.
    pub fn crews(&self) -> Vec<Vec<usize>> {
        let mut partners = vec![Vec::new(); self.visits.len()];
        for pair in self.together.iter().flat_map(|group| group.windows(2)) {
            partners[pair[0]].push(pair[1]);
            partners[pair[1]].push(pair[0]);
        }
        let mut seen = vec![false; self.visits.len()];
        let mut crews = Vec::new();
        for first in 0..self.visits.len() {
            if seen[first] || partners[first].is_empty() {
                continue;
            }
            seen[first] = true;
            let mut crew = vec![first];
            let mut next = 0;
            while let Some(&member) = crew.get(next) {
                next += 1;
                for &partner in &partners[member] {
                    if !std::mem::replace(&mut seen[partner], true) {
                        crew.push(partner);
                    }
                }
            }
            crews.push(crew);
        }
        crews
    }
}
