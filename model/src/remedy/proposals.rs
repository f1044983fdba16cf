//! Where a bundle might go, and what that is likely to take.

use super::bundle::{Bundle, Party};
use super::change::Size;
use super::openings::{OpenRoute, Opening, Openings};
use crate::{Vehicle, tolerance};

/// The kinds of vehicle that an added one may be like, and the starts that a crew is tried at.
const MOST_KINDS: usize = 200;
const MOST_STARTS: usize = 100;

#[derive(Clone, Copy)]
pub(super) enum Seat {
    /// The shift must begin `early` and end `late`.
    On {
        route: usize,
        leg: usize,
        early: f64,
        late: f64,
    },
    Added {
        like: usize,
        from: f64,
        to: f64,
    },
}

pub(super) struct Proposal {
    pub(super) start: f64,
    /// By party.
    pub(super) seats: Vec<Seat>,
    pub(super) size: Size,
}

/// An opening as one party finds it. Its first and last start are as in [`Opening`].
struct Slot {
    route: usize,
    leg: usize,
    first: [f64; 2],
    last: [f64; 2],
    /// The rules of the vehicle, other than times, that are in the way.
    obstacles: usize,
}

impl Bundle<'_> {
    /// Those within the fleet, if it `may_search` that, and those that add to it; the least first.
    pub(super) fn proposals(
        &self,
        plan: &Openings<'_>,
        may_search: bool,
    ) -> (Vec<Proposal>, Vec<Proposal>) {
        let slots = self
            .parties
            .iter()
            .map(|it| if may_search { self.slots(plan, it) } else { Vec::new() });
        let slots: Vec<_> = slots.collect();
        let likes: Vec<_> =
            self.parties.iter().map(|party| self.nearest_kind(plan, party)).collect();
        let (mut within, mut beyond) = (Vec::new(), Vec::new());
        let mut starts = self.edges.clone();
        starts.extend(likes.iter().flatten().map(|&(_, [there, _])| plan.scope.now + there));
        if let [slots] = slots.as_slice() {
            within.extend(slots.iter().filter_map(|slot| self.alone(slot)));
        } else {
            starts.extend(slots.iter().flatten().flat_map(|slot| [slot.first[0], slot.last[0]]));
        }
        let starts = starts.iter().map(|start| start.min(self.range.close).max(self.range.open));
        let mut starts: Vec<_> =
            starts.filter(|it| it.is_finite()).map(|it| (self.size(it, [0.0; 2], 0), it)).collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        starts.dedup();
        for (size, start) in starts.into_iter().take(MOST_STARTS) {
            let seated = if slots.len() > 1 { seat_crew(&slots, start) } else { vec![None] };
            let added = seated.iter().filter(|seat| seat.is_none()).count();
            let seats = seated.into_iter().zip(&likes).map(|(seat, like)| {
                let like = like.filter(|&(_, [there, _])| plan.scope.now + there <= start);
                seat.or(like.map(|(like, [there, back])| Seat::Added {
                    like,
                    from: (start - there).floor().max(plan.scope.now),
                    to: (start + back).ceil(),
                }))
            });
            let Some(seats) = seats.collect() else { continue };
            let size = Size { changes: size.changes * slots.len() + added, ..size };
            if added == 0 { &mut within } else { &mut beyond }.push(Proposal {
                start,
                seats,
                size,
            });
        }
        within.sort_by(|a, b| a.size.total_cmp(&b.size));
        beyond.sort_by(|a, b| a.size.total_cmp(&b.size));
        (within, beyond)
    }

    fn size(&self, start: f64, shift: [f64; 2], obstacles: usize) -> Size {
        let times = self.misses(start).into_iter().chain(shift).filter(|&time| time > 1e-8);
        Size { changes: obstacles + times.clone().count(), untimed: obstacles, time: times.sum() }
    }

    fn slots(&self, plan: &Openings<'_>, party: &Party) -> Vec<Slot> {
        let ((only, never), mut slots) = (self.routes(plan, party), Vec::new());
        for (route, open) in plan.routes.iter().enumerate() {
            if only.is_some_and(|only| only != route)
                || never.contains(&route)
                || plan.scope.closed.contains(&open.route.vehicle)
            {
                continue;
            }
            let vehicle = &self.problem.vehicles[open.route.vehicle];
            let obstacles = self.obstacles(plan, party, open);
            for opening in &open.openings {
                let [there, onward] = self.reach(party, vehicle, opening);
                let first = opening.free.map(|free| (free + there).max(self.range.open));
                let last = opening.due.map(|due| (due - onward).min(self.range.close));
                if first[1] <= last[1] + tolerance(first[1]) {
                    slots.push(Slot { route, leg: opening.leg, first, last, obstacles });
                }
            }
        }
        slots
    }

    fn obstacles(&self, plan: &Openings<'_>, party: &Party, open: &OpenRoute) -> usize {
        let (kind, vehicle) = (open.route.vehicle, &self.problem.vehicles[open.route.vehicle]);
        let refusals = party.iter().map(|&(visit, _)| {
            let visit = &self.problem.visits[visit];
            let lacking = visit.skills.iter().filter(|skill| !vehicle.skills.contains(skill));
            lacking.count() + usize::from(visit.barred.contains(&kind))
        });
        let overloads = (open.peaks.iter().enumerate()).filter(|&(load, peak)| {
            peak + self.load(plan, party, load) > vehicle.capacity_of(load)
        });
        let visits = open.route.visits.len() + party.len();
        refusals.sum::<usize>()
            + overloads.count()
            + usize::from(vehicle.max_visits.is_some_and(|most| visits > most))
    }

    /// The least that it takes to put a bundle of one party in a slot.
    fn alone(&self, slot: &Slot) -> Option<Proposal> {
        let Slot { route, leg, first, last, obstacles } = *slot;
        let starts =
            self.edges.iter().copied().chain([first[0], last[0]]).filter(|it| it.is_finite());
        let options = starts.map(|start| {
            let start = start.min(last[1]).max(first[1]);
            let shift = [(first[0] - start).max(0.0), (start - last[0]).max(0.0)];
            (self.size(start, shift, obstacles), start, shift)
        });
        let (size, start, [early, late]) = options.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Proposal { start, seats: vec![Seat::On { route, leg, early, late }], size })
    }

    /// A kind of vehicle that can carry a party, with its [`reach`](Self::reach). One that may
    /// serve it comes first.
    fn nearest_kind(&self, plan: &Openings<'_>, party: &Party) -> Option<(usize, [f64; 2])> {
        let problem = self.problem;
        let day = Opening { leg: 0, previous: None, next: None, free: [0.0; 2], due: [0.0; 2] };
        let loads: Vec<_> =
            (0..problem.load_kinds()).map(|it| self.load(plan, party, it)).collect();
        let can_carry =
            |it: &Vehicle| (0..loads.len()).all(|kind| loads[kind] <= it.capacity_of(kind));
        let kinds =
            problem.vehicles.iter().enumerate().take(MOST_KINDS).filter(|it| can_carry(it.1));
        let kinds = kinds.map(|(kind, vehicle)| {
            (!problem.may_serve(kind, party[0].0), kind, self.reach(party, vehicle, &day))
        });
        let nearest = kinds.min_by(|a, b| a.0.cmp(&b.0).then(a.2[0].total_cmp(&b.2[0])));
        nearest.map(|(_, kind, reach)| (kind, reach))
    }
}

/// Gives each party a route of its own that is free at `start`, where there is one. The party with
/// the least choice goes first.
fn seat_crew(slots: &[Vec<Slot>], start: f64) -> Vec<Option<Seat>> {
    let margin = tolerance(start) / 2.0;
    let is_free = |it: &&Slot| {
        it.obstacles == 0 && it.first[0] - margin <= start && start <= it.last[0] + margin
    };
    let mut order: Vec<_> = (0..slots.len()).collect();
    order.sort_by_cached_key(|&party| slots[party].iter().filter(is_free).count());
    let (mut seats, mut used) = (vec![None; slots.len()], Vec::new());
    for party in order {
        if let Some(slot) = slots[party].iter().filter(is_free).find(|it| !used.contains(&it.route))
        {
            used.push(slot.route);
            seats[party] =
                Some(Seat::On { route: slot.route, leg: slot.leg, early: 0.0, late: 0.0 });
        }
    }
    seats
}
