//! Subset-row cuts with limited memory (Pecin and others, 2017).

use super::{Cut, Share};
use crate::triples::worst_triples;

/// Up to `most` cuts among `size` visits, each with just the memory that `shares` needs.
pub(in crate::columns) fn violated_triples(shares: &[Share], size: usize, most: usize) -> Vec<Cut> {
    let holding = |&(route, share): &Share| {
        let mut visits: Vec<_> = route.iter().map(|&visit| visit as usize).collect();
        visits.sort_unstable();
        visits.dedup();
        (visits, share)
    };
    let cut = |triple: [usize; 3]| {
        let mut visits = triple.map(|visit| visit as u32).to_vec();
        visits.sort_unstable();
        let mut memory = visits.clone();
        for (route, _) in shares {
            // What comes between the first two of the three.
            let mut stretches = route.split(|visit| visits.contains(visit)).skip(1);
            if let (Some(between), Some(_)) = (stretches.next(), stretches.next()) {
                memory.extend(between);
            }
        }
        memory.sort_unstable();
        memory.dedup();
        Cut { visits, memory, dual: 0.0 }
    };
    let routes: Vec<_> = shares.iter().map(holding).collect();
    worst_triples(&routes, size, most).into_iter().map(cut).collect()
}
