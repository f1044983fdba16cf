//! A position laid out for changing: with each call's slack, so that a move is tested in constant
//! time, and with a way back.

use std::ops::Range;

use super::fleet::Fleet;
use super::position::{Fitness, NOISE, Position};
use crate::instance::{Leg, Site};

/// Stands for the visit of a route's first and last call.
pub(super) const DEPOT: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(super) struct Call {
    pub(super) visit: u32,
    pub(super) place: u32,
    /// The earliest departure.
    pub(super) leave: f64,
    /// The latest arrival that keeps the rest of the route on time.
    pub(super) latest: f64,
    /// Up to and including this call.
    pub(super) load: f64,
    /// To the next call. An empty route travels nowhere.
    pub(super) onward: Leg,
}

#[derive(Default)]
pub(super) struct Tour {
    pub(super) calls: Vec<Call>,
    distance: f64,
    /// When it last changed, by the clock of the [`Tours`].
    pub(super) changed: u64,
}

impl Tour {
    pub(super) fn visit_count(&self) -> usize {
        self.calls.len() - 2
    }

    pub(super) fn load(&self) -> f64 {
        self.calls[self.calls.len() - 1].load
    }

    pub(super) fn visits(&self) -> impl Iterator<Item = u32> {
        visits_of(&self.calls[1..self.calls.len() - 1])
    }
}

pub(super) fn visits_of(calls: &[Call]) -> impl Iterator<Item = u32> {
    calls.iter().map(|call| call.visit)
}

/// A call, by its route and its index there.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) route: usize,
    pub(super) at: usize,
}

pub(super) struct Tours<'a> {
    pub(super) fleet: &'a Fleet<'a>,
    /// Some may be empty.
    pub(super) routes: Vec<Tour>,
    /// By visit.
    spots: Vec<Option<(u32, u32)>>,
    pub(super) used: usize,
    served: usize,
    distance: f64,
    /// Counts commits.
    pub(super) clock: u64,
    /// The routes that changed since the last commit, as they were.
    saved: Vec<(usize, Tour)>,
    spare_buffers: Vec<Vec<Call>>,
}

impl<'a> Tours<'a> {
    pub(super) fn new(fleet: &'a Fleet<'a>, position: &Position) -> Self {
        let mut tours = Self {
            fleet,
            routes: Vec::new(),
            spots: vec![None; fleet.visit_count()],
            used: 0,
            served: 0,
            distance: 0.0,
            clock: 1,
            saved: Vec::new(),
            spare_buffers: Vec::new(),
        };
        for visits in &position.routes {
            let route = tours.add_route();
            tours.replace(route, 1..1, visits);
        }
        tours.commit();
        tours
    }

    pub(super) fn to_position(&self) -> Position {
        Position::new(self.fleet, self.routes.iter().map(|tour| tour.visits().collect()))
    }

    pub(super) fn fitness(&self) -> Fitness {
        Fitness {
            unserved: self.spots.len() - self.served,
            vehicles: if self.fleet.is_minimised { self.used } else { 0 },
            distance: self.distance,
        }
    }

    /// A move must save more than this.
    pub(super) fn least_gain(&self) -> f64 {
        NOISE * self.distance
    }

    #[inline]
    pub(super) fn spot(&self, visit: u32) -> Option<Spot> {
        self.spots[visit as usize]
            .map(|(route, at)| Spot { route: route as usize, at: at as usize })
    }

    #[inline]
    pub(super) fn calls(&self, route: usize) -> &[Call] {
        &self.routes[route].calls
    }

    /// The length of a new arc between two calls.
    #[inline]
    pub(super) fn link(&self, from: &Call, to: &Call) -> f64 {
        if from.visit == DEPOT && to.visit == DEPOT {
            0.0
        } else {
            self.fleet.leg(from.place, to.place).distance
        }
    }

    /// Whether a vehicle could go from one call by way of `between` to the other, and on in time.
    #[inline]
    pub(super) fn is_on_time(
        &self,
        from: &Call,
        between: impl IntoIterator<Item = u32>,
        to: &Call,
    ) -> bool {
        let (mut place, mut leave) = (from.place, from.leave);
        for visit in between {
            let site = self.fleet.site(visit);
            let start = site.open.max(leave + self.fleet.leg(place, site.place).time);
            if start > site.close {
                return false;
            }
            (place, leave) = (site.place, start + site.duration);
        }
        leave + self.fleet.leg(place, to.place).time <= to.latest
    }

    pub(super) fn empty_route(&mut self) -> usize {
        let empty = self.routes.iter().position(|tour| tour.visit_count() == 0);
        empty.unwrap_or_else(|| self.add_route())
    }

    fn add_route(&mut self) -> usize {
        let depot = |site: &Site| Call {
            visit: DEPOT,
            place: site.place,
            leave: site.open,
            latest: site.close,
            ..Call::default()
        };
        let calls = vec![depot(&self.fleet.start), depot(&self.fleet.end)];
        self.routes.push(Tour { calls, ..Tour::default() });
        self.routes.len() - 1
    }

    /// Puts `visits` in the place of some of a route's calls. Returns whether it is still on time.
    pub(super) fn replace(&mut self, route: usize, gone: Range<usize>, visits: &[u32]) -> bool {
        self.save(route);
        self.take_off_totals(route);
        self.forget_spots(route, gone.clone());
        let (fleet, tour) = (self.fleet, &mut self.routes[route]);
        let call = |&visit: &u32| Call { visit, place: fleet.site(visit).place, ..Call::default() };
        let new = gone.start..gone.start + visits.len();
        tour.calls.splice(gone, visits.iter().map(call));
        let is_on_time = refresh(fleet, tour, new.clone());
        self.note_spots(route, new.start);
        self.add_to_totals(route);
        is_on_time
    }

    pub(super) fn commit(&mut self) {
        self.clock += 1;
        self.spare_buffers.extend(self.saved.drain(..).map(|(_, tour)| tour.calls));
        // Summed afresh, so that rounding errors do not pile up.
        self.distance = self.routes.iter().map(|tour| tour.distance).sum();
    }

    /// Goes back to the last commit.
    pub(super) fn roll_back(&mut self) {
        while let Some((route, old)) = self.saved.pop() {
            self.take_off_totals(route);
            self.forget_spots(route, 1..self.calls(route).len() - 1);
            self.spare_buffers.push(std::mem::replace(&mut self.routes[route], old).calls);
            self.note_spots(route, 1);
            self.add_to_totals(route);
        }
        self.commit();
    }

    fn save(&mut self, route: usize) {
        let tour = &mut self.routes[route];
        if tour.changed != self.clock {
            let mut calls = self.spare_buffers.pop().unwrap_or_default();
            calls.clone_from(&tour.calls);
            self.saved.push((route, Tour { calls, ..*tour }));
            tour.changed = self.clock;
        }
    }

    /// Spares visits that another route has taken over already.
    fn forget_spots(&mut self, route: usize, calls: Range<usize>) {
        for call in &self.routes[route].calls[calls] {
            self.spots[call.visit as usize].take_if(|spot| spot.0 as usize == route);
        }
    }

    fn note_spots(&mut self, route: usize, from: usize) {
        let calls = &self.routes[route].calls;
        for (call, at) in calls[from..calls.len() - 1].iter().zip(from as u32..) {
            self.spots[call.visit as usize] = Some((route as u32, at));
        }
    }

    fn take_off_totals(&mut self, route: usize) {
        let tour = &self.routes[route];
        self.used -= usize::from(tour.visit_count() > 0);
        self.served -= tour.visit_count();
        self.distance -= tour.distance;
    }

    fn add_to_totals(&mut self, route: usize) {
        let tour = &self.routes[route];
        self.used += usize::from(tour.visit_count() > 0);
        self.served += tour.visit_count();
        self.distance += tour.distance;
    }
}

/// Brings a route up to date around its `new` calls. Returns whether it is on time.
fn refresh(fleet: &Fleet, tour: &mut Tour, new: Range<usize>) -> bool {
    let calls = &mut tour.calls[..];
    let last = calls.len() - 1;
    for at in new.start..=new.end {
        calls[at - 1].onward =
            if last > 1 { fleet.leg(calls[at - 1].place, calls[at].place) } else { Leg::default() };
    }
    let mut is_on_time = true;
    let mut before = calls[new.start - 1];
    for call in &mut calls[new.start..last] {
        let site = fleet.site(call.visit);
        let arrival = before.leave + before.onward.time;
        is_on_time &= arrival <= site.close;
        call.leave = later(arrival, site.open) + site.duration;
        call.load = before.load + site.demand;
        before = *call;
    }
    calls[last].load = before.load;
    let mut latest = calls[new.end].latest;
    for call in calls[1..new.end].iter_mut().rev() {
        let site = fleet.site(call.visit);
        let limit = latest - (call.onward.time + site.duration);
        latest = if limit < site.close { limit } else { site.close };
        call.latest = latest;
    }
    tour.distance = calls.iter().map(|call| call.onward.distance).sum();
    is_on_time && before.leave + before.onward.time <= fleet.end.close
}

/// Quicker than `f64::max`, which has to allow for NaN.
#[inline(always)]
pub(super) fn later(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
