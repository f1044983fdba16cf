//! Maximal cliques of visits that cannot share a route (Bron and Kerbosch, 1973, with a pivot).

use std::cmp::Reverse;

use syncroute_model::Stop;

use super::{Halt, Square, heed};

/// Pairs looked at from each first visit. There may be exponentially many cliques.
const MOST_WORK: usize = 100_000;
/// The most members of all cliques kept, for each visit.
const MOST_MEMBERS: usize = 100;

/// Largest first. Each has a pair that is in none before it.
pub(super) fn find(
    apart: &Square<bool>,
    count: usize,
    stop: &Stop,
) -> Result<Vec<Vec<usize>>, Halt> {
    let mut found = Vec::new();
    for first in 0..count {
        heed(stop)?;
        let (earlier, later) =
            (0..count).filter(|&it| apart[first][it]).partition(|&it| it < first);
        Search { apart, found: &mut found, work: 0 }.extend(&mut vec![first], later, earlier);
    }
    found.sort_by_key(|clique| Reverse(clique.len()));
    let (mut is_covered, mut members) = (Square::new(count, false), 0);
    found.retain(|clique| {
        let pairs = || (0..clique.len()).flat_map(|a| (0..a).map(move |b| (clique[a], clique[b])));
        let is_kept = members < MOST_MEMBERS * count && pairs().any(|(a, b)| !is_covered[a][b]);
        if is_kept {
            members += clique.len();
            pairs().for_each(|(a, b)| (is_covered[a][b], is_covered[b][a]) = (true, true));
        }
        is_kept
    });
    Ok(found)
}

struct Search<'a> {
    apart: &'a Square<bool>,
    found: &'a mut Vec<Vec<usize>>,
    work: usize,
}

impl Search<'_> {
    fn extend(&mut self, clique: &mut Vec<usize>, mut open: Vec<usize>, mut done: Vec<usize>) {
        let apart = self.apart;
        let beside = |visit: usize, list: &[usize]| -> Vec<usize> {
            list.iter().copied().filter(|&other| apart[visit][other]).collect()
        };
        self.work += clique.len() + open.len() * (open.len() + done.len());
        if self.work > MOST_WORK {
            let mut greedy = clique.clone();
            while let Some(visit) = open.pop() {
                greedy.push(visit);
                open = beside(visit, &open);
            }
            return self.found.push(greedy);
        }
        let degree = |&visit: &usize| open.iter().filter(|&&other| apart[visit][other]).count();
        let Some(pivot) = open.iter().chain(&done).copied().max_by_key(degree) else {
            return self.found.push(clique.clone());
        };
        for visit in open.clone().into_iter().filter(|&visit| !apart[pivot][visit]) {
            clique.push(visit);
            self.extend(clique, beside(visit, &open), beside(visit, &done));
            clique.pop();
            if self.work > MOST_WORK {
                return;
            }
            open.retain(|&other| other != visit);
            done.push(visit);
        }
    }
}
