//! Which features a problem has, and which of its vehicles are alike.
//!
//! No pattern here ends in `..`, so a new field does not compile until it has been given a feature
//! and a place in the kinds.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Feature, Features};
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
            objective: Objective { fleet_first, distance: _, preference, balance },
            clock: _,
        } = &**self;
        let mut features = Features::NONE;
        let mut note = |feature, is_present: bool| {
            if is_present {
                features = features.with(feature);
            }
        };
        match travel {
            Travel::Euclidean | Travel::GreatCircle { speed: _ } => {}
            Travel::Matrices { time: _, distance: _ } => note(Feature::Matrices, true),
        }
        note(Feature::Rounding, *rounding != Rounding::Exact);
        note(Feature::MixedFleet, self.vehicle_kinds().len() > 1);
        let (mut depot, total_demand) = (None, self.total_demand());
        for vehicle in vehicles.iter().filter(|vehicle| vehicle.count > 0) {
            let Vehicle { id: _, count: _, start, end, capacity, shift, skills: _ } = vehicle;
            note(Feature::Depots, start != end || *depot.get_or_insert(start) != start);
            note(Feature::Capacity, *capacity < total_demand);
            note(Feature::Shifts, *shift != Window::default());
        }
        for Visit { id: _, location: _, duration: _, window, demand: _, skills, preferences } in
            visits
        {
            note(Feature::Windows, *window != Window::default());
            note(Feature::Skills, !skills.is_empty());
            let is_stated = preferences.iter().any(|&(_, value)| value != 0.0);
            note(Feature::Preferences, is_stated && *preference > 0.0);
        }
        note(Feature::Together, !together.is_empty());
        for Gap { first: _, then: _, min: _, max: _ } in gaps {
            note(Feature::Gaps, true);
        }
        note(Feature::FleetFirst, *fleet_first);
        note(Feature::Balance, *balance > 0.0);
        features
    }

    /// The vehicles, by index, in groups within which any may drive another's route, under the same
    /// rules and for the same objective. Vehicles with a count of 0 are in none. Groups and their
    /// members are in the problem's order.
    ///
    /// Members may differ in skills that no visit needs, in room beyond the whole demand, and in
    /// preferences that have no weight.
    pub fn vehicle_kinds(&self) -> Vec<Vec<usize>> {
        // Adding 0 turns -0 into 0.
        let bits = |number: f64| (number + 0.0).to_bits();
        let mut needed = HashSet::new();
        let mut ratings = vec![Vec::new(); self.vehicles.len()];
        for (index, visit) in self.visits.iter().enumerate() {
            let Visit {
                id: _,
                location: _,
                duration: _,
                window: _,
                demand: _,
                skills,
                preferences,
            } = visit;
            needed.extend(skills);
            for &(vehicle, value) in preferences {
                if self.objective.preference > 0.0 && value != 0.0 {
                    ratings[vehicle].push((index, bits(value)));
                }
            }
        }
        let total_demand = self.total_demand();
        let (mut kinds, mut numbers) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for (index, (vehicle, ratings)) in self.vehicles.iter().zip(ratings).enumerate() {
            let Vehicle { id: _, count, start, end, capacity, shift, skills } = vehicle;
            if *count == 0 {
                continue;
            }
            let limits = [capacity.min(total_demand), shift.open, shift.close].map(bits);
            let skills: BTreeSet<_> = skills.iter().filter(|it| needed.contains(it)).collect();
            let number =
                *numbers.entry((start, end, limits, skills, ratings)).or_insert_with(|| {
                    kinds.push(Vec::new());
                    kinds.len() - 1
                });
            kinds[number].push(index);
        }
        kinds
    }

    fn total_demand(&self) -> f64 {
        self.visits.iter().map(|visit| visit.demand).sum()
    }
}
