//! Divides slot time between methods.
//!
//! Each task earns every method credit in proportion to its share, and costs its own method its
//! length. The method that is nearest to having earned half its next task is asked first.

use serde::{Deserialize, Serialize};

/// What the methods that earn their shares keep, however much the others claim.
const LEAST_EARNED: f64 = 0.02;
/// Each failure in a row after the first multiplies a share by this, down to the next.
const BACK_OFF: f64 = 0.5;
const MOST_BACK_OFFS: u32 = 8;

/// What a method asks of the slots just now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Claim {
    Nothing,
    /// It is asked before any other, and keeps to a budget of its own.
    First,
    /// This share of the slot time.
    Share(f64),
    /// A share of the rest that follows its gains, and is at least this.
    Earned(f64),
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Standing {
    credit: f64,
    /// Of its latest task.
    length: Option<f64>,
    /// Both fade with time.
    gain: f64,
    seconds: f64,
    failures: u32,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Shares {
    /// By method.
    standings: Vec<Standing>,
    slot_seconds: f64,
}

impl Shares {
    pub(crate) fn new(methods: usize) -> Self {
        Self { standings: vec![Standing::default(); methods], slot_seconds: 0.0 }
    }

    pub(crate) fn method_count(&self) -> usize {
        self.standings.len()
    }

    /// The methods that have a claim, in the order in which they are offered a slot.
    /// `seconds` is the usual length of a task.
    pub(crate) fn order(&self, claims: &[Claim], seconds: f64) -> Vec<usize> {
        let weights = self.weights(claims);
        let wait = |method: usize| {
            let Standing { credit, length, .. } = self.standings[method];
            match claims[method] {
                Claim::First => f64::NEG_INFINITY,
                _ => {
                    (length.unwrap_or(seconds) / 2.0 - credit)
                        / weights[method].max(f64::MIN_POSITIVE)
                }
            }
        };
        let mut order: Vec<_> =
            (0..claims.len()).filter(|&at| claims[at] != Claim::Nothing).collect();
        order.sort_by(|&a, &b| wait(a).total_cmp(&wait(b)));
        order
    }

    fn weights(&self, claims: &[Claim]) -> Vec<f64> {
        let (mut fixed, mut least, mut rates) = (0.0, 0.0, 0.0);
        for (claim, standing) in claims.iter().zip(&self.standings) {
            match claim {
                Claim::Share(share) => fixed += share,
                Claim::Earned(own) => (least, rates) = (least + own, rates + standing.rate()),
                Claim::Nothing | Claim::First => {}
            }
        }
        let free = if rates > 0.0 { f64::max(1.0 - least, 0.0) } else { 0.0 };
        let weight = |(claim, standing): (&Claim, &Standing)| {
            let share = match claim {
                Claim::Nothing | Claim::First => 0.0,
                Claim::Share(share) => *share,
                Claim::Earned(own) => {
                    let earned = if free > 0.0 { free * standing.rate() / rates } else { 0.0 };
                    f64::max(1.0 - fixed, LEAST_EARNED) * (own + earned) / (least + free)
                }
            };
            share * BACK_OFF.powi(standing.failures.saturating_sub(1).min(MOST_BACK_OFFS) as i32)
        };
        claims.iter().zip(&self.standings).map(weight).collect()
    }

    /// `claims` are those of the methods that could have had the slot.
    pub(crate) fn charge(&mut self, method: usize, seconds: f64, claims: &[Claim]) {
        let weights = self.weights(claims);
        let total: f64 = weights.iter().sum();
        if weights[method] > 0.0 {
            for (standing, weight) in self.standings.iter_mut().zip(weights) {
                standing.credit += seconds * weight / total;
            }
            self.standings[method].credit -= seconds;
            self.standings[method].length = Some(seconds);
        }
    }

    /// `gain` is `None` if the task failed. `memory` is a share of the slot time so far.
    pub(crate) fn note(&mut self, method: usize, seconds: f64, gain: Option<f64>, memory: f64) {
        self.slot_seconds += seconds;
        let kept = 1.0 / (1.0 + seconds / (memory * self.slot_seconds).max(f64::MIN_POSITIVE));
        for standing in &mut self.standings {
            (standing.gain, standing.seconds) = (standing.gain * kept, standing.seconds * kept);
        }
        let standing = &mut self.standings[method];
        standing.gain += gain.unwrap_or(0.0);
        standing.seconds += seconds;
        standing.failures = if gain.is_some() { 0 } else { standing.failures.saturating_add(1) };
    }
}

impl Standing {
    fn rate(&self) -> f64 {
        if self.seconds > 0.0 { self.gain / self.seconds } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of 1,000 equal tasks each method gets.
    fn turns(claims: &[Claim], gain: impl Fn(usize) -> Option<f64>) -> Vec<usize> {
        let (mut shares, mut turns) = (Shares::new(claims.len()), vec![0; claims.len()]);
        for _ in 0..1_000 {
            let method = shares.order(claims, 1.0)[0];
            shares.charge(method, 1.0, claims);
            shares.note(method, 1.0, gain(method), 0.1);
            turns[method] += 1;
        }
        turns
    }

    #[test]
    fn what_does_not_pay_keeps_its_least_share() {
        let claims = [Claim::Share(0.5), Claim::Earned(0.1), Claim::Earned(0.1), Claim::Nothing];
        let turns = turns(&claims, |method| Some(if method == 1 { 1.0 } else { 0.0 }));
        for (turns, expected) in turns.into_iter().zip([500, 450, 50, 0]) {
            assert!(turns.abs_diff(expected) <= 2, "{turns} for {expected}");
        }
    }

    #[test]
    fn a_method_that_keeps_failing_gets_little_but_is_not_turned_off() {
        let turns = turns(&[Claim::Share(0.5); 2], |method| (method == 0).then_some(0.0));
        assert!((8..20).contains(&turns[1]), "{turns:?}");
    }
}
