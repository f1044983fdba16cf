//! Small problems, and a rig that drives one method with outcomes made up by hand.

use std::sync::Arc;

use syncroute_model::{
    FleetBound, Location, Objective, Plan, Problem, ProblemParts, Route, Vehicle, Visit, Witness,
    diagnose,
};

use crate::methods::{Draft, Method};
use crate::pace::{NOMINAL_SPEED, Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Board, Outcome, Settings, Slot};

pub(crate) const TIME: f64 = 100.0;

/// Visit `n` lies `n + 1` east of the depot, and there is a vehicle for each.
pub(crate) fn line(visits: usize, objective: Objective) -> Problem {
    let mut parts = ProblemParts::default();
    let place = |x: usize| Location::new(x.to_string(), Some([x as f64, 0.0]));
    parts.locations = (0..=visits).map(place).collect();
    parts.visits = (1..=visits).map(|at| Visit::new(at.to_string(), at)).collect();
    parts.vehicles.push(Vehicle::new("van", 0));
    (parts.vehicles[0].count, parts.objective) = (visits, objective);
    Problem::new(parts).unwrap()
}

/// 20 visits at one place, 5 from the depot, so that each route costs 10.
pub(crate) fn block(objective: Objective) -> Problem {
    let mut parts = line(20, objective).into_parts();
    parts.visits.iter_mut().for_each(|visit| visit.location = 5);
    Problem::new(parts).unwrap()
}

pub(crate) fn plan(routes: &[&[usize]]) -> Plan {
    Plan::new(routes.iter().map(|visits| Route { vehicle: 0, visits: visits.to_vec() }))
}

/// So many visits, dealt out to so many routes.
pub(crate) fn dealt(visits: usize, fleet: usize) -> Plan {
    let route = |first| Route { vehicle: 0, visits: (first..visits).step_by(fleet).collect() };
    Plan::new((0..fleet).map(route))
}

pub(crate) fn board(problem: Problem) -> Board {
    let diagnosis = diagnose(&problem);
    Board::new(Arc::new(problem), &diagnosis)
}

pub(crate) fn fleet_bound(vehicles: usize, method: &str) -> FleetBound {
    FleetBound { vehicles, method: method.into(), witness: Witness::default() }
}

pub(crate) struct Rig<M> {
    pub(crate) method: M,
    pub(crate) shared: Shared,
    pub(crate) slots: usize,
    pub(crate) is_repeatable: bool,
    tickets: u64,
}

impl<M: Method> Rig<M> {
    /// On two slots, for [`TIME`].
    pub(crate) fn new(method: M, problem: Problem, first: &Plan) -> Self {
        let mut shared = Shared::new(board(problem), &Settings::default());
        shared.offer(first, "first").unwrap();
        Self { method, shared, slots: 2, is_repeatable: false, tickets: 0 }
    }

    pub(crate) fn pace(&self) -> Pace {
        Pace {
            now: self.shared.board.seconds,
            total: TIME,
            end: TIME,
            share: self.slots,
            slots: self.slots,
            speed: NOMINAL_SPEED,
            round_trip: 0.0,
            is_repeatable: self.is_repeatable,
        }
    }

    pub(crate) fn claim(&mut self) -> Claim {
        let pace = self.pace();
        self.shared.follow_the_best();
        self.method.review(&mut self.shared, &pace);
        self.method.claim(&self.shared, &pace)
    }

    /// With its ticket.
    pub(crate) fn draft(&mut self) -> Option<(u64, Draft)> {
        (self.claim() != Claim::Nothing).then_some(())?;
        self.tickets += 1;
        let (slot, visits) = (
            Slot { round_trip: 0.0, can_improve: true, can_price: true },
            self.shared.board.problem().visits.len(),
        );
        let offer = Offer::new(self.pace(), self.tickets, slot, visits, &self.shared.parameters);
        Some((self.tickets, self.method.next_task(&mut self.shared, &offer)?))
    }

    pub(crate) fn draft_at(&mut self, now: f64) -> Option<(u64, Draft)> {
        self.shared.board.seconds = now;
        self.draft()
    }

    pub(crate) fn end(&mut self, ticket: u64, outcome: Outcome) {
        self.method.task_ended(ticket, outcome, &mut self.shared);
    }

    pub(crate) fn is_pointless(&self, ticket: u64) -> bool {
        self.method.is_pointless(ticket, &self.shared)
    }

    /// Offers the board a plan of the problem's visits on so many routes.
    pub(crate) fn deal(&mut self, fleet: usize, method: &str) {
        let plan = dealt(self.shared.board.problem().visits.len(), fleet);
        self.shared.offer(&plan, method).unwrap();
    }
}
