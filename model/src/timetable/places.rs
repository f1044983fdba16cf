//! The places that a break can have on a route, and a greedy choice of them.

use super::network::ORIGIN;
use super::program::{Line, Program};

/// How often the greedy choice starts again, with the routes that it failed on in front.
const RESTARTS: usize = 10;
/// The places that it may try on one route.
const TRIES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    /// The route leaves once the break is waived.
    BeforeRoute,
    Taken {
        leg: usize,
        is_after_travel: bool,
    },
    /// The route is back before the break's window opens.
    AfterRoute,
}

impl Program<'_> {
    /// Puts the break that follows those `placed` on a line. Returns false if it cannot go there.
    pub(super) fn place(&mut self, line: usize, placed: &[Place], place: Place) -> bool {
        let Line { leaving, back, ref legs, breaks } = self.lines[line];
        let (pause, node) = (&breaks[placed.len()], back + 1 + placed.len());
        let (leg, is_after) = match place {
            Place::BeforeRoute => {
                let from = pause.waived_from();
                return from.is_finite() && self.impose(&[(ORIGIN, leaving, from)]);
            }
            Place::AfterRoute => return self.impose(&[(back, ORIGIN, -pause.window.open)]),
            Place::Taken { leg, is_after_travel } => (leg, is_after_travel),
        };
        let (service, travel) = legs[leg];
        let last_taken = placed.iter().enumerate().rev().find_map(|(index, place)| match *place {
            Place::Taken { leg, is_after_travel } => Some((index, (leg, is_after_travel))),
            _ => None,
        });
        let (previous, busy, has_travelled) = match last_taken {
            Some((_, at)) if at > (leg, is_after) => return false,
            Some((index, at)) if at.0 == leg => (back + 1 + index, breaks[index].duration, at.1),
            _ => (leaving + leg, service, false),
        };
        self.impose(&[
            (node, ORIGIN, -pause.window.close),
            (previous, node, busy + if is_after && !has_travelled { travel } else { 0.0 }),
            (node, leaving + leg + 1, pause.duration + if is_after { 0.0 } else { travel }),
        ])
    }

    /// Where a line's next break can go: first where it costs least and puts off least.
    pub(super) fn open_places(&mut self, line: usize, placed: &[Place]) -> Vec<Place> {
        let legs = self.lines[line].legs.iter().enumerate();
        let taken = legs.flat_map(|(leg, &(_, travel))| {
            let sides = [true, false].into_iter().filter(move |&after| travel > 0.0 || !after);
            sides.map(move |is_after_travel| Place::Taken { leg, is_after_travel })
        });
        let all: Vec<_> = taken.chain([Place::AfterRoute, Place::BeforeRoute]).collect();
        let (mark, mut open) = (self.network.mark(), Vec::new());
        for place in all {
            if self.place(line, placed, place) {
                let (mut cost, mut delay) = (0.0, 0.0);
                for rise in &self.network.rises[mark.rises..] {
                    cost += self.prices[rise.node] * rise.by;
                    delay += self.visits[rise.node].map_or(0.0, |_| rise.by);
                }
                open.push((cost, delay, place));
                self.network.undo(mark);
            }
        }
        open.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        open.into_iter().map(|(_, _, place)| place).collect()
    }

    /// Places for each line's breaks, which stay imposed. A line that it fails on gets none.
    pub(super) fn place_greedily(&mut self) -> Vec<Vec<Place>> {
        let mark = self.network.mark();
        let (mut order, mut restarts): (Vec<_>, _) = ((0..self.lines.len()).collect(), 0);
        loop {
            let mut places = vec![Vec::new(); order.len()];
            let (placed, failed): (Vec<_>, Vec<_>) = (order.iter())
                .partition(|&&line| self.place_rest(line, &mut places[line], &mut { TRIES }));
            if order.starts_with(&failed) || restarts == RESTARTS {
                return places;
            }
            self.network.undo(mark);
            (order, restarts) = ([failed, placed].concat(), restarts + 1);
        }
    }

    fn place_rest(&mut self, line: usize, placed: &mut Vec<Place>, tries: &mut usize) -> bool {
        if placed.len() == self.lines[line].breaks.len() {
            return true;
        }
        let mark = self.network.mark();
        for place in self.open_places(line, placed) {
            self.place(line, placed, place);
            placed.push(place);
            if self.place_rest(line, placed, tries) {
                return true;
            }
            placed.pop();
            self.network.undo(mark);
            *tries = tries.saturating_sub(1);
            if *tries == 0 {
                break;
            }
        }
        false
    }
}
