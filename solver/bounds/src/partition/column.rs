//! Routes over stops, which are the master's columns, and the way between them and plans.

use syncroute_model::{Plan, Problem, Route};

use super::layout::Layout;
use crate::bits::BitSet;

/// It has at least one stop, and may repeat some.
pub(super) struct Column {
    pub(super) kind: usize,
    pub(super) route: Box<[u32]>,
    set: BitSet,
    pub(super) cost: f64,
}

impl Column {
    pub(super) fn new(layout: &Layout, kind: usize, route: Vec<u32>) -> Self {
        let set = BitSet::new(layout.len(), route.iter().map(|&stop| stop as usize));
        let mut column = Self { kind, route: route.into(), set, cost: 0.0 };
        let legs = column.legs(layout.len());
        column.cost = legs.map(|(from, to)| layout.kinds[kind].leg(from, to).cost).sum();
        column
    }

    pub(super) fn stops(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        self.route.iter().map(|&stop| stop as usize)
    }

    #[inline]
    pub(super) fn has(&self, stop: usize) -> bool {
        self.set.has(stop)
    }

    /// From the depot and back to it.
    pub(super) fn legs(&self, depot: usize) -> impl Iterator<Item = (usize, usize)> + '_ {
        [depot].into_iter().chain(self.stops()).zip(self.stops().chain([depot]))
    }
}

/// `plan` must be complete.
pub(super) fn columns_of(layout: &Layout, plan: &Plan) -> Vec<Column> {
    let column = |route: &Route| {
        let kind = layout.kinds.iter().position(|kind| kind.vehicles.contains(&route.vehicle))?;
        let stops = route.visits.iter().map(|&visit| layout.stop_of[visit] as u32);
        Some(Column::new(layout, kind, stops.collect()))
    };
    plan.routes.iter().filter_map(column).collect()
}

/// The plan that follows the legs of `shares`, if each kind takes each leg a whole number of times.
/// It is only a proposal, for the checker.
pub(super) fn plan_of(
    problem: &Problem,
    layout: &Layout,
    shares: &[(&Column, f64)],
) -> Option<Plan> {
    let mut flows =
        flows(shares, |column| column.legs(layout.len()).map(|leg| (column.kind, leg)).collect());
    if flows.iter().any(|&(_, flow)| fraction(flow) > WHOLE) {
        return None;
    }
    let mut take = |kind: usize, from: usize| {
        let mut legs = flows.iter_mut().filter(|(_, flow)| *flow > 0.5);
        let ((_, (_, to)), flow) = legs.find(|(key, _)| (key.0, key.1.0) == (kind, from))?;
        *flow -= 1.0;
        Some(*to).filter(|&to| to != layout.len())
    };
    let (mut waiting, mut routes) = (layout.visits.clone(), Vec::new());
    for (number, kind) in layout.kinds.iter().enumerate() {
        let copies =
            |&vehicle: &usize| std::iter::repeat_n(vehicle, problem.vehicles[vehicle].count);
        for vehicle in kind.vehicles.iter().flat_map(copies).take(kind.count) {
            let (mut visits, mut place) = (Vec::new(), layout.len());
            while let Some(stop) = take(number, place) {
                visits.push(waiting[stop].pop()?);
                place = stop;
            }
            routes.push(Route { vehicle, visits });
        }
    }
    Some(Plan::new(routes))
}

/// An amount this near to a whole number counts as one.
pub(super) const WHOLE: f64 = 1e-5;

/// How far `amount` is from a whole number.
pub(super) fn fraction(amount: f64) -> f64 {
    (amount - amount.round()).abs()
}

/// The total share of each key that the columns have, in the order of the keys.
pub(super) fn flows<Key: Ord + Copy>(
    shares: &[(&Column, f64)],
    keys: impl Fn(&Column) -> Vec<Key>,
) -> Vec<(Key, f64)> {
    let mut totals = std::collections::BTreeMap::new();
    for &(column, share) in shares {
        keys(column).into_iter().for_each(|key| *totals.entry(key).or_insert(0.0) += share);
    }
    totals.into_iter().collect()
}
