//! Ways to put a few visits in at once, and the trials that decide between them.

use crate::score::Score;
use crate::state::State;

/// Scratch space, kept between insertions so that none allocates.
#[derive(Default)]
pub(super) struct LineUps {
    visits: Vec<u32>,
    /// Each one's estimated cost, and where it starts in `tails`.
    costs: Vec<(f64, usize)>,
    /// For each, the node that each visit would follow.
    tails: Vec<u32>,
    /// Whether the visits start at one instant, and take time.
    may_cross: bool,
}

impl LineUps {
    pub(super) fn reset(
        &mut self,
        state: &State,
        visits: impl Iterator<Item = u32>,
        is_crew: bool,
    ) {
        self.costs.clear();
        self.tails.clear();
        self.visits.clear();
        self.visits.extend(visits);
        self.may_cross = is_crew && self.visits.iter().all(|&it| state.node(it).duration > 0.0);
    }

    #[inline]
    pub(super) fn add(&mut self, cost: f64, tails: &[u32]) {
        self.costs.push((cost, self.tails.len()));
        self.tails.extend(tails);
    }

    pub(super) fn len(&self) -> usize {
        self.costs.len()
    }

    /// Sorts them, and keeps the cheapest of those that differ. Gives the cost of the last.
    pub(super) fn keep(&mut self, most: usize) -> Option<f64> {
        let Self { costs, tails, visits, .. } = self;
        let tails = |first: usize| &tails[first..first + visits.len()];
        costs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        costs.dedup_by(|a, b| tails(a.1) == tails(b.1));
        costs.truncate(most);
        costs.last().map(|it| it.0)
    }

    pub(super) fn cheapest(&self) -> Option<f64> {
        self.costs.first().map(|it| it.0)
    }

    /// Tries up to `most` in order, until no estimate is below the least true cost, and applies the
    /// line-up that has that. Returns whether one costs no more than `ceiling`.
    pub(super) fn apply(&self, state: &mut State, most: usize, ceiling: f64) -> bool {
        let is_estimated = state.rules().is_some_and(|rules| rules.is_timed);
        let before = if is_estimated { Score::of_routes(state) } else { 0.0 };
        let (mut best, mut least, mut tried) = (None, ceiling, 0);
        for (at, &(estimate, first)) in self.costs.iter().enumerate() {
            let tails = &self.tails[first..first + self.visits.len()];
            // Unused vehicles are the dearest, and the surest where the cheapest have all failed.
            let is_spare =
                |&tail: &u32| state.is_served(tail) && state.route(state.route_of(tail)).len == 0;
            if tried == 2 * most || (best.is_some() && (tried >= most || estimate >= least)) {
                break;
            } else if (tried >= most && !tails.iter().any(is_spare))
                || (self.may_cross && crosses(state, tails))
            {
                continue;
            }
            let mark = state.mark();
            tried += 1;
            if self.place(state, tails) {
                if !is_estimated {
                    return true;
                }
                let cost = Score::of_routes(state) - before;
                if cost <= least {
                    let is_beaten = |next: &(f64, usize)| next.0 < cost - 1e-9 * cost.abs();
                    if tried >= most || !self.costs.get(at + 1).is_some_and(is_beaten) {
                        return true;
                    }
                    (best, least) = (Some(tails), cost);
                }
            }
            state.roll_back(&mark);
        }
        let mark = state.mark();
        let is_placed = best.is_some_and(|tails| self.place(state, tails));
        if !is_placed {
            state.roll_back(&mark);
        }
        is_placed
    }

    fn place(&self, state: &mut State, tails: &[u32]) -> bool {
        let is_attached = self.visits.iter().zip(tails).all(|(&visit, &after)| {
            let is_admitted = state.admits(state.route_of(after), visit);
            if is_admitted {
                state.attach(visit, after);
            }
            is_admitted
        });
        is_attached && state.settle()
    }
}

/// Whether one member would come before a visit that another member must follow.
fn crosses(state: &mut State, tails: &[u32]) -> bool {
    tails.windows(2).any(|pair| {
        state.must_precede(state.node(pair[0]).next(), pair[1])
            || state.must_precede(state.node(pair[1]).next(), pair[0])
    })
}
