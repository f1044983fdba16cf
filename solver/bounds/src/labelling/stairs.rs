//! What the labels at one node say about cost against time, whatever else sets them apart.

use super::Leg;

pub(crate) const NEVER: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// Costs and times, each dearer and earlier than the one before.
pub(crate) struct Stairs(Vec<(f64, f64)>);

impl Stairs {
    /// Takes costs and times, earliest first.
    pub(super) fn of(labels: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut stairs: Vec<(f64, f64)> = Vec::new();
        for label in labels {
            if stairs.last().is_none_or(|last| label.0 < last.0) {
                stairs.push(label);
            }
        }
        stairs.reverse();
        Self(stairs)
    }

    pub(crate) fn free_from(time: f64) -> Self {
        Self(vec![(0.0, time)])
    }

    /// Whether a label is there by `time` for at most `cost`.
    #[inline]
    pub(super) fn offers(&self, cost: f64, time: f64) -> bool {
        let affordable = &self.0[..self.0.partition_point(|stair| stair.0 <= cost)];
        affordable.last().is_some_and(|stair| stair.1 <= time)
    }

    /// The first arrival and the last start at the end of `leg`, over the pairs of one of these and
    /// one of `tails` that it joins in time and within `gap`. The tails' times are negated.
    pub(crate) fn span(&self, leg: Leg, tails: &Self, gap: f64) -> [f64; 2] {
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
