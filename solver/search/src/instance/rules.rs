//! The rules that windows, links and one sum of loads do not cover. A state audits each changed
//! route against them, and a problem that has none pays nothing for them.

use syncroute_model::feature::{Feature, Features};
use syncroute_model::{Problem, Window};

use super::lenient;

pub(crate) struct Rules {
    /// By visit: a later start is late.
    pub(crate) due: Vec<f64>,
    /// By visit: the intervals between its windows. Empty if no visit has any.
    closed: Vec<Vec<Window>>,
    pub(crate) loads: Option<Loads>,
    /// By visit, or empty: the other end of its shipment, and whether this is the pick-up.
    shipments: Vec<Option<(u32, bool)>>,
    /// By visit, or empty: those that it must share a route with, and those that it may not.
    mates: Vec<Vec<u32>>,
    apart: Vec<Vec<u32>>,
    /// Whether a route's times cost something, or have limits beyond its windows.
    pub(crate) is_timed: bool,
    /// Whether a route may need a linked visit to start later than it could.
    pub(crate) may_hold: bool,
    /// The problem, where the audit's own times may be wrong for a plan that it is given.
    pub(crate) problem: Option<Problem>,
}

/// Tables by visit or vehicle, and then by kind of load.
pub(crate) struct Loads {
    pub(crate) kinds: usize,
    demand: Vec<f64>,
    collect: Vec<f64>,
    /// What its shipment adds, which is negative at a delivery.
    shipped: Vec<f64>,
    capacity: Vec<f64>,
}

impl Rules {
    pub(super) fn new(problem: &Problem, features: Features) -> Option<Self> {
        use Feature as F;
        let has = |list: &[Feature]| list.iter().any(|&feature| features.contains(feature));
        let delays = has(&[F::Breaks, F::MaxDuration]);
        let is_timed = delays || has(&[F::Lateness, F::Overtime, F::DurationCost]);
        let is_loaded = has(&[F::Loads, F::Collections, F::Shipments]);
        let has_others = has(&[F::SeveralWindows, F::MaxDistance, F::MaxVisits, F::OpenRoutes])
            || has(&[F::FixedCosts, F::DistanceCosts, F::Profiles])
            || has(&[F::SameVehicle, F::DifferentVehicles]);
        if !(is_timed || is_loaded || has_others) {
            return None;
        }
        let (visits, may_hold) = (&problem.visits, delays && problem.has_links());
        let mut shipments = vec![None; if problem.shipments.is_empty() { 0 } else { visits.len() }];
        for shipment in &problem.shipments {
            shipments[shipment.pickup] = Some((shipment.delivery as u32, true));
            shipments[shipment.delivery] = Some((shipment.pickup as u32, false));
        }
        let ends = problem.shipments.iter().map(|it| vec![it.pickup, it.delivery]);
        let mates: Vec<_> = ends.chain(problem.same_vehicle.iter().cloned()).collect();
        let closed = visits.iter().filter(|_| has(&[F::SeveralWindows]));
        Some(Self {
            due: visits.iter().map(|visit| visit.window.close).collect(),
            closed: closed.map(|visit| visit.closed.clone()).collect(),
            loads: is_loaded.then(|| Loads::new(problem)),
            shipments,
            mates: others_in(&mates, visits.len()),
            apart: others_in(&problem.different_vehicles, visits.len()),
            is_timed,
            may_hold,
            problem: may_hold.then(|| problem.clone()),
        })
    }

    pub(crate) fn has_several_windows(&self) -> bool {
        !self.closed.is_empty()
    }

    /// The first instant from `time` on that is not between two of the node's windows.
    #[inline]
    pub(crate) fn next_start(&self, node: u32, time: f64) -> f64 {
        self.closed_at(node, time).map_or(time, |it| it.close)
    }

    /// The last such instant up to `time`.
    #[inline]
    pub(crate) fn last_start(&self, node: u32, time: f64) -> f64 {
        self.closed_at(node, time).map_or(time, |it| lenient(it.open))
    }

    #[inline]
    fn closed_at(&self, node: u32, time: f64) -> Option<&Window> {
        let closed = self.closed.get(node as usize)?;
        closed.iter().find(|it| time < it.close).filter(|it| time > lenient(it.open))
    }

    #[inline]
    pub(crate) fn shipment(&self, visit: u32) -> Option<(u32, bool)> {
        *self.shipments.get(visit as usize)?
    }

    #[inline]
    pub(crate) fn mates(&self, visit: u32) -> &[u32] {
        self.mates.get(visit as usize).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub(crate) fn apart(&self, visit: u32) -> &[u32] {
        self.apart.get(visit as usize).map_or(&[], Vec::as_slice)
    }
}

/// By visit: the others of its groups.
fn others_in(groups: &[Vec<usize>], visits: usize) -> Vec<Vec<u32>> {
    let mut others = vec![Vec::new(); if groups.is_empty() { 0 } else { visits }];
    for group in groups {
        for &visit in group {
            others[visit].extend(group.iter().filter(|&&it| it != visit).map(|&it| it as u32));
        }
    }
    others
}

impl Loads {
    fn new(problem: &Problem) -> Self {
        let (kinds, visits) = (problem.load_kinds(), &problem.visits);
        let table = |rows: usize, cell: &dyn Fn(usize, usize) -> f64| -> Vec<f64> {
            (0..rows * kinds).map(|at| cell(at / kinds, at % kinds)).collect()
        };
        let mut shipped = vec![0.0; visits.len() * kinds];
        for shipment in &problem.shipments {
            for kind in 0..kinds {
                shipped[shipment.pickup * kinds + kind] = shipment.load_of(kind);
                shipped[shipment.delivery * kinds + kind] = -shipment.load_of(kind);
            }
        }
        let capacity = |at: usize, kind| lenient(problem.vehicles[at].capacity_of(kind));
        Self {
            kinds,
            demand: table(visits.len(), &|at, kind| visits[at].demand_of(kind)),
            collect: table(visits.len(), &|at, kind| visits[at].collect_of(kind)),
            shipped,
            capacity: table(problem.vehicles.len(), &capacity),
        }
    }

    /// Its demand, what it collects, and what its shipment adds.
    #[inline(always)]
    pub(crate) fn of(&self, visit: u32, kind: usize) -> [f64; 3] {
        let at = visit as usize * self.kinds + kind;
        [self.demand[at], self.collect[at], self.shipped[at]]
    }

    #[inline(always)]
    pub(crate) fn capacity(&self, vehicle: u32, kind: usize) -> f64 {
        self.capacity[vehicle as usize * self.kinds + kind]
    }
}
