//! The visits in play that are left out.

use crate::random::Random;
use crate::state::State;

pub(super) struct Waiting {
    visits: Vec<u32>,
    /// By visit.
    is_listed: Vec<bool>,
    has_required: bool,
}

impl Waiting {
    pub(super) fn new(state: &State, wanted: &[usize]) -> Self {
        let count = state.instance.visits.len();
        let mut waiting =
            Self { visits: Vec::new(), is_listed: vec![false; count], has_required: false };
        let known = wanted.iter().filter(|&&visit| visit < count);
        waiting.update(state, &Vec::from_iter(known.map(|&visit| visit as u32)));
        waiting
    }

    pub(super) fn visits(&self) -> &[u32] {
        &self.visits
    }

    pub(super) fn is_empty(&self) -> bool {
        self.visits.is_empty()
    }

    pub(super) fn has_required(&self) -> bool {
        self.has_required
    }

    #[inline]
    pub(super) fn has(&self, visit: u32) -> bool {
        self.is_listed[visit as usize]
    }

    /// Of two at random, the one with more at stake.
    pub(super) fn draw(&self, state: &State, random: &mut Random) -> u32 {
        let drawn = [random.pick(&self.visits), random.pick(&self.visits)];
        let weights = drawn.map(|visit| state.instance.stakes.weight(visit));
        drawn[usize::from(weights[1] > weights[0])]
    }

    /// After these visits may have come or gone.
    #[inline]
    pub(super) fn update(&mut self, state: &State, changed: &[u32]) {
        let mut has_changed = false;
        for &visit in changed {
            let is_out = !state.is_served(visit);
            if std::mem::replace(&mut self.is_listed[visit as usize], is_out) != is_out {
                has_changed = true;
                self.visits.extend(is_out.then_some(visit));
            }
        }
        if has_changed {
            self.visits.retain(|&visit| self.is_listed[visit as usize]);
            self.has_required = self.visits.iter().any(|&it| state.instance.stakes.weight(it) > 0);
        }
    }
}
