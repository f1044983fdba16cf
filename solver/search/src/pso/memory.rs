//! The particles' personal bests, and the rule that keeps them unlike each other.

use super::position::Position;

pub(super) struct Memory {
    /// By particle.
    pub(super) bests: Vec<Position>,
    /// Positions that differ at no more visits than this are similar.
    pub(super) similar_within: usize,
}

impl Memory {
    /// The swarm's best.
    pub(super) fn leader(&self) -> Option<&Position> {
        self.bests.iter().min_by(|a, b| a.fitness.order(b.fitness))
    }

    /// A position takes the place of the personal best most similar to it, if it beats all that
    /// are similar; with none similar, of the worst, if it beats that. Returns whether it did.
    pub(super) fn offer(&mut self, position: &Position) -> bool {
        let bests = self.bests.iter().enumerate();
        let beaten = |best: &Position| position.fitness.beats(best.fitness);
        let worst = bests.clone().max_by(|a, b| a.1.fitness.order(b.1.fitness));
        let Some((worst, _)) = worst.filter(|(_, worst)| beaten(worst)) else { return false };
        let similar: Vec<_> = bests
            .map(|(index, best)| (position.difference(best), index))
            .filter(|&(difference, _)| difference <= self.similar_within)
            .collect();
        if !similar.iter().all(|&(_, index)| beaten(&self.bests[index])) {
            return false;
        }
        self.bests[similar.iter().min().map_or(worst, |&(_, index)| index)] = position.clone();
        true
    }
}
