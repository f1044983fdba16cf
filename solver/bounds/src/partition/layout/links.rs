//! `together` and `gaps` as least lags between the starts of stops.

use syncroute_model::Problem;

use crate::preprocess::lags as link_lags;

pub(in crate::partition) struct Links {
    /// The stops whose start is tied to another's, or that several routes make.
    pub(in crate::partition) tied: Vec<usize>,
    lags: Vec<f64>,
    size: usize,
}

impl Links {
    /// `None` if the links contradict each other.
    pub(super) fn new(
        problem: &Problem,
        stop_of: &[usize],
        size: usize,
        margin: f64,
    ) -> Option<Self> {
        let mut lags = vec![f64::NEG_INFINITY; size * size];
        (0..size).for_each(|stop| lags[stop * size + stop] = 0.0);
        let mut is_tied = vec![false; size];
        for (from, to, lag) in link_lags(problem) {
            let (from, to) = (stop_of[from], stop_of[to]);
            lags[from * size + to] = lags[from * size + to].max(lag - margin);
            (is_tied[from], is_tied[to]) = (true, true);
        }
        let tied: Vec<_> = (0..size).filter(|&stop| is_tied[stop]).collect();
        // Longest paths, by Floyd and Warshall's method.
        for &via in &tied {
            for &from in &tied {
                let first = lags[from * size + via];
                for &to in tied.iter().filter(|_| first.is_finite()) {
                    lags[from * size + to] =
                        lags[from * size + to].max(first + lags[via * size + to]);
                }
            }
        }
        (0..size).all(|stop| lags[stop * size + stop] <= 0.0).then_some(Self { tied, lags, size })
    }

    /// `to` starts at least this long after `from`: minus infinity if nothing ties them.
    pub(in crate::partition) fn lag(&self, from: usize, to: usize) -> f64 {
        self.lags[from * self.size + to]
    }
}
