//! Which of a problem's vehicles are alike.
//!
//! No pattern here ends in `..`, so a new field does not compile until it has a place in the kinds.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::{Break, Problem, Vehicle, Visit};

/// What the visits say of one vehicle, each list in their order.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Mentions {
    ratings: Vec<(usize, u64)>,
    bars: Vec<u32>,
    planned: Vec<usize>,
}

/// Adding 0 turns -0 into 0.
fn bits(number: f64) -> u64 {
    (number + 0.0).to_bits()
}

impl Problem {
    /// The vehicles, by index, in groups within which any may drive another's route, under the same
    /// rules and for the same objective. Vehicles with a count of 0 are in none. Groups and their
    /// members are in the problem's order.
    ///
    /// Members may differ in skills that no visit needs, in room beyond the whole load, and in
    /// preferences and planned visits that have no weight.
    pub fn vehicle_kinds(&self) -> Vec<Vec<usize>> {
        let needed: HashSet<_> = self.visits.iter().flat_map(|visit| &visit.skills).collect();
        let loads = self.total_loads();
        let (mut kinds, mut numbers) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for (index, (vehicle, mentions)) in self.vehicles.iter().zip(self.mentions()).enumerate() {
            let Vehicle {
                id: _,
                count,
                start,
                end,
                capacity: _,
                shift,
                ref skills,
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
            if count == 0 {
                continue;
            }
            let way = (start, end, open_start, open_end, profile);
            let limits = [shift.open, shift.close, max_duration, max_distance, max_overtime];
            let costs = [fixed_cost, distance_cost].map(bits);
            let room = |kind: usize| bits(vehicle.capacity_of(kind).min(loads[kind]));
            let room: Vec<_> = (0..loads.len()).map(room).collect();
            let pause = |&Break { duration, window, is_off_duty }: &Break| {
                ([duration, window.open, window.close].map(bits), is_off_duty)
            };
            let breaks: Vec<_> = breaks.iter().map(pause).collect();
            let skills: BTreeSet<_> = skills.iter().filter(|it| needed.contains(it)).collect();
            let key = (way, limits.map(bits), max_visits, costs, room, breaks, skills, mentions);
            let number = *numbers.entry(key).or_insert_with(|| {
                kinds.push(Vec::new());
                kinds.len() - 1
            });
            kinds[number].push(index);
        }
        kinds
    }

    fn mentions(&self) -> Vec<Mentions> {
        let mut mentions = vec![Mentions::default(); self.vehicles.len()];
        for (index, visit) in self.visits.iter().enumerate() {
            let Visit {
                id: _,
                location: _,
                duration: _,
                window: _,
                demand: _,
                skills: _,
                preferences,
                closed: _,
                max_late: _,
                priority: _,
                prize: _,
                barred,
                collect: _,
                more_demand: _,
                more_collect: _,
                planned_vehicle,
            } = visit;
            for &(vehicle, value) in preferences {
                if self.objective.preference > 0.0 && value != 0.0 {
                    mentions[vehicle].ratings.push((index, bits(value)));
                }
            }
            barred.iter().for_each(|&vehicle| mentions[vehicle].bars.push(index as u32));
            if let Some(vehicle) = planned_vehicle.filter(|_| self.objective.changes > 0.0) {
                mentions[vehicle].planned.push(index);
            }
        }
        mentions
    }

    /// By kind: no route ever has more on board.
    pub(super) fn total_loads(&self) -> Vec<f64> {
        let total = |kind| {
            let own = self.visits.iter().map(|it| it.demand_of(kind).max(it.collect_of(kind)));
            own.chain(self.shipments.iter().map(|shipment| shipment.load_of(kind))).sum()
        };
        (0..self.load_kinds()).map(total).collect()
    }
}
