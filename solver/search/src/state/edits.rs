//! The two changes that every move is made of. Times are brought up to date by settling.

use super::{BACKWARD, FORWARD, NOWHERE, State, Wiring};
use crate::score::smaller;

impl State<'_> {
    /// Puts an unserved visit right after a node.
    #[inline]
    pub(crate) fn attach(&mut self, visit: u32, after: u32) {
        let (route, next) = (self.route_of(after), self.node(after).next());
        [after, visit, next].into_iter().for_each(|node| self.log_wiring(node));
        self.nodes[visit as usize].wiring.route = route;
        self.totals.distance -= self.node(after).wiring.distance_to_next;
        self.join(after, visit);
        self.join(visit, next);
        self.start_timing(visit);
        self.unsettled.extend([after, visit]);
        self.count(route, visit, 1);
    }

    /// Takes a visit off its route.
    #[inline]
    pub(crate) fn detach(&mut self, visit: u32) {
        if self.rules().is_some_and(|rules| rules.may_hold) {
            self.release_holds(self.route_of(visit));
        }
        let Wiring { adjacent: [next, previous], route, distance_to_next, .. } =
            self.node(visit).wiring;
        [previous, visit, next].into_iter().for_each(|node| self.log_wiring(node));
        self.nodes[visit as usize].wiring.route = NOWHERE;
        self.totals.distance -= distance_to_next + self.node(previous).wiring.distance_to_next;
        self.join(previous, next);
        if self.unsettled.last() != Some(&previous) {
            self.unsettled.push(previous);
        }
        if !self.instance.links.of(visit).is_empty() {
            self.unsettled.push(visit);
        }
        self.count(route, visit, -1);
    }

    /// Takes a visit and the rest of its bundle off their routes, and lists them in `pool`.
    #[inline]
    pub(crate) fn detach_bundle(&mut self, visit: u32, pool: &mut Vec<u32>) {
        let mut next = pool.len();
        self.list_bundle(visit, pool);
        while let Some(&member) = pool.get(next) {
            if self.is_served(member) {
                self.detach(member);
                next += 1;
            } else {
                pool.remove(next);
            }
        }
    }

    #[inline(always)]
    fn join(&mut self, from: u32, to: u32) {
        let leg = self.leg(from, to);
        let node = &mut self.nodes[from as usize];
        node.wiring.adjacent[FORWARD] = to;
        node.wiring.lead = node.duration + leg.time;
        node.wiring.distance_to_next = leg.distance;
        self.nodes[to as usize].wiring.adjacent[BACKWARD] = from;
        self.totals.distance += leg.distance;
    }

    #[inline(always)]
    fn count(&mut self, route: u32, visit: u32, change: i32) {
        self.log_route(route);
        let (site, sign) = (&self.instance.visits[visit as usize], f64::from(change));
        let tally = &mut self.routes[route as usize];
        let old_room = tally.room;
        tally.room -= sign * site.demand;
        if smaller(old_room, tally.room) < 0.0 {
            let totals = &mut self.totals;
            totals.overloaded_routes = totals.overloaded_routes + usize::from(tally.room < 0.0)
                - usize::from(old_room < 0.0);
            totals.overload += smaller(old_room, 0.0) - smaller(tally.room, 0.0);
        }
        tally.service += sign * site.duration;
        tally.len = tally.len.wrapping_add_signed(change);
        self.totals.regret += sign * self.instance.affinity.regret(visit, tally.kind);
        self.totals.preference_floor += sign * self.instance.affinity.lowest(visit);
        self.totals.service += sign * site.duration;
        let stakes = &self.instance.stakes;
        if !stakes.is_even() {
            let weight = stakes.weight(visit).wrapping_mul(change as u128);
            self.totals.weight = self.totals.weight.wrapping_add(weight);
            self.totals.prizes += sign * stakes.prize(visit).unwrap_or(0.0);
        }
        self.totals.served = self.totals.served.wrapping_add_signed(change as isize);
        self.fleet.update(route, tally);
    }
}
