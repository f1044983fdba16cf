//! A particle's position: a giant tour, kept with the cuts that make it a plan.

use std::cmp::{Ordering, Reverse};

use syncroute_model::Plan;

use super::fleet::Fleet;
use super::split::split;
use crate::effort::Meter;

/// Smaller gains, as a share of the distance, may be rounding errors.
pub(super) const NOISE: f64 = 1e-10;
const ROUTE_END: u32 = u32::MAX;
const UNSERVED: u32 = u32::MAX - 1;

/// Lower is better, field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) struct Fitness {
    pub(super) unserved: usize,
    /// 0 when the fleet is not minimised.
    pub(super) vehicles: usize,
    pub(super) distance: f64,
}

impl Fitness {
    pub(super) fn beats(self, other: Self) -> bool {
        self < Self { distance: other.distance * (1.0 - NOISE), ..other }
    }

    pub(super) fn order(self, other: Self) -> Ordering {
        self.partial_cmp(&other).unwrap_or(Ordering::Equal)
    }
}

/// Always a feasible plan. The giant tour is its routes end to end, then the visits left out.
#[derive(Clone)]
pub(super) struct Position {
    pub(super) routes: Vec<Vec<u32>>,
    pub(super) fitness: Fitness,
    /// By visit.
    successors: Vec<u32>,
}

impl Position {
    /// Drops routes that break a rule, and the smallest of those for which there is no vehicle.
    pub(super) fn new(fleet: &Fleet, routes: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let mut priced: Vec<_> = (routes.into_iter())
            .filter(|route| !route.is_empty())
            .filter_map(|route| Some((fleet.length(&route)?, route)))
            .collect();
        if priced.len() > fleet.size {
            priced.sort_by_key(|(_, route)| Reverse(route.len()));
            priced.truncate(fleet.size);
        }
        let mut successors = vec![UNSERVED; fleet.visit_count()];
        let mut fitness = Fitness { unserved: fleet.visit_count(), ..Fitness::default() };
        for (length, route) in &priced {
            for (at, &visit) in route.iter().enumerate() {
                successors[visit as usize] = route.get(at + 1).copied().unwrap_or(ROUTE_END);
            }
            fitness.unserved -= route.len();
            fitness.vehicles += usize::from(fleet.is_minimised);
            fitness.distance += length;
        }
        Self { routes: priced.into_iter().map(|(_, route)| route).collect(), fitness, successors }
    }

    /// Skips visits that are unknown or repeated.
    pub(super) fn of_plan(fleet: &Fleet, plan: &Plan) -> Self {
        let mut is_free = vec![true; fleet.visit_count()];
        let mut take =
            |&visit: &usize| std::mem::take(is_free.get_mut(visit)?).then_some(visit as u32);
        let routes =
            plan.routes.iter().map(|route| route.visits.iter().filter_map(&mut take).collect());
        Self::new(fleet, routes)
    }

    /// `None` if the time ran out.
    pub(super) fn of_tour(fleet: &Fleet, tour: &[u32], meter: &Meter) -> Option<Self> {
        let mut cuts = split(fleet, tour, fleet.is_minimised, meter)?;
        if cuts.len() > fleet.size && !fleet.is_minimised {
            cuts = split(fleet, tour, true, meter)?;
        }
        Some(Self::new(fleet, cuts.into_iter().map(|cut| tour[cut].to_vec())))
    }

    /// The same giant tour with better cuts, if it has any.
    pub(super) fn split_again(self, fleet: &Fleet, meter: &Meter) -> Self {
        let tour: Vec<_> = self.routes.iter().flatten().copied().chain(self.unserved()).collect();
        let again = Self::of_tour(fleet, &tour, meter);
        again.filter(|again| again.fitness.beats(self.fitness)).unwrap_or(self)
    }

    pub(super) fn unserved(&self) -> impl Iterator<Item = u32> {
        self.successors
            .iter()
            .zip(0..)
            .filter(|&(&next, _)| next == UNSERVED)
            .map(|(_, visit)| visit)
    }

    /// How many visits are followed by another one in `other`.
    pub(super) fn difference(&self, other: &Self) -> usize {
        self.successors.iter().zip(&other.successors).filter(|(own, other)| own != other).count()
    }
}
