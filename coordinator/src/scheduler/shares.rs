//! Divides slots between jobs.

/// Equal shares, except that a job gets no more than its cap and its surplus goes to the others.
/// Every job that can use a slot gets one, so with too few slots they take turns.
pub(super) fn fair_shares(slots: usize, caps: &[usize]) -> Vec<usize> {
    let mut by_cap: Vec<_> = (0..caps.len()).collect();
    by_cap.sort_by_key(|&job| (caps[job], std::cmp::Reverse(job)));
    let mut shares = vec![0; caps.len()];
    let mut left = slots;
    for (done, &job) in by_cap.iter().enumerate() {
        shares[job] = (left / (caps.len() - done)).max(1).min(caps[job]);
        left = left.saturating_sub(shares[job]);
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::fair_shares;

    #[test]
    fn passes_on_what_a_capped_job_cannot_use() {
        assert_eq!(fair_shares(9, &[usize::MAX, 2, usize::MAX]), [4, 2, 3]);
        assert_eq!(fair_shares(8, &[3]), [3]);
        assert_eq!(fair_shares(4, &[4, 0]), [4, 0]);
        assert_eq!(fair_shares(1, &[4, 4, 4]), [1, 1, 1]);
    }
}
