//! Which features a problem has.
//!
//! No pattern here ends in `..`, so a new field does not compile until it has been given a feature.

use super::{Feature as F, Features};
use crate::{Gap, Objective, Problem, ProblemParts, Rounding, Travel, Vehicle, Visit, Window};

impl Problem {
    /// Takes time in proportion to the problem's lists, so a caller keeps the answer.
    pub fn features(&self) -> Features {
        let ProblemParts {
            name: _,
            locations: _,
            travel,
            rounding,
            vehicles,
            visits,
            together,
            gaps,
            objective,
            clock: _,
            load_names,
            profiles: _,
            same_vehicle,
            different_vehicles,
            shipments,
        } = &**self;
        let Objective {
            fleet_first,
            distance: _,
            preference: _,
            balance,
            lateness: _,
            max_lateness: _,
            duration,
            waiting,
            overtime: _,
            changes: _,
        } = *objective;
        let mut found = Found(Features::NONE);
        found.travel(travel);
        found.note(F::Rounding, *rounding != Rounding::Exact);
        found.note(F::Thousandths, *rounding == Rounding::Thousandths);
        found.note(F::MixedFleet, self.vehicle_kinds().len() > 1);
        let (mut depot, loads) = (None, self.total_loads());
        for vehicle in vehicles.iter().filter(|vehicle| vehicle.count > 0) {
            found.vehicle(vehicle, *depot.get_or_insert(vehicle.start), &loads);
            found.travel(self.travel_by(vehicle.profile));
        }
        for visit in visits {
            found.visit(visit, objective);
            found.note(F::Priorities, visit.priority != visits[0].priority);
        }
        found.note(F::Together, !together.is_empty());
        for Gap { first: _, then: _, min: _, max: _ } in gaps {
            found.note(F::Gaps, true);
        }
        found.note(F::Loads, load_names.len() > 1);
        found.note(F::SameVehicle, !same_vehicle.is_empty());
        found.note(F::DifferentVehicles, !different_vehicles.is_empty());
        found.note(F::Shipments, !shipments.is_empty());
        found.note(F::FleetFirst, fleet_first);
        found.note(F::Balance, balance > 0.0);
        found.note(F::DurationCost, duration > 0.0 || waiting > 0.0);
        found.0
    }

    /// Its features, and those that it states to no effect, such as one priority for all visits.
    /// A build that lacks one of these would solve the same problem, but could not give it back.
    pub fn stated_features(&self) -> Features {
        let (mut found, weights) = (Found(self.features()), self.objective);
        self.vehicles.iter().for_each(|vehicle| found.vehicle(vehicle, vehicle.start, &[]));
        for visit in &self.visits {
            found.note(F::Priorities, visit.priority.is_some());
            found.note(F::Changes, visit.planned_vehicle.is_some());
        }
        found.note(F::Loads, !self.load_names.is_empty());
        found.note(F::Profiles, !self.profiles.is_empty());
        found.note(F::Lateness, weights.lateness > 0.0 || weights.max_lateness > 0.0);
        found.note(F::Overtime, weights.overtime > 0.0);
        found.note(F::Changes, weights.changes > 0.0);
        found.0
    }
}

struct Found(Features);

impl Found {
    fn note(&mut self, feature: F, is_present: bool) {
        if is_present {
            self.0 = self.0.with(feature);
        }
    }

    fn travel(&mut self, travel: &Travel) {
        match travel {
            Travel::Euclidean | Travel::GreatCircle { speed: _ } => {}
            Travel::Matrices { time: _, distance: _ } => self.note(F::Matrices, true),
        }
    }

    fn vehicle(&mut self, vehicle: &Vehicle, depot: usize, loads: &[f64]) {
        let Vehicle {
            id: _,
            count: _,
            start,
            end,
            capacity: _,
            shift,
            skills: _,
            ref breaks,
            max_duration,
            max_distance,
            max_overtime,
            max_visits,
            open_start,
            open_end,
            fixed_cost,
            distance_cost,
            more_capacity: _,
            profile,
        } = *vehicle;
        self.note(F::Depots, start != depot || end != depot);
        self.note(
            F::Capacity,
            (0..loads.len()).any(|kind| vehicle.capacity_of(kind) < loads[kind]),
        );
        self.note(F::Shifts, shift != Window::default());
        self.note(F::Breaks, !breaks.is_empty());
        self.note(F::MaxDuration, max_duration.is_finite());
        self.note(F::MaxDistance, max_distance.is_finite());
        self.note(F::Overtime, max_overtime > 0.0);
        self.note(F::MaxVisits, max_visits.is_some());
        self.note(F::OpenRoutes, open_start || open_end);
        self.note(F::FixedCosts, fixed_cost > 0.0);
        self.note(F::DistanceCosts, distance_cost != 1.0);
        self.note(F::Profiles, profile.is_some());
    }

    fn visit(&mut self, visit: &Visit, objective: &Objective) {
        let Visit {
            id: _,
            location: _,
            duration: _,
            window,
            demand: _,
            skills,
            preferences,
            closed,
            max_late,
            priority: _,
            prize,
            barred,
            collect,
            more_demand: _,
            more_collect,
            planned_vehicle,
        } = visit;
        self.note(F::Windows, *window != Window::default());
        self.note(F::Skills, !skills.is_empty());
        let is_stated = preferences.iter().any(|&(_, value)| value != 0.0);
        self.note(F::Preferences, is_stated && objective.preference > 0.0);
        self.note(F::SeveralWindows, !closed.is_empty());
        self.note(F::Lateness, *max_late > 0.0);
        self.note(F::Prizes, prize.is_some());
        self.note(F::Barred, !barred.is_empty());
        self.note(F::Collections, *collect > 0.0 || !more_collect.is_empty());
        self.note(F::Changes, planned_vehicle.is_some() && objective.changes > 0.0);
    }
}
