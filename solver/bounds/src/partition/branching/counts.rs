//! Splits on something that the master counts a fractional number of times.

use super::{Decision, Split, Subject};
use crate::partition::column::{Column, WHOLE, flows, fraction};
use crate::partition::layout::Layout;
use crate::partition::rows::{Limit, Tally};

/// On the number of routes, and on which kind makes a stop.
pub(super) fn of_vehicles(layout: &Layout, shares: &[(&Column, f64)]) -> Vec<Split> {
    splits(layout, shares, |column| {
        let (kind, mut tallies) = (column.kind, vec![Tally::Routes { kind: None }]);
        if layout.kinds.len() > 1 {
            tallies.push(Tally::Routes { kind: Some(kind) });
            tallies.extend(column.stops().map(|stop| Tally::Calls { kind, stop }));
        }
        tallies
    })
}

/// On the legs between two places either way; failing that one way; failing that by one kind.
pub(super) fn of_legs(layout: &Layout, shares: &[(&Column, f64)]) -> Vec<Split> {
    let sorts: [fn(usize, usize, usize) -> Tally; 3] = [
        |_, a, b| Tally::Leg { kind: None, from: a.min(b), to: a.max(b), is_either_way: true },
        |_, from, to| Tally::Leg { kind: None, from, to, is_either_way: false },
        |kind, from, to| Tally::Leg { kind: Some(kind), from, to, is_either_way: false },
    ];
    let of_sort = |sort: fn(usize, usize, usize) -> Tally| {
        splits(layout, shares, |column| {
            column.legs(layout.len()).map(|(from, to)| sort(column.kind, from, to)).collect()
        })
    };
    sorts.into_iter().map(of_sort).find(|splits| !splits.is_empty()).unwrap_or_default()
}

fn splits(
    layout: &Layout,
    shares: &[(&Column, f64)],
    tallies: impl Fn(&Column) -> Vec<Tally>,
) -> Vec<Split> {
    // A plan has at most two legs for each visit.
    let most = 2.0 * layout.visits.iter().map(Vec::len).sum::<usize>() as f64;
    let fractional = flows(shares, tallies).into_iter().filter(|&(_, flow)| fraction(flow) > WHOLE);
    let split = |(tally, flow): (Tally, f64)| Split {
        subject: Subject::Count(tally),
        sides: [Limit::at_most(tally, flow.floor()), Limit { tally, least: flow.ceil(), most }]
            .map(Decision::Count),
        depth: fraction(flow),
    };
    fractional.map(split).collect()
}
