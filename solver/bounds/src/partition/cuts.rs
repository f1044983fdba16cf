//! Subset-row cuts (Jepsen and others, 2008) with limited memory (Pecin and others, 2017): of three
//! things that a plan has once each, at most one route has two. The things are stops and vehicles.

use std::rc::Rc;

use super::column::Column;
use super::layout::Layout;
use super::rows::Row;
use crate::bits::BitSet;

const LEAST_VIOLATION: f64 = 0.05;
/// Cuts that share their things mostly do the same work.
const MOST_PER_THING: usize = 2;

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
    let mut triples = violated_triples(&things, shares);
    triples.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut uses, mut cuts) = (vec![0; things.len()], Vec::new());
    for (_, triple) in triples {
        if cuts.len() < most && triple.iter().all(|&thing| uses[thing] < MOST_PER_THING) {
            triple.iter().for_each(|&thing| uses[thing] += 1);
            cuts.push(Row::Cut(Rc::new(cut(layout, triple.map(|thing| things[thing]), shares))));
        }
    }
    cuts
}

fn violated_triples(things: &[Thing], shares: &[(&Column, f64)]) -> Vec<(f64, [usize; 3])> {
    let size = things.len();
    // The share of the routes that have both of two things.
    let mut both = vec![vec![0.0; size]; size];
    for &(column, share) in shares {
        let on: Vec<_> = (0..size).filter(|&thing| things[thing].is_on(column)).collect();
        on.iter().for_each(|&a| on.iter().for_each(|&b| both[a][b] += share));
    }
    let mut triples = Vec::new();
    for a in 0..size {
        // One of the three shares routes with both of the others.
        let mates: Vec<_> = (0..size).filter(|&it| it != a && both[a][it] > 0.0).collect();
        for (rank, &b) in mates.iter().enumerate() {
            for &c in mates[rank + 1..].iter().filter(|&&c| a < b || both[b][c] == 0.0) {
                let mut excess = both[a][b] + both[a][c] + both[b][c] - 1.0;
                if excess > LEAST_VIOLATION {
                    let has_all = |column| [a, b, c].iter().all(|&it| things[it].is_on(column));
                    excess -=
                        2.0 * shares.iter().filter(|it| has_all(it.0)).map(|it| it.1).sum::<f64>();
                    triples.extend((excess > LEAST_VIOLATION).then_some((excess, [a, b, c])));
                }
            }
        }
    }
    triples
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
