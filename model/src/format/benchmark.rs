//! What the benchmark formats have in common: a kind of vehicle for each depot, and a visit for
//! each other node.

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
pub(super) struct Depot {
    /// An index into the nodes.
    pub(super) node: usize,
    pub(super) capacity: Option<f64>,
}

#[derive(Default)]
pub(super) struct Benchmark {
    pub(super) name: String,
    pub(super) nodes: Vec<Node>,
    /// In the order of their nodes.
    pub(super) depots: Vec<Depot>,
    /// At each depot. Without it, there is a vehicle for every customer.
    pub(super) vehicles: Option<usize>,
    pub(super) travel: Travel,
    pub(super) rounding: Rounding,
}

impl Benchmark {
    pub(super) fn check_capacity(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let has_demand = self.nodes.iter().any(|node| node.demand > 0.0);
        if has_demand
            && self.depots.iter().any(|depot| depot.capacity.or(options.capacity).is_none())
        {
            return Err(ReadError::new(
                "the file states no vehicle capacity; give it with --capacity",
            ));
        }
        Ok(())
    }

    pub(super) fn into_problem(self, options: &ReadOptions) -> Result<Problem, ReadError> {
        self.check_capacity(options)?;
        let count = self.vehicles.unwrap_or((self.nodes.len() - self.depots.len()).max(1));
        let mut parts = ProblemParts {
            name: self.name,
            travel: self.travel,
            rounding: self.rounding,
            objective: Objective::FLEET,
            ..ProblemParts::default()
        };
        for (index, node) in self.nodes.into_iter().enumerate() {
            let kinds = parts.vehicles.len();
            if let Some(depot) = self.depots.get(kinds).filter(|depot| depot.node == index) {
                let number =
                    if self.depots.len() > 1 { format!("-{}", kinds + 1) } else { String::new() };
                parts.locations.push(Location::new(format!("depot{number}"), node.point));
                parts.vehicles.push(Vehicle {
                    count,
                    capacity: depot.capacity.unwrap_or(f64::INFINITY),
                    shift: node.window,
                    ..Vehicle::new(format!("vehicle{number}"), index)
                });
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

/// Follows the numbers of rows that must count up, and names each break once.
#[derive(Default)]
pub(super) struct Sequence {
    next: Option<usize>,
}

impl Sequence {
    pub(super) fn from(first: usize) -> Self {
        Self { next: Some(first) }
    }

    /// The fault, if any, of the next row having `number`, which is `None` if it is unreadable.
    pub(super) fn step(&mut self, number: Option<usize>) -> Option<String> {
        let expected = self.next;
        self.next = number.or(expected).map(|number| number + 1);
        let (expected, number) =
            expected.zip(number).filter(|(expected, found)| expected != found)?;
        Some(format!(
            "expected customer {expected}, found {number}; a row is missing, repeated or out of order"
        ))
    }
}
