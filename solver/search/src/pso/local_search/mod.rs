//! Five neighbourhoods, drawn by how often each has helped, until none of them helps.

mod or_opt;
mod shift;
mod swap;
mod two_opt_star;

use super::crossover::draw;
use super::draft::Draft;
use super::repair::Repairer;
use crate::effort::Meter;
use crate::random::Random;
use crate::route::{Graph, Spot};

/// How many of a visit's neighbours a move may put it next to.
const NEIGHBOURS: usize = 20;
/// How much the latest try counts in a neighbourhood's rate of success.
const LEARNING_RATE: f64 = 0.02;
/// Keeps a neighbourhood that has been of no use from being always last.
const LOWEST_RATE: f64 = 0.01;
/// A sweep over this many visits counts as one iteration.
const VISITS_PER_ITERATION: usize = 32;

/// Makes a move that puts the visit at the spot next to one of the others, if one gains.
type Move = fn(&mut Draft, Spot, &[Spot]) -> bool;

/// The fifth neighbourhood is destruction and repair.
const MOVES: [Move; 4] = [two_opt_star::improve, or_opt::improve, swap::improve, shift::improve];
pub(super) const NEIGHBOURHOODS: usize = MOVES.len() + 1;

pub(super) struct LocalSearch {
    /// By neighbourhood.
    pub(super) success_rates: [f64; NEIGHBOURHOODS],
    pub(super) repairer: Repairer,
}

impl LocalSearch {
    /// Rates that are missing start out equal.
    pub(super) fn new(rates: &[f64]) -> Self {
        let known = |index: usize| rates.get(index).filter(|rate| (0.0..=1.0).contains(*rate));
        Self {
            success_rates: std::array::from_fn(|index| known(index).copied().unwrap_or(0.5)),
            repairer: Repairer::default(),
        }
    }

    pub(super) fn improve(&mut self, draft: &mut Draft, meter: &mut Meter, random: &mut Random) {
        let mut visits: Vec<_> = (0..draft.fleet.visit_count() as u32).collect();
        let mut swept_at = [0; MOVES.len()];
        let mut untried: Vec<_> = (0..NEIGHBOURHOODS).collect();
        while !untried.is_empty() && !meter.is_spent() {
            let weights = untried.iter().map(|&index| self.success_rates[index].max(LOWEST_RATE));
            let chosen = untried.remove(draw(weights, random));
            let has_helped = if let Some(&improve) = MOVES.get(chosen) {
                random.shuffle(&mut visits);
                let since = std::mem::replace(&mut swept_at[chosen], draft.clock);
                sweep(draft, improve, &visits, since, meter)
            } else {
                self.repairer.descend(draft, visits.len() as u64, meter, random)
            };
            let rate = &mut self.success_rates[chosen];
            *rate += LEARNING_RATE * (f64::from(has_helped) - *rate);
            if has_helped {
                // Destruction and repair has only just run until it stalled.
                untried = (0..NEIGHBOURHOODS)
                    .filter(|&index| index < MOVES.len() || index != chosen)
                    .collect();
            }
        }
    }
}

/// Tries a move at each visit, but not between routes that are as they were at the time `since`.
fn sweep(draft: &mut Draft, improve: Move, visits: &[u32], since: u64, meter: &mut Meter) -> bool {
    let (mut has_helped, mut others) = (false, Vec::with_capacity(NEIGHBOURS));
    for batch in visits.chunks(VISITS_PER_ITERATION) {
        if meter.next_batch(1).is_none() {
            break;
        }
        for &visit in batch {
            let Some(own) = draft.routes.spot(visit) else { continue };
            let is_new = |spot: &Spot| draft.changed[spot.route] >= since;
            let near = draft.fleet.graph.neighbours(visit);
            let near =
                if draft.fleet.is_faithful { visits } else { &near[..near.len().min(NEIGHBOURS)] };
            let near = near
                .iter()
                .filter_map(|&other| draft.routes.spot(other).filter(|_| other != visit));
            others.clear();
            others.extend(near.filter(|other| is_new(&own) || is_new(other)));
            let before = draft.fitness();
            if improve(draft, own, &others) {
                assert!(!crate::IS_CHECKED || draft.fitness() <= before, "a move was mispriced");
                draft.commit();
                has_helped = true;
            }
        }
    }
    has_helped
}

/// What a move gains if it saves `distance`, and perhaps a vehicle.
fn gain(draft: &Draft, distance: f64, empties_a_route: bool) -> f64 {
    if empties_a_route && draft.fleet.is_minimised { f64::INFINITY } else { distance }
}
