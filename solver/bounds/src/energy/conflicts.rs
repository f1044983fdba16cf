//! Bin packing with conflicts, by exhaustive search that places the most constrained item first
//! (as in Brélaz's DSATUR).

use crate::budget::Budget;
use crate::network::Network;
use crate::packing::MARGIN;

/// The search goes as deep as there are items; dropping the least constrained ones only relaxes it.
const MOST_ITEMS: usize = 400;

/// Whether it is proved that the items do not fit in `bins` bins of `room`. The first items are
/// the network's nodes; the rest have no conflicts. Running out of budget proves nothing.
pub(super) fn cannot_pack(
    network: &Network,
    sizes: &[f64],
    room: f64,
    bins: usize,
    budget: &mut Budget,
) -> bool {
    let nodes = network.len();
    let conflict =
        |one: usize, other: usize| one.max(other) < nodes && network.conflict(one, other);
    let mut items: Vec<_> = (0..sizes.len()).collect();
    if items.len() > MOST_ITEMS {
        items.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
        items.truncate(MOST_ITEMS);
    }
    if budget.spend(items.len() * items.len()).is_none() {
        return false;
    }
    let rivals_of =
        |&item: &usize| (0..items.len()).filter(|&at| conflict(item, items[at])).collect();
    let mut packing = Packing {
        sizes: items.iter().map(|&item| sizes[item]).collect(),
        rivals: items.iter().map(rivals_of).collect(),
        free: vec![room * (1.0 + MARGIN); bins],
        rivals_in_bin: vec![0; items.len() * bins],
        waiting: (0..items.len()).collect(),
    };
    packing.completes(0, budget) == Some(false)
}

struct Packing {
    sizes: Vec<f64>,
    rivals: Vec<Vec<usize>>,
    /// By bin.
    free: Vec<f64>,
    /// By item, then bin.
    rivals_in_bin: Vec<u16>,
    waiting: Vec<usize>,
}

impl Packing {
    fn fits(&self, item: usize, bin: usize) -> bool {
        self.rivals_in_bin[item * self.free.len() + bin] == 0 && self.sizes[item] <= self.free[bin]
    }

    /// Whether the waiting items can be added, with `used` bins begun; `None` if undecided.
    fn completes(&mut self, used: usize, budget: &mut Budget) -> Option<bool> {
        let bins = self.free.len();
        // Empty bins are alike, so only the first is tried.
        let open = bins.min(used + 1);
        budget.spend(self.waiting.len() * (open + 2))?;
        let choices = |item: usize| (0..open).filter(|&bin| self.fits(item, bin)).count();
        let urgency = |item: usize| (self.rivals[item].len(), self.sizes[item].to_bits());
        let hardest = (self.waiting.iter().enumerate())
            .min_by_key(|&(_, &item)| (choices(item), std::cmp::Reverse(urgency(item))));
        let Some((position, &item)) = hardest else { return Some(true) };
        self.waiting.swap_remove(position);
        for bin in 0..open {
            if !self.fits(item, bin) {
                continue;
            }
            let free = self.free[bin];
            self.free[bin] -= self.sizes[item];
            self.rivals[item].iter().for_each(|rival| self.rivals_in_bin[rival * bins + bin] += 1);
            if self.completes(used.max(bin + 1), budget)? {
                return Some(true);
            }
            self.rivals[item].iter().for_each(|rival| self.rivals_in_bin[rival * bins + bin] -= 1);
            self.free[bin] = free;
        }
        self.waiting.push(item);
        Some(false)
    }
}
