//! Takes visits out and puts them back, to leave a local optimum.

use super::Search;
use super::local_search::LocalSearch;

impl Search<'_> {
    /// Removes random visits, polishes what is left, and rebuilds (algorithm 5.3).
    pub(super) fn diversify(&mut self, fewest: usize, most: usize, local: &mut LocalSearch) {
        let count = fewest + self.random.below(most.saturating_sub(fewest) + 1);
        let (doomed, mark) = (self.sample(count), self.state.mark());
        doomed.into_iter().for_each(|visit| self.state.detach_bundle(visit, &mut self.scratch));
        if !self.state.settle() {
            self.state.roll_back(&mark);
        }
        local.run(self);
        self.best_insertion();
    }

    /// Removes some of the visits around a random one, and rebuilds without polishing.
    pub(super) fn diversify_lightly(&mut self, most: usize) {
        let (instance, mark) = (self.state.instance, self.state.mark());
        let centre = self.random.below(instance.visits.len()) as u32;
        let (count, density) = (2 + self.random.below(most), self.random.unit());
        let around = std::iter::once(&centre).chain(instance.neighbours(centre));
        self.scratch.clear();
        for &visit in around.filter(|_| self.random.chance(density)).take(count) {
            self.state.detach_bundle(visit, &mut self.scratch);
        }
        if !self.state.settle() {
            self.state.roll_back(&mark);
        }
        self.best_insertion();
    }
}
