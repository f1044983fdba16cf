//! An open node as plain numbers, so that another task can go on with it.

use std::rc::Rc;

use super::branching::Decision;
use super::column::Column;
use super::cuts::Cut;
use super::domain::{Domain, Times};
use super::layout::Layout;
use super::master::Snapshot;
use super::node::{Estate, Node};
use super::rows::{Limit, Row, Tally};
use crate::bits::{BitMatrix, BitSet};
use crate::labelling::{MOST_CUTS, Memory};

/// Changes with the layout of the numbers, as a checkpoint may be older than the program.
const VERSION: usize = 1;
/// For each stop. The basic ones come first, and pricing soon finds the rest again.
const COLUMNS: usize = 3;

pub(super) fn pack(layout: &Layout, memory: &Memory, node: &Node) -> Vec<u32> {
    let (Estate { domain, master }, mut out) = (&*node.estate, Writer(Vec::new()));
    out.counts([VERSION, layout.len(), layout.kinds.len()]);
    out.reals([node.bound, master.penalty]);
    out.reals(domain.times.earliest.iter().chain(&domain.times.latest).copied());
    for next in &domain.next {
        (0..=layout.len()).for_each(|from| out.list(next.members(from)));
    }
    memory.lists().iter().for_each(|list| out.list(list.iter().map(|&it| it as usize)));
    out.counts([master.rows.len()]);
    master.rows.iter().for_each(|row| out.row(row));
    let columns = master.columns.len().min(master.basic_columns.max(COLUMNS * layout.len()));
    out.counts([columns, master.basic_columns]);
    for column in &master.columns[..columns] {
        out.counts([column.kind]);
        out.list(column.stops());
    }
    out.list(master.basic_rows.iter().copied());
    match node.decision {
        None => out.counts([0]),
        Some(Decision::Count(limit)) => {
            out.counts([1]);
            out.row(&Row::Limit(limit));
        }
        Some(Decision::Start(stop, window)) => {
            out.counts([2, stop]);
            out.reals(window);
        }
    }
    out.0
}

/// `None` if the numbers are not those of a node of this layout. `memory` gains what its had.
pub(super) fn unpack(layout: &Layout, memory: &mut Memory, numbers: &[u32]) -> Option<Node> {
    let (stops, kinds) = (layout.len(), layout.kinds.len());
    let from = &mut Reader { numbers: numbers.iter(), stops, kinds };
    [VERSION, stops, kinds].iter().all(|&it| from.below(usize::MAX) == Some(it)).then_some(())?;
    let (bound, penalty) = (from.real()?, from.real()?);
    let times = Times {
        earliest: from.many(stops, Reader::real)?,
        latest: from.many(stops, Reader::real)?,
    };
    let next = from.many(kinds, |from| {
        let mut next = BitMatrix::new(stops + 1);
        for row in 0..=stops {
            from.list(stops + 1)?.into_iter().for_each(|to| next.set(row, to, true));
        }
        Some(next)
    })?;
    let nodes = |from: &mut Reader| {
        Some(from.list(stops)?.into_iter().map(|it| it as u32).collect::<Vec<_>>())
    };
    memory.add_lists(&from.many(stops, nodes)?);
    let count = from.below(usize::MAX)?;
    let rows = from
        .many(count, Reader::row)
        .filter(|rows| rows.iter().filter(|it| it.is_cut()).count() <= MOST_CUTS)?;
    let count = from.below(usize::MAX)?;
    let basic_columns = from.below(count + 1)?;
    let columns = from
        .many(count, |from| Some(Rc::new(Column::new(layout, from.below(kinds)?, nodes(from)?))))?;
    let basic_rows = from.list(stops + rows.len())?;
    let decision = match from.below(3)? {
        0 => None,
        1 => Some(Decision::Count(if let Row::Limit(limit) = from.row()? {
            limit
        } else {
            return None;
        })),
        _ => Some(Decision::Start(from.below(stops)?, [from.real()?, from.real()?])),
    };
    let master = Snapshot { rows, columns, basic_columns, basic_rows, penalty };
    let estate = Rc::new(Estate { domain: Domain { times, next }, master });
    from.numbers.next().is_none().then_some(Node { bound, estate, decision })
}

struct Writer(Vec<u32>);

impl Writer {
    fn counts(&mut self, counts: impl IntoIterator<Item = usize>) {
        self.0.extend(counts.into_iter().map(|count| count as u32));
    }

    fn reals(&mut self, reals: impl IntoIterator<Item = f64>) {
        self.0.extend(
            reals.into_iter().map(f64::to_bits).flat_map(|bits| [(bits >> 32) as u32, bits as u32]),
        );
    }

    fn list(&mut self, items: impl Iterator<Item = usize>) {
        let items: Vec<_> = items.collect();
        self.counts([items.len()].into_iter().chain(items));
    }

    fn row(&mut self, row: &Row) {
        let any = |kind: Option<usize>| kind.map_or(0, |kind| kind + 1);
        match *row {
            Row::Cut(ref cut) => {
                self.counts([0]);
                self.list(cut.kinds.iter().copied());
                self.list(cut.stops.iter().copied());
                self.list(cut.memory.members());
            }
            Row::Limit(Limit { tally, least, most }) => {
                match tally {
                    Tally::Routes { kind } => self.counts([1, any(kind)]),
                    Tally::Calls { kind, stop } => self.counts([2, kind, stop]),
                    Tally::Leg { kind, from, to, is_either_way } => {
                        self.counts([3 + usize::from(is_either_way), any(kind), from, to])
                    }
                }
                self.reals([least, most]);
            }
        }
    }
}

struct Reader<'a> {
    numbers: std::slice::Iter<'a, u32>,
    stops: usize,
    kinds: usize,
}

impl Reader<'_> {
    fn below(&mut self, limit: usize) -> Option<usize> {
        Some(*self.numbers.next()? as usize).filter(|&number| number < limit)
    }

    fn real(&mut self) -> Option<f64> {
        let bits = u64::from(*self.numbers.next()?) << 32 | u64::from(*self.numbers.next()?);
        Some(f64::from_bits(bits)).filter(|real| !real.is_nan())
    }

    fn many<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    fn list(&mut self, limit: usize) -> Option<Vec<usize>> {
        let count = self.below(usize::MAX)?;
        self.many(count, |from| from.below(limit))
    }

    fn row(&mut self) -> Option<Row> {
        let (stops, kinds) = (self.stops, self.kinds);
        let tally = match self.below(5)? {
            0 => {
                let (kinds, counted, memory) =
                    (self.list(kinds)?, self.list(stops)?, self.list(stops)?);
                return Some(Row::Cut(Rc::new(Cut {
                    kinds,
                    stops: counted,
                    memory: BitSet::new(stops, memory),
                })));
            }
            1 => Tally::Routes { kind: self.below(kinds + 1)?.checked_sub(1) },
            2 => Tally::Calls { kind: self.below(kinds)?, stop: self.below(stops)? },
            sort => Tally::Leg {
                kind: self.below(kinds + 1)?.checked_sub(1),
                from: self.below(stops + 1)?,
                to: self.below(stops + 1)?,
                is_either_way: sort == 4,
            },
        };
        Some(Row::Limit(Limit { tally, least: self.real()?, most: self.real()? }))
    }
}
