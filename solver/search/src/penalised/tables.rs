//! A part's times, distances and preferences, in rows that vector instructions can gather from.

use super::scales::Scales;
use crate::Instance;
use crate::instance::{OPEN, Star, with_star};
use crate::route::{Leg, Node};

/// Rows are read as arrays that no index can overrun, so that reading needs no bounds check.
const ROW_REACH: usize = 1 << u16::BITS;
/// In place of a preference.
const UNABLE: i32 = -1;

#[derive(Clone, Copy)]
pub(super) struct Row<'a>(&'a [i32; ROW_REACH]);

impl Row<'_> {
    #[inline(always)]
    pub(super) fn at(self, index: u16) -> i32 {
        self.0[usize::from(index)]
    }
}

/// Where a quantity's rows start among the cells: those by origin, and those by destination.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Table {
    outward: usize,
    inward: usize,
}

#[derive(Default)]
pub(super) struct Tables {
    size: usize,
    cells: Vec<i32>,
    pub(super) time: Table,
    pub(super) length: Table,
    /// Where the preferences start: a row for each node, with a cell for each class of vehicles.
    preferences: usize,
    classes: usize,
    /// Whether any of those is not 0.
    pub(super) has_affinity: bool,
}

impl Tables {
    /// `depots` and `classes` each have a kind of vehicle that stands for them. A depot's node is a
    /// route's start when it is left, and its end when it is entered.
    pub(super) fn new(
        instance: &Instance,
        scales: &Scales,
        [depots, classes]: [&[usize]; 2],
        visits: &[usize],
    ) -> Self {
        let places = || visits.iter().map(|&visit| instance.visits[visit].place);
        let kinds = || depots.iter().map(|&kind| &instance.kinds[kind]);
        let origins: Vec<_> = kinds().map(|kind| kind.start.place).chain(places()).collect();
        let destinations: Vec<_> = kinds().map(|kind| kind.end.place).chain(places()).collect();
        let is_symmetric = instance.legs.is_symmetric()
            && origins == destinations
            && kinds().all(|kind| kind.travels_plainly);
        let (size, mut cells) = (origins.len(), Vec::new());
        let mut add = |is_time: bool| {
            let scale = if is_time { scales.time } else { scales.length };
            let outward = cells.len();
            cells.reserve(size * (size + classes.len()) + ROW_REACH);
            for &from in &origins {
                with_star!(&instance.legs, from, |star| {
                    cells.extend(destinations.iter().map(|&to| {
                        let leg = star.outward(to);
                        scale.up(if is_time { leg.time } else { leg.distance })
                    }));
                });
            }
            for (depot, kind) in kinds().enumerate() {
                // Half of a fixed cost goes on each of a route's end legs, so that the table stays symmetric.
                let fixed = kind.fixed_cost / (2.0 * kind.distance_cost * instance.distance_weight);
                let counts = fixed > 0.0 && (!is_time || scales.is_length_time);
                let fixed = if counts { scale.up(fixed) } else { 0 };
                for other in 0..size {
                    let ends = [depot * size + other, other * size + depot];
                    for (cell, place) in ends.into_iter().zip(kind.places) {
                        let cell = &mut cells[outward + cell];
                        *cell = fixed + if place == OPEN { 0 } else { *cell };
                    }
                }
                cells[outward + depot * size + depot] = 0;
            }
            let inward = if is_symmetric { outward } else { cells.len() };
            if !is_symmetric {
                cells.extend_from_within(outward..);
                transpose(&mut cells[inward..], size);
            }
            Table { outward, inward }
        };
        let time = add(true);
        let length = if scales.is_length_time { time } else { add(false) };
        let (preferences, affinity) = (cells.len(), &instance.affinity);
        cells.resize(preferences + depots.len() * classes.len(), 0);
        for &visit in visits {
            cells.extend(classes.iter().map(|&kind| {
                let weight = instance.distance_weight * instance.kinds[kind].distance_cost;
                match affinity.is_able(visit as u32, kind as u32) {
                    true => scales.length.up(affinity.regret(visit as u32, kind as u32) / weight),
                    false => UNABLE,
                }
            }));
        }
        let has_affinity = cells[preferences..].iter().any(|&cell| cell != 0);
        cells.resize(cells.len() + ROW_REACH, 0);
        Self { size, cells, time, length, preferences, classes: classes.len(), has_affinity }
    }

    #[inline(always)]
    pub(super) fn leg(&self, from: Node, to: Node) -> Leg<i32> {
        let cell = from as usize * self.size + to as usize;
        Leg {
            time: self.cells[self.time.outward + cell],
            distance: self.cells[self.length.outward + cell],
        }
    }

    #[inline(always)]
    fn row(&self, first: usize) -> Row<'_> {
        Row(self.cells[first..].first_chunk().expect("the cells end with a row's worth of padding"))
    }

    /// The legs into a node, and those out of it.
    #[inline(always)]
    pub(super) fn star(&self, table: Table, node: Node) -> [Row<'_>; 2] {
        let offset = node as usize * self.size;
        [self.row(table.inward + offset), self.row(table.outward + offset)]
    }

    /// By class of vehicles. It is negative for one that lacks the skills.
    #[inline(always)]
    pub(super) fn preferences(&self, node: Node) -> Row<'_> {
        self.row(self.preferences + node as usize * self.classes)
    }

    #[inline(always)]
    pub(super) fn preference(&self, node: Node, class: u32) -> i32 {
        self.cells[self.preferences + node as usize * self.classes + class as usize]
    }
}

/// Block by block, to keep within the cache.
fn transpose(cells: &mut [i32], size: usize) {
    const BLOCK: usize = 32;
    for top in (0..size).step_by(BLOCK) {
        for left in (top..size).step_by(BLOCK) {
            for row in top..size.min(top + BLOCK) {
                for column in left.max(row + 1)..size.min(left + BLOCK) {
                    cells.swap(row * size + column, column * size + row);
                }
            }
        }
    }
}
