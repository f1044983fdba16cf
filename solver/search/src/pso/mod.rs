//! Particle swarm optimisation over giant tours (Afifi, 2014, chapter 3).
//!
//! A swarm flies for one epoch at a time, and is plain data in between.

mod crossover;
mod draft;
mod fleet;
mod flight;
mod insertion;
mod local_search;
mod memory;
mod position;
mod repair;
mod split;
#[cfg(test)]
mod tests;

use syncroute_model::Plan;
use syncroute_model::feature::Effect;

use crate::{Effort, Instance, Method};
use fleet::Fleet;
use flight::Flight;

/// The default has one particle that never moves; callers give their own values.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SwarmParameters {
    pub particles: usize,
    /// How many of them are built by destruction and repair. The others start at random.
    pub built: usize,
    /// Moves in a row that change no personal best, after which the swarm has converged.
    pub patience: u64,
    /// The share of a move that comes from the particle's position.
    pub inertia: f64,
    /// The pull of the particle's personal best.
    pub cognitive: f64,
    /// The pull of the swarm's best.
    pub social: f64,
    /// The chance of local search after a move. By default it falls from 1 to 0 with the patience.
    pub local_search: Option<f64>,
    /// Positions are similar if no more than this share of the visits have another successor.
    pub similarity: f64,
    /// If given, route elimination is tried on positions that need more vehicles than this.
    pub vehicles: Option<usize>,
    /// As the thesis prints it: no migrants, moves between all visits, and random visits removed and
    /// put back cheapest first.
    pub is_faithful: bool,
}

/// A swarm between epochs. The default has no particles yet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Swarm {
    /// By particle.
    pub positions: Vec<Plan>,
    pub personal_bests: Vec<Plan>,
    /// The particle that moves next.
    pub turn: usize,
    /// Whether that particle's local search was cut short, and is to go on.
    pub is_descending: bool,
    /// Moves since a personal best last changed.
    pub idle_moves: u64,
    /// By neighbourhood.
    pub success_rates: Vec<f64>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flown {
    pub swarm: Swarm,
    pub has_converged: bool,
    pub iterations: u64,
}

/// Takes in the `migrants`, then flies until the swarm converges or the effort is spent.
///
/// It gives no particle if the problem has a rule that [`Method::Swarm`] declines.
pub fn fly(
    instance: &Instance,
    parameters: &SwarmParameters,
    swarm: &Swarm,
    migrants: &[Plan],
    effort: &Effort,
) -> Flown {
    // A cost that it cannot see makes its plans worse, and breaks no rule.
    let rules = instance.features.iter().filter(|it| it.effect() != Effect::Cost);
    if instance.visits.is_empty() || !Method::Swarm.takes(rules.collect()) {
        return Flown { swarm: Swarm::default(), has_converged: true, iterations: 0 };
    }
    let fleet = Fleet { is_faithful: parameters.is_faithful, ..Fleet::new(instance) };
    let mut flight = Flight::resume(&fleet, parameters, swarm, effort);
    migrants.iter().filter(|_| !fleet.is_faithful).for_each(|migrant| flight.welcome(migrant));
    flight.run();
    flight.land()
}
