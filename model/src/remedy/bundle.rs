//! Visits that can only be let in together, as one block of time.

use super::openings::{Opening, Openings};
use crate::ties::Tie;
use crate::{Problem, Vehicle, Window};

const MOST_VISITS: usize = 8;

/// What one vehicle takes on: a visit, or a pick-up and then its delivery. Each visit comes with
/// its start, counted from the bundle's.
pub(super) type Party = Vec<(usize, f64)>;

pub(super) struct Bundle<'a> {
    pub(super) problem: &'a Problem,
    /// They start at one instant.
    pub(super) parties: Vec<Party>,
    /// The starts that its gaps to served visits allow.
    pub(super) range: Window,
    /// The starts at which one of its visits meets an end of a window.
    pub(super) edges: Vec<f64>,
}

impl<'a> Bundle<'a> {
    /// `None` if there are no visits, or too many.
    pub(super) fn new(plan: &Openings<'a>, mut visits: Vec<usize>) -> Option<Self> {
        let problem = plan.problem;
        if !(1..=MOST_VISITS).contains(&visits.len()) {
            return None;
        }
        visits.sort_unstable();
        let party = |&visit: &usize| {
            let shipment = plan.ties.of(visit).find_map(|tie| match tie {
                Tie::Shipment(at) => Some(&problem.shipments[at]),
                _ => None,
            });
            let Some(shipment) = shipment else { return Some(vec![(visit, 0.0)]) };
            let (from, to) = (&problem.visits[visit], &problem.visits[shipment.delivery]);
            let lag = (from.duration + problem.time(from.location, to.location))
                .max(to.window.open - from.latest_start());
            (shipment.pickup == visit).then(|| vec![(visit, 0.0), (shipment.delivery, lag)])
        };
        let parties: Vec<_> = visits.iter().filter_map(party).collect();
        let (mut range, mut edges) = (Window::default(), Vec::new());
        for &(index, lag) in parties.iter().flatten() {
            let visit = &problem.visits[index];
            let ends =
                visit.windows().flat_map(|it| [it.open, it.close]).chain([visit.latest_start()]);
            edges.extend(ends.filter(|end| end.is_finite()).map(|end| end - lag));
            for tie in plan.ties.of(index) {
                let Tie::Gap(at) = tie else { continue };
                let gap = problem.gaps[at];
                let allowed = match (plan.starts[gap.first], plan.starts[gap.then]) {
                    (Some(first), _) => [first + gap.min, first + gap.max],
                    (_, Some(then)) => [then - gap.max, then - gap.min],
                    _ => continue,
                };
                range = Window::new(
                    range.open.max(allowed[0] - lag),
                    range.close.min(allowed[1] - lag),
                );
            }
        }
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        Some(Self { problem, parties, range, edges })
    }

    pub(super) fn visits(&self) -> impl Iterator<Item = usize> + '_ {
        self.parties.iter().flatten().map(|&(visit, _)| visit)
    }

    /// By how much its windows must open earlier, and close later, for it to start at `start`.
    pub(super) fn misses(&self, start: f64) -> [f64; 2] {
        let (mut early, mut late) = (0.0_f64, 0.0_f64);
        for &(visit, lag) in self.parties.iter().flatten() {
            let (visit, start) = (&self.problem.visits[visit], start + lag);
            early = early.max(visit.window.open - start);
            late = late.max(start - visit.latest_start());
            match visit.closed.iter().find(|it| it.open < start && start < it.close) {
                Some(it) if start <= it.open.midpoint(it.close) => late = late.max(start - it.open),
                Some(it) => early = early.max(it.close - start),
                None => {}
            }
        }
        [early, late]
    }

    /// The travel to a party in an opening, and the time from its start to the stop after it.
    pub(super) fn reach(&self, party: &Party, vehicle: &Vehicle, at: &Opening) -> [f64; 2] {
        let (problem, (last, lag)) = (self.problem, party[party.len() - 1]);
        let onward = problem.visits[last].duration + problem.leg_time(vehicle, Some(last), at.next);
        [problem.leg_time(vehicle, at.previous, Some(party[0].0)), lag + onward]
    }

    /// How much of one kind of load a party adds to a vehicle, at most.
    pub(super) fn load(&self, plan: &Openings<'_>, party: &Party, kind: usize) -> f64 {
        let own = party.iter().map(|&(visit, _)| &self.problem.visits[visit]);
        let shipped = plan.ties.of(party[0].0).filter_map(|tie| match tie {
            Tie::Shipment(at) => Some(self.problem.shipments[at].load_of(kind)),
            _ => None,
        });
        own.map(|it| it.demand_of(kind).max(it.collect_of(kind))).chain(shipped).sum()
    }

    /// The route that a party must be on, if any, and those that it must not.
    pub(super) fn routes(&self, plan: &Openings<'_>, party: &Party) -> (Option<usize>, Vec<usize>) {
        let (mut only, mut never) = (None, Vec::new());
        for tie in party.iter().flat_map(|&(visit, _)| plan.ties.of(visit)) {
            let mut routes =
                tie.members(self.problem).into_iter().filter_map(|it| plan.route_of[it]);
            match tie {
                Tie::SameVehicle(_) => only = only.or(routes.next()),
                Tie::DifferentVehicles(_) => never.extend(routes),
                _ => {}
            }
        }
        (only, never)
    }
}
