//! One kind's legs at reduced costs, forward or backward. Backward, every time is negated, so that
//! one labelling serves both.

use super::prices::Prices;
use crate::partition::domain::{Domain, Times};
use crate::partition::layout::{Layout, Leg};
use crate::partition::set::{Set, members, only};

/// Each window is cut into this many slots, to look up what is out of reach.
const SLOTS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) open: f64,
    pub(super) close: f64,
    slots_per_unit: f64,
}

pub(super) struct Graph {
    is_backward: bool,
    /// By stop.
    pub(super) windows: Vec<Window>,
    /// By stop and slot: the stops that are barred or too late once a route is there.
    lost: Vec<[Set; SLOTS]>,
    pub(super) shift: [f64; 2],
    /// By stop or depot.
    pub(super) next: Vec<Set>,
    /// Row by row. Only those in `next` are up to date.
    legs: Vec<Leg>,
}

impl Graph {
    pub(super) fn new(layout: &Layout, is_backward: bool) -> Self {
        let width = layout.len() + 1;
        let (next, legs) = (vec![0; width], vec![Leg::default(); width * width]);
        Self { is_backward, windows: Vec::new(), lost: Vec::new(), shift: [0.0; 2], next, legs }
    }

    fn oriented(&self, [open, close]: [f64; 2]) -> [f64; 2] {
        if self.is_backward { [-close, -open] } else { [open, close] }
    }

    pub(super) fn set_times(&mut self, layout: &Layout, times: &Times) {
        let window = |stop: usize| {
            let [open, close] =
                self.oriented([times.earliest[stop], times.latest[stop] + layout.margin]);
            Window { open, close, slots_per_unit: SLOTS as f64 / (close - open) }
        };
        self.windows = (0..layout.len()).map(window).collect();
        self.lost.clear();
        for (from, window) in self.windows.iter().enumerate() {
            let mut lost = [0; SLOTS];
            lost[0] = layout.bars[from];
            for (to, target) in self.windows.iter().enumerate() {
                let (first, then) = if self.is_backward { (to, from) } else { (from, to) };
                let spare = target.close - layout.least_delay(first, then) - window.open;
                // The first slot that lies wholly after the last moment to leave.
                let slot = (spare * window.slots_per_unit + 1.0) as usize;
                if let Some(lost) = lost.get_mut(slot) {
                    *lost |= only(to);
                }
            }
            (1..SLOTS).for_each(|slot| lost[slot] |= lost[slot - 1]);
            self.lost.push(lost);
        }
    }

    /// Returns the work done.
    pub(super) fn set_legs(
        &mut self,
        layout: &Layout,
        domain: &Domain,
        prices: &Prices,
        kind: usize,
    ) -> usize {
        let (next, width) = (&domain.next[kind], layout.len() + 1);
        let [from_step, to_step] = if self.is_backward { [1, width] } else { [width, 1] };
        self.shift = self.oriented(layout.kinds[kind].shift);
        self.next.fill(0);
        let mut work = width;
        for (from, &targets) in next.iter().enumerate() {
            for to in members(targets) {
                let Leg { cost, delay } = layout.kinds[kind].leg(from, to);
                self.legs[from * from_step + to * to_step] =
                    Leg { cost: cost - prices.stops[to], delay };
                if self.is_backward {
                    self.next[to] |= only(from);
                }
                work += 1;
            }
        }
        if !self.is_backward {
            self.next.copy_from_slice(next);
        }
        for (origins, targets, price) in prices.legs_of(kind) {
            for from in members(origins).take_while(|&from| from < width) {
                for to in members(targets & next[from]) {
                    self.legs[from * from_step + to * to_step].cost -= price;
                }
            }
        }
        work
    }

    #[inline]
    pub(super) fn legs_from(&self, from: usize) -> &[Leg] {
        &self.legs[from * self.next.len()..][..self.next.len()]
    }

    #[inline]
    pub(super) fn lost(&self, stop: usize, time: f64) -> Set {
        let window = &self.windows[stop];
        self.lost[stop][(((time - window.open) * window.slots_per_unit) as usize).min(SLOTS - 1)]
    }
}
