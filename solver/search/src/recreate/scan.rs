//! Which arcs a visit is priced on.

use super::estimate::{Estimate, Foresight};
use super::probe::Probe;
use crate::instance::with_star;
use crate::state::{NOWHERE, Node, State};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(crate) after: u32,
    pub(crate) cost: f64,
    /// The visit could start at any time between these two.
    pub(crate) earliest: f64,
    pub(crate) latest: f64,
    /// A later start would add to its cost.
    pub(crate) due: f64,
}

pub(crate) trait Collector {
    /// Only positions cheaper than this are offered.
    fn ceiling(&self) -> f64;
    fn offer(&mut self, position: Position);
}

/// Prices one visit.
pub(super) trait Pricer {
    /// What all arcs of a route have in common.
    type Vehicle;
    /// Up to this many positions, trying all is quicker than trying those beside so many neighbours.
    const FULL_SCAN: u32;
    const NEIGHBOURS: usize;

    fn room_needed(&self) -> f64;

    /// `None` if it cannot take the visit.
    fn vehicle(&self, route: u32) -> Option<Self::Vehicle>;

    /// The latest start that can cost less than `ceiling`.
    fn close(&self, ceiling: f64) -> f64;

    /// Offers the position on the arc that leaves `after`, if the visit fits there.
    fn consider(
        &self,
        after: u32,
        arc: [&Node; 2],
        vehicle: &Self::Vehicle,
        out: &mut impl Collector,
    );

    #[inline(always)]
    fn whole_route(&self, state: &State, route: u32, out: &mut impl Collector) {
        let Some(vehicle) = self.vehicle(route) else { return };
        let (mut index, close) = (state.start(route), self.close(out.ceiling()));
        let mut tail = state.node(index);
        loop {
            let next = tail.next();
            let head = state.node(next);
            self.consider(index, [tail, head], &vehicle, out);
            if !state.is_visit(next) | (head.earliest() > close) {
                return;
            }
            (index, tail) = (next, head);
        }
    }

    /// Those that leave these nodes of one route.
    #[inline(always)]
    fn arcs<const N: usize>(
        &self,
        state: &State,
        route: u32,
        tails: [u32; N],
        out: &mut impl Collector,
    ) {
        if let Some(vehicle) = self.vehicle(route) {
            for index in tails {
                let tail = state.node(index);
                self.consider(index, [tail, state.node(tail.next())], &vehicle, out);
            }
        }
    }
}

/// Where to look among the used routes.
#[derive(Clone, Copy)]
pub(crate) enum Reach<'a> {
    Everywhere,
    /// On so many routes, those that were opened last.
    Latest(usize),
    /// Beside the visit's neighbours, beside depots, and after these nodes.
    Nearby(&'a [u32]),
}

impl Reach<'_> {
    #[inline(always)]
    pub(super) fn routes<'s>(self, state: &'s State) -> &'s [u32] {
        let used = state.used_routes();
        match self {
            Self::Latest(count) => &used[used.len().saturating_sub(count)..],
            _ => used,
        }
    }
}

#[derive(Default)]
pub(crate) struct Scanner {
    roomy_routes: Vec<u32>,
    pub(super) foresight: Foresight,
}

impl Scanner {
    /// Offers positions on the used routes, and on up to `spares` unused vehicles of each kind.
    #[inline]
    pub(crate) fn scan(
        &mut self,
        state: &State,
        visit: u32,
        reach: Option<Reach>,
        spares: usize,
        out: &mut impl Collector,
    ) {
        with_star!(&state.instance.legs, state.node(visit).place, |star| {
            let probe = Probe::new(state, visit, out.ceiling(), star);
            match state.rules() {
                None => self.run(state, visit, &probe, (reach, spares), out),
                Some(rules) => {
                    let foresight = self.foresight;
                    let estimate = Estimate::new(probe, rules, &foresight);
                    self.run(state, visit, &estimate, (reach, spares), out)
                }
            }
        })
    }

    fn run<P: Pricer>(
        &mut self,
        state: &State,
        visit: u32,
        pricer: &P,
        (reach, spares): (Option<Reach>, usize),
        out: &mut impl Collector,
    ) {
        let mates = state.rules().map_or(&[][..], |rules| rules.mates(visit));
        if let Some(&mate) = mates.iter().find(|&&mate| state.is_served(mate)) {
            return reach.iter().for_each(|_| pricer.whole_route(state, state.route_of(mate), out));
        } else if let Some(reach) = reach {
            let (roomy, positions) = self.routes_with_room(state, reach, pricer.room_needed());
            match reach {
                Reach::Nearby(holes) if positions > P::FULL_SCAN => {
                    nearby(state, visit, pricer, [roomy, holes], out)
                }
                _ => roomy.iter().for_each(|&route| pricer.whole_route(state, route, out)),
            }
        }
        for kind in 0..if spares > 0 { state.instance.kinds.len() } else { 0 } {
            for route in state.spare_routes(kind).take(spares) {
                pricer.arcs(state, route, [state.start(route)], out);
            }
        }
    }

    #[inline(always)]
    fn routes_with_room(&mut self, state: &State, reach: Reach, needed: f64) -> (&[u32], u32) {
        let (used, list) = (reach.routes(state), &mut self.roomy_routes);
        list.resize(used.len(), 0);
        let (mut count, mut positions) = (0, 0);
        // Written without branches: whether a route has room is unpredictable.
        for &route in used {
            let tally = state.route(route);
            let has_room = tally.room >= needed;
            list[count] = route;
            count += usize::from(has_room);
            positions += u32::from(has_room) * tally.len;
        }
        (&list[..count], positions)
    }
}

#[inline(always)]
fn nearby<P: Pricer>(
    state: &State,
    visit: u32,
    pricer: &P,
    [roomy, holes]: [&[u32]; 2],
    out: &mut impl Collector,
) {
    for &neighbour in
        state.instance.neighbours(visit).iter().take(if P::NEIGHBOURS == 20 { 20 } else { 40 })
    {
        let node = state.node(neighbour);
        if node.wiring.route != NOWHERE {
            pricer.arcs(state, node.wiring.route, [neighbour, node.previous()], out);
        }
    }
    // These arcs are long, so they may pass close by although their ends are far off.
    for &hole in holes {
        if state.is_served(hole) && state.route(state.route_of(hole)).len > 0 {
            pricer.arcs(state, state.route_of(hole), [hole], out);
        }
    }
    for &route in roomy {
        let ends = [state.start(route), state.node(state.end(route)).previous()];
        pricer.arcs(state, route, ends, out);
    }
}
