//! Prices a visit on an arc in constant time, by windows, links and one sum of loads.
//!
//! Without links the test is exact. With links it is a filter, and settling has the last word.

use super::scan::{Collector, Position, Pricer};
use crate::instance::Star;
use crate::score::{larger, smaller};
use crate::state::{Node, State};

pub(super) struct Probe<'a, S> {
    pub(super) state: &'a State<'a>,
    pub(super) star: S,
    pub(super) visit: u32,
    /// Whether room is all that tells one vehicle from another.
    is_plain: bool,
    pub(super) open: f64,
    pub(super) close: f64,
    pub(super) duration: f64,
    demand: f64,
    distance_weight: f64,
    /// 0 while overload is forbidden.
    overload_weight: f64,
    /// The room that a vehicle must have.
    room_needed: f64,
}

impl<'a, S: Star> Probe<'a, S> {
    #[inline(always)]
    pub(super) fn new(state: &'a State<'a>, visit: u32, ceiling: f64, star: S) -> Self {
        let instance = state.instance;
        let is_plain = instance.affinity.is_indifferent()
            && instance.objective.balance == 0.0
            && instance.links.rivals(visit).is_empty()
            && instance.rules.is_none();
        let (open, close) = state.linked_window(visit);
        let site = &state.instance.visits[visit as usize];
        let (duration, demand) = (site.duration, site.demand);
        let distance_weight = state.instance.distance_weight;
        let (overload_weight, room_needed) = match state.overload_weight {
            f64::INFINITY => (0.0, demand),
            weight if weight * demand <= ceiling => (weight, f64::NEG_INFINITY),
            weight => (weight, demand - larger(ceiling, 0.0) / weight),
        };
        Self {
            state,
            star,
            visit,
            is_plain,
            open,
            close,
            duration,
            demand,
            distance_weight,
            overload_weight,
            room_needed,
        }
    }
}

impl<S: Star> Pricer for Probe<'_, S> {
    /// The part of the cost that depends on it.
    type Vehicle = f64;
    const FULL_SCAN: u32 = 120;
    const NEIGHBOURS: usize = 20;

    #[inline(always)]
    fn room_needed(&self) -> f64 {
        self.room_needed
    }

    #[inline(always)]
    fn vehicle(&self, route: u32) -> Option<f64> {
        let tally = self.state.route(route);
        let mut cost =
            self.overload_weight * smaller(larger(self.demand - tally.room, 0.0), self.demand);
        if self.is_plain {
            return (tally.room >= self.room_needed).then_some(cost);
        }
        let instance = self.state.instance;
        cost += instance.affinity.regret(self.visit, tally.kind);
        if instance.objective.balance > 0.0 && self.duration > 0.0 {
            // The growth in the sum of squared workloads, brought back to units of time.
            let excess = tally.service - instance.total_service / instance.fleet_size as f64;
            let growth = self.duration * (excess + self.duration / 2.0);
            cost += instance.objective.balance * growth / (2.0 * instance.typical_duration());
        }
        self.state.admits(route, self.visit).then_some(cost)
    }

    #[inline(always)]
    fn close(&self, _: f64) -> f64 {
        self.close
    }

    #[inline(always)]
    fn consider(&self, after: u32, [tail, head]: [&Node; 2], cost: &f64, out: &mut impl Collector) {
        let (inward, outward) = (self.star.inward(tail.place), self.star.outward(head.place));
        let detour = inward.distance + outward.distance - tail.wiring.distance_to_next;
        let cost = self.distance_weight * detour + cost;
        let earliest = larger(self.open, tail.earliest() + (tail.duration + inward.time));
        let latest = smaller(self.close, head.latest() - (self.duration + outward.time));
        // One test for both, because either alone is unpredictable.
        if smaller(out.ceiling() - cost, latest - earliest) >= 0.0 {
            out.offer(Position { after, cost, earliest, latest, due: f64::INFINITY });
        }
    }
}
