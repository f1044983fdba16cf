//! How far each visit is from its nearest other visit, in time that grows no faster than the input.

use syncroute_model::Problem;

use crate::preprocess::{is_direct, most_saved_by_rounding};

/// A sweep looks at this many places on each side, and bounds the rest by their order.
const MOST_LOOKS: usize = 400;

/// By visit: no leg from another visit is shorter, and then no leg to another visit.
pub(super) fn nearest_neighbours(problem: &Problem) -> [Vec<f64>; 2] {
    let mut crowds = vec![0_usize; problem.locations.len()];
    problem.visits.iter().for_each(|visit| crowds[visit.location] += 1);
    let places: Vec<_> = (0..crowds.len()).filter(|&place| crowds[place] > 0).collect();
    let within = |place: usize| {
        if crowds[place] > 1 { problem.distance(place, place) } else { f64::INFINITY }
    };
    let mut inward: Vec<_> = (0..crowds.len()).map(within).collect();
    let mut outward = inward.clone();
    if is_direct(problem) {
        sweep(problem, &places, &mut inward);
        outward.clone_from(&inward);
    } else {
        for &from in &places {
            for &to in places.iter().filter(|&&to| to != from) {
                let distance = problem.distance(from, to);
                (inward[to], outward[from]) =
                    (inward[to].min(distance), outward[from].min(distance));
            }
        }
    }
    [inward, outward]
        .map(|by_place| problem.visits.iter().map(|it| by_place[it.location]).collect())
}

/// In order of distance from an outlying place. By the triangle inequality, two places are at least
/// as far apart as their distances from it differ.
fn sweep(problem: &Problem, places: &[usize], nearest: &mut [f64]) {
    let seen_from = |origin: usize| {
        let mut ranges: Vec<_> =
            places.iter().map(|&it| (problem.distance(origin, it), it)).collect();
        ranges.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranges
    };
    let (extent, outlier) = seen_from(places[0])[places.len() - 1];
    let ranges = seen_from(outlier);
    let error = 1e-7 * extent + most_saved_by_rounding(problem.rounding);
    for (rank, &(range, place)) in ranges.iter().enumerate() {
        let mut look = |others: &mut dyn Iterator<Item = &(f64, usize)>| {
            for (looks, &(other_range, other)) in others.enumerate() {
                let at_least = ((other_range - range).abs() - error).max(0.0);
                if at_least >= nearest[place] || looks == MOST_LOOKS {
                    nearest[place] = nearest[place].min(at_least);
                    break;
                }
                nearest[place] = nearest[place].min(problem.distance(place, other));
            }
        };
        look(&mut ranges[rank + 1..].iter());
        look(&mut ranges[..rank].iter().rev());
    }
}

#[cfg(test)]
mod tests {
    use syncroute_model::Rounding;
    use syncroute_model::generate::Homberger;

    use super::*;

    #[test]
    fn the_sweep_finds_what_trying_every_pair_does() {
        for rounding in [Rounding::Exact, Rounding::Dimacs, Rounding::Nearest] {
            let mut parts = Homberger::default().generate(1).unwrap().problem.into_parts();
            parts.rounding = rounding;
            let problem = Problem::new(parts).unwrap();
            for (visit, &found) in problem.visits.iter().zip(&nearest_neighbours(&problem)[0]) {
                let others = problem.visits.iter().filter(|other| other.id != visit.id);
                let legs = others.map(|other| problem.distance(other.location, visit.location));
                assert_eq!(found, legs.fold(f64::INFINITY, f64::min));
            }
        }
    }
}
