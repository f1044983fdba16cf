//! Subset-row cuts (Jepsen and others, 2008) with limited memory (Pecin and others, 2017): of three
//! things that a plan has once each, at most one route has two. The things are stops and vehicles.

use super::column::Column;
use super::layout::Layout;
use super::rows::{Row, Tally};
use super::set::{has, only, set_of};

const LEAST_VIOLATION: f64 = 0.05;
/// Cuts that share their things mostly do the same work.
const MOST_PER_THING: usize = 2;

#[derive(Clone, Copy)]
enum Thing {
    Stop(usize),
    Vehicle(usize),
}

impl Thing {
    fn is_on(self, column: &Column) -> bool {
        match self {
            Self::Stop(stop) => has(column.set, stop),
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
            cuts.push(cut(triple.map(|thing| things[thing]), shares));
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
        for b in a + 1..size {
            for c in b + 1..size {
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
fn cut(things: [Thing; 3], shares: &[(&Column, f64)]) -> Row {
    let (mut kinds, mut stops) = (0, 0);
    for thing in things {
        match thing {
            Thing::Stop(stop) => stops |= only(stop),
            Thing::Vehicle(kind) => kinds |= only(kind),
        }
    }
    let mut memory = stops;
    for (column, _) in shares {
        let mut rest = column.stops();
        if has(kinds, column.kind) || rest.any(|stop| has(stops, stop)) {
            let between = rest.clone().position(|stop| has(stops, stop));
            memory |= set_of(rest.take(between.unwrap_or(0)));
        }
    }
    Row::at_most(Tally::Pairs { kinds, stops, memory }, 1.0)
}
