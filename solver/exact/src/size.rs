//! Refuses what would not fit in memory, before it is built.

use crate::Halt;

const MOST_BYTES: usize = 2 << 30;

/// For each pair of visits: the tables of the network and of a model.
pub(crate) const BYTES_PER_PAIR: usize = 48;
/// For each coefficient of a program, while HiGHS solves it.
pub(crate) const BYTES_PER_SOLVED_ENTRY: usize = 500;
/// For each coefficient of a program, while it is written as text.
pub(crate) const BYTES_PER_WRITTEN_ENTRY: usize = 120;
/// For each clause of the constraint model.
pub(crate) const BYTES_PER_CLAUSE: usize = 200;
/// For each literal that huub makes as it searches.
pub(crate) const BYTES_PER_LITERAL: usize = 600;

pub(crate) fn allow(items: usize, bytes_each: usize) -> Result<(), Halt> {
    let bytes = items.saturating_mul(bytes_each);
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    let gibibytes = |bytes: usize| bytes as f64 / f64::from(1 << 30);
    Err(Halt::Declined(format!(
        "the model would need at least {:.1} GiB of memory, and the limit is {} GiB",
        gibibytes(bytes),
        gibibytes(MOST_BYTES)
    )))
}
