//! Subset-row cuts (Jepsen and others, 2008) with limited memory (Pecin and others, 2017): of three
//! things that a plan has once each, at most one route has two. The things are stops and vehicles.

use std::rc::Rc;

use super::column::Column;
use super::layout::Layout;
use super::rows::Row;
use crate::bits::BitSet;
use crate::triples::worst_triples;

/// It counts pairs among a route's kind, if that is one of `kinds`, and its `stops`.
pub(super) struct Cut {
    pub(super) kinds: Vec<usize>,
    pub(super) stops: Vec<usize>,
    /// A route forgets an odd one when it leaves this set, which holds the stops.
    pub(super) memory: BitSet,
}

impl Cut {
    #[inline]
    pub(super) fn count(&self, column: &Column) -> usize {
        if !self.stops.iter().any(|&stop| column.has(stop)) {
            return 0;
        }
        let (mut pairs, mut is_odd) = (0, self.kinds.contains(&column.kind));
        for stop in column.stops() {
            if !self.memory.has(stop) {
                is_odd = false;
            } else if self.stops.contains(&stop) {
                pairs += usize::from(is_odd);
                is_odd = !is_odd;
            }
        }
        pairs
    }
}

#[derive(Clone, Copy)]
enum Thing {
    Stop(usize),
    Vehicle(usize),
}

impl Thing {
    fn is_on(self, column: &Column) -> bool {
        match self {
            Self::Stop(stop) => column.has(stop),
            Self::Vehicle(kind) => column.kind == kind,
        }
    }
}

/// Up to `most` cuts that `shares` violates, worst first.
pub(super) fn separate(layout: &Layout, shares: &[(&Column, f64)], most: usize) -> Vec<Row> {
    let stops = (0..layout.len()).filter(|&stop| layout.need(stop) == 1).map(Thing::Stop);
    let vehicles = (0..layout.kinds.len()).filter(|&kind| layout.kinds[kind].count == 1);
    let things: Vec<_> = stops.chain(vehicles.map(Thing::Vehicle)).collect();
    let on = |column| (0..things.len()).filter(|&thing| things[thing].is_on(column)).collect();
    let sets: Vec<_> = shares.iter().map(|&(column, share)| (on(column), share)).collect();
    let triples = worst_triples(&sets, things.len(), most).into_iter();
    triples
        .map(|it| Row::Cut(Rc::new(cut(layout, it.map(|thing| things[thing]), shares))))
        .collect()
}

/// With just the memory that the routes in use need.
fn cut(layout: &Layout, things: [Thing; 3], shares: &[(&Column, f64)]) -> Cut {
    let (mut kinds, mut stops) = (Vec::new(), Vec::new());
    for thing in things {
        match thing {
            Thing::Stop(stop) => stops.push(stop),
            Thing::Vehicle(kind) => kinds.push(kind),
        }
    }
    let mut memory = stops.clone();
    for (column, _) in shares {
        let mut rest = column.stops();
        if kinds.contains(&column.kind) || rest.any(|stop| stops.contains(&stop)) {
            let between = rest.clone().position(|stop| stops.contains(&stop));
            memory.extend(rest.take(between.unwrap_or(0)));
        }
    }
    Cut { kinds, stops, memory: BitSet::new(layout.len(), memory) }
}
