//! Branch and bound with greedy colouring on bit sets (San Segundo's BBMC).

use crate::bits::BitMatrix;
use crate::budget::Budget;

/// Replaces `best` by any larger clique found. `None` unless it is then proved the largest.
pub(super) fn improve(graph: &BitMatrix, best: &mut Vec<usize>, budget: Budget) -> Option<()> {
    let candidates = graph.core(best.len());
    Search { graph, budget, current: Vec::new(), best }.expand(candidates)
}

struct Search<'a> {
    graph: &'a BitMatrix,
    budget: Budget<'a>,
    current: Vec<usize>,
    best: &'a mut Vec<usize>,
}

impl Search<'_> {
    fn expand(&mut self, mut candidates: Vec<u64>) -> Option<()> {
        if self.current.len() > self.best.len() {
            self.best.clone_from(&self.current);
        }
        for (vertex, colour) in self.colour(&candidates)?.into_iter().rev() {
            if self.current.len() + colour <= self.best.len() {
                break;
            }
            let shared =
                candidates.iter().zip(self.graph.row(vertex)).map(|(a, b)| a & b).collect();
            self.current.push(vertex);
            self.expand(shared)?;
            self.current.pop();
            candidates[vertex / 64] &= !(1 << (vertex % 64));
        }
        Some(())
    }

    /// The candidates whose colour is high enough to lead to a larger clique, in rising colour.
    fn colour(&mut self, candidates: &[u64]) -> Option<Vec<(usize, usize)>> {
        let (mut left, mut free) = (candidates.to_vec(), candidates.to_vec());
        let (mut coloured, mut colour) = (Vec::new(), 0);
        while left.iter().any(|&word| word != 0) {
            colour += 1;
            free.copy_from_slice(&left);
            for index in 0..free.len() {
                while free[index] != 0 {
                    let bit = free[index].trailing_zeros() as usize;
                    let vertex = index * 64 + bit;
                    free[index] &= !(1 << bit);
                    left[index] &= !(1 << bit);
                    let row = &self.graph.row(vertex)[index..];
                    free[index..].iter_mut().zip(row).for_each(|(word, row)| *word &= !row);
                    self.budget.spend(4 + row.len() / 2)?;
                    if self.current.len() + colour > self.best.len() {
                        coloured.push((vertex, colour));
                    }
                }
            }
        }
        Some(coloured)
    }
}
