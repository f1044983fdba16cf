//! A quick try at serving a subset, so that no exhaustive search is spent on it. Failing proves
//! nothing.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::budget::Budget;
use crate::network::Network;

const ROUNDS_PER_NODE: usize = 40;
const MOST_REMOVED: usize = 8;

/// Ruin and recreate that favours the nodes most often left out.
pub(super) fn serves(network: &Network, fleet: usize, budget: &mut Budget) -> Option<bool> {
    let (size, random) = (network.len(), &mut Xoshiro256PlusPlus::seed_from_u64(0));
    let (mut routes, mut left_out) = (vec![Vec::new(); fleet], Vec::from_iter(0..size));
    let mut absences = vec![1_u64; network.len()];
    for _ in 0..ROUNDS_PER_NODE * size {
        let Some(&missing) = left_out.choose(random) else { break };
        let (mut trial, mut waiting) = (routes.clone(), left_out.clone());
        let mut removed = trial.concat();
        let centre = removed.choose(random).copied().filter(|_| random.random()).unwrap_or(missing);
        match random.random_range(0..3) {
            0 => removed.shuffle(random),
            1 => removed
                .sort_by(|&a, &b| network.delay(centre, a).total_cmp(&network.delay(centre, b))),
            _ => removed.sort_by_key(|&node| {
                network
                    .delay_with_wait(centre, node)
                    .max(network.delay_with_wait(node, centre))
                    .to_bits()
            }),
        }
        removed.truncate(random.random_range(1..=MOST_REMOVED));
        trial.iter_mut().for_each(|route| route.retain(|node| !removed.contains(node)));
        waiting.extend(removed);
        waiting.shuffle(random);
        budget.spend(4 * size * (waiting.len() + 2))?;
        waiting.retain(|&node| !insert(network, &mut trial, node));
        let regret = |nodes: &[usize]| nodes.iter().map(|&node| absences[node]).sum::<u64>();
        if waiting.len() < left_out.len() || regret(&waiting) <= regret(&left_out) {
            (routes, left_out) = (trial, waiting);
        }
        left_out.iter().for_each(|&node| absences[node] += 1);
    }
    Some(left_out.is_empty())
}

/// Puts `node` where it adds the least travel. Returns whether it fits anywhere.
fn insert(network: &Network, routes: &mut [Vec<usize>], node: usize) -> bool {
    let nodes = &network.nodes;
    let mut best: Option<(f64, usize, usize)> = None;
    let mut latest = Vec::new();
    for (number, route) in routes.iter().enumerate() {
        let load: f64 = route.iter().map(|&other| nodes[other].demand).sum();
        if load + nodes[node].demand > network.room
            || route.iter().any(|&other| network.conflict(node, other))
        {
            continue;
        }
        latest.clear();
        latest.extend(route.iter().map(|&other| nodes[other].latest));
        for position in (1..route.len()).rev() {
            let limit = latest[position] - network.delay(route[position - 1], route[position]);
            latest[position - 1] = limit.min(latest[position - 1]);
        }
        let mut before: Option<(usize, f64)> = None;
        latest.push(f64::INFINITY);
        for (position, &limit) in latest.iter().enumerate() {
            let start_of = |next: usize| match before {
                Some((previous, start)) => network.start_after(previous, start, next),
                None => Some(nodes[next].earliest),
            };
            let Some(start) = start_of(node) else { break };
            let after = route.get(position).copied();
            let fits = after.is_none_or(|after| {
                network.start_after(node, start, after).is_some_and(|it| it <= limit)
            });
            let leg = |from: Option<usize>, to: Option<usize>| {
                from.zip(to).map_or(0.0, |(from, to)| network.delay(from, to))
            };
            let previous = before.map(|before| before.0);
            let detour = leg(previous, Some(node)) + leg(Some(node), after) - leg(previous, after);
            if fits && best.is_none_or(|best| detour < best.0) {
                best = Some((detour, number, position));
            }
            before = after.map(|after| (after, start_of(after).unwrap_or(f64::INFINITY)));
        }
    }
    best.inspect(|&(_, number, position)| routes[number].insert(position, node)).is_some()
}
