//! What is lost by leaving each visit out: its priority's weight, or its prize.

use syncroute_model::Problem;

#[derive(Default)]
pub(crate) struct Stakes {
    /// By visit. Both are empty when all visits are required and have one priority.
    weights: Vec<u128>,
    prizes: Vec<Option<f64>>,
    pub(crate) total_weight: u128,
    pub(crate) total_prize: f64,
}

impl Stakes {
    pub(super) fn new(problem: &Problem) -> Self {
        let (ranks, visits) = (problem.priority_ranks(), &problem.visits);
        let levels = ranks.iter().max().map_or(1, |last| last + 1);
        if levels == 1 && visits.iter().all(|visit| visit.prize.is_none()) {
            return Self { total_weight: visits.len() as u128, ..Self::default() };
        }
        let mut counts = vec![0; levels];
        ranks.iter().for_each(|&rank| counts[rank] += 1);
        let by_rank = weights_by_rank(&counts);
        let prizes: Vec<_> = visits.iter().map(|visit| visit.prize).collect();
        let weight = |(&rank, prize): (&usize, &Option<f64>)| prize.map_or(by_rank[rank], |_| 0);
        let weights: Vec<_> = ranks.iter().zip(&prizes).map(weight).collect();
        let (total_weight, total_prize) = (weights.iter().sum(), prizes.iter().flatten().sum());
        Self { weights, prizes, total_weight, total_prize }
    }

    #[inline(always)]
    pub(crate) fn is_even(&self) -> bool {
        self.weights.is_empty()
    }

    /// 0 for an optional visit.
    #[inline(always)]
    pub(crate) fn weight(&self, visit: u32) -> u128 {
        self.weights.get(visit as usize).copied().unwrap_or(1)
    }

    #[inline(always)]
    pub(crate) fn prize(&self, visit: u32) -> Option<f64> {
        *self.prizes.get(visit as usize)?
    }

    pub(crate) fn weight_of(&self, visits: &[u32]) -> u128 {
        visits.iter().map(|&visit| self.weight(visit)).sum()
    }

    pub(crate) fn prize_of(&self, visits: &[u32]) -> f64 {
        visits.iter().filter_map(|&visit| self.prize(visit)).sum()
    }
}

/// Each weight is above the sum of all later ones, as long as 128 bits hold that. With more levels,
/// each weight is as many times the next as they allow.
fn weights_by_rank(counts: &[u128]) -> Vec<u128> {
    let room = u128::MAX / (counts.iter().sum::<u128>() + 1);
    let weights = |most_ratio: u128| {
        let mut weights = vec![1_u128; counts.len()];
        for rank in (1..counts.len()).rev() {
            let weight = weights[rank].checked_mul((counts[rank] + 1).min(most_ratio))?;
            weights[rank - 1] = Some(weight).filter(|&it| it <= room)?;
        }
        Some(weights)
    };
    (0..32).rev().find_map(|bits| weights(1 << bits)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_visit_outweighs_all_of_later_priorities() {
        assert_eq!(weights_by_rank(&[5, 3, 2]), [12, 3, 1]);
        let many = weights_by_rank(&[1_000; 101]);
        assert!(many.array_windows().all(|[first, next]| *first >= 2 * next));
    }
}
