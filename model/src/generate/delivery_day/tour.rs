//! One route of a day of deliveries.

use super::DEPOTS;
use crate::generate::between;
use crate::generate::draft::{Draft, up_to};
use crate::{Location, Route, Shipment, Vehicle, Visit};

/// The kinds of vehicle that are too wide for some streets.
const LORRIES: [usize; 2] = [1, 3];

#[derive(Clone)]
struct Stop {
    point: [f64; 2],
    visit: Visit,
    /// Which of the route's orders it belongs to. A shipment's two stops have one.
    order: usize,
    /// What a pick-up loads.
    shipped: [f64; 2],
}

/// Takes orders in one district until the next does not fit, or there are `visits` in all.
pub(super) fn drive(draft: &mut Draft, kind: usize, visits: usize) {
    let (vehicle, room) = (draft.parts.vehicles[kind].clone(), visits - draft.booked());
    let district = DEPOTS[vehicle.start].1.map(|at| at + draft.among(1, -22, 22));
    let (mut stops, mut starts) = (Vec::<Stop>::new(), Vec::new());
    for order in 0.. {
        let mut longer = stops.clone();
        let stop = |draft: &mut Draft, id: &str| Stop {
            point: district.map(|at| at + draft.among(1, -10, 10)),
            visit: Visit { duration: draft.among(5, 5, 15), ..Visit::new(id, 0) },
            order,
            shipped: [0.0; 2],
        };
        let load = |draft: &mut Draft| [draft.among(10, 20, 200), draft.among(1, 0, 2)];
        if order % 5 == 2 {
            let pickup = Stop { shipped: load(draft), ..stop(draft, "pickup") };
            longer.insert(draft.below(longer.len() + 1), pickup);
            longer.push(stop(draft, "drop"));
        } else {
            let (mut stop, [kg, pallets]) = (stop(draft, "shop"), load(draft));
            let visit = &mut stop.visit;
            (visit.demand, visit.more_demand) = (kg, vec![pallets]);
            match order % 5 {
                1 => (visit.collect, visit.more_collect) = (draft.among(10, 20, 150), vec![1.0]),
                3 if !LORRIES.contains(&kind) => visit.barred = LORRIES.into(),
                4 => visit.prize = Some(draft.among(5, 5, 40)),
                _ => {}
            }
            longer.push(stop);
        }
        let Some(times) = timetable(&vehicle, &longer).filter(|_| longer.len() <= room) else {
            break;
        };
        (stops, starts) = (longer, times);
    }
    book(draft, kind, stops, &starts);
}

/// The starts of `stops`, if they keep within the vehicle's limits.
fn timetable(vehicle: &Vehicle, stops: &[Stop]) -> Option<Vec<f64>> {
    let depot = DEPOTS[vehicle.start].1;
    let (mut at, mut free, mut distance, mut starts) = (depot, vehicle.shift.open, 0.0, Vec::new());
    for Stop { point, visit, .. } in stops {
        let start = up_to(1.0, free + between(at, *point));
        starts.push(start);
        (distance, at, free) = (distance + between(at, *point), *point, start + visit.duration);
    }
    let has_room = |kind: usize| {
        let most =
            |it: &Stop| it.visit.demand_of(kind).max(it.visit.collect_of(kind)) + it.shipped[kind];
        stops.iter().map(most).sum::<f64>() <= vehicle.capacity_of(kind)
    };
    let fits = (0..2).all(has_room)
        && vehicle.max_visits.is_none_or(|most| stops.len() <= most)
        && distance + between(at, depot) <= vehicle.max_distance
        && free + between(at, depot) <= vehicle.shift.close;
    fits.then_some(starts)
}

fn book(draft: &mut Draft, kind: usize, stops: Vec<Stop>, starts: &[f64]) {
    let route = draft.routes.len();
    draft.routes.push(Route { vehicle: kind, visits: Vec::new() });
    let mut firsts = vec![None; stops.len()];
    for (Stop { point, mut visit, order, shipped }, &start) in stops.into_iter().zip(starts) {
        let locations = &mut draft.parts.locations;
        visit.location = locations.len();
        locations.push(Location::new(format!("address-{}", visit.location - 1), Some(point)));
        if draft.below(3) > 0 {
            visit.window = draft.window_around(start, 90);
        }
        let index = draft.book(route, visit, start);
        if let Some((pickup, load)) = firsts[order].replace((index, shipped)) {
            draft.parts.shipments.push(Shipment::new(pickup, index, load.into()));
        }
    }
}
