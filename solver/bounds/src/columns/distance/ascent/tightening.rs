//! Takes from the relaxation what the master's routes rely on: cycles, overloads and broken cuts.

use super::Ascent;
use crate::columns::Cut;
use crate::columns::cuts::{violated_sets, violated_triples};
use crate::labelling::MOST_CUTS;

/// By stage: how many neighbours a visit may come to have.
const MOST_NEIGHBOURS: [usize; 4] = [10, 12, 16, 20];
pub(super) const LAST_STAGE: u32 = MOST_NEIGHBOURS.len() as u32 - 1;
/// A route with less weight than this is not worth tightening for, and one with less than the second
/// does not count towards a cut.
const SLIGHT: f64 = 0.05;
const NEGLIGIBLE: f64 = 0.005;
/// Capacity cuts begin after these rounds, when the master's routes have come to mean something.
/// Subset rows make pricing dearer, and begin with this stage.
const ROUNDS_BEFORE_CUTS: u32 = 60;
const SUBSET_ROW_STAGE: u32 = 2;
/// At a time: so many cuts of each kind, and another capacity cut for so many visits.
const NEW_CUTS: usize = 10;
const VISITS_PER_NEW_CUT: usize = 10;
/// A cut is dropped once its mean dual value is below this share of the visits'.
const IDLE_CUT: f64 = 1e-3;

impl Ascent<'_> {
    pub(super) fn forbid_cycles(&mut self) {
        let (most, mut has_grown) = (MOST_NEIGHBOURS[self.stage as usize], false);
        for (route, _) in self.master.shares(SLIGHT) {
            has_grown |= self.pricer.memory.forbid_cycle(route, most);
        }
        if has_grown {
            self.master.retain(|it| self.pricer.allows(&it.route));
        }
    }

    pub(super) fn renew_cuts(&mut self) {
        if self.rounds < ROUNDS_BEFORE_CUTS {
            return;
        }
        let (relaxed, size) = (self.relaxed, self.mean.len());
        let least = IDLE_CUT * self.mean.iter().sum::<f64>() / size as f64;
        let known = self.master.cuts.all.iter().cloned().zip(self.mean_cuts.iter().copied());
        let mut cuts: Vec<Cut>;
        (cuts, self.mean_cuts) =
            known.filter(|(cut, mean)| cut.dual > 0.0 || *mean > least).unzip();
        let (shares, most) = (self.master.shares(NEGLIGIBLE), NEW_CUTS + size / VISITS_PER_NEW_CUT);
        let mut fresh =
            violated_sets(&shares, &relaxed.loads, |load| relaxed.routes_for(load), most);
        let room = MOST_CUTS - cuts.iter().filter(|cut| cut.is_subset_row()).count();
        if self.stage >= SUBSET_ROW_STAGE && room > 0 {
            fresh.extend(violated_triples(
                &self.master.shares(SLIGHT / 2.0),
                size,
                room.min(NEW_CUTS),
            ));
        }
        fresh.retain(|cut| {
            !cuts.iter().any(|it| it.visits == cut.visits && it.memory == cut.memory)
        });
        cuts.extend(fresh);
        self.mean_cuts.resize(cuts.len(), 0.0);
        self.master.set_cuts(cuts, |cut| relaxed.need(cut));
    }

    pub(super) fn begin_next_stage(&mut self) {
        self.stage += 1;
        let shares = self.master.shares(0.0).into_iter();
        let overloaded: f64 =
            shares.filter(|it| self.pricer.is_overloaded(it.0)).map(|it| it.1).sum();
        // Long routes gain more from a longer memory and from cuts, at less cost.
        if self.stage > 1 && overloaded > SLIGHT * self.relaxed.routes[0] {
            self.pricer.heeds_capacity = true;
            self.master.retain(|it| self.pricer.allows(&it.route));
        }
    }
}
