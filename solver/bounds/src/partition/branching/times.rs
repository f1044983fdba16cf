//! Splits on when a tied stop starts, which is all that enforces `together` and `gaps` (Bredström
//! and Rönnqvist, 2007; Dohn, Rasmussen and Larsen, 2011).

use super::{Decision, Split, Subject};
use crate::partition::column::Column;
use crate::partition::domain::Times;
use crate::partition::layout::Layout;

/// A time that a route in use imposes on a stop, directly or through a link, and the route's share.
type Limit = (f64, f64);

/// By stop: the times before which routes cannot have it start, and those after which they cannot.
fn limits(layout: &Layout, times: &Times, shares: &[(&Column, f64)]) -> Vec<[Vec<Limit>; 2]> {
    let (links, mut limits) = (&layout.links, vec![[Vec::new(), Vec::new()]; layout.len()]);
    for &(column, share) in shares {
        for &tied in &links.tied {
            let starts = times.starts(layout, column).map(|(stop, at)| at + links.lag(stop, tied));
            let deadlines =
                times.deadlines(layout, column).map(|(stop, at)| at - links.lag(tied, stop));
            let ends =
                [starts.fold(f64::NEG_INFINITY, f64::max), deadlines.fold(f64::INFINITY, f64::min)];
            for (limits, end) in limits[tied].iter_mut().zip(ends) {
                limits.extend(end.is_finite().then_some((end, share)));
            }
        }
    }
    limits
}

/// Parts the starts before `start` from the rest, with room for the margin.
fn split_before(layout: &Layout, stop: usize, start: f64, depth: f64) -> Split {
    let time = start - 2.0 * layout.margin;
    let sides =
        [[f64::NEG_INFINITY, time], [time, f64::INFINITY]].map(|it| Decision::Start(stop, it));
    Split { subject: Subject::Start(stop), sides, depth }
}

/// Splits that cut off routes on both sides: for each stop, the deepest few.
pub(super) fn clashes(layout: &Layout, times: &Times, shares: &[(&Column, f64)]) -> Vec<Split> {
    const PER_STOP: usize = 2;
    let mut splits = Vec::new();
    for (stop, [starts, deadlines]) in limits(layout, times, shares).into_iter().enumerate() {
        let mut own: Vec<(f64, f64)> = Vec::new();
        for &(start, _) in &starts {
            let late: f64 = starts.iter().filter(|it| it.0 >= start).map(|it| it.1).sum();
            let early = deadlines.iter().filter(|it| it.0 < start - 4.0 * layout.margin);
            let early: f64 = early.map(|it| it.1).sum();
            if early > 0.0 && own.iter().all(|other| other.1 != start) {
                own.push(((late * early).sqrt(), start));
            }
        }
        own.sort_by(|a, b| b.0.total_cmp(&a.0));
        let deepest = own.into_iter().take(PER_STOP);
        splits.extend(deepest.map(|(depth, start)| split_before(layout, stop, start, depth)));
    }
    splits
}

/// Routes that agree two by two may still fail along a chain of links. This makes the stop that
/// some route holds up most wait for it, so that the delay travels down the chain.
pub(super) fn longest_wait(
    layout: &Layout,
    times: &Times,
    shares: &[(&Column, f64)],
) -> Option<Split> {
    let limits = limits(layout, times, shares);
    let waits = limits.iter().enumerate().flat_map(|(stop, [starts, _])| {
        starts.iter().map(move |&(start, _)| (start - times.earliest[stop], stop, start))
    });
    let (wait, stop, start) = waits.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (wait > 4.0 * layout.margin).then(|| split_before(layout, stop, start, 1.0))
}
