//! One pass of exhaustive pricing. It proves the least of what its parts do, and only if all end well.

use crate::{DistanceProof, Outcome, PricingOutcome, PricingTask};

/// Dual values that have yet to be priced.
pub(super) struct Candidate {
    pub(super) solution: Vec<u8>,
    /// The bound on the objective that they promise.
    pub(super) estimate: f64,
    pub(super) most_vehicles: Option<usize>,
}

pub(super) struct Pass {
    candidate: Candidate,
    parts: usize,
    handed_out: usize,
    ended: usize,
    priced: Vec<PricingOutcome>,
    /// Of its longest part.
    pub(super) seconds: f64,
}

impl Pass {
    pub(super) fn new(candidate: Candidate, parts: usize) -> Self {
        Self { candidate, parts, handed_out: 0, ended: 0, priced: Vec::new(), seconds: 0.0 }
    }

    pub(super) fn next_part(&mut self) -> Option<PricingTask> {
        let part = Some(self.handed_out).filter(|&part| part < self.parts)?;
        self.handed_out += 1;
        Some(PricingTask { solution: self.candidate.solution.clone(), part, parts: self.parts })
    }

    pub(super) fn take(&mut self, outcome: Outcome, seconds: f64, overlooked: &mut Vec<Vec<u32>>) {
        (self.ended, self.seconds) = (self.ended + 1, self.seconds.max(seconds));
        if let Outcome::Priced(mut part) = outcome
            && part.objective.is_finite()
            && part.distance.is_finite()
        {
            overlooked.append(&mut part.overlooked);
            self.priced.push(part);
        }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.ended == self.parts
    }

    /// With the values scaled as far down as any part asks for.
    pub(super) fn proof(self) -> Option<(DistanceProof, Option<Candidate>)> {
        let least = |figure: fn(&PricingOutcome) -> f64| {
            self.priced.iter().map(figure).fold(f64::MAX, f64::min)
        };
        let (objective, distance) = (least(|it| it.objective), least(|it| it.distance));
        let Candidate { solution, most_vehicles, .. } = self.candidate;
        (self.priced.len() == self.parts).then_some(())?;
        let lowest = self.priced.into_iter().min_by(|a, b| a.estimate.total_cmp(&b.estimate))?;
        let rescaled = lowest.rescaled.map(|solution| Candidate {
            solution,
            estimate: lowest.estimate,
            most_vehicles,
        });
        Some((DistanceProof { objective, distance, most_vehicles, solution }, rescaled))
    }
}
