//! Where to draw each location. Without coordinates, places are put so that distances on the page
//! follow travel times: FastMap (Faloutsos and Lin, 1995), then stress majorisation against pivots.

use syncroute_model::Problem;

use crate::html::axis::extent;

const MOST_PIVOTS: usize = 60;
const ROUNDS: usize = 60;

pub(super) struct Layout {
    /// By location; only those asked for have a meaning.
    pub(super) points: Vec<[f64; 2]>,
    pub(super) is_estimated: bool,
}

pub(super) fn of(problem: &Problem, places: &[usize]) -> Layout {
    let given: Option<Vec<_>> = places.iter().map(|&place| problem.map_point(place)).collect();
    // Files with a matrix often fill the coordinates in with zeros.
    let given =
        given.filter(|points| points.len() == 1 || points.iter().any(|it| *it != points[0]));
    let is_estimated = given.is_none();
    // The shorter way counts, as a huge entry often stands for a road that cannot be used.
    let apart = |a: usize, b: usize| {
        problem.time(places[a], places[b]).min(problem.time(places[b], places[a]))
    };
    let mut points = vec![[0.0; 2]; problem.locations.len()];
    for (&place, point) in places.iter().zip(given.unwrap_or_else(|| embed(places.len(), apart))) {
        points[place] = point;
    }
    Layout { points, is_estimated }
}

fn embed(count: usize, apart: impl Fn(usize, usize) -> f64) -> Vec<[f64; 2]> {
    let pivots: Vec<_> = (0..count).step_by(count.div_ceil(MOST_PIVOTS).max(1)).collect();
    let mut usual: Vec<_> = pivots
        .iter()
        .flat_map(|&a| pivots.iter().map(move |&b| (a, b)))
        .map(|(a, b)| apart(a, b))
        .collect();
    usual.retain(|&length| length > 0.0);
    usual.sort_by(f64::total_cmp);
    let longest = usual.get(usual.len() / 2).map_or(f64::MAX, |median| 10.0 * median);
    let apart = |a: usize, b: usize| if a == b { 0.0 } else { apart(a, b).min(longest) };

    let across = project(count, |a, b| apart(a, b).powi(2));
    let up =
        project(count, |a, b| (apart(a, b).powi(2) - (across[a] - across[b]).powi(2)).max(0.0));
    let mut points: Vec<_> = across.into_iter().zip(up).map(|(x, y)| [x, y]).collect();
    for _ in 0..ROUNDS {
        for place in 0..count {
            let others = pivots.iter().filter(|&&pivot| pivot != place);
            points[place] =
                settled(points[place], others.map(|&it| (points[it], apart(place, it))));
        }
    }
    let span = |axis: usize| {
        extent(points.iter().map(|it| it[axis])).map_or(0.0, |[low, high]| high - low)
    };
    if span(1) > span(0) {
        points.iter_mut().for_each(|point| point.reverse());
    }
    points
}

/// Each place's position along the line between two places that are far apart.
fn project(count: usize, squared: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let farthest = |from| {
        (0..count).max_by(|&a, &b| squared(from, a).total_cmp(&squared(from, b))).unwrap_or(0)
    };
    let one = farthest(0);
    let other = farthest(one);
    let length = squared(one, other).sqrt();
    let along =
        |place| (squared(one, place) + length * length - squared(other, place)) / (2.0 * length);
    (0..count).map(|place| if length > 0.0 { along(place) } else { 0.0 }).collect()
}

/// The mean of the spots at which each of `others`, with its distance, would have `point`.
fn settled(point: [f64; 2], others: impl Iterator<Item = ([f64; 2], f64)>) -> [f64; 2] {
    let (mut sum, mut count) = ([0.0; 2], 0.0);
    for (other, wanted) in others {
        let offset = [point[0] - other[0], point[1] - other[1]];
        let length = offset[0].hypot(offset[1]);
        let [x, y] = if length > 0.0 { offset.map(|it| it / length) } else { [0.6, 0.8] };
        sum = [sum[0] + other[0] + wanted * x, sum[1] + other[1] + wanted * y];
        count += 1.0;
    }
    if count > 0.0 { sum.map(|it| it / count) } else { point }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(points: &[[f64; 2]], a: usize, b: usize) -> f64 {
        (points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1])
    }

    #[test]
    fn distances_from_a_plane_are_drawn_true() {
        for count in [1, 2, 3, 20, 150] {
            let plane: Vec<_> =
                (0..count).map(|it| [it * 37 % 101, it * it % 53].map(f64::from)).collect();
            let drawn = embed(plane.len(), |a, b| between(&plane, a, b));
            for (a, b) in (0..plane.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                assert!((between(&drawn, a, b) - between(&plane, a, b)).abs() < 1e-3, "{count}");
            }
        }
    }

    #[test]
    fn a_closed_road_or_no_travel_at_all_leaves_a_picture() {
        let closed = embed(9, |a, b| if a + b == 1 { 1e9 } else { a.abs_diff(b) as f64 });
        assert!((1..9).all(|place| between(&closed, 0, place) < 40.0), "{closed:?}");
        assert_eq!(embed(3, |_, _| 0.0), [[0.0; 2]; 3]);
    }
}
