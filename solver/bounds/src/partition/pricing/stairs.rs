//! What the labels at one stop say about cost against time, whatever else sets them apart.

use super::labels::Label;
use crate::partition::layout::Leg;

pub(super) const NEVER: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// Costs and times, each dearer and earlier than the one before.
pub(super) struct Stairs(Vec<(f64, f64)>);

impl Stairs {
    /// `front` is cheapest first.
    pub(super) fn of(front: &[Label]) -> Self {
        let mut stairs: Vec<(f64, f64)> = Vec::new();
        for label in front {
            if stairs.last().is_none_or(|last| label.time < last.1) {
                stairs.push((label.cost, label.time));
            }
        }
        Self(stairs)
    }

    pub(super) fn free_from(time: f64) -> Self {
        Self(vec![(0.0, time)])
    }

    /// Whether a label is there by `time` for at most `cost`.
    #[inline]
    pub(super) fn offers(&self, cost: f64, time: f64) -> bool {
        self.0.iter().take_while(|stair| stair.0 <= cost).any(|stair| stair.1 <= time)
    }

    /// The first arrival and the last start at the end of `leg`, over the pairs of one of these and
    /// one of `tails` that it joins in time and within `gap`. The tails' times are negated.
    pub(super) fn span(&self, leg: Leg, tails: &Self, gap: f64) -> [f64; 2] {
        let (mut span, mut affordable) = (NEVER, &tails.0[..]);
        for &(cost, time) in &self.0 {
            while let [cheaper @ .., last] = affordable
                && cost + leg.cost + last.0 > gap
            {
                affordable = cheaper;
            }
            let Some(tail) = affordable.last() else { break };
            let (arrival, deadline) = (time + leg.delay, -tail.1);
            if arrival <= deadline {
                span = [arrival, span[1].max(deadline)];
            }
        }
        span
    }
}
