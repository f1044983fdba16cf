//! How each feature is added to a tiny problem.

use super::Dice;
use super::rules::{self, some};
use crate::feature::Feature;
use crate::{Gap, ProblemParts, Rounding, Travel, Vehicle, Window};

const SKILLS: [&str; 2] = ["lift", "nurse"];

pub(super) fn add(feature: Feature, parts: &mut ProblemParts, dice: &mut Dice) {
    let ProblemParts { vehicles, visits, objective, .. } = parts;
    let places = parts.locations.len();
    match feature {
        Feature::MixedFleet => {
            vehicles[0].count = 1 + dice.below(2);
            vehicles.extend((1..2 + dice.below(2)).map(|kind| Vehicle::new(format!("k{kind}"), 0)));
        }
        Feature::Depots => {
            for vehicle in vehicles {
                vehicle.start = dice.below(places);
                vehicle.end = if dice.one_in(2) { dice.below(places) } else { vehicle.start };
            }
        }
        Feature::Matrices => {
            let distance = dice.one_in(2).then(|| dice.matrix(places));
            parts.travel = Travel::Matrices { time: dice.matrix(places), distance };
        }
        Feature::Rounding => parts.rounding = [Rounding::Dimacs, Rounding::Nearest][dice.below(2)],
        Feature::Windows => {
            let widest = [4, 12, 30][dice.below(3)];
            for visit in visits {
                let open = 6.0 + dice.amount(20);
                if !dice.one_in(5) {
                    visit.window = Window::new(open, open + dice.amount(widest));
                }
            }
        }
        Feature::Shifts => {
            for vehicle in vehicles {
                vehicle.shift = Window::new(dice.amount(5), 28.0 + dice.amount(25));
            }
        }
        Feature::Capacity => {
            visits.iter_mut().for_each(|visit| visit.demand = dice.amount(5));
            vehicles.iter_mut().for_each(|vehicle| vehicle.capacity = 4.0 + dice.amount(6));
        }
        Feature::Skills => {
            for skill in SKILLS {
                let holder = dice.below(vehicles.len());
                for (index, vehicle) in vehicles.iter_mut().enumerate() {
                    vehicle
                        .skills
                        .extend((index == holder || dice.one_in(3)).then(|| skill.into()));
                }
                for visit in visits.iter_mut() {
                    visit.skills.extend(dice.one_in(5).then(|| skill.into()));
                }
            }
        }
        Feature::Together => {
            for _ in 0..1 + dice.below(3) / 2 {
                let size = 2 + usize::from(dice.one_in(8));
                let group = dice.some_of(visits.len(), size);
                let window = visits[group[0]].window;
                group.iter().for_each(|&member| visits[member].window = window);
                parts.together.push(group);
            }
        }
        Feature::Gaps => {
            for _ in 0..1 + dice.below(2) {
                let (pair, min) = (dice.some_of(visits.len(), 2), dice.amount(14) - 6.0);
                let max = if dice.one_in(3) { f64::INFINITY } else { min + dice.amount(14) };
                parts.gaps.push(Gap::new(pair[0], pair[1], min, max));
            }
        }
        Feature::FleetFirst => objective.fleet_first = true,
        Feature::Preferences => {
            (objective.distance, objective.preference) = (dice.amount(2), 0.5 + dice.amount(2));
            for visit in visits {
                let rate = |vehicle| (vehicle, dice.amount(12) - 5.0);
                visit.preferences = (0..vehicles.len()).map(rate).collect();
            }
        }
        Feature::Balance => {
            (objective.distance, objective.balance) = (dice.amount(2), 1.0 + dice.amount(2));
        }
        Feature::Lateness => rules::lateness(parts, dice),
        Feature::SeveralWindows => rules::several_windows(visits, dice),
        Feature::Priorities => rules::priorities(parts, dice),
        Feature::Prizes => {
            visits.iter_mut().for_each(|it| it.prize = dice.one_in(2).then(|| dice.amount(12)));
        }
        Feature::Barred => rules::bars(parts, dice),
        Feature::Loads => rules::second_load(parts, dice),
        Feature::Collections => rules::collections(parts, dice),
        Feature::Shipments => rules::shipments(parts, dice),
        Feature::Breaks => some(vehicles, dice, rules::breaks),
        Feature::MaxDuration => {
            some(vehicles, dice, |it, dice| it.max_duration = 14.0 + dice.amount(18))
        }
        Feature::Overtime => {
            objective.overtime = dice.amount(3);
            some(vehicles, dice, rules::overtime);
        }
        Feature::MaxDistance => {
            some(vehicles, dice, |it, dice| it.max_distance = 9.0 + dice.amount(12))
        }
        Feature::MaxVisits => {
            some(vehicles, dice, |it, dice| it.max_visits = Some(1 + dice.below(3)))
        }
        Feature::OpenRoutes => some(vehicles, dice, |it, dice| {
            (it.open_start, it.open_end) =
                [(true, false), (false, true), (true, true)][dice.below(3)];
        }),
        Feature::FixedCosts => some(vehicles, dice, |it, dice| it.fixed_cost = dice.amount(12)),
        Feature::DistanceCosts => {
            objective.distance = objective.distance.max(1.0);
            some(vehicles, dice, |it, dice| it.distance_cost = [0.0, 0.5, 2.0, 3.0][dice.below(4)]);
        }
        Feature::Profiles => rules::profiles(parts, dice),
        Feature::SameVehicle => parts.same_vehicle = rules::groups(visits.len(), dice),
        Feature::DifferentVehicles => parts.different_vehicles = rules::groups(visits.len(), dice),
        Feature::DurationCost => {
            (objective.duration, objective.waiting) = (dice.amount(2), dice.amount(3))
        }
        Feature::Changes => {
            objective.changes = 1.0 + dice.amount(5);
            some(visits, dice, |it, dice| it.planned_vehicle = Some(dice.below(vehicles.len())));
        }
        Feature::Thousandths => parts.rounding = Rounding::Thousandths,
    }
}
