//! The moves that repair and shake [`Tours`]: each makes two given visits adjacent, or swaps them.

use super::tours::{Excess, Tours};

#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// 2-opt*: the routes swap everything that follows these two nodes.
    SwapTails(u32, u32),
    /// To another route.
    Relocate { visit: u32, after: u32 },
    /// Between routes.
    Swap(u32, u32),
    /// Within its route.
    Shift { visit: u32, after: u32 },
}

/// Shifts are priced by walking, so only short ones are tried.
const LONGEST_SHIFT: usize = 8;

impl Move {
    pub(super) const VARIANTS: usize = 9;

    /// One of the moves between a visit and its neighbour, both served.
    #[inline(always)]
    pub(super) fn between(tours: &Tours, visit: u32, other: u32, variant: usize) -> Option<Self> {
        let (own, theirs) = (tours.label(visit), tours.label(other));
        if own.route == theirs.route {
            let after = *[other, theirs.previous].get(variant % 4).filter(|_| variant < 2)?;
            let span = own.at.abs_diff(theirs.at) as usize;
            return (after != visit && after != own.previous && span < LONGEST_SHIFT)
                .then_some(Self::Shift { visit, after });
        }
        let swap = |partner| tours.is_visit(partner).then_some(Self::Swap(visit, partner));
        let drawn = match variant {
            0 => Self::Relocate { visit, after: other },
            1 => Self::Relocate { visit, after: theirs.previous },
            2 => Self::Relocate { visit: other, after: visit },
            3 => Self::Relocate { visit: other, after: own.previous },
            4 => Self::SwapTails(visit, theirs.previous),
            5 => Self::SwapTails(own.previous, other),
            6 => swap(theirs.previous)?,
            7 => swap(theirs.next)?,
            _ => swap(other)?,
        };
        (tours.instance.kinds.len() == 1 || drawn.suits_vehicles(tours)).then_some(drawn)
    }

    fn suits_vehicles(self, tours: &Tours) -> bool {
        let [first, second] = self.routes(tours);
        match self {
            Self::SwapTails(..) => tours.tour(first).kind == tours.tour(second).kind,
            Self::Relocate { visit, .. } => tours.is_able(second, visit),
            Self::Swap(a, b) => tours.is_able(second, a) && tours.is_able(first, b),
            Self::Shift { .. } => true,
        }
    }

    #[inline(always)]
    pub(super) fn routes(self, tours: &Tours) -> [u32; 2] {
        let (Self::SwapTails(a, b)
        | Self::Swap(a, b)
        | Self::Relocate { visit: a, after: b }
        | Self::Shift { visit: a, after: b }) = self;
        [tours.label(a).route, tours.label(b).route]
    }

    /// The excess that the first (0) or second (1) of its routes would have.
    #[inline(always)]
    pub(super) fn excess(self, tours: &Tours, side: usize) -> Excess {
        let next = |node| tours.label(node).next;
        let previous = |node| tours.label(node).previous;
        match (self, side) {
            (Self::SwapTails(a, b), 0) | (Self::SwapTails(b, a), _) => {
                tours.splice(a, &[], next(b))
            }
            (Self::Swap(a, b), 0) | (Self::Swap(b, a), _) => {
                tours.splice(previous(a), &[b], next(a))
            }
            (Self::Relocate { visit, .. }, 0) => tours.splice(previous(visit), &[], next(visit)),
            (Self::Relocate { visit, after }, _) => tours.splice(after, &[visit], next(after)),
            (Self::Shift { visit, after }, 0) => shifted(tours, visit, after),
            (Self::Shift { .. }, _) => Excess::default(),
        }
    }

    /// The change in distance.
    #[inline(always)]
    pub(super) fn detour(self, tours: &Tours) -> f64 {
        let arc = |from, to| tours.leg(tours.label(from), tours.label(to)).distance;
        let next = |node| tours.label(node).next;
        let through = |from, visit, to| arc(from, visit) + arc(visit, to);
        let in_place_of = |new, old| through(tours.label(old).previous, new, next(old));
        match self {
            Self::SwapTails(a, b) => {
                arc(a, next(b)) + arc(b, next(a)) - arc(a, next(a)) - arc(b, next(b))
            }
            Self::Swap(a, b) => {
                in_place_of(a, b) + in_place_of(b, a) - in_place_of(a, a) - in_place_of(b, b)
            }
            Self::Relocate { visit, after } | Self::Shift { visit, after } => {
                through(after, visit, next(after)) - arc(after, next(after))
                    + arc(tours.label(visit).previous, next(visit))
                    - in_place_of(visit, visit)
            }
        }
    }

    pub(super) fn apply(self, tours: &mut Tours) {
        let routes = self.routes(tours);
        let [first, second] = routes.map(|route| route as usize);
        let at = |node| tours.label(node).at as usize;
        match self {
            Self::SwapTails(a, b) => {
                let (a, b) = (at(a) + 1, at(b) + 1);
                if let Ok([first, second]) = tours.tours.get_disjoint_mut([first, second]) {
                    swap_tails(&mut first.nodes, a, &mut second.nodes, b);
                }
            }
            Self::Swap(a, b) => {
                let (a_at, b_at) = (at(a), at(b));
                tours.tours[first].nodes[a_at] = b;
                tours.tours[second].nodes[b_at] = a;
            }
            Self::Relocate { visit, after } | Self::Shift { visit, after } => {
                let (from, to) = (at(visit), at(after) + 1);
                tours.tours[first].nodes.remove(from);
                tours.tours[second]
                    .nodes
                    .insert(to - usize::from(first == second && from < to), visit);
            }
        }
        tours.refresh(routes[0]);
        if first != second {
            tours.refresh(routes[1]);
        }
    }
}

/// Swaps `a[a_from..]` with `b[b_from..]`, except that each keeps its own end depot.
fn swap_tails(a: &mut Vec<u32>, a_from: usize, b: &mut Vec<u32>, b_from: usize) {
    let (a_end, b_end) = (a.pop(), b.pop());
    let a_len = a.len();
    a.extend(b.drain(b_from..));
    b.extend(a.drain(a_from..a_len));
    a.extend(a_end);
    b.extend(b_end);
}

fn shifted(tours: &Tours, visit: u32, after: u32) -> Excess {
    let nodes = &tours.tour(tours.label(visit).route).nodes;
    let (from, to) = (tours.label(visit).at as usize, tours.label(after).at as usize + 1);
    let span = if from < to { from..to } else { to..from + 1 };
    let mut buffer = [0; LONGEST_SHIFT + 1];
    let middle = &mut buffer[..span.len()];
    middle.copy_from_slice(&nodes[span.clone()]);
    if from < to {
        middle.rotate_left(1)
    } else {
        middle.rotate_right(1)
    }
    tours.splice(nodes[span.start - 1], middle, nodes[span.end])
}
