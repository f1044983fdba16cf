//! Window adjustment by energetic reasoning (Erschler, Lopez and Thuriot, 1991).
//!
//! A visit holds its vehicle for at least its shortest delay to another. What the other visits must
//! spend inside an interval leaves it only so much of the fleet's time there.

use syncroute_model::Stop;

use super::{Halt, Network, heed};

const MOST_ROUNDS: usize = 3;
/// Each end of an interval is tried at no more points than this.
const MOST_POINTS: usize = 200;

impl Network<'_> {
    pub(super) fn adjust_by_energy(&mut self, stop: &Stop) -> Result<(), Halt> {
        for _ in 0..MOST_ROUNDS {
            let shortest = |visit| self.arcs_from(visit).map(|arc| arc.lag).min();
            let holds: Vec<_> =
                self.visits().map(|it| shortest(it).unwrap_or(self.clock.horizon() + 1)).collect();
            let starts = || self.earliest.iter().chain(&self.latest).copied();
            let begins = points(starts());
            let ends = points(starts().zip(holds.iter().cycle()).map(|(start, hold)| start + hold));
            let mut has_changed = false;
            for &begin in &begins {
                heed(stop)?;
                for &end in ends.iter().filter(|&&end| end > begin) {
                    has_changed |= self.adjust_within(begin, end, &holds)?;
                }
            }
            if !has_changed {
                break;
            }
            self.drop_what_is_late(stop)?;
        }
        Ok(())
    }

    fn adjust_within(&mut self, begin: i64, end: i64, holds: &[i64]) -> Result<bool, Halt> {
        let inside = |start: i64, hold: i64| ((start + hold).min(end) - start.max(begin)).max(0);
        let extremes = |network: &Self, visit: usize| {
            [network.earliest[visit], network.latest[visit]]
                .map(|start| inside(start, holds[visit]))
        };
        let needed: i64 = self.visits().map(|it| extremes(self, it)).map(|[a, b]| a.min(b)).sum();
        let spare = *self.vehicles.end() as i64 * (end - begin) - needed;
        if spare < 0 {
            return Err(Halt::NoPlan);
        } else if spare >= end - begin {
            return Ok(false);
        }
        let mut has_changed = false;
        for visit in self.visits() {
            let [if_early, if_late] = extremes(self, visit);
            let room = spare + if_early.min(if_late);
            if if_early > room {
                self.earliest[visit] = end - room;
            } else if if_late > room {
                self.latest[visit] = begin + room - holds[visit];
            }
            has_changed |= if_early.max(if_late) > room;
        }
        Ok(has_changed)
    }
}

fn points(all: impl Iterator<Item = i64>) -> Vec<i64> {
    let mut all: Vec<_> = all.collect();
    all.sort_unstable();
    all.dedup();
    let step = all.len().div_ceil(MOST_POINTS);
    all.into_iter().step_by(step).collect()
}
