//! Rows that cut off no plan, but tighten the relaxation.

use syncroute_model::Stop;

use super::{Mip, at_most};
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

    pub(super) fn forbid_cycle(&mut self, visits: &[usize]) {
        let pairs = visits.iter().flat_map(|&from| visits.iter().map(move |&to| (from, to)));
        let arcs: Vec<_> = pairs.flat_map(|(from, to)| self.arc(from, to, 1.0)).collect();
        self.program.add_row(at_most(visits.len() as f64 - 1.0), arcs);
    }

    /// Tournament cuts (Ascheuer, Fischetti and Grötschel, 2000), on the shortest stretches that
    /// miss a window.
    pub(super) fn forbid_late_stretches(&mut self, route: &[usize]) {
        let (network, mut shortest_end) = (self.network, route.len());
        for first in (0..route.len()).rev() {
            let mut start = network.earliest[route[first]];
            let late = (first + 1..shortest_end).find(|&at| {
                let (from, to) = (route[at - 1], route[at]);
                start = network.earliest[to].max(start + network.delay(from, to).unwrap_or(0));
                start > network.latest[to]
            });
            if let Some(last) = late {
                shortest_end = last;
                let visits = &route[first..=last];
                let forward = (0..visits.len()).flat_map(|to| (0..to).map(move |from| (from, to)));
                let arcs: Vec<_> = forward
                    .flat_map(|(from, to)| self.arc(visits[from], visits[to], 1.0))
                    .collect();
                self.program.add_row(at_most(visits.len() as f64 - 2.0), arcs);
            }
        }
    }
}
