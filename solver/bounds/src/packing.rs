//! Lower bounds for bin packing: the continuous bound, Martello and Toth's L2, and Fekete and
//! Schepers's dual feasible functions.

/// Far above the rounding error of a sum of doubles, and far below any amount that matters.
pub(crate) const MARGIN: f64 = 1e-9;
const FINEST_SPLIT: u32 = 12;

/// Rounds up, unless `value` is above a whole number by no more than rounding could explain.
pub(crate) fn safe_ceil(value: f64) -> usize {
    (value * (1.0 - MARGIN)).ceil() as usize
}

/// No packing of `sizes` into bins of `room` uses fewer bins. Sorts `sizes`.
pub(crate) fn fewest_bins(sizes: &mut [f64], room: f64) -> usize {
    if !(room > 0.0 && room.is_finite()) {
        return 0;
    }
    // Every bin now has room to spare, so no bound depends on how a tie is rounded.
    let room = room * (1.0 + MARGIN);
    sizes.sort_unstable_by(f64::total_cmp);
    (1..=FINEST_SPLIT)
        .map(|parts| by_whole_parts(sizes, room, parts))
        .fold(by_thresholds(sizes, room), usize::max)
}

/// A bin that is not quite full holds at most `parts` whole (`parts` + 1)ths of itself.
fn by_whole_parts(sizes: &[f64], room: f64, parts: u32) -> usize {
    let scale = f64::from(parts + 1) / room;
    let whole = sizes.iter().rev().map(|size| ((size * scale) as usize).min(parts as usize));
    whole.take_while(|&count| count > 0).sum::<usize>().div_ceil(parts as usize)
}

/// For each threshold, smaller items vanish and items that leave less than it fill their bin.
fn by_thresholds(sizes: &[f64], room: f64) -> usize {
    let mut middle: f64 = sizes.iter().sum();
    let mut end = sizes.len();
    let mut best = safe_ceil(middle / room);
    for (first, &threshold) in sizes.iter().enumerate() {
        if threshold > room / 2.0 {
            break;
        }
        while end > first && sizes[end - 1] > room - threshold {
            end -= 1;
            middle -= sizes[end];
        }
        best = best.max(safe_ceil((sizes.len() - end) as f64 + middle / room));
        middle -= threshold;
    }
    best
}

#[cfg(test)]
mod tests {
    use super::fewest_bins;

    #[test]
    fn full_bins_are_not_overcounted() {
        assert_eq!(fewest_bins(&mut [0.1; 30], 0.3), 10);
        assert_eq!(fewest_bins(&mut [5.0; 4], 10.0), 2);
    }

    #[test]
    fn items_above_a_third_go_two_to_a_bin() {
        assert_eq!(fewest_bins(&mut [34.0; 9], 100.0), 5);
    }

    #[test]
    fn room_that_nothing_fits_is_lost() {
        assert_eq!(fewest_bins(&mut [97.0, 97.0, 97.0, 4.0], 100.0), 4);
    }
}
