//! The labels that wait, by time and then cost. Only those of the spell at hand are kept in order,
//! which keeps the heap small (a calendar queue).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bits::sort_key;

const SPELLS_PER_NODE: usize = 4;

pub(super) enum Due {
    Label(u32),
    /// A settled label, and the tier of arcs that it is to take.
    Tier(u32, u32),
}

#[derive(Default)]
pub(super) struct Queue {
    /// The last 32 bits of a key are the label's index.
    due: BinaryHeap<Reverse<u128>>,
    spells: Vec<Vec<Reverse<u128>>>,
    /// By spell: the tiers that are due as it begins.
    put_off: Vec<Vec<(u32, u32)>>,
    /// The first spell that has not begun.
    next: usize,
    dawn: f64,
    spells_per_unit: f64,
}

impl Queue {
    pub(super) fn reset(&mut self, windows: &[[f64; 2]]) {
        let times = || windows.as_flattened().iter().copied().filter(|time| time.is_finite());
        self.due.clear();
        self.spells.resize(SPELLS_PER_NODE * windows.len(), Vec::new());
        self.spells.iter_mut().for_each(Vec::clear);
        self.put_off.resize(self.spells.len(), Vec::new());
        self.put_off.iter_mut().for_each(Vec::clear);
        (self.next, self.dawn) = (0, times().fold(f64::MAX, f64::min));
        self.spells_per_unit =
            self.spells.len() as f64 / (times().fold(self.dawn, f64::max) - self.dawn);
    }

    #[inline]
    pub(super) fn push(&mut self, time: f64, cost: f64, index: u32) {
        let key = |value: f64| u128::from(sort_key(value) as u64 ^ 1 << 63);
        let key = Reverse(key(time) << 64 | key(cost) >> 32 << 32 | u128::from(index));
        match self.spell(time) {
            spell if spell < self.next => self.due.push(key),
            spell => self.spells[spell].push(key),
        }
    }

    /// Returns whether the tier can wait, as nothing arrives by it before `time`.
    #[inline]
    pub(super) fn put_off(&mut self, time: f64, index: u32, tier: usize) -> bool {
        let spell = self.spell(time);
        if spell >= self.next {
            self.put_off[spell].push((index, tier as u32));
        }
        spell >= self.next
    }

    /// It never falls as time rises. The cast makes NaN 0.
    #[inline]
    fn spell(&self, time: f64) -> usize {
        (((time - self.dawn) * self.spells_per_unit) as u32 as usize).min(self.spells.len() - 1)
    }

    /// Labels that fail `is_of_use` when their spell begins are dropped.
    #[inline]
    pub(super) fn pop(&mut self, mut is_of_use: impl FnMut(u32) -> bool) -> Option<Due> {
        while self.due.is_empty() {
            let spell = self.spells.get_mut(self.next)?;
            if let Some((index, tier)) = self.put_off[self.next].pop() {
                return Some(Due::Tier(index, tier));
            }
            self.due.extend(spell.drain(..).filter(|key| is_of_use(key.0 as u32)));
            self.next += 1;
        }
        self.due.pop().map(|key| Due::Label(key.0 as u32))
    }
}
