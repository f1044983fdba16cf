//! Each route's figures, and its visits line by line.

use minijinja::{Value, context};
use syncroute_model::Gap;

use super::scene::{Scene, Stop, Tour};
use crate::text::number;

pub(super) fn of(scene: &Scene<'_>) -> Vec<Value> {
    let mut links = vec![Vec::new(); scene.problem.visits.len()];
    for stop in scene.tours.iter().flat_map(|tour| &tour.stops) {
        links[stop.index].extend(stop.timing.partners.iter().map(|partner| {
            let vehicle = scene.tours.get(partner.route).map_or(&partner.vehicle, |it| &it.label);
            format!("with {vehicle} ({})", partner.id)
        }));
    }
    for gap in &scene.problem.gaps {
        links[gap.then].push(format!(
            "{} after {}",
            delay(gap),
            scene.problem.visits[gap.first].id
        ));
    }
    let axis = scene.time_axis([0.0, 100.0]);
    let span = |from: f64, to: f64| {
        [axis.at(from), crate::html::pixels(axis.at(to) - axis.at(from)).max(0.0)]
    };
    let line = |Stop { index, visit, timing, is_wrong }: &Stop<'_>| {
        context! {
            is_wrong,
            id => timing.id,
            place => timing.location,
            window => scene.window(visit),
            wait => if timing.wait < 0.005 { String::new() } else { amount(scene, timing.wait) },
            start => scene.time(timing.start),
            end => scene.time(timing.end),
            links => links[*index].join("; "),
            spans => [
                span(visit.window.open, visit.window.close),
                span(timing.arrival, timing.start),
                span(timing.start, timing.end),
            ],
        }
    };
    let route = |tour: &Tour<'_>| {
        let (route, capacity) = (tour.route, tour.vehicle.capacity);
        let limit =
            if capacity.is_finite() { format!(" of {}", number(capacity)) } else { String::new() };
        context! {
            label => tour.label,
            colour => tour.colour,
            distance => format!("{:.2}", route.distance),
            load => number(route.load) + &limit,
            leaves => scene.time(route.departure),
            back => scene.time(route.finish),
            service => amount(scene, route.service),
            waiting => amount(scene, route.visits.iter().map(|visit| visit.wait).sum()),
            stops => Vec::from_iter(tour.stops.iter().map(line)),
        }
    };
    scene.tours.iter().map(route).collect()
}

fn amount(scene: &Scene<'_>, time: f64) -> String {
    if scene.problem.clock { format!("{} min", number(time.round())) } else { number(time) }
}

pub(super) fn delay(gap: &Gap) -> String {
    let least = number(gap.min);
    if gap.max.is_finite() {
        format!("{least} to {}", number(gap.max))
    } else {
        format!("{least} or more")
    }
}
