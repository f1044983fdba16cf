//! Removes arcs and narrows windows, by reasons that hold for every schedule.

use syncroute_model::Stop;

use super::{Halt, Lag, NEVER, Network, Square, heed};

/// Stopping early only leaves windows wider.
const MOST_PASSES: usize = 12;

impl Network<'_> {
    pub(super) fn narrow(&mut self, stop: &Stop) -> Result<(), Halt> {
        for _ in 0..MOST_PASSES {
            let before = (self.earliest.clone(), self.latest.clone());
            self.remove_arcs(stop)?;
            self.follow_arcs(stop)?;
            for &Lag { from, to, lag } in &self.links {
                self.earliest[to] = self.earliest[to].max(self.earliest[from] + lag).min(NEVER);
                self.latest[from] = self.latest[from].min(self.latest[to] - lag).max(-NEVER);
            }
            if self.visits().any(|visit| self.earliest[visit] > self.latest[visit]) {
                return Err(Halt::NoPlan);
            }
            if (&before.0, &before.1) == (&self.earliest, &self.latest) {
                return Ok(());
            }
        }
        self.remove_arcs(stop)
    }

    fn remove_arcs(&mut self, stop: &Stop) -> Result<(), Halt> {
        for kind in 0..self.kinds.len() {
            for visit in self.visits() {
                let is_off_duty = self.window(&self.kinds[kind], visit).is_empty();
                self.kinds[kind].serves[visit] &= !is_off_duty;
            }
        }
        forbid_against_links(&mut self.delays, &self.links);
        for from in self.visits() {
            heed(stop)?;
            for to in self.visits() {
                let arc = Lag { from, to, lag: self.delays[from][to] };
                let is_usable = !self.apart[from][to]
                    && self.earliest[from] + arc.lag <= self.latest[to]
                    && self.kinds.iter().any(|kind| self.can_drive(kind, arc));
                if !is_usable {
                    self.delays[from][to] = NEVER;
                }
            }
        }
        Ok(())
    }

    /// A visit starts after the earliest way to reach it, and before the latest way to leave it.
    fn follow_arcs(&mut self, stop: &Stop) -> Result<(), Halt> {
        for visit in self.visits() {
            heed(stop)?;
            let firsts = self.kinds.iter().filter(|kind| self.can_begin(kind, visit));
            let arrivals = self.visits().map(|from| self.earliest[from] + self.delays[from][visit]);
            let earliest = firsts.map(|kind| kind.as_first[visit]).chain(arrivals).min();
            let lasts = self.kinds.iter().filter(|kind| self.can_end(kind, visit));
            let departures = self.arcs_from(visit).map(|arc| self.latest[arc.to] - arc.lag);
            let latest = lasts.map(|kind| kind.as_last[visit]).chain(departures).max();
            self.earliest[visit] = self.earliest[visit].max(earliest.unwrap_or(NEVER));
            self.latest[visit] = self.latest[visit].min(latest.unwrap_or(-NEVER));
            if self.earliest[visit] > self.latest[visit] {
                return Err(Halt::NoPlan);
            }
        }
        Ok(())
    }

    /// Shortest paths (Floyd–Warshall), since a detour may be quicker than an arc.
    pub(super) fn find_paths(&mut self, stop: &Stop) -> Result<(), Halt> {
        self.paths = self.delays.clone();
        self.visits().for_each(|visit| self.paths[visit][visit] = 0);
        for via in self.visits() {
            heed(stop)?;
            let onward = self.paths[via].to_vec();
            for from in self.visits() {
                let to_via = self.paths[from][via];
                if to_via < NEVER {
                    let row = self.paths[from].iter_mut();
                    row.zip(&onward).for_each(|(path, rest)| *path = (to_via + rest).min(*path));
                }
            }
        }
        for index in 0..self.kinds.len() {
            heed(stop)?;
            let kind = &self.kinds[index];
            let (mut earliest, mut latest) =
                (vec![NEVER; kind.serves.len()], vec![-NEVER; kind.serves.len()]);
            for end in self.visits() {
                let first = kind.as_first[end].max(self.earliest[end]);
                let last = kind.as_last[end].min(self.latest[end]);
                let (can_begin, can_end) = (self.can_begin(kind, end), self.can_end(kind, end));
                for visit in self.visits() {
                    if can_begin {
                        earliest[visit] = earliest[visit].min(first + self.paths[end][visit]);
                    }
                    if can_end {
                        latest[visit] = latest[visit].max(last - self.paths[visit][end]);
                    }
                }
            }
            (self.kinds[index].earliest, self.kinds[index].latest) = (earliest, latest);
        }
        forbid_against_links(&mut self.paths, &self.links);
        Ok(())
    }

    pub(super) fn part_visits_with_no_order(&mut self, stop: &Stop) -> Result<(), Halt> {
        for a in self.visits() {
            heed(stop)?;
            for b in 0..a {
                if self.way(a, b).is_none() && self.way(b, a).is_none() {
                    (self.apart[a][b], self.apart[b][a]) = (true, true);
                }
            }
        }
        Ok(())
    }
}

/// Forbids the ways that would close a positive cycle with a link.
fn forbid_against_links(delays: &mut Square<i64>, links: &[Lag]) {
    for &Lag { from, to, lag } in links {
        if delays[to][from] + lag > 0 {
            delays[to][from] = NEVER;
        }
    }
}
