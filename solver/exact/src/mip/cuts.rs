//! Rows that cut off no plan, but tighten the relaxation.

use syncroute_model::Stop;

use super::{Mip, at_most};
use crate::teams::Tour;
use crate::{Halt, heed};

impl Mip<'_> {
    /// Clique cuts, and the subtours of two visits.
    pub(super) fn add_cuts(&mut self, stop: &Stop) -> Result<(), Halt> {
        let network = self.network;
        // For a lone team the largest clique, which bounds the number of routes, says it all.
        if self.teams.len() > 1 {
            for team in 0..self.teams.len() {
                heed(stop)?;
                network.cliques.iter().for_each(|clique| self.keep_apart(team, clique));
            }
        }
        for arc in network.arcs() {
            if arc.from < arc.to && network.delay(arc.to, arc.from).is_some() {
                self.forbid_cycle(&[arc.from, arc.to]);
            }
        }
        heed(stop)
    }

    /// Cuts off a solution's subtours and late stretches, and returns whether it has any.
    pub(super) fn cut_off(&mut self, values: &[f64]) -> bool {
        let (rows, next, tours) =
            (self.program.row_count(), self.successors(values), self.tours(values));
        let mut is_seen = vec![false; next.len()];
        tours.iter().flat_map(|tour| &tour.visits).for_each(|&visit| is_seen[visit] = true);
        for first in self.network.visits() {
            let cycle: Vec<_> = std::iter::successors(Some(first), |&visit| next[visit])
                .take_while(|&visit| !std::mem::replace(&mut is_seen[visit], true))
                .collect();
            if cycle.len() > 1 {
                self.forbid_cycle(&cycle);
            }
        }
        tours.iter().for_each(|tour| self.forbid_late_stretches(tour));
        self.program.row_count() > rows
    }

    fn forbid_cycle(&mut self, visits: &[usize]) {
        let pairs = visits.iter().flat_map(|&from| visits.iter().map(move |&to| (from, to)));
        let arcs: Vec<_> = pairs.flat_map(|(from, to)| self.arc(from, to, 1.0)).collect();
        self.program.add_row(at_most(visits.len() as f64 - 1.0), arcs);
    }

    /// Tournament cuts (Ascheuer, Fischetti and Grötschel, 2000), on the shortest stretches that
    /// miss a window.
    fn forbid_late_stretches(&mut self, tour: &Tour) {
        let (network, mut shortest_end) = (self.network, tour.visits.len());
        for first in (0..tour.visits.len()).rev() {
            let mut start = network.earliest[tour.visits[first]];
            let late = (first + 1..shortest_end).find(|&at| {
                let (from, to) = (tour.visits[at - 1], tour.visits[at]);
                start = network.earliest[to].max(start + network.delay(from, to).unwrap_or(0));
                start > network.latest[to]
            });
            if let Some(last) = late {
                shortest_end = last;
                let visits = &tour.visits[first..=last];
                let forward = (0..visits.len()).flat_map(|to| (0..to).map(move |from| (from, to)));
                let arcs: Vec<_> = forward
                    .flat_map(|(from, to)| self.arc(visits[from], visits[to], 1.0))
                    .collect();
                self.program.add_row(at_most(visits.len() as f64 - 2.0), arcs);
            }
        }
    }
}
