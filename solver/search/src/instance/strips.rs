//! Finds the visits around one in a time that does not grow with the problem.
//!
//! The map is cut from west to east into strips of equally many visits, each sorted from south to
//! north. So the strips are narrow where visits are dense.

use syncroute_model::{Problem, Travel};

/// Up to this many visits, looking at all of them is quick enough.
const MOST_VISITS_WITHOUT: usize = 4_000;
/// How many visits are taken from each of three strips.
const REACH: usize = 400;

pub(crate) struct Strips {
    /// The northing and the number of each visit, strip after strip.
    sorted: Vec<(f64, u32)>,
    /// By visit: its index there.
    ranks: Vec<u32>,
    length: usize,
}

impl Strips {
    /// `None` for a small problem, or where travel does not follow the map.
    pub(super) fn new(problem: &Problem) -> Option<Self> {
        let count = problem.visits.len();
        if count <= MOST_VISITS_WITHOUT || matches!(problem.travel, Travel::Matrices { .. }) {
            return None;
        }
        let points = problem.visits.iter().map(|visit| problem.map_point(visit.location));
        let mut points: Vec<_> = points.collect::<Option<Vec<_>>>()?.into_iter().zip(0..).collect();
        points.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
        let mut sorted: Vec<_> = points.into_iter().map(|([_, y], visit)| (y, visit)).collect();
        // Then three strips are as wide as their reach is high.
        let length = (count * REACH / 3).isqrt();
        sorted.chunks_mut(length).for_each(|strip| strip.sort_by(|a, b| a.0.total_cmp(&b.0)));
        let mut ranks = vec![0; count];
        sorted.iter().zip(0..).for_each(|(&(_, visit), rank)| ranks[visit as usize] = rank);
        Some(Self { sorted, ranks, length })
    }

    /// Visits with near ranks mostly lie near each other.
    pub(crate) fn rank(&self, visit: u32) -> usize {
        self.ranks[visit as usize] as usize
    }

    /// The visit is among them.
    pub(super) fn around(&self, visit: u32) -> impl Iterator<Item = u32> {
        let rank = self.rank(visit);
        let (own, northing) = (rank / self.length, self.sorted[rank].0);
        let strips = self.sorted.chunks(self.length).enumerate();
        let near = strips.skip(own.saturating_sub(1)).take(3).flat_map(move |(number, strip)| {
            let middle = if number == own {
                rank % self.length
            } else {
                strip.partition_point(|other| other.0 < northing)
            };
            let first = middle.saturating_sub(REACH / 2).min(strip.len().saturating_sub(REACH));
            strip[first..].iter().take(REACH)
        });
        near.map(|&(_, visit)| visit)
    }
}

#[cfg(test)]
mod tests {
    use syncroute_model::generate::Homberger;

    use super::*;

    #[test]
    fn the_nearest_visits_are_nearly_always_among_those_around() {
        let mut settings = Homberger::default();
        settings.customers = 8_000;
        let problem = settings.generate(1).unwrap().problem;
        let (strips, mut missed) = (Strips::new(&problem).unwrap(), 0);
        for visit in (0..8_000).step_by(80) {
            let place = |visit: u32| problem.visits[visit as usize].location;
            let away = |other: &u32| problem.distance(place(visit), place(*other));
            let mut all: Vec<u32> = (0..8_000).collect();
            all.select_nth_unstable_by(10, |a, b| away(a).total_cmp(&away(b)));
            let around: Vec<_> = strips.around(visit).collect();
            assert!(around.contains(&visit) && around.len() <= 3 * REACH);
            missed += all[..10].iter().filter(|near| !around.contains(near)).count();
        }
        assert!(missed <= 10, "{missed} of 1,000");
    }
}
