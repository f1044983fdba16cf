//! Descent over four neighbourhoods in random order (algorithm 5.4), dropping those that rarely
//! succeed (section 5.2.2).

use super::{Search, or_opt, replacement, single_move, two_opt_star};
use crate::score::Score;

const MOST_MOVES_PER_VISIT: usize = 5;
const TRIAL_ATTEMPTS: u32 = 100;
const LOWEST_SUCCESS_RATE: f64 = 0.1;

/// Applies its best improving move and says whether there was one; `None` if it does not apply.
type Neighbourhood = fn(&mut Search) -> Option<bool>;

const NEIGHBOURHOODS: [Neighbourhood; 4] =
    [two_opt_star::improve, or_opt::improve, replacement::improve, single_move::improve];

#[derive(Clone, Copy, Default)]
struct Record {
    attempts: u32,
    successes: u32,
}

impl Record {
    fn is_dropped(self) -> bool {
        self.attempts >= TRIAL_ATTEMPTS
            && f64::from(self.successes) < LOWEST_SUCCESS_RATE * f64::from(self.attempts)
    }
}

#[derive(Default)]
pub(super) struct LocalSearch {
    records: [Record; NEIGHBOURHOODS.len()],
}

impl LocalSearch {
    pub(super) fn run(&mut self, search: &mut Search) {
        let mut order = [0, 1, 2, 3];
        // Rounding in sums with huge arcs can make a move look like a gain again and again.
        for _ in 0..MOST_MOVES_PER_VISIT * search.state.instance.visits.len() {
            search.random.shuffle(&mut order);
            if search.meter.is_stopped() || !order.iter().any(|&which| self.attempt(which, search))
            {
                return;
            }
        }
    }

    fn attempt(&mut self, which: usize, search: &mut Search) -> bool {
        let record = &mut self.records[which];
        if record.is_dropped() {
            return false;
        }
        let Some(improved) = NEIGHBOURHOODS[which](search) else { return false };
        record.attempts += 1;
        record.successes += u32::from(improved);
        improved
    }
}

/// Tries each move, then makes the one that improves most. `make` returns whether it is feasible.
pub(super) fn apply_best<M: Copy>(
    search: &mut Search,
    moves: impl IntoIterator<Item = M>,
    make: impl Fn(&mut Search, M) -> bool,
) -> bool {
    let (mark, current) = (search.state.mark(), Score::of(&search.state));
    let mut best = (current, None);
    let improves = |score: &Score, on: &Score| score.is_within(on, -1e3 * on.noise());
    for (tried, candidate) in moves.into_iter().enumerate() {
        if tried % 32 == 31 && search.meter.is_stopped() {
            break;
        }
        if make(search, candidate) && improves(&Score::of(&search.state), &best.0) {
            best = (Score::of(&search.state), Some(candidate));
        }
        search.state.roll_back(&mark);
    }
    // A move that breaks ties at random may turn out differently the second time.
    let improved = best
        .1
        .is_some_and(|best| make(search, best) && improves(&Score::of(&search.state), &current));
    if !improved {
        search.state.roll_back(&mark);
    }
    improved
}

#[cfg(test)]
mod tests {
    use super::Record;

    #[test]
    fn drops_a_neighbourhood_only_after_a_fair_trial() {
        assert!(!Record { attempts: 99, successes: 0 }.is_dropped());
        assert!(Record { attempts: 100, successes: 9 }.is_dropped());
        assert!(!Record { attempts: 100, successes: 11 }.is_dropped());
    }
}
