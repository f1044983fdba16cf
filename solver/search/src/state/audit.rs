//! Holds each changed route against the instance's [`Rules`], and prices what they add.
//!
//! Earliest and latest starts know nothing of breaks or of a limit on duration. Where those make a
//! linked visit start later, it is *held* to that start, and its partners follow. A route's holds
//! last until it loses a visit.

use super::linked_times::noise;
use super::schedule::Scheduler;
use super::{FORWARD, State};
use crate::instance::{Loads, Rules};

/// Routes that go on holding each other for so many rounds are taken to do so for ever.
const MOST_ROUNDS: usize = 10;

/// What a route was found to cost and to use.
#[derive(Clone, Copy, Default)]
pub(crate) struct Audit {
    /// Its part of the objective, but for plain distance, preferences and the largest lateness.
    pub(crate) charges: f64,
    /// The part of that which comes from its times.
    pub(crate) time_charges: f64,
    pub(crate) distance: f64,
    pub(crate) max_lateness: f64,
    /// Travel and service.
    pub(crate) busy: f64,
    /// The rest of its duration: waiting and breaks.
    pub(crate) idle: f64,
    /// No two audits have the same.
    pub(super) number: u64,
}

#[derive(Default)]
pub(super) struct Auditor {
    scheduler: Scheduler,
    routes: Vec<u32>,
    visits: Vec<u32>,
    audits: u64,
}

impl State<'_> {
    #[inline(always)]
    pub(crate) fn audit(&self, route: u32) -> &Audit {
        &self.audits[route as usize]
    }

    pub(crate) fn max_lateness(&self) -> f64 {
        let routes = self.used_routes().iter().filter_map(|&it| self.audits.get(it as usize));
        routes.fold(0.0, |most, audit| crate::score::larger(most, audit.max_lateness))
    }

    pub(super) fn settle_and_audit(&mut self, rules: &Rules, most_delays: u32) -> bool {
        let mut auditor = std::mem::take(&mut self.auditor);
        let mut is_feasible = true;
        for _ in 0..MOST_ROUNDS.max(most_delays.min(100) as usize) {
            is_feasible = self.audit_round(rules, &mut auditor, most_delays);
            if !is_feasible || self.unsettled.is_empty() {
                break;
            }
        }
        self.auditor = auditor;
        is_feasible && self.unsettled.is_empty()
    }

    /// New holds leave the state unsettled.
    fn audit_round(&mut self, rules: &Rules, auditor: &mut Auditor, most_delays: u32) -> bool {
        let mut routes = std::mem::take(&mut auditor.routes);
        let mut list = |state: &Self, node: u32| {
            let route = state.route_of(node);
            if state.is_served(node) && !routes.iter().rev().any(|&other| other == route) {
                routes.push(route);
            }
        };
        self.unsettled.iter().for_each(|&node| list(self, node));
        let logged = self.trail.times_logged();
        let mut is_feasible = self.settle_times(most_delays);
        if is_feasible && rules.is_timed && !self.instance.links.is_empty() {
            // A route that was not changed can be delayed only at a link.
            let retimed = self.trail.retimed_since(logged);
            retimed
                .filter(|&it| !self.instance.links.of(it).is_empty())
                .for_each(|it| list(self, it));
        }
        is_feasible = is_feasible && routes.iter().all(|&it| self.audit_route(rules, auditor, it));
        routes.clear();
        auditor.routes = routes;
        is_feasible
    }

    fn audit_route(&mut self, rules: &Rules, auditor: &mut Auditor, route: u32) -> bool {
        let Auditor { scheduler, visits, audits, .. } = auditor;
        let (kind, weights) = (self.kind(route), &self.instance.objective);
        *audits += 1;
        let mut audit = Audit { number: *audits, ..Audit::default() };
        let first = &self.node(self.start(route)).wiring;
        (audit.distance, audit.busy) = (first.distance_to_next, first.lead);
        visits.clear();
        for visit in self.visits_of(route) {
            let wiring = &self.node(visit).wiring;
            audit.distance += wiring.distance_to_next;
            audit.busy += wiring.lead;
            visits.push(visit);
        }
        if visits.is_empty() {
            self.set_audit(route, audit);
            return true;
        } else if audit.distance > kind.max_distance
            || visits.len() > kind.max_visits as usize
            || rules.loads.as_ref().is_some_and(|it| !self.can_carry(rules, it, route, visits))
            || (rules.is_timed && !scheduler.schedule(self, rules, route, visits, &mut audit))
        {
            return false;
        }
        audit.charges = audit.time_charges
            + kind.fixed_cost
            + weights.distance * (kind.distance_cost - 1.0) * audit.distance;
        self.set_audit(route, audit);
        for (visit, start) in scheduler.holds.drain(..) {
            self.set_open(visit, start);
        }
        true
    }

    /// A shipment of which one end is not served yet counts for nothing.
    fn can_carry(&self, rules: &Rules, loads: &Loads, route: u32, visits: &[u32]) -> bool {
        let is_in_order = |(at, &visit): (usize, &u32)| match rules.shipment(visit) {
            Some((pickup, false)) if self.is_served(pickup) => {
                visits[..at].iter().rev().any(|&it| it == pickup)
            }
            Some((delivery, true)) => !self.is_served(delivery) || self.route_of(delivery) == route,
            _ => true,
        };
        let fits = |kind: usize| {
            // The load on board, less the route's whole demand.
            let (mut load, mut peak, mut demands) = (0.0, 0.0, 0.0);
            for &visit in visits {
                demands += loads.of(visit, kind)[0];
                load += self.load_change(rules, loads, visit, kind);
                peak = crate::score::larger(peak, load);
            }
            demands + peak <= loads.capacity(self.route(route).kind, kind)
        };
        visits.iter().enumerate().all(is_in_order) && (0..loads.kinds).all(fits)
    }

    #[inline(always)]
    pub(super) fn load_change(&self, rules: &Rules, loads: &Loads, visit: u32, kind: usize) -> f64 {
        let [demand, collect, shipped] = loads.of(visit, kind);
        let is_whole = rules.shipment(visit).is_some_and(|(other, _)| self.is_served(other));
        collect - demand + if is_whole { shipped } else { 0.0 }
    }

    #[inline(always)]
    pub(super) fn may_be_held(&self, visit: u32) -> bool {
        !self.instance.links.of(visit).is_empty() && !self.is_pinned(visit)
    }

    pub(super) fn release_holds(&mut self, route: u32) {
        let mut visit = self.node(self.start(route)).next();
        while self.is_visit(visit) {
            let open = self.instance.visits[visit as usize].open;
            if self.windows[visit as usize][FORWARD] > open + noise(open) && self.may_be_held(visit)
            {
                self.set_open(visit, open);
            }
            visit = self.node(visit).next();
        }
    }
}
