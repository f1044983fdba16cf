//! Destruction and repair: remove a random number of visits, and put them back by best insertion.

use super::insertion::insert;
use super::position::{Fitness, Position};
use super::tours::{Spot, Tours, visits_of};
use crate::effort::Meter;
use crate::random::Random;

const MOST_REMOVED: usize = 20;
const LONGEST_STRING: usize = 10;
/// How many of the visits that are left out get a try in each repair.
const MOST_RETRIED: usize = 5;
const STEPS_PER_CLOCK_READING: u64 = 8;

#[derive(Default)]
pub(super) struct Repairer {
    waiting: Vec<u32>,
}

impl Repairer {
    /// Goes on until `patience` steps in a row have failed. Returns whether any succeeded.
    pub(super) fn descend(
        &mut self,
        tours: &mut Tours,
        patience: u64,
        meter: &mut Meter,
        random: &mut Random,
    ) -> bool {
        let (before, mut idle) = (tours.fitness(), 0);
        while idle < patience
            && let Some(steps) = meter.next_batch(STEPS_PER_CLOCK_READING)
        {
            for _ in 0..steps {
                idle = if self.step(tours, random) { 0 } else { idle + 1 };
            }
        }
        tours.fitness().beats(before)
    }

    /// Builds a good first position: descents, between which the smallest route is destroyed.
    /// It ends after the square of the number of visits in steps without a better position.
    pub(super) fn initialise(
        &mut self,
        tours: &mut Tours,
        meter: &mut Meter,
        random: &mut Random,
    ) -> Position {
        let visits = tours.fleet.visit_count() as u64;
        let (mut best, mut found_at) = (tours.to_position(), meter.iterations);
        while meter.iterations - found_at < visits * visits && !meter.is_spent() {
            self.descend(tours, visits, meter, random);
            if tours.fitness().beats(best.fitness) {
                (best, found_at) = (tours.to_position(), meter.iterations);
            }
            let used = tours.routes.iter().enumerate().filter(|(_, tour)| tour.visit_count() > 0);
            if let Some((route, smallest)) = used.min_by_key(|(_, tour)| tour.visit_count()) {
                let end = smallest.calls.len() - 1;
                tours.replace(route, 1..end, &[]);
                self.complete(tours, meter, random);
            }
        }
        best
    }

    /// Inserts every visit that is left out and fits, opening routes as needed.
    pub(super) fn complete(&mut self, tours: &mut Tours, meter: &Meter, random: &mut Random) {
        self.list_unserved(tours);
        random.shuffle(&mut self.waiting);
        for batch in self.waiting.chunks(MOST_REMOVED).take_while(|_| !meter.is_stopped()) {
            for &visit in batch {
                insert(tours, visit, tours.fleet.size);
            }
        }
        tours.commit();
    }

    fn list_unserved(&mut self, tours: &Tours) {
        self.waiting.clear();
        if tours.fitness().unserved > 0 {
            let visits = 0..tours.fleet.visit_count() as u32;
            self.waiting.extend(visits.filter(|&visit| tours.spot(visit).is_none()));
        }
    }

    /// Keeps the outcome unless it is worse. Returns whether it is better.
    fn step(&mut self, tours: &mut Tours, random: &mut Random) -> bool {
        let (fleet, before) = (tours.fleet, tours.fitness());
        self.list_unserved(tours);
        random.shuffle(&mut self.waiting);
        self.waiting.truncate(MOST_RETRIED);
        let retried = self.waiting.len();
        let most_routes = if fleet.is_minimised && retried == 0 { tours.used } else { fleet.size };
        if self.destroy(tours, random)
            && self.repair(tours, before, retried, most_routes, random)
            && tours.fitness() <= before
        {
            tours.commit();
            return tours.fitness().beats(before);
        }
        tours.roll_back();
        false
    }

    /// Removes strings of visits around a random one. Returns whether the routes are still on
    /// time, which they may not be if a visit was a short cut.
    fn destroy(&mut self, tours: &mut Tours, random: &mut Random) -> bool {
        let instance = tours.fleet.instance;
        let centre = random.below(instance.visits.len()) as u32;
        let wanted = self.waiting.len() + 1 + random.below(MOST_REMOVED.min(instance.visits.len()));
        let longest = 1 + random.below(LONGEST_STRING);
        for &visit in [centre].iter().chain(instance.neighbours(centre)) {
            let Some(Spot { route, at }) = tours.spot(visit) else { continue };
            let count = tours.routes[route].visit_count();
            let length = 1 + random.below(longest.min(count).min(wanted - self.waiting.len()));
            let first = at.saturating_sub(random.below(length)).clamp(1, count + 1 - length);
            self.waiting.extend(visits_of(&tours.calls(route)[first..first + length]));
            if !tours.replace(route, first..first + length, &[]) {
                return false;
            }
            if self.waiting.len() == wanted {
                break;
            }
        }
        true
    }

    /// Gives up once the outcome is all but sure to be worse than `before`.
    fn repair(
        &mut self,
        tours: &mut Tours,
        before: Fitness,
        retried: usize,
        most_routes: usize,
        random: &mut Random,
    ) -> bool {
        random.shuffle(&mut self.waiting);
        let mut misses = 0;
        self.waiting.iter().all(|&visit| {
            misses += usize::from(!insert(tours, visit, most_routes));
            let at_best =
                Fitness { unserved: before.unserved - retried + misses, ..tours.fitness() };
            at_best <= before
        })
    }
}
