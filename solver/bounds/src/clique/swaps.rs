//! Tabu search for a large clique: add a vertex, else swap one in, else force one in.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits::{BitMatrix, members};
use crate::budget::Budget;

/// A random vertex is forced in this often, which moves the search to another time of day.
const MOVES_PER_JUMP: usize = 100;

/// Replaces `best` by any larger clique found before the budget runs out.
pub(super) fn improve(graph: &BitMatrix, best: &mut Vec<usize>, mut budget: Budget) -> Option<()> {
    let core = graph.core(best.len());
    let vertices: Vec<_> = members(&core).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut clique = best.clone();
    let mut banned_until = vec![0; 64 * core.len()];
    let (mut miss_none, mut miss_one) = (core.clone(), core.clone());
    let mut choices = Vec::new();
    for turn in 1.. {
        budget.spend(30 + clique.len() * core.len() / 4)?;
        // The vertices adjacent to all of the clique, and to all but at most one of it.
        miss_none.copy_from_slice(&core);
        miss_one.copy_from_slice(&core);
        for &member in &clique {
            for ((none, one), row) in miss_none.iter_mut().zip(&mut miss_one).zip(graph.row(member))
            {
                *one = *one & row | *none;
                *none &= row;
            }
        }
        clique.iter().for_each(|member| miss_one[member / 64] &= !(1 << (member % 64)));
        choices.clear();
        for set in [&miss_none, &miss_one] {
            if choices.is_empty() && turn % MOVES_PER_JUMP != 0 {
                choices.extend(members(set).filter(|&vertex| banned_until[vertex] < turn));
            }
        }
        let &chosen = if choices.is_empty() { &vertices } else { &choices }.choose(&mut random)?;
        let ban = turn + random.random_range(2..10);
        for dropped in clique.extract_if(.., |member| !graph.get(chosen, *member)) {
            banned_until[dropped] = ban;
        }
        clique.push(chosen);
        if clique.len() > best.len() {
            best.clone_from(&clique);
        }
    }
    Some(())
}
