//! What the benchmark formats have in common: nodes, of which some are depots and the others visits.

use super::{ReadError, ReadOptions};
use crate::{
    Location, Objective, Problem, ProblemParts, Rounding, Shipment, Travel, Vehicle, Visit, Window,
};

#[derive(Clone, Default)]
pub(super) struct Node {
    pub(super) point: Option<[f64; 2]>,
    pub(super) demand: f64,
    pub(super) window: Window,
    pub(super) service: f64,
    pub(super) prize: Option<f64>,
    /// Indices into the fleet.
    pub(super) barred: Vec<usize>,
}

pub(super) struct Benchmark {
    pub(super) name: String,
    pub(super) nodes: Vec<Node>,
    /// Indices into the nodes, in order.
    pub(super) depots: Vec<usize>,
    /// Each is based at a node, whose window cuts its shift. A capacity that the file does not
    /// state is infinite.
    pub(super) fleet: Vec<Vehicle>,
    /// The id of the first visit, as the format's solutions number it.
    pub(super) first_visit: usize,
    pub(super) shipments: Vec<Shipment>,
    pub(super) travel: Travel,
    pub(super) rounding: Rounding,
    pub(super) objective: Objective,
}

impl Benchmark {
    /// With straight lines, and the fewest vehicles as its first aim.
    pub(super) fn new(nodes: Vec<Node>, depots: Vec<usize>, fleet: Vec<Vehicle>) -> Self {
        Self {
            name: String::new(),
            nodes,
            depots,
            fleet,
            first_visit: 1,
            shipments: Vec::new(),
            travel: Travel::Euclidean,
            rounding: Rounding::Exact,
            objective: Objective::FLEET,
        }
    }

    /// The first node is the depot. Without a `count`, there is a vehicle for every customer.
    pub(super) fn of_one_depot(
        nodes: Vec<Node>,
        count: Option<usize>,
        capacity: Option<f64>,
    ) -> Self {
        let vehicle = Vehicle {
            count: count.unwrap_or(nodes.len().saturating_sub(1).max(1)),
            capacity: capacity.unwrap_or(f64::INFINITY),
            ..Vehicle::new("vehicle", 0)
        };
        Self::new(nodes, vec![0], vec![vehicle])
    }

    pub(super) fn check_capacity(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let has_demand = self.nodes.iter().any(|node| node.demand > 0.0);
        let is_unstated = self.fleet.iter().any(|vehicle| vehicle.capacity.is_infinite());
        if has_demand && is_unstated && options.capacity.is_none() {
            return Err(ReadError::new(
                "the file states no vehicle capacity; give it with --capacity",
            ));
        }
        Ok(())
    }

    pub(super) fn into_problem(mut self, options: &ReadOptions) -> Result<Problem, ReadError> {
        self.check_capacity(options)?;
        for vehicle in &mut self.fleet {
            let hours = self.nodes[vehicle.start].window;
            vehicle.shift = Window::new(hours.open, hours.close.min(vehicle.shift.close));
        }
        let mut parts = ProblemParts {
            name: self.name,
            travel: self.travel,
            rounding: self.rounding,
            vehicles: self.fleet,
            shipments: self.shipments,
            objective: self.objective,
            ..ProblemParts::default()
        };
        for (index, node) in self.nodes.into_iter().enumerate() {
            let Node { point, demand, window, service: duration, prize, barred } = node;
            if let Ok(depot) = self.depots.binary_search(&index) {
                parts.locations.push(Location::new(nth("depot", depot, self.depots.len()), point));
                continue;
            }
            let id = (self.first_visit + parts.visits.len()).to_string();
            parts.locations.push(Location::new(&id, point));
            let visit = Visit::new(id, index);
            parts.visits.push(Visit { demand, window, duration, prize, barred, ..visit });
        }
        options.apply(&mut parts)?;
        Ok(Problem::new(parts)?)
    }
}

/// The id of one of `count` things, which has a number only if there are several.
pub(super) fn nth(thing: &str, index: usize, count: usize) -> String {
    if count > 1 { format!("{thing}-{}", index + 1) } else { thing.into() }
}

/// The id of `count` like vehicles in a numbered fleet, by which a route's number finds its own.
pub(super) fn numbered_vehicles(first: usize, count: usize) -> String {
    if count > 1 { format!("v{first}-{}", first + count - 1) } else { format!("v{first}") }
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
