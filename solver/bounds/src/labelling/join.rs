//! Joins labels from both ends of the day, which gives routes of more variety than one end does.

use super::{Labelling, Query};

/// How many heads a tail tries, if its memory is at odds with the best.
const TRIES: usize = 3;

/// About the best route below `limit` through each node, with its reduced cost, cheapest first.
/// Both ways must have been labelled over the whole day, without cuts.
pub(crate) fn best_through_each_node<'a>(
    labelling: &'a Labelling,
    query: &Query,
    limit: f64,
) -> impl Iterator<Item = (f64, Vec<u32>)> + use<'a> {
    let best = |node| best_through(labelling, query, node, limit);
    let mut joins: Vec<_> = (0..query.duals.len()).filter_map(best).collect();
    joins.sort_by(|a, b| a.0.total_cmp(&b.0));
    // The nodes of one route mostly all find that route.
    joins.dedup_by(|a, b| a.0 - b.0 <= 1e-12 * b.0.abs());
    joins.into_iter().map(|(cost, head, tail)| {
        let mut route = labelling.forward.trail(head);
        route.extend(labelling.backward.trail(tail).iter().rev().skip(1));
        (cost, route)
    })
}

/// The reduced cost, and the labels that end the route's two halves.
fn best_through(
    Labelling { forward, backward, .. }: &Labelling,
    query: &Query,
    node: usize,
    mut limit: f64,
) -> Option<(f64, u32, u32)> {
    let room = query.loads.map_or(f64::INFINITY, |(demands, room)| room - demands[node]);
    let head = |index: u32| &forward.labels[index as usize];
    let mut waiting = forward.settled[node].iter().copied().peekable();
    // The loads and costs of the heads that are early enough, each heavier and cheaper than the last.
    let (mut heads, mut best) = (Vec::<(f64, f64, u32)>::new(), None);
    for &last in backward.settled[node].iter().rev() {
        let tail = &backward.labels[last as usize];
        while let Some(index) = waiting.next_if(|&index| head(index).time <= -tail.time) {
            let (load, cost) = (head(index).load, head(index).cost);
            let at = heads.partition_point(|other| other.0 <= load);
            if at == 0 || heads[at - 1].1 > cost {
                let dearer = heads[at..].iter().take_while(|other| other.1 >= cost).count();
                heads.splice(at..at + dearer, [(load, cost, index)]);
            }
        }
        let light = &heads[..heads.partition_point(|head| head.0 + tail.load <= room)];
        let mut cheapest = light.iter().rev().take(TRIES);
        if let Some(&(_, cost, first)) = cheapest.find(|it| head(it.2).memory & tail.memory == 0) {
            let cost = cost + tail.cost - query.duals[node];
            if cost < limit {
                (limit, best) = (cost, Some((cost, first, last)));
            }
        }
    }
    best
}
