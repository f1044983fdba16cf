//! The routes on a map.

use std::collections::BTreeSet;

use minijinja::{Value, context};

use super::layout;
use super::scene::{Scene, Tour};
use super::ways::{self, Way, arrow, path};
use crate::Roads;
use crate::html::axis::{Axis, extent};
use crate::html::{pixels, shortened};

const WIDTH: f64 = 640.0;
const MARGIN: f64 = 26.0;
/// Up to this many places have names beside them.
const FEW_PLACES: usize = 45;
/// Up to this many places, legs have arrows.
const SOME_PLACES: usize = 130;

struct Sheet {
    /// By location, in pixels.
    points: Vec<[f64; 2]>,
    height: f64,
    pixels_per_unit: f64,
    /// In the layout's units.
    centre: [f64; 2],
}

pub(super) fn draw(scene: &Scene<'_>, roads: Option<&Roads>) -> Value {
    let problem = scene.problem;
    let bases: BTreeSet<_> = problem.vehicles.iter().flat_map(|it| [it.start, it.end]).collect();
    let visited: BTreeSet<_> = problem.visits.iter().map(|visit| visit.location).collect();
    let places: Vec<_> = bases.iter().chain(visited.difference(&bases)).copied().collect();
    let layout = layout::of(problem, &places);
    let ways: Vec<_> = scene.tours.iter().map(|it| ways::of(problem, it, &layout, roads)).collect();
    let shown = places.iter().map(|&place| layout.points[place]);
    let shown: Vec<_> = shown.chain(ways.iter().flatten().flatten().copied()).collect();
    let sheet = Sheet::new(&layout.points, &shown);
    let mark = |place: usize, title: &str| context! { at => sheet.points[place], title };
    let left_out = problem.visits.iter().zip(&scene.served).filter(|(_, served)| served.is_none());
    let (skipped, left_out): (Vec<_>, Vec<_>) =
        left_out.map(|it| it.0).partition(|it| it.prize.is_some());
    let linked = problem.together.iter().flatten().map(|&visit| problem.visits[visit].location);
    let is_on_earth = problem.locations[0].position.is_some() && !layout.is_estimated;
    let names = places.iter().map(|&place| (place, problem.locations[place].id.as_str()));
    context! {
        height => sheet.height,
        dot => pixels((70.0 / (places.len() as f64).sqrt()).clamp(3.4, 9.0)),
        is_dense => places.len() > SOME_PLACES,
        is_estimated => layout.is_estimated,
        routes => Vec::from_iter(scene.tours.iter().zip(&ways).map(|(tour, ways)| sheet.route(scene, tour, ways, places.len() <= SOME_PLACES))),
        bases => Vec::from_iter(bases.iter().map(|&place| mark(place, &problem.locations[place].id))),
        unserved => Vec::from_iter(left_out.iter().map(|visit| mark(visit.location, &visit.id))),
        skipped => Vec::from_iter(skipped.iter().map(|visit| mark(visit.location, &visit.id))),
        rings => Vec::from_iter(BTreeSet::from_iter(linked).into_iter().map(|place| sheet.points[place])),
        labels => if places.len() <= FEW_PLACES { sheet.labels(names.collect()) } else { Vec::new() },
        ruler => is_on_earth.then(|| sheet.ruler()),
    }
}

impl Sheet {
    /// One scale for both directions, with y upwards.
    fn new(points: &[[f64; 2]], shown: &[[f64; 2]]) -> Self {
        let [[left, right], [bottom, top]] =
            [0, 1].map(|axis| extent(shown.iter().map(|it| it[axis])).unwrap_or_default());
        let scale = ((WIDTH - 2.0 * MARGIN) / (right - left))
            .min((WIDTH - 80.0 - 2.0 * MARGIN) / (top - bottom));
        let pixels_per_unit = if scale.is_finite() { scale } else { 1.0 };
        let height = ((top - bottom) * pixels_per_unit + 2.0 * MARGIN).max(300.0).round();
        let centre = [left.midpoint(right), bottom.midpoint(top)];
        let sheet = Self { points: Vec::new(), height, pixels_per_unit, centre };
        Self { points: points.iter().map(|&point| sheet.place(point)).collect(), ..sheet }
    }

    fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let across = WIDTH / 2.0 + (x - self.centre[0]) * self.pixels_per_unit;
        let down = self.height / 2.0 - (y - self.centre[1]) * self.pixels_per_unit;
        // Hundredths, as the map can be enlarged.
        [across, down].map(|at| (at * 100.0).round() / 100.0)
    }

    fn route(&self, scene: &Scene<'_>, tour: &Tour<'_>, ways: &[Way], has_arrows: bool) -> Value {
        let in_pixels = |way: &Way| way.iter().map(|&point| self.place(point)).collect();
        let ways: Vec<Way> = ways.iter().map(in_pixels).collect();
        let last = ways.len() - 1;
        let stops = tour.stops.iter().map(|stop| {
            let at = self.points[stop.visit.location];
            context! { at, title => scene.describe_stop(tour, stop), is_wrong => stop.is_wrong }
        });
        let arrows = ways.iter().filter(|_| has_arrows).filter_map(|way| arrow(way));
        context! {
            colour => tour.colour,
            title => scene.describe_tour(tour),
            line => path(ways.get(1..last).unwrap_or_default()),
            legs => path(&ways[..1]) + &path(&ways[last..]),
            arrows => Vec::from_iter(arrows),
            stops => Vec::from_iter(stops),
        }
    }

    /// Each name goes on the first side of its place where it covers no other name or place.
    fn labels(&self, names: Vec<(usize, &str)>) -> Vec<Value> {
        let around = |[x, y]: [f64; 2]| [x - 5.0, y - 5.0, x + 5.0, y + 5.0];
        let mut taken: Vec<_> =
            names.iter().map(|&(place, _)| around(self.points[place])).collect();
        let label = |(place, name): (usize, &str)| {
            let (text, [x, y]) = (shortened(name, 22), self.points[place]);
            let width = 6.2 * text.chars().count() as f64;
            let sides =
                [[11.0, 4.0], [-11.0 - width, 4.0], [-width / 2.0, -12.0], [-width / 2.0, 20.0]];
            let cover = |[dx, dy]: [f64; 2]| [x + dx, y + dy - 10.0, x + dx + width, y + dy + 2.0];
            let [dx, dy] = sides.into_iter().find(|&side| {
                let it = cover(side);
                let is_clear = |to: &[f64; 4]| {
                    it[2] < to[0] || to[2] < it[0] || it[3] < to[1] || to[3] < it[1]
                };
                it[0] >= 0.0 && it[2] <= WIDTH && taken.iter().all(is_clear)
            })?;
            taken.push(cover([dx, dy]));
            let (anchor, dx) = match dy {
                4.0 if dx > 0.0 => ("start", dx),
                4.0 => ("end", dx + width),
                _ => ("middle", 0.0),
            };
            Some(context! { at => [x, y], offset => [pixels(dx), dy], anchor, text })
        };
        names.into_iter().filter_map(label).collect()
    }

    fn ruler(&self) -> Value {
        let kilometres =
            Axis::linear([0.0, 1e3 * WIDTH / self.pixels_per_unit], [0.0, 1.0]).step(12) / 1e3;
        context! { length => pixels(kilometres * self.pixels_per_unit), text => format!("{} km", kilometres as f32) }
    }
}
