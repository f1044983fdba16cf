//! What the user may change about a problem while reading it.

use super::ReadError;
use crate::{Gap, Matrix, Objective, Problem, ProblemParts, Rounding, Travel};

/// Each option that is set overrides the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Keeps the first visits only, with the links among them.
    pub customers: Option<usize>,
    /// The size of the fleet, which must be of one kind.
    pub vehicles: Option<usize>,
    /// The capacity of every vehicle.
    pub capacity: Option<f64>,
    pub rounding: Option<Rounding>,
    pub objective: Option<Objective>,
}

impl ReadOptions {
    /// Applies every option but `customers`, which needs a valid problem.
    pub(super) fn apply(&self, parts: &mut ProblemParts) -> Result<(), ReadError> {
        let kinds = parts.vehicles.len();
        if self.vehicles.is_some() && kinds > 1 {
            return Err(ReadError::new(format!(
                "--vehicles needs a fleet of one kind, and this one has {kinds}; \
                 set each \"count\" in the file instead"
            )));
        }
        for vehicle in &mut parts.vehicles {
            vehicle.count = self.vehicles.unwrap_or(vehicle.count);
            vehicle.capacity = self.capacity.unwrap_or(vehicle.capacity);
        }
        parts.rounding = self.rounding.unwrap_or(parts.rounding);
        parts.objective = self.objective.unwrap_or(parts.objective);
        Ok(())
    }

    pub(super) fn cut(&self, problem: Problem) -> Result<Problem, ReadError> {
        let count = problem.visits.len();
        let Some(kept) = self.customers.filter(|&kept| kept != count) else { return Ok(problem) };
        if kept > count {
            return Err(ReadError::new(format!(
                "--customers is {kept}, but the file has only {count}"
            )));
        }
        let mut parts = problem.into_parts();
        parts.visits.truncate(kept);
        parts.together.retain_mut(|group| {
            group.retain(|&visit| visit < kept);
            group.len() > 1
        });
        parts.gaps.retain(|gap: &Gap| gap.first < kept && gap.then < kept);
        drop_unused_locations(&mut parts);
        Ok(Problem::new(parts)?)
    }
}

fn drop_unused_locations(parts: &mut ProblemParts) {
    let bases =
        parts.vehicles.iter_mut().flat_map(|vehicle| [&mut vehicle.start, &mut vehicle.end]);
    let uses: Vec<_> =
        bases.chain(parts.visits.iter_mut().map(|visit| &mut visit.location)).collect();
    let mut kept: Vec<usize> = uses.iter().map(|location| **location).collect();
    kept.sort_unstable();
    kept.dedup();
    for location in uses {
        *location = kept.partition_point(|other| other < location);
    }
    parts.locations = kept.iter().map(|&location| parts.locations[location].clone()).collect();
    if let Travel::Matrices { time, distance } = &mut parts.travel {
        for matrix in std::iter::once(time).chain(distance) {
            *matrix = Matrix::from_fn(kept.len(), |from, to| matrix.get(kept[from], kept[to]));
        }
    }
}
