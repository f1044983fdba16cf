//! Finds subset-row cuts (Jepsen and others, 2008): of three things that a plan has once each, at
//! most one route has two.

const LEAST_VIOLATION: f64 = 0.05;
/// Cuts that share their things mostly do the same work.
const MOST_PER_THING: usize = 2;

/// A route's things, in order, and the share of it that is used.
pub(crate) type Holding = (Vec<usize>, f64);

/// Up to `most` triples of the `size` things, of which `routes` has two too often. Worst first.
pub(crate) fn worst_triples(routes: &[Holding], size: usize, most: usize) -> Vec<[usize; 3]> {
    let mut triples = violated_triples(routes, size);
    triples.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut uses = vec![0; size];
    let is_fresh = |triple: &[usize; 3]| {
        let is_fresh = triple.iter().all(|&thing| uses[thing] < MOST_PER_THING);
        triple.iter().for_each(|&thing| uses[thing] += usize::from(is_fresh));
        is_fresh
    };
    triples.into_iter().map(|it| it.1).filter(is_fresh).take(most).collect()
}

fn violated_triples(routes: &[Holding], size: usize) -> Vec<(f64, [usize; 3])> {
    // The share of the routes that have both of two things, and the routes that have each.
    let (mut both, mut holders) = (vec![vec![0.0; size]; size], vec![Vec::new(); size]);
    for route @ (things, share) in routes {
        for &a in things {
            things.iter().for_each(|&b| both[a][b] += share);
            holders[a].push(route);
        }
    }
    let (mut triples, mut all_three) = (Vec::new(), vec![0.0; size]);
    for a in 0..size {
        // One of the three shares routes with both of the others.
        let mates: Vec<_> =
            (0..size).filter(|&it| it != a && both[a][it] > LEAST_VIOLATION).collect();
        for (rank, &b) in mates.iter().enumerate() {
            all_three.fill(0.0);
            for (things, share) in holders[a].iter().filter(|it| it.0.binary_search(&b).is_ok()) {
                things.iter().for_each(|&c| all_three[c] += share);
            }
            for &c in mates[rank + 1..].iter().filter(|&&c| a < b || both[b][c] <= LEAST_VIOLATION)
            {
                let excess = both[a][b] + both[a][c] + both[b][c] - 2.0 * all_three[c] - 1.0;
                triples.extend((excess > LEAST_VIOLATION).then_some((excess, [a, b, c])));
            }
        }
    }
    triples
}
