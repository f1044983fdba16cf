//! What follows from having exactly so many routes: tighter windows, fewer arcs, or a
//! contradiction.

use crate::budget::Budget;
use crate::energy::{Activities, noise, peaks, work};
use crate::network::Network;
use crate::packing::MARGIN;

/// Windows on real numbers can shrink for ever; later rounds gain little.
const ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Refuted,
    OutOfBudget,
}

pub(super) struct Propagator<'a> {
    pub(super) fleet: usize,
    /// Whether to drop starts that are feasible, but no better than others that are kept.
    pub(super) drops_dominated: bool,
    /// Smaller changes of a window are not worth another round.
    pub(super) resolution: f64,
    pub(super) budget: Budget<'a>,
}

fn refuted_if(contradiction: bool) -> Result<(), Halt> {
    if contradiction { Err(Halt::Refuted) } else { Ok(()) }
}

impl Propagator<'_> {
    pub(super) fn propagate(&mut self, network: &mut Network) -> Result<(), Halt> {
        for _ in 0..ROUNDS {
            let before = network.nodes.clone();
            self.budget.spend(4 * network.len().pow(2)).ok_or(Halt::OutOfBudget)?;
            remove_late_arcs(network);
            self.tighten_by_neighbours(network)?;
            self.adjust_by_energy(network)?;
            let gains = (before.iter().zip(&network.nodes))
                .map(|(old, new)| (new.earliest - old.earliest).max(old.latest - new.latest));
            if gains.fold(0.0, f64::max) <= self.resolution {
                break;
            }
        }
        Ok(())
    }

    fn tighten_by_neighbours(&self, network: &mut Network) -> Result<(), Halt> {
        let (mut starters, mut enders) = (0, 0);
        for index in 0..network.len() {
            // The range of arrivals from the nodes before, and of starts that suit those after.
            let [mut first_arrival, mut first_useful] = [f64::INFINITY; 2];
            let [mut last_arrival, mut last_useful] = [f64::NEG_INFINITY; 2];
            for (at, other) in network.nodes.iter().enumerate() {
                if network.next.get(at, index) {
                    first_arrival = first_arrival.min(other.earliest + network.delay(at, index));
                    last_arrival = last_arrival.max(other.latest + network.delay(at, index));
                }
                if network.next.get(index, at) {
                    first_useful = first_useful.min(other.earliest - network.delay(index, at));
                    last_useful = last_useful.max(other.latest - network.delay(index, at));
                }
            }
            starters += usize::from(first_arrival == f64::INFINITY);
            enders += usize::from(last_useful == f64::NEG_INFINITY);
            let node = &mut network.nodes[index];
            let noise = noise([node.earliest, network.horizon[1]]);
            if !node.may_start {
                node.earliest = node.earliest.max(first_arrival - noise);
            }
            if !node.may_end {
                node.latest = node.latest.min(last_useful + noise);
            }
            refuted_if(node.earliest > node.latest || node.earliest == f64::INFINITY)?;
            if self.drops_dominated && !node.is_tied && node.latest.is_finite() {
                node.earliest = node.earliest.max(node.latest.min(first_useful) - noise);
                node.latest = node.latest.min(node.earliest.max(last_arrival) + noise);
            }
        }
        refuted_if(starters.max(enders) > self.fleet)
    }

    /// No activity may put more into an interval than the others leave free.
    fn adjust_by_energy(&mut self, network: &mut Network) -> Result<(), Halt> {
        let views =
            Activities::both_reductions(network, &mut self.budget).ok_or(Halt::OutOfBudget)?;
        for view in views {
            let activities = view.with_fleet(self.fleet);
            let longest = view.of_visits.iter().map(|it| it.length).fold(0.0, f64::max);
            for peak in peaks(&activities, &mut self.budget) {
                if (self.fleet as f64 - peak.load) * peak.length() > longest.min(peak.length()) {
                    continue;
                }
                self.budget.spend(3 * activities.len()).ok_or(Halt::OutOfBudget)?;
                let interval @ [from, to] = peak.interval;
                let supply = self.fleet as f64 * peak.length() * (1.0 + MARGIN);
                let spare = supply - work(&activities, interval) + noise(interval);
                refuted_if(spare < 0.0)?;
                for (index, activity) in view.of_visits.iter().enumerate() {
                    let (node, lead) = (&mut network.nodes[index], view.leads[index]);
                    let slack = spare + activity.work(interval);
                    if activity.overlap(activity.earliest, interval) > slack {
                        node.earliest = node.earliest.max(to - slack + lead);
                    }
                    if activity.overlap(activity.latest, interval) > slack {
                        node.latest = node.latest.min(from + slack - activity.length + lead);
                    }
                    refuted_if(node.earliest > node.latest)?;
                }
            }
        }
        Ok(())
    }
}

fn remove_late_arcs(network: &mut Network) {
    for from in 0..network.len() {
        let start = network.nodes[from].earliest;
        for to in 0..network.len() {
            let is_in_time = network.start_after(from, start, to).is_some();
            network.next.set(from, to, is_in_time);
        }
    }
}
