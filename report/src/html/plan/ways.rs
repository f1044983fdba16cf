//! The lines that a route's legs follow on the map.

use syncroute_model::{Position, Problem};

use super::layout::Layout;
use super::scene::Tour;
use crate::Roads;
use crate::html::pixels;

/// The points of one leg, with both its ends.
pub(super) type Way = Vec<[f64; 2]>;

/// A way for each leg, in the layout's units. One with no road is straight.
pub(super) fn of(
    problem: &Problem,
    tour: &Tour<'_>,
    layout: &Layout,
    roads: Option<&Roads>,
) -> Vec<Way> {
    let places = tour.stops.iter().map(|stop| stop.visit.location);
    // An open leg has no length.
    let start = places.clone().next().filter(|_| tour.vehicle.open_start);
    let end = places.clone().next_back().filter(|_| tour.vehicle.open_end);
    let (start, end) = (start.unwrap_or(tour.vehicle.start), end.unwrap_or(tour.vehicle.end));
    let places: Vec<_> = [start].into_iter().chain(places).chain([end]).collect();
    let first = &problem.locations[0];
    let origin = first.position.filter(|_| first.point.is_none() && !layout.is_estimated);
    let way = |ends: &[usize]| {
        let road = roads.map(|roads| roads.line((tour.vehicle.profile, ends[0], ends[1])));
        let flat = |position: &Position| Some(position.offset_from(origin?));
        let road = road.unwrap_or_default().iter().filter_map(flat);
        [layout.points[ends[0]]].into_iter().chain(road).chain([layout.points[ends[1]]]).collect()
    };
    places.windows(2).map(way).collect()
}

/// The SVG path of ways that follow one another.
pub(super) fn path(ways: &[Way]) -> String {
    let mut points = ways.concat();
    points.dedup();
    let stroke = |(index, [x, y]): (usize, &[f64; 2])| {
        format!("{}{x} {y}", if index == 0 { 'M' } else { 'L' })
    };
    points.iter().enumerate().map(stroke).collect()
}

/// A point and a heading in degrees, for a way in pixels that has room.
pub(super) fn arrow(way: &[[f64; 2]]) -> Option<[f64; 3]> {
    let steps = way.windows(2).map(|it| (it[0], it[1][0] - it[0][0], it[1][1] - it[0][1]));
    let length: f64 = steps.clone().map(|(_, dx, dy)| dx.hypot(dy)).sum();
    // Past the middle, so that the arrows of a return trip do not meet.
    let mut left = (length > 34.0).then_some(0.58 * length)?;
    for ([x, y], dx, dy) in steps {
        let share = left / dx.hypot(dy);
        if share <= 1.0 {
            return Some([x + share * dx, y + share * dy, dy.atan2(dx).to_degrees()].map(pixels));
        }
        left -= dx.hypot(dy);
    }
    None
}
