//! Finds the busiest intervals. For a fixed start, work is piecewise linear in the end, so one
//! sweep covers every end: O(n²) in all, as the breakpoints come from four lists sorted once.

use std::cmp::Ordering;

use super::Activity;
use crate::budget::Budget;

/// Above about 2,000 activities, only an even sample of the starts is swept.
const MOST_STEPS: usize = 12_000_000;

/// The busiest interval among those with one start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub(crate) interval: [f64; 2],
    /// Work per unit of time. Only a guide: proofs use `work`.
    pub(crate) load: f64,
}

impl Peak {
    pub(crate) fn length(&self) -> f64 {
        self.interval[1] - self.interval[0]
    }

    pub(crate) fn by_load(&self, other: &Self) -> Ordering {
        self.load.total_cmp(&other.load)
    }
}

/// The most by which rounding can overstate one activity's work.
pub(crate) fn noise([from, to]: [f64; 2]) -> f64 {
    8.0 * f64::EPSILON * from.abs().max(to.abs())
}

/// Each activity's work in the interval, rounded down.
pub(crate) fn parts(activities: &[Activity], interval: [f64; 2]) -> Vec<f64> {
    let noise = noise(interval);
    activities.iter().map(|activity| (activity.work(interval) - noise).max(0.0)).collect()
}

pub(crate) fn work(activities: &[Activity], interval: [f64; 2]) -> f64 {
    parts(activities, interval).iter().sum()
}

/// One peak for each start that matters (Baptiste, Le Pape and Nuijten), or as many as the budget
/// allows.
pub(crate) fn peaks(activities: &[Activity], budget: &mut Budget) -> Vec<Peak> {
    let matters = |activity: &&Activity| activity.length > 0.0 && activity.latest.is_finite();
    let activities: Vec<_> = activities.iter().filter(matters).copied().collect();
    let mut starts: Vec<_> = (activities.iter())
        .flat_map(|it| [it.earliest, it.latest, it.earliest + it.length])
        .collect();
    starts.sort_unstable_by(f64::total_cmp);
    starts.dedup();
    let stride = starts.len() * activities.len() / MOST_STEPS + 1;
    let mut sweep = Sweep::new(&activities);
    let mut peaks = Vec::new();
    for &from in starts.iter().step_by(stride) {
        if budget.spend(4 * activities.len()).is_none() {
            break;
        }
        peaks.extend(sweep.peak(from));
    }
    peaks
}

/// Holds the activities that still have work after the last start swept, in four orders.
struct Sweep {
    by_latest: Vec<Activity>,
    by_latest_end: Vec<Activity>,
    by_both_ends: Vec<Activity>,
    by_earliest_end: Vec<Activity>,
    ends: Vec<f64>,
}

impl Sweep {
    fn new(activities: &[Activity]) -> Self {
        let sorted = |key: fn(&Activity) -> f64| {
            let mut sorted = activities.to_vec();
            sorted.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
            sorted
        };
        Self {
            by_latest: sorted(|it| it.latest),
            by_latest_end: sorted(|it| it.latest + it.length),
            by_both_ends: sorted(|it| it.latest + it.earliest + it.length),
            by_earliest_end: sorted(|it| it.earliest + it.length),
            ends: Vec::new(),
        }
    }

    /// `from` must rise from call to call.
    fn peak(&mut self, from: f64) -> Option<Peak> {
        let has_work = |it: &Activity| it.earliest + it.length > from;
        self.by_latest.retain(has_work);
        self.by_earliest_end.retain(has_work);
        self.by_both_ends.retain(|it| has_work(it) && from <= it.latest);
        self.by_latest_end.retain(|it| from <= it.earliest);

        // An activity's work grows from its latest start until one of these ends.
        self.ends.clear();
        let begun = self.by_earliest_end.iter().filter(|it| from > it.latest);
        self.ends.extend(begun.map(|it| it.earliest + it.length));
        let open = self.by_both_ends.iter().filter(|it| from > it.earliest);
        self.ends.extend(open.map(|it| it.latest + it.earliest + it.length - from));
        self.ends.extend(self.by_latest_end.iter().map(|it| it.latest + it.length));
        // The stable sort only has three sorted runs to merge.
        self.ends.sort_by(f64::total_cmp);

        let shortest = 1e4 * noise([from, 1.0]);
        let (mut started, mut offset) = (0, 0.0);
        let (mut best_work, mut best_length, mut best_end) = (0.0, 1.0, None);
        for (ended, &to) in self.ends.iter().enumerate() {
            while let Some(activity) = self.by_latest.get(started).filter(|it| it.latest < to) {
                offset -= (activity.latest - from).max(0.0);
                started += 1;
            }
            let length = to - from;
            let work = offset + (started as f64 - ended as f64) * length;
            offset += length;
            // Ties go to the longer interval, where rounding counts for less.
            if length > shortest && work * best_length >= best_work * length {
                (best_work, best_length, best_end) = (work, length, Some(to));
            }
        }
        best_end.map(|to| Peak { interval: [from, to], load: best_work / best_length })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;
    use syncroute_model::Stop;

    use super::*;

    #[test]
    fn each_peak_is_the_busiest_interval_from_its_start() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..100 {
            let mut draw = |most: u32| f64::from(random.random_range(0..most));
            let activities: Vec<_> = (0..12)
                .map(|_| {
                    let earliest = draw(30);
                    Activity { earliest, latest: earliest + draw(10), length: 1.0 + draw(12) }
                })
                .collect();
            let peaks = peaks(&activities, &mut Budget::new(u64::MAX, &Stop::default()));
            assert!(!peaks.is_empty());
            for Peak { interval: [from, _], load } in peaks {
                let loads = (1..60)
                    .map(f64::from)
                    .map(|span| work(&activities, [from, from + span]) / span);
                assert!((loads.fold(0.0, f64::max) - load).abs() < 1e-9);
            }
        }
    }
}
