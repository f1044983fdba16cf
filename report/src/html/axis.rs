//! From values to pixels, with round numbers for ticks.

use serde::Serialize;

use super::pixels;

#[derive(Clone, Serialize)]
pub(super) struct Tick {
    pub(super) at: f64,
    pub(super) label: String,
}

#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    /// Where `low` and `high` are drawn.
    ends: [f64; 2],
    is_log: bool,
}

/// The least and the greatest of the finite `values`.
pub(super) fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|it| [it, it]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

impl Axis {
    pub(super) fn linear([low, high]: [f64; 2], ends: [f64; 2]) -> Self {
        let is_point = high - low <= 1e-9 * low.abs().max(1.0);
        let high = if is_point { low + (1e-3 * low.abs()).max(1.0) } else { high };
        Self { low, high, ends, is_log: false }
    }

    /// `low` must be above 0.
    pub(super) fn log([low, high]: [f64; 2], ends: [f64; 2]) -> Self {
        Self { low: low.min(high / 10.0), high, ends, is_log: true }
    }

    /// How far along the axis `value` is, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let value = value.clamp(self.low, self.high);
        if self.is_log {
            (value / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    pub(super) fn at(&self, value: f64) -> f64 {
        pixels(self.ends[0] + self.share(value) * (self.ends[1] - self.ends[0]))
    }

    /// The round step that gives at most about `count` ticks.
    pub(super) fn step(&self, count: usize) -> f64 {
        let least = (self.high - self.low) / count as f64;
        let power = 10_f64.powf(least.log10().floor());
        [1.0, 2.0, 5.0]
            .into_iter()
            .map(|it| it * power)
            .find(|&it| it >= least)
            .unwrap_or(10.0 * power)
    }

    /// The axis from one multiple of `step` to another.
    pub(super) fn widened(self, step: f64) -> Self {
        let (low, high) = ((self.low / step).floor() * step, (self.high / step).ceil() * step);
        Self { low, high, ..self }
    }

    pub(super) fn ticks_every(&self, step: f64, label: impl Fn(f64) -> String) -> Vec<Tick> {
        let multiples =
            (self.low / step - 1e-6).ceil() as i64..=(self.high / step + 1e-6).floor() as i64;
        let values = multiples.map(|multiple| multiple as f64 * step);
        values.map(|value| Tick { at: self.at(value), label: label(value) }).collect()
    }

    pub(super) fn ticks(&self, step: f64) -> Vec<Tick> {
        if !self.is_log {
            return self.ticks_every(step, |value| label(value, step));
        }
        let factors: &[f64] = if self.high / self.low > 500.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
        let powers = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        powers
            .flat_map(|power| factors.iter().map(move |factor| factor * 10_f64.powi(power)))
            .filter(|value| (self.low * 0.999..=self.high * 1.001).contains(value))
            .map(|value| Tick { at: self.at(value), label: label(value, value) })
            .collect()
    }
}

fn label(value: f64, step: f64) -> String {
    let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    format!("{value:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> Vec<String> {
        axis.ticks(axis.step(5)).into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_are_round_and_inside() {
        let ends = [0.0, 100.0];
        assert_eq!(
            labels(Axis::linear([-0.25, 0.21], ends)),
            ["-0.2", "-0.1", "0.0", "0.1", "0.2"]
        );
        assert_eq!(labels(Axis::linear([828.9, 1010.0], ends)), ["850", "900", "950", "1000"]);
        assert_eq!(labels(Axis::log([0.01, 60.0], ends)), ["0.01", "0.1", "1", "10"]);
    }

    #[test]
    fn one_value_still_has_an_axis() {
        for value in [0.0, -3.0, 1e15] {
            let axis = Axis::linear([value, value], [10.0, 90.0]);
            assert_eq!([axis.at(value), axis.at(f64::INFINITY)], [10.0, 90.0]);
            assert!((2..=6).contains(&labels(axis).len()));
        }
    }
}
