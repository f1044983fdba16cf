//! Destruction and repair: remove a random number of visits, and put them back by best insertion.

use super::draft::Draft;
use super::insertion::{insert, quote};
use super::position::{Fitness, Position};
use crate::effort::Meter;
use crate::random::Random;
use crate::route::Spot;
use crate::ruin::Strings;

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
        draft: &mut Draft,
        patience: u64,
        meter: &mut Meter,
        random: &mut Random,
    ) -> bool {
        let (before, mut idle) = (draft.fitness(), 0);
        while idle < patience
            && let Some(steps) = meter.next_batch(STEPS_PER_CLOCK_READING)
        {
            for _ in 0..steps {
                idle = if self.step(draft, random) { 0 } else { idle + 1 };
            }
        }
        draft.fitness().beats(before)
    }

    /// Builds a good first position: descents, between which the smallest route is destroyed.
    /// It ends after the square of the number of visits in steps without a better position.
    pub(super) fn initialise(
        &mut self,
        draft: &mut Draft,
        meter: &mut Meter,
        random: &mut Random,
    ) -> Position {
        let visits = draft.fleet.visit_count() as u64;
        let (mut best, mut found_at) = (draft.to_position(), meter.iterations);
        while meter.iterations - found_at < visits * visits && !meter.is_spent() {
            self.descend(draft, visits, meter, random);
            if draft.fitness().beats(best.fitness) {
                (best, found_at) = (draft.to_position(), meter.iterations);
            }
            let lens = draft.routes.all.iter().map(|route| route.len()).zip(0..);
            if let Some((len, route)) = lens.filter(|it| it.0 > 0).min() {
                draft.replace(route, 1..len + 1, &[]);
                self.complete(draft, meter, random);
            }
        }
        best
    }

    /// Inserts every visit that is left out and fits, opening routes as needed.
    pub(super) fn complete(&mut self, draft: &mut Draft, meter: &Meter, random: &mut Random) {
        self.list_unserved(draft);
        random.shuffle(&mut self.waiting);
        for batch in self.waiting.chunks(MOST_REMOVED).take_while(|_| !meter.is_stopped()) {
            for &visit in batch {
                insert(draft, visit, draft.fleet.size);
            }
        }
        draft.commit();
    }

    fn list_unserved(&mut self, draft: &Draft) {
        self.waiting.clear();
        if draft.fitness().unserved > 0 {
            let visits = 0..draft.fleet.visit_count() as u32;
            self.waiting.extend(visits.filter(|&visit| draft.routes.spot(visit).is_none()));
        }
    }

    /// Keeps the outcome unless it is worse. Returns whether it is better.
    fn step(&mut self, draft: &mut Draft, random: &mut Random) -> bool {
        let (fleet, before) = (draft.fleet, draft.fitness());
        self.list_unserved(draft);
        random.shuffle(&mut self.waiting);
        self.waiting.truncate(MOST_RETRIED);
        let retried = self.waiting.len();
        let most_routes =
            if fleet.is_minimised && retried == 0 { draft.routes.used() } else { fleet.size };
        if self.destroy(draft, random)
            && self.repair(draft, before, retried, most_routes, random)
            && draft.fitness() <= before
        {
            draft.commit();
            return draft.fitness().beats(before);
        }
        draft.roll_back();
        false
    }

    /// Removes strings around a random visit, or random visits. Returns whether the routes are still on
    /// time, which they may not be if a visit was a short cut.
    fn destroy(&mut self, draft: &mut Draft, random: &mut Random) -> bool {
        let instance = draft.fleet.graph.instance;
        let centre = random.below(instance.visits.len()) as u32;
        let wanted = self.waiting.len() + 1 + random.below(MOST_REMOVED.min(instance.visits.len()));
        let mut longest = 1 + random.below(LONGEST_STRING);
        let scattered: Vec<_>;
        let mut around = instance.neighbours(centre);
        if draft.fleet.is_faithful {
            scattered =
                (0..2 * wanted).map(|_| random.below(instance.visits.len()) as u32).collect();
            (around, longest) = (&scattered, 1);
        }
        for &visit in [centre].iter().chain(around) {
            let Some(Spot { route, at }) = draft.routes.spot(visit) else { continue };
            let (len, longest) =
                (draft.route(route).len(), longest.min(wanted - self.waiting.len()));
            let cut =
                Strings { longest, split_rate: 0.0 }.draw(len, |_| [at - 1, len - at], random);
            let stops = at - cut.before..at - cut.before + cut.len;
            self.waiting.extend(draft.route(route).nodes(stops.clone()));
            if !draft.replace(route, stops, &[]) {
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
        draft: &mut Draft,
        before: Fitness,
        retried: usize,
        most_routes: usize,
        random: &mut Random,
    ) -> bool {
        random.shuffle(&mut self.waiting);
        let mut misses = 0;
        (0..self.waiting.len()).all(|done| {
            let rest = &mut self.waiting[done..];
            if draft.fleet.is_faithful {
                let quotes = (0..rest.len())
                    .filter_map(|at| Some((quote(draft, rest[at], most_routes)?.cost, at)));
                let cheapest = quotes.reduce(|best, other| if other < best { other } else { best });
                rest.swap(0, cheapest.map_or(0, |it| it.1));
            }
            misses += usize::from(!insert(draft, rest[0], most_routes));
            let at_best =
                Fitness { unserved: before.unserved - retried + misses, ..draft.fitness() };
            at_best <= before
        })
    }
}
