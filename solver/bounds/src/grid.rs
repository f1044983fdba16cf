//! Sums of numbers with few decimals lie on a grid, up to which a bound can be rounded.

/// Six decimals at most.
const FINEST: f64 = 1e6;
/// Below this, doubles hold every whole number.
pub(crate) const EXACT_BELOW: f64 = (1_u64 << 53) as f64;

/// The multiples of `units / scale`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    units: f64,
    /// A power of ten.
    scale: f64,
}

impl Grid {
    /// The coarsest grid that holds all the values; `None` if they have too many decimals.
    pub(crate) fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let (mut units, mut scale) = (0_u64, 1.0);
        for value in values.into_iter().map(f64::abs) {
            while !is_whole(value * scale) {
                (units, scale) = (units.checked_mul(10)?, scale * 10.0);
                if scale > FINEST {
                    return None;
                }
            }
            if value * scale >= EXACT_BELOW {
                return None;
            }
            if units != 1 {
                units = common_divisor((value * scale).round() as u64, units);
            }
        }
        Some(Self { units: units.max(1) as f64, scale })
    }

    pub(crate) fn step(self) -> f64 {
        self.units / self.scale
    }

    /// The first point at or above `value`, or one that only rounding error puts below it.
    pub(crate) fn round_up(self, value: f64) -> f64 {
        let steps = value / self.step();
        (steps - 4.0 * f64::EPSILON * steps.abs()).ceil() * self.units / self.scale + 0.0
    }
}

/// Rounds up where there is a grid.
pub(crate) fn round_up(grid: Option<Grid>, value: f64) -> f64 {
    grid.filter(|_| value.is_finite()).map_or(value, |grid| grid.round_up(value))
}

fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() <= 2.0 * f64::EPSILON * value
}

fn common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_coarsest_step() {
        let step = |values: &[f64]| Grid::of(values.iter().copied()).map(Grid::step);
        assert_eq!(step(&[30.0, 0.0, -45.0]), Some(15.0));
        assert_eq!(step(&[3.0, 0.25, 1.1]), Some(0.05));
        assert_eq!(step(&[1.0, 2_f64.sqrt()]), None);
        assert_eq!(step(&[1.0, 1e-9]), None);
    }

    #[test]
    fn a_point_of_the_grid_stays_where_it_is() {
        let tenths = Grid::of([0.1]);
        assert_eq!(round_up(tenths, 0.1 + 0.2), 0.3);
        assert_eq!(round_up(tenths, 0.3001), 0.4);
        assert_eq!(round_up(tenths, -0.39), -0.3);
    }
}
