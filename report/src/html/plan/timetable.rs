//! Each route's figures, and its visits line by line.

use minijinja::{Value, context};
use syncroute_model::{Activity, Gap};

use super::scene::{Scene, Stop, Tour};
use crate::text::{loads, number};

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
    let amount = |time: f64| if time < 0.005 { String::new() } else { scene.length(time) };
    // A break has no stop.
    let line = |activity: Activity<'_>, stop: Option<&Stop<'_>>| {
        let (place, [start, end, wait]) = activity.place_and_times();
        let (name, late) = match activity {
            Activity::Visit(it) => (it.id.as_str(), it.lateness),
            Activity::Break(it) => (it.name(), 0.0),
        };
        let windows = stop.iter().flat_map(|stop| stop.visit.windows());
        let windows = windows.map(|it| ("window", span(it.open, it.close)));
        let spans =
            windows.chain([("wait", span(start - wait, start)), ("busy", span(start, end))]);
        context! {
            name, place,
            class => stop.map_or("rest", |stop| if stop.is_wrong { "wrong" } else { "" }),
            window => stop.map(|stop| scene.window(stop.visit)).unwrap_or_default(),
            wait => amount(wait),
            late => amount(late),
            start => scene.time(start),
            end => scene.time(end),
            links => stop.map(|stop| links[stop.index].join("; ")).unwrap_or_default(),
            spans => Vec::from_iter(spans),
        }
    };
    let route = |tour: &Tour<'_>| {
        let (route, mut stops) = (tour.route, tour.stops.iter());
        let lines = route
            .activities()
            .map(|it| line(it, matches!(it, Activity::Visit(_)).then(|| stops.next()).flatten()));
        let overtime = if route.overtime > 0.0 {
            format!(" ({} over)", scene.length(route.overtime))
        } else {
            String::new()
        };
        context! {
            label => tour.label,
            colour => tour.colour,
            visits => tour.stops.len(),
            distance => format!("{:.2}", route.distance),
            load => loads(route, Some((scene.problem, tour.vehicle))),
            leaves => scene.time(route.departure),
            back => scene.time(route.finish) + &overtime,
            service => scene.length(route.service),
            waiting => scene.length(route.activities().map(|it| it.place_and_times().1[2]).sum()),
            lines => Vec::from_iter(lines),
        }
    };
    scene.tours.iter().map(route).collect()
}

pub(super) fn delay(gap: &Gap) -> String {
    let least = number(gap.min);
    if gap.max.is_finite() {
        format!("{least} to {}", number(gap.max))
    } else {
        format!("{least} or more")
    }
}
