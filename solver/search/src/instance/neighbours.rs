//! Which visits are likely to come right before or after each other.

use std::collections::HashMap;

use super::{Instance, Site};

const NEIGHBOURS: usize = 80;
const FEWEST_NEIGHBOURS: usize = 20;
/// How much a unit of unavoidable waiting between two visits counts against their nearness.
const WAIT_WEIGHT: f64 = 0.2;
/// A crowd at one place would fill a list, so it gets no more entries than this.
const MOST_AT_ONE_PLACE: usize = 6;

impl Instance {
    /// The visits most likely to come right before or after this one, likeliest first.
    /// Lists are made on first use, so a large problem's first plan does not wait for them.
    #[inline]
    pub(crate) fn neighbours(&self, visit: u32) -> &[u32] {
        self.neighbours[visit as usize].get_or_init(|| self.find_neighbours(visit))
    }

    /// The same among the `members` of a part. Where its routes stray far, few of a visit's own
    /// neighbours are among them, and it gets the nearest that are.
    pub(crate) fn neighbours_among(
        &self,
        visit: u32,
        members: &[u32],
        is_member: impl Fn(u32) -> bool,
    ) -> Box<[u32]> {
        let own: Box<_> =
            self.neighbours(visit).iter().copied().filter(|&it| is_member(it)).collect();
        match own.len() >= FEWEST_NEIGHBOURS.min(members.len() - 1) {
            true => own,
            false => self.nearest(visit, members.iter().copied(), 2 * FEWEST_NEIGHBOURS),
        }
    }

    #[cold]
    fn find_neighbours(&self, visit: u32) -> Box<[u32]> {
        match &self.strips {
            Some(strips) => self.nearest(visit, strips.around(visit), NEIGHBOURS),
            None => self.nearest(visit, 0..self.visits.len() as u32, NEIGHBOURS),
        }
    }

    fn nearest(
        &self,
        visit: u32,
        candidates: impl Iterator<Item = u32>,
        count: usize,
    ) -> Box<[u32]> {
        let own = &self.punctual(visit);
        let mut ranked: Vec<_> = candidates
            .filter(|&other| other != visit)
            .map(|other| {
                let site = &self.punctual(other);
                (self.separation(own, site).min(self.separation(site, own)), other)
            })
            .collect();
        // Ties go to the following numbers, or a crowd at one place would all list the same few.
        let order = |a: &(f64, u32), b: &(f64, u32)| {
            a.0.total_cmp(&b.0).then(a.1.wrapping_sub(visit).cmp(&b.1.wrapping_sub(visit)))
        };
        if self.is_crowded {
            let mut listed = HashMap::new();
            let most = 2 * count * self.visits_per_place as usize;
            if ranked.len() > most {
                ranked.select_nth_unstable_by(most, order);
                ranked.truncate(most);
            }
            ranked.sort_unstable_by(order);
            let has_room = |&(_, other): &(f64, u32)| {
                let entries = listed.entry(self.visits[other as usize].place).or_insert(0);
                *entries += 1;
                *entries <= MOST_AT_ONE_PLACE
            };
            ranked = ranked.into_iter().filter(has_room).take(count).collect();
        } else if ranked.len() > count {
            ranked.select_nth_unstable_by(count, order);
            ranked.truncate(count);
        }
        ranked.sort_unstable_by(order);
        ranked.into_iter().map(|(_, other)| other).collect()
    }

    /// Vidal's correlation measure, in units of time.
    fn separation(&self, first: &Site, then: &Site) -> f64 {
        let travel = self.legs.get(first.place, then.place).time;
        let wait = then.open - travel - first.duration - first.close;
        let lateness = first.open + first.duration + travel - then.close;
        travel + WAIT_WEIGHT * wait.max(0.0) + lateness.max(0.0)
    }
}
