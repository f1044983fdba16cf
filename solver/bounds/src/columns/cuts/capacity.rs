//! Finds capacity cuts by growing a set from each visit, always by the visit that is tied to it most.

use std::collections::{BTreeMap, HashSet};

use super::{Cut, Share};

const LEAST_VIOLATION: f64 = 0.1;
/// Pricing pays for a cut by the square of its size.
const LARGEST_SET: usize = 250;
/// Sets that share their visits mostly do the same work.
const MOST_PER_VISIT: usize = 2;

/// Up to `most` sets that `shares` enters too seldom. `loads` are the visits' that must be served,
/// and `routes_for` says how many routes a load needs.
pub(in crate::columns) fn violated_sets(
    shares: &[Share],
    loads: &[Option<f64>],
    routes_for: impl Fn(f64) -> f64,
    most: usize,
) -> Vec<Cut> {
    let flows = Flows::of(shares, loads.len());
    let mut found = Vec::new();
    let mut known = HashSet::new();
    for seed in (0..loads.len()).filter(|&seed| loads[seed].is_some()) {
        let (order, entries) = flows.grow(seed);
        let mut load = 0.0;
        // For each number of routes, the worst set that needs so many.
        let mut worst = BTreeMap::new();
        for (size, (&visit, entered)) in (1..).zip(order.iter().zip(entries)) {
            load += loads[visit as usize].unwrap_or(0.0);
            let (routes, best) = (routes_for(load), (LEAST_VIOLATION, 0));
            let best = worst.entry(routes as usize).or_insert(best);
            if size > 1 && routes - entered > best.0 + 1e-3 {
                *best = (routes - entered, size);
            }
        }
        for (violation, size) in worst.into_values().filter(|it| it.1 > 0) {
            let mut visits = order[..size].to_vec();
            visits.sort_unstable();
            if known.insert(visits.clone()) {
                // Of two that are as violated, the smaller is the cheaper and the sharper.
                found.push((violation / (size as f64).sqrt().sqrt(), visits));
            }
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut uses = vec![0; loads.len()];
    let is_fresh = |visits: &Vec<u32>| {
        let worn = visits.iter().filter(|&&visit| uses[visit as usize] >= MOST_PER_VISIT).count();
        let is_fresh = 2 * worn < visits.len();
        visits.iter().for_each(|&visit| uses[visit as usize] += usize::from(is_fresh));
        is_fresh
    };
    let sets = found.into_iter().map(|it| it.1).filter(is_fresh).take(most);
    sets.map(|visits| Cut { visits, ..Cut::default() }).collect()
}

/// By visit.
struct Flows {
    served: Vec<f64>,
    /// The other visits, each with the flow between the two, whichever way.
    ties: Vec<Vec<(u32, f64)>>,
}

impl Flows {
    fn of(shares: &[Share], size: usize) -> Self {
        let mut flows = Self { served: vec![0.0; size], ties: vec![Vec::new(); size] };
        for &(route, share) in shares {
            route.iter().for_each(|&visit| flows.served[visit as usize] += share);
            for (one, other) in route.windows(2).flat_map(|it| [(it[0], it[1]), (it[1], it[0])]) {
                let ties = &mut flows.ties[one as usize];
                match ties.iter_mut().find(|tie| tie.0 == other) {
                    Some(tie) => tie.1 += share,
                    None => ties.push((other, share)),
                }
            }
        }
        flows
    }

    /// The visits in the order in which they join the set, and how often it is entered after each.
    fn grow(&self, seed: usize) -> (Vec<u32>, Vec<f64>) {
        // By visit: what it would add to the entries.
        let mut added = self.served.clone();
        let (mut order, mut entries, mut entered) = (Vec::new(), Vec::new(), 0.0);
        let (mut border, mut is_seen) = (vec![seed as u32], vec![false; added.len()]);
        is_seen[seed] = true;
        while order.len() < LARGEST_SET && !border.is_empty() {
            let cost = |at: usize| added[border[at] as usize];
            let best = (1..border.len()).fold(0, |a, b| if cost(b) < cost(a) { b } else { a });
            let visit = border.swap_remove(best);
            entered += added[visit as usize];
            order.push(visit);
            entries.push(entered);
            for &(other, flow) in &self.ties[visit as usize] {
                added[other as usize] -= flow;
                if !std::mem::replace(&mut is_seen[other as usize], true) {
                    border.push(other);
                }
            }
        }
        (order, entries)
    }
}
