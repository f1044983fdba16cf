//! What the benchmark formats have in common: one depot, one kind of vehicle, a visit per node.

use super::{ReadError, ReadOptions};
use crate::{Location, Objective, Problem, ProblemParts, Rounding, Travel, Vehicle, Visit, Window};

#[derive(Clone, Default)]
pub(super) struct Node {
    pub(super) point: Option<[f64; 2]>,
    pub(super) demand: f64,
    pub(super) window: Window,
    pub(super) service: f64,
}

#[derive(Default)]
pub(super) struct Benchmark {
    pub(super) name: String,
    pub(super) nodes: Vec<Node>,
    /// An index into `nodes`.
    pub(super) depot: usize,
    /// Without it, there is a vehicle for every customer.
    pub(super) vehicles: Option<usize>,
    pub(super) capacity: Option<f64>,
    pub(super) travel: Travel,
    pub(super) rounding: Rounding,
}

impl Benchmark {
    pub(super) fn into_problem(self, options: &ReadOptions) -> Result<Problem, ReadError> {
        let has_demand = self.nodes.iter().any(|node| node.demand > 0.0);
        if has_demand && self.capacity.or(options.capacity).is_none() {
            return Err(ReadError::new(
                "the file states no vehicle capacity; give it with --capacity",
            ));
        }
        let vehicle = Vehicle {
            count: self.vehicles.unwrap_or((self.nodes.len() - 1).max(1)),
            capacity: self.capacity.unwrap_or(f64::INFINITY),
            shift: self.nodes[self.depot].window,
            ..Vehicle::new("vehicle", self.depot)
        };
        let mut parts = ProblemParts {
            name: self.name,
            travel: self.travel,
            rounding: self.rounding,
            vehicles: vec![vehicle],
            objective: Objective::FLEET,
            ..ProblemParts::default()
        };
        for (index, node) in self.nodes.into_iter().enumerate() {
            if index == self.depot {
                parts.locations.push(Location::new("depot", node.point));
                continue;
            }
            let id = (parts.visits.len() + 1).to_string();
            parts.locations.push(Location::new(&id, node.point));
            let Node { demand, window, service: duration, .. } = node;
            parts.visits.push(Visit { demand, window, duration, ..Visit::new(id, index) });
        }
        options.apply(&mut parts)?;
        Ok(Problem::new(parts)?)
    }
}
