//! Skills, bars, preferences and changes of vehicle: which vehicles may serve each visit, and what each costs.
//!
//! Preferences add up along a route, as distance does. Skills never give way.

use syncroute_model::{Problem, Visit};

pub(crate) struct Affinity {
    kinds: usize,
    /// By visit, then kind. Empty when any vehicle may serve any visit.
    able: Vec<bool>,
    /// By visit, then kind: the weighted preference, less the visit's lowest, so that serving a
    /// visit never lowers the cost. Empty when preferences do not count.
    regret: Vec<f64>,
    /// By visit: what was taken off its regrets.
    lowest: Vec<f64>,
    /// By kind: the first that is like it, or 0 for all where neither rule applies.
    classes: Vec<u32>,
    /// The mean regret over the able kinds.
    pub(crate) typical_regret: f64,
}

impl Affinity {
    pub(crate) fn new(problem: &Problem) -> Self {
        let (visits, vehicles) = (&problem.visits, &problem.vehicles);
        let mut this = Self {
            kinds: vehicles.len(),
            able: Vec::new(),
            regret: Vec::new(),
            lowest: vec![0.0; visits.len()],
            classes: vec![0; vehicles.len()],
            typical_regret: 0.0,
        };
        if visits.iter().any(|visit| !visit.skills.is_empty() || !visit.barred.is_empty()) {
            let row = |visit| (0..vehicles.len()).map(move |kind| problem.may_serve(kind, visit));
            this.able = (0..visits.len()).flat_map(row).collect();
        }
        let (weight, change) = (problem.objective.preference, problem.objective.changes);
        let is_rated = |visit: &Visit| {
            (weight > 0.0 && !visit.preferences.is_empty())
                || (change > 0.0 && visit.planned_vehicle.is_some())
        };
        if visits.iter().any(is_rated) {
            let mut regret = vec![0.0; visits.len() * this.kinds];
            let (mut sum, mut choices) = (0.0, 0_usize);
            for (index, row) in regret.chunks_mut(this.kinds).enumerate() {
                if let Some(planned) = visits[index].planned_vehicle {
                    row.fill(change);
                    row[planned] = 0.0;
                }
                let preferences = visits[index].preferences.iter();
                preferences.for_each(|&(kind, value)| row[kind] += weight * value);
                let able = |&kind: &usize| this.is_able(index as u32, kind as u32);
                let able: Vec<_> = (0..this.kinds).filter(able).collect();
                let lowest = able.iter().map(|&kind| row[kind]).reduce(f64::min).unwrap_or(0.0);
                row.iter_mut().for_each(|value| *value -= lowest);
                sum += able.iter().map(|&kind| row[kind]).sum::<f64>();
                choices += able.len();
                this.lowest[index] = lowest;
            }
            this.regret = regret;
            this.typical_regret = sum / choices.max(1) as f64;
        }
        for kind in if this.is_indifferent() { Vec::new() } else { problem.vehicle_kinds() } {
            kind.iter().for_each(|&vehicle| this.classes[vehicle] = kind[0] as u32);
        }
        this
    }

    pub(crate) fn class(&self, kind: usize) -> u32 {
        self.classes[kind]
    }

    /// Whether skills and preferences treat all vehicles alike.
    pub(crate) fn is_indifferent(&self) -> bool {
        self.able.is_empty() && self.regret.is_empty()
    }

    #[inline]
    pub(crate) fn is_able(&self, visit: u32, kind: u32) -> bool {
        self.able.get(visit as usize * self.kinds + kind as usize).is_none_or(|&able| able)
    }

    #[inline]
    pub(crate) fn regret(&self, visit: u32, kind: u32) -> f64 {
        self.regret.get(visit as usize * self.kinds + kind as usize).map_or(0.0, |&regret| regret)
    }

    pub(crate) fn lowest(&self, visit: u32) -> f64 {
        self.lowest[visit as usize]
    }
}
