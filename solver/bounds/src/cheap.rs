//! The bounds that take milliseconds.

use syncroute_model::{FleetBound, Problem, Stop, Witness};

use crate::budget::Budget;
use crate::clique::largest_clique;
use crate::energy::{Activities, energy_bound, travel_time_bound};
use crate::network::Network;
use crate::preprocess::{Windows, relaxation};
use crate::wording::{bound, names};
use crate::{Sink, capacity_bound};

/// Enough for a dozen sweeps at 1,000 visits.
const ENERGY_STEPS: u64 = 200_000_000;

/// In the order in which they run. Each starts from the best of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum CheapMethod {
    Capacity,
    Clique,
    TravelTime,
    Energy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheapSettings {
    /// The methods run up to this one.
    pub last: CheapMethod,
    /// Or until one proves this many.
    pub enough: Option<usize>,
    /// Whether to spare the effort on a method that is unlikely to give the best bound.
    pub wants_best_only: bool,
}

impl Default for CheapSettings {
    fn default() -> Self {
        Self { last: CheapMethod::Energy, enough: None, wants_best_only: false }
    }
}

/// Each method reports once, whether or not it beats the others. The results depend on the
/// problem and the settings alone, unless `stop` fires.
pub fn cheap_bounds(problem: &Problem, settings: CheapSettings, stop: &Stop, sink: Sink) {
    let enough = settings.enough.unwrap_or(usize::MAX);
    Ladder { settings, enough, best: capacity_bound(problem), sink }.climb(problem, stop);
}

struct Ladder<'a> {
    settings: CheapSettings,
    enough: usize,
    best: FleetBound,
    sink: Sink<'a>,
}

impl Ladder<'_> {
    /// `None` when there is no need to go on.
    fn report(&mut self, method: CheapMethod, found: FleetBound) -> Option<()> {
        if found.vehicles > self.best.vehicles {
            self.best = found.clone();
        }
        (self.sink)(found);
        (method < self.settings.last && self.best.vehicles < self.enough).then_some(())
    }

    fn climb(&mut self, problem: &Problem, stop: &Stop) -> Option<()> {
        self.report(CheapMethod::Capacity, self.best.clone())?;
        if self.best.vehicles == 0 {
            return None;
        }
        let relaxed = relaxation(problem);
        let windows = Windows::new(&relaxed, stop)?;
        if let Some(visit) = windows.unservable() {
            let id = names(problem, &[visit]);
            let mut witness = Witness::new(format!("no vehicle can serve visit {id}"));
            witness.visits = vec![visit];
            return self
                .report(CheapMethod::Clique, bound("clique", problem.fleet_size() + 1, witness));
        }
        let network = Network::new([problem, &relaxed], &windows, stop)?;
        let wanted = if self.settings.wants_best_only { self.best.vehicles } else { 0 };
        let clique = network.visits(largest_clique(&network, wanted, stop));
        self.report(CheapMethod::Clique, clique_bound(problem, clique))?;

        let mut budget = Budget::new(ENERGY_STEPS, stop);
        let mut views = Vec::from(Activities::both_reductions(&network, &mut budget)?);
        if network.len() < windows.required().count() {
            views.push(Activities::service_only(problem, &windows));
        }
        // The network may need fewer routes than the problem, but can be cut into as many.
        let packed = travel_time_bound(&views, network.horizon, self.best.vehicles);
        self.report(CheapMethod::TravelTime, packed)?;

        let found = energy_bound(&views, self.best.vehicles, self.enough, &mut budget);
        let inherited = || FleetBound { method: "er".into(), ..self.best.clone() };
        self.report(CheapMethod::Energy, found.unwrap_or_else(inherited))
    }
}

fn clique_bound(problem: &Problem, visits: Vec<usize>) -> FleetBound {
    let count = visits.len();
    let mut witness = Witness::new(match count {
        1 => "any visit needs a vehicle".into(),
        2 => format!("these 2 visits cannot share a vehicle: {}", names(problem, &visits)),
        _ => format!(
            "no two of these {count} visits can share a vehicle: {}",
            names(problem, &visits)
        ),
    });
    witness.visits = visits;
    bound("clique", count, witness)
}
