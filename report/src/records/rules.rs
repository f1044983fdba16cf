//! The figures of each further rule, for a problem's fingerprint. They must never change.

use syncroute_model::feature::Feature;
use syncroute_model::{Problem, Vehicle, Visit};

/// Empty if the problem does not use the rule, or if the rest of the fingerprint holds it.
pub(super) fn figures(problem: &Problem, feature: Feature) -> Vec<f64> {
    use Feature as F;
    let visits = |of: &dyn Fn(&Visit) -> Vec<f64>| stated(problem.visits.iter().map(of));
    let vehicles = |of: &dyn Fn(&Vehicle) -> Vec<f64>| stated(problem.vehicles.iter().map(of));
    let count = |count: Option<usize>| Vec::from_iter(count.map(|it| it as f64));
    let kinds = 0..problem.load_kinds();
    match feature {
        F::MixedFleet | F::Depots | F::Matrices | F::Windows | F::Shifts | F::Capacity => vec![],
        F::Skills | F::Together | F::Gaps | F::Preferences => vec![],
        // A row names its rounding and its objective.
        F::Rounding | F::Thousandths | F::FleetFirst | F::Balance | F::DurationCost => vec![],
        // They rank only plans that are not complete, and those have no gap.
        F::Priorities => vec![],
        F::Lateness => visits(&|it| unless(0.0, it.max_late)),
        F::SeveralWindows => {
            visits(&|it| it.closed.iter().flat_map(|shut| [shut.open, shut.close]).collect())
        }
        F::Prizes => visits(&|it| Vec::from_iter(it.prize)),
        F::Barred => visits(&|it| in_order(&it.barred)),
        F::Changes => visits(&|it| count(it.planned_vehicle)),
        F::Loads => [
            visits(&|it| kinds.clone().skip(1).map(|kind| it.demand_of(kind)).collect()),
            vehicles(&|it| kinds.clone().skip(1).map(|kind| it.capacity_of(kind)).collect()),
        ]
        .concat(),
        F::Collections => visits(&|it| {
            let loads: Vec<_> = kinds.clone().map(|kind| it.collect_of(kind)).collect();
            if loads.iter().any(|&load| load > 0.0) { loads } else { vec![] }
        }),
        F::Shipments => {
            let mut shipments: Vec<_> = problem.shipments.iter().collect();
            shipments.sort_by_key(|it| it.pickup);
            stated(shipments.into_iter().map(|it| {
                let loads = kinds.clone().map(|kind| it.load_of(kind));
                [it.pickup as f64, it.delivery as f64].into_iter().chain(loads).collect()
            }))
        }
        F::Breaks => vehicles(&|it| {
            let breaks = it.breaks.iter();
            breaks
                .flat_map(|it| [it.duration, it.window.open, it.window.close, it.waived_from()])
                .collect()
        }),
        F::MaxDuration => vehicles(&|it| unless(f64::INFINITY, it.max_duration)),
        F::Overtime => vehicles(&|it| unless(0.0, it.max_overtime)),
        F::MaxDistance => vehicles(&|it| unless(f64::INFINITY, it.max_distance)),
        F::MaxVisits => vehicles(&|it| count(it.max_visits)),
        F::OpenRoutes => {
            vehicles(&|it| unless(0.0, f64::from(it.open_start) + 2.0 * f64::from(it.open_end)))
        }
        F::FixedCosts => vehicles(&|it| unless(0.0, it.fixed_cost)),
        F::DistanceCosts => vehicles(&|it| unless(1.0, it.distance_cost)),
        F::Profiles => vehicles(&|it| count(it.profile)),
        F::SameVehicle => groups(&problem.same_vehicle),
        F::DifferentVehicles => groups(&problem.different_vehicles),
    }
}

/// Each list that is not empty, after its index and its length.
fn stated(lists: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    let lists = lists.enumerate().filter(|(_, list)| !list.is_empty());
    lists.flat_map(|(at, list)| [at as f64, list.len() as f64].into_iter().chain(list)).collect()
}

fn unless(default: f64, value: f64) -> Vec<f64> {
    if value == default { vec![] } else { vec![value] }
}

fn in_order(indices: &[usize]) -> Vec<f64> {
    let mut indices = indices.to_vec();
    indices.sort_unstable();
    indices.into_iter().map(|index| index as f64).collect()
}

fn groups(groups: &[Vec<usize>]) -> Vec<f64> {
    let mut groups = groups.to_vec();
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    stated(groups.iter().map(|group| in_order(group)))
}
