//! The position update: a child takes whole routes from three parents in turn.

use super::fleet::Fleet;
use super::position::Position;
use crate::random::Random;

/// Inherits up to `most_routes`, and may leave visits out.
/// Parents are drawn by their `weights`, and never twice in a row.
pub(super) fn cross(
    fleet: &Fleet,
    parents: [&Position; 3],
    weights: [f64; 3],
    most_routes: usize,
    random: &mut Random,
) -> Position {
    let mut is_taken = vec![false; fleet.visit_count()];
    let (mut routes, mut allowed) = (Vec::new(), vec![0, 1, 2]);
    while routes.len() < most_routes && !allowed.is_empty() {
        let parent = allowed.remove(draw(allowed.iter().map(|&parent| weights[parent]), random));
        if let Some(route) = densest_route(fleet, parents[parent], &is_taken) {
            route.iter().for_each(|&visit| is_taken[visit as usize] = true);
            routes.push(route);
            allowed = (0..parents.len()).filter(|&other| other != parent).collect();
        }
    }
    Position::new(fleet, routes)
}

/// An index, with a chance in step with its weight; any index if all weights are 0.
pub(super) fn draw(weights: impl Iterator<Item = f64> + Clone, random: &mut Random) -> usize {
    let (count, total) = (weights.clone().count(), weights.clone().sum::<f64>());
    let mut rest = random.unit() * total;
    let drawn = weights.into_iter().position(|weight| {
        rest -= weight;
        weight > 0.0 && rest <= 0.0
    });
    drawn.unwrap_or_else(|| random.below(count))
}

/// Of what is left of the parent's routes, the one with the least distance for each visit.
fn densest_route(fleet: &Fleet, parent: &Position, is_taken: &[bool]) -> Option<Vec<u32>> {
    let is_left = |visit: &u32| !is_taken[*visit as usize];
    let priced = parent.routes.iter().filter_map(|route| {
        let (mut head, mut count) = (fleet.set_out(), 0);
        for visit in route.iter().copied().filter(is_left) {
            (head, count) = (fleet.go_on(head, visit)?, count + 1);
        }
        (count > 0).then_some((fleet.go_home(head)? / f64::from(count), route))
    });
    let (_, route) = priced.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(route.iter().copied().filter(is_left).collect())
}
