//! Prices a visit on an arc under the instance's further rules. Loads, distances and vehicles' costs
//! are exact. The cost of time is an estimate from below, so the best few positions must be tried.

use super::probe::Probe;
use super::scan::{Collector, Position, Pricer};
use crate::instance::{Kind, Rules, Star, lenient};
use crate::route::Leg;
use crate::score::{larger, smaller};
use crate::state::{Audit, Node};

pub(super) const MOST_UNFIT: usize = 10;
const LEAST_SHARE: f64 = 1e-3;

/// What an insertion does for the sake of later ones.
#[derive(Clone, Copy, Default)]
pub(super) struct Foresight {
    /// Whether it avoids the vehicles that could not serve the visits that it must be with.
    pub(super) heeds_mates: bool,
    /// The routes on which those were found not to fit.
    pub(super) unfit: [Option<u32>; MOST_UNFIT],
    /// Whether it pays only for its share of an unused vehicle's capacity. It would otherwise always
    /// take the smallest.
    pub(super) shares_vehicles: bool,
}

pub(super) struct Estimate<'a, S> {
    pub(super) probe: Probe<'a, S>,
    rules: &'a Rules,
    place: u32,
    /// Its window's end, and the latest start that is on time for its partners too.
    dues: [f64; 2],
    /// The plan's largest lateness, where that counts.
    max_lateness: f64,
    /// The visits that the vehicle should be able to serve too.
    mates: &'a [u32],
    foresight: &'a Foresight,
}

pub(super) struct Driver<'a> {
    pub(super) kind: &'a Kind,
    audit: &'a Audit,
    pub(super) rate: f64,
    /// What the vehicle costs, and the part of that which is not paid again for a second visit.
    cost: f64,
    pub(super) fixed_cost: f64,
}

impl<'a, S: Star> Estimate<'a, S> {
    #[inline(always)]
    pub(super) fn new(mut probe: Probe<'a, S>, rules: &'a Rules, foresight: &'a Foresight) -> Self {
        let (state, visit) = (probe.state, probe.visit);
        let mut dues = [rules.due[visit as usize]; 2];
        for link in state.instance.links.of(visit).iter().filter(|it| state.is_served(it.other)) {
            dues[1] = smaller(dues[1], state.own_due(link.other) - link.pull[1]);
        }
        match rules.shipment(visit).filter(|it| state.is_served(it.0)) {
            Some((delivery, true)) => {
                probe.close = smaller(probe.close, state.node(delivery).latest())
            }
            Some((pickup, false)) => probe.open = larger(probe.open, state.node(pickup).earliest()),
            None => {}
        }
        let counts = state.instance.objective.max_lateness > 0.0;
        Self {
            rules,
            place: state.node(visit).place,
            dues,
            max_lateness: if counts { state.max_lateness() } else { 0.0 },
            foresight,
            mates: if foresight.heeds_mates { rules.mates(visit) } else { &[] },
            probe,
        }
    }

    #[inline(always)]
    fn legs(&self, kind: &Kind, [tail, head]: [&Node; 2]) -> [Leg; 2] {
        let Probe { state, star, .. } = &self.probe;
        match kind.travels_plainly {
            true => [star.inward(tail.place), star.outward(head.place)],
            false => state.instance.legs_through(kind, [tail.place, self.place, head.place]),
        }
    }

    #[inline(always)]
    fn has_room(&self, after: u32) -> bool {
        self.rules.loads.as_ref().is_none_or(|loads| {
            (0..loads.kinds).all(|kind| {
                let [demand, collect, _] = loads.of(self.probe.visit, kind);
                let room = self.probe.state.room(loads, after, kind);
                demand <= room.before && collect <= room.after
            })
        })
    }

    /// What the visit's time adds, or `None` if the route would take too long.
    #[inline(always)]
    fn time_cost(
        &self,
        position: &mut Position,
        [tail, head]: [&Node; 2],
        legs: [Leg; 2],
        driver: &Driver,
    ) -> Option<f64> {
        let Probe { state, duration, open, close, .. } = self.probe;
        let (weights, Driver { kind, audit, .. }) = (&state.instance.objective, driver);
        let (arriving, leaving) = (tail.duration + legs[0].time, duration + legs[1].time);
        let mut cost = 0.0;
        if kind.max_duration.is_finite() || weights.duration + weights.waiting > 0.0 {
            let wait =
                |is_at_visit: bool, time: f64| if is_at_visit { larger(time, 0.0) } else { 0.0 };
            let work = arriving + leaving - tail.wiring.lead;
            let idle = wait(state.is_visit(position.after), open - tail.latest() - arriving)
                + wait(state.is_visit(tail.next()), head.earliest() - close - leaving);
            (audit.busy + work + idle <= lenient(kind.max_duration)).then_some(())?;
            let growth = larger(work + idle - audit.idle, 0.0);
            cost = weights.duration * growth + weights.waiting * (growth - work);
        }
        let (start, onward) = (position.earliest, state.due(tail.next()) - leaving);
        let late = larger(start - self.dues[0], 0.0);
        let pushed = larger(start - onward, 0.0);
        let of_partners = larger(smaller(start, self.dues[0]) - larger(self.dues[1], open), 0.0);
        position.due = larger(start, smaller(onward, self.dues[1]));
        let of_push = match state.is_visit(tail.next()) {
            true if weights.overtime == 0.0 || kind.end.close <= lenient(kind.shift_close) => {
                weights.lateness
            }
            true => smaller(weights.lateness, weights.overtime),
            false => weights.overtime,
        };
        cost += weights.lateness * (late + of_partners) + of_push * pushed;
        Some(cost + weights.max_lateness * larger(late - self.max_lateness, 0.0))
    }
}

impl<'a, S: Star> Pricer for Estimate<'a, S> {
    type Vehicle = Driver<'a>;
    const FULL_SCAN: u32 = 200;
    const NEIGHBOURS: usize = 40;

    #[inline(always)]
    fn room_needed(&self) -> f64 {
        self.probe.room_needed()
    }

    #[inline(always)]
    fn vehicle(&self, route: u32) -> Option<Driver<'a>> {
        let (state, cost) = (self.probe.state, self.probe.vehicle(route)?);
        let (kind, tally) = (state.kind(route), state.route(route));
        let suits = |&mate: &u32| {
            let site = &state.instance.visits[mate as usize];
            state.instance.affinity.is_able(mate, tally.kind)
                && larger(site.open, kind.start.open)
                    <= smaller(site.close, kind.end.close - site.duration)
        };
        let is_fit = self.mates.is_empty()
            || (self.mates.iter().all(suits) && !self.foresight.unfit.contains(&Some(route)));
        (tally.len < kind.max_visits && is_fit).then_some(())?;
        let fixed_cost = if tally.len == 0 { kind.fixed_cost } else { 0.0 };
        let demand = state.instance.visits[self.probe.visit as usize].demand;
        let is_shared = self.foresight.shares_vehicles && tally.len == 0 && demand > 0.0;
        let share = if is_shared { larger(demand / kind.capacity, LEAST_SHARE) } else { 1.0 };
        let (rate, fixed_cost) = (share * state.instance.rate(kind), share * fixed_cost);
        Some(Driver { kind, audit: state.audit(route), rate, cost: cost + fixed_cost, fixed_cost })
    }

    #[inline(always)]
    fn close(&self, ceiling: f64) -> f64 {
        let weights = &self.probe.state.instance.objective;
        // Filling a wait can pay for some lateness.
        match weights.lateness > 0.0 && weights.waiting == 0.0 {
            true => smaller(self.probe.close, self.dues[0] + ceiling / weights.lateness),
            false => self.probe.close,
        }
    }

    #[inline(always)]
    fn consider(&self, after: u32, arc: [&Node; 2], driver: &Driver, out: &mut impl Collector) {
        let (Probe { open, close, duration, visit, .. }, [tail, head]) = (&self.probe, arc);
        let legs = self.legs(driver.kind, arc);
        let detour = legs[0].distance + legs[1].distance - tail.wiring.distance_to_next;
        let cost = driver.rate * detour + driver.cost;
        let earliest = larger(*open, tail.earliest() + (tail.duration + legs[0].time));
        let latest = smaller(*close, head.latest() - (duration + legs[1].time));
        let least = cost - self.probe.state.instance.objective.waiting * driver.audit.idle;
        if smaller(out.ceiling() - least, latest - earliest) < 0.0 {
            return;
        }
        let earliest = self.rules.next_start(*visit, earliest);
        let mut position = Position { after, cost, earliest, latest, due: f64::INFINITY };
        if earliest > latest
            || driver.audit.distance + detour > driver.kind.max_distance
            || !self.has_room(after)
        {
            return;
        } else if self.rules.is_timed {
            let Some(added) = self.time_cost(&mut position, arc, legs, driver) else { return };
            position.cost += added;
        }
        if position.cost <= out.ceiling() {
            out.offer(position);
        }
    }
}
