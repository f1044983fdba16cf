//! Lines up positions for a pick-up and its delivery.
//!
//! Each end is priced alone on a route. Pairs of those positions are then driven from the one to
//! the other, for the time and the room between them.

use super::Terms;
use super::estimate::{Estimate, Foresight};
use super::line_ups::LineUps;
use super::probe::Probe;
use super::scan::{Collector, Position, Pricer, Reach};
use crate::instance::{Rules, Star, with_star};
use crate::random::Random;
use crate::score::{larger, smaller};
use crate::state::{NOWHERE, State};

/// The routes of so many neighbours of each end are near.
const NEIGHBOURS: usize = 12;

/// One end's positions, in the route's order.
#[derive(Default)]
struct Positions {
    list: Vec<Position>,
    ceiling: f64,
}

impl Collector for Positions {
    #[inline(always)]
    fn ceiling(&self) -> f64 {
        self.ceiling
    }

    #[inline(always)]
    fn offer(&mut self, position: Position) {
        self.list.push(position);
    }
}

#[derive(Default)]
pub(super) struct ShipmentPlanner {
    pickups: Positions,
    deliveries: Positions,
    routes: Vec<u32>,
}

/// The search for one shipment's line-ups.
struct Pairing<'a> {
    state: &'a State<'a>,
    rules: &'a Rules,
    ends: [u32; 2],
    terms: Terms<'a>,
    out: &'a mut LineUps,
    random: &'a mut Random,
}

impl ShipmentPlanner {
    /// `ends` are the pick-up and the delivery.
    pub(super) fn plan(
        &mut self,
        state: &State,
        ends: [u32; 2],
        (terms, foresight): (Terms, Foresight),
        out: &mut LineUps,
        random: &mut Random,
    ) {
        out.reset(state, ends.into_iter(), false);
        let Some(rules) = state.rules() else { return };
        let (legs, places) = (&state.instance.legs, ends.map(|end| state.node(end).place));
        let mut pairing = Pairing { state, rules, ends, terms, out, random };
        with_star!(legs, places, |[first, second]| {
            let pricers = [(ends[0], first), (ends[1], second)].map(|(end, star)| {
                Estimate::new(Probe::new(state, end, terms.ceiling, star), rules, &foresight)
            });
            self.scan(&mut pairing, &pricers)
        });
        pairing.out.keep(usize::MAX);
    }

    /// Those that have lost visits are the likeliest, and lower the ceiling for the rest.
    fn list_routes(&mut self, state: &State, ends: [u32; 2], reach: Reach) {
        self.routes.clear();
        let Reach::Nearby(holes) = reach else { return self.routes.extend(reach.routes(state)) };
        let near = ends.map(|end| state.instance.neighbours(end).iter().take(NEIGHBOURS));
        let mates = state.rules().map_or(&[][..], |rules| rules.mates(ends[0]));
        for &node in holes.iter().chain(near.into_iter().flatten()).chain(mates) {
            let route = state.route_of(node);
            if route != NOWHERE && !self.routes.contains(&route) && state.route(route).len > 0 {
                self.routes.push(route);
            }
        }
    }

    fn scan<S: Star>(&mut self, pairing: &mut Pairing, pricers: &[Estimate<S>; 2]) {
        let (state, terms) = (pairing.state, pairing.terms);
        let kinds =
            if terms.may_open && state.openings() > 0 { state.instance.kinds.len() } else { 0 };
        let spares = (0..kinds).filter_map(|kind| state.spare_routes(kind).next());
        self.list_routes(state, pairing.ends, terms.reach);
        for route in self.routes.iter().copied().chain(spares) {
            let len = state.route(route).len;
            if len + 2 > state.kind(route).max_visits {
                continue;
            } else if len == 0 {
                // Unused vehicles always stay on the list.
                (pairing.terms.ceiling, pairing.terms.shortlist) = (terms.ceiling, usize::MAX);
            }
            let has_positions = [&mut self.pickups, &mut self.deliveries]
                .into_iter()
                .zip(pricers)
                .all(|(out, pricer)| {
                    out.list.clear();
                    out.ceiling = pairing.terms.ceiling;
                    pricer.whole_route(state, route, out);
                    !out.list.is_empty()
                });
            if has_positions && let Some(driver) = pricers[1].vehicle(route) {
                let least = self
                    .deliveries
                    .list
                    .iter()
                    .fold(f64::INFINITY, |least, it| smaller(least, it.cost));
                for pickup in &self.pickups.list {
                    pairing.pair(
                        pickup,
                        (&self.deliveries.list, least),
                        (route, driver.rate, driver.fixed_cost),
                    );
                }
            }
        }
    }
}

impl Pairing<'_> {
    /// `least` is the cost of the cheapest of the `deliveries`.
    #[inline(always)]
    fn pair(
        &mut self,
        pickup: &Position,
        (deliveries, least): (&[Position], f64),
        (route, rate, fixed_cost): (u32, f64, f64),
    ) {
        let (state, [first, second]) = (self.state, self.ends);
        if pickup.cost > self.terms.ceiling || !self.has_room(pickup.after) {
            return;
        }
        let (leg, free) = (
            |from, to| state.leg_on(route, from, to),
            pickup.earliest + state.node(first).duration,
        );
        let (tail, mut node) = (state.node(pickup.after), state.node(pickup.after).next());
        let onward = leg(first, node);
        let find = |after: u32| deliveries.iter().find(|it| it.after == after);
        if let Some(delivery) = find(pickup.after) {
            let between = leg(first, second);
            let counted_twice =
                leg(pickup.after, second).distance + onward.distance - tail.wiring.distance_to_next;
            let cost = pickup.cost + delivery.cost - fixed_cost
                + rate * (between.distance - counted_twice);
            if free + between.time <= delivery.latest {
                self.offer(cost, [pickup.after, first]);
            }
        }
        let (mut arrival, last) = (free + onward.time, deliveries[deliveries.len() - 1]);
        while pickup.cost + least <= self.terms.ceiling
            && state.is_visit(node)
            && self.has_room(node)
        {
            let stop = state.node(node);
            let start = larger(arrival, stop.earliest());
            if start > last.latest {
                return;
            } else if let Some(delivery) = find(node)
                && pickup.cost + delivery.cost <= self.terms.ceiling
                && start + stop.duration + leg(node, second).time <= delivery.latest
            {
                self.offer(pickup.cost + delivery.cost, [pickup.after, node]);
            }
            if node == last.after {
                return;
            }
            (node, arrival) = (stop.next(), start + stop.wiring.lead);
        }
    }

    /// On the arc that leaves a node.
    #[inline(always)]
    fn has_room(&self, node: u32) -> bool {
        self.rules.loads.as_ref().is_none_or(|loads| {
            let fits =
                |kind| loads.of(self.ends[0], kind)[2] <= self.state.room(loads, node, kind).on;
            (0..loads.kinds).all(fits)
        })
    }

    #[inline]
    fn offer(&mut self, cost: f64, tails: [u32; 2]) {
        if cost <= self.terms.ceiling && !self.random.chance(self.terms.blink_rate) {
            self.out.add(cost, &tails);
            if self.out.len() >= self.terms.shortlist {
                self.terms.ceiling = self.out.keep(self.terms.shortlist).unwrap_or(cost);
            }
        }
    }
}
