//! The problem as the swarm sees it: identical vehicles, and visits that do not depend on each other.

use std::iter::repeat_n;

use syncroute_model::{Plan, Route};

use crate::Instance;
use crate::instance::{Leg, Site};

/// A vehicle on its way: where it last was, when it left, and what it has done.
#[derive(Clone, Copy)]
pub(super) struct Drive {
    pub(super) place: u32,
    pub(super) leave: f64,
    pub(super) load: f64,
    pub(super) distance: f64,
}

pub(super) struct Fleet<'a> {
    pub(super) instance: &'a Instance,
    kind: u32,
    pub(super) start: Site,
    pub(super) end: Site,
    pub(super) capacity: f64,
    pub(super) size: usize,
    /// Whether fewer vehicles beat a shorter distance.
    pub(super) is_minimised: bool,
}

impl<'a> Fleet<'a> {
    /// The first kind of which there are vehicles stands for all.
    pub(super) fn new(instance: &'a Instance) -> Self {
        let number = instance.kinds.iter().position(|kind| kind.count > 0).unwrap_or(0);
        let kind = &instance.kinds[number];
        Self {
            instance,
            kind: number as u32,
            start: kind.start,
            end: kind.end,
            capacity: kind.capacity,
            size: instance.kinds.iter().map(|kind| kind.count).sum(),
            is_minimised: instance.objective.fleet_first,
        }
    }

    pub(super) fn visit_count(&self) -> usize {
        self.instance.visits.len()
    }

    #[inline(always)]
    pub(super) fn site(&self, visit: u32) -> &'a Site {
        &self.instance.visits[visit as usize]
    }

    #[inline(always)]
    pub(super) fn leg(&self, from: u32, to: u32) -> Leg {
        self.instance.legs.get(from, to)
    }

    #[inline]
    pub(super) fn has_skills_for(&self, visit: u32) -> bool {
        self.instance.affinity.is_able(visit, self.kind)
    }

    pub(super) fn set_out(&self) -> Drive {
        Drive { place: self.start.place, leave: self.start.open, load: 0.0, distance: 0.0 }
    }

    /// `None` if the vehicle cannot serve `visit` next.
    #[inline]
    pub(super) fn go_on(&self, drive: Drive, visit: u32) -> Option<Drive> {
        let site = self.site(visit);
        let leg = self.leg(drive.place, site.place);
        let (start, load) = (site.open.max(drive.leave + leg.time), drive.load + site.demand);
        (start <= site.close && load <= self.capacity && self.has_skills_for(visit)).then_some(
            Drive {
                place: site.place,
                leave: start + site.duration,
                load,
                distance: drive.distance + leg.distance,
            },
        )
    }

    /// The route's length, if the vehicle gets back in time.
    #[inline]
    pub(super) fn go_home(&self, drive: Drive) -> Option<f64> {
        let leg = self.leg(drive.place, self.end.place);
        (drive.leave + leg.time <= self.end.close).then_some(drive.distance + leg.distance)
    }

    /// `None` if the route breaks a rule.
    pub(super) fn length(&self, route: &[u32]) -> Option<f64> {
        let drive = route.iter().try_fold(self.set_out(), |drive, &visit| self.go_on(drive, visit));
        self.go_home(drive?)
    }

    /// Hands the routes to the vehicles in order.
    pub(super) fn plan(&self, routes: &[Vec<u32>]) -> Plan {
        let kinds = self.instance.kinds.iter().enumerate();
        let vehicles = kinds.flat_map(|(index, kind)| repeat_n(index, kind.count));
        Plan::new(routes.iter().zip(vehicles).map(|(route, vehicle)| Route {
            vehicle,
            visits: route.iter().map(|&visit| visit as usize).collect(),
        }))
    }
}
