//! Inserts visits whose positions must be verified: a whole crew at once, or a lone visit
//! whose best position turned out infeasible.

use super::scan::{Collector, Position, Reach, Scanner};
use crate::random::Random;
use crate::state::State;

const POSITIONS_KEPT: usize = 24;
const LINE_UPS_TRIED: usize = 8;

#[derive(Default)]
struct Member {
    visit: u32,
    /// Cheapest first.
    positions: Vec<Position>,
}

struct Shortlist<'a> {
    positions: &'a mut Vec<Position>,
    ceiling: f64,
}

impl Collector for Shortlist<'_> {
    #[inline(always)]
    fn ceiling(&self) -> f64 {
        self.ceiling
    }

    fn offer(&mut self, position: Position) {
        self.positions.push(position);
    }
}

/// Scratch space, kept between insertions so that none allocates.
#[derive(Default)]
pub(super) struct CrewPlanner {
    members: Vec<Member>,
    size: usize,
    /// Each line-up's cost, and where its positions start in `chosen`.
    line_ups: Vec<(f64, usize)>,
    /// For each line-up, the node that each member would follow.
    chosen: Vec<u32>,
}

/// What an insertion may do.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) reach: Reach<'a>,
    pub(super) ceiling: f64,
    pub(super) may_open: bool,
    pub(super) blink_rate: f64,
}

impl CrewPlanner {
    /// Lists line-ups for `crew`, and returns the cost of the cheapest.
    pub(super) fn plan(
        &mut self,
        state: &State,
        scanner: &mut Scanner,
        crew: &[u32],
        terms: Terms,
        random: &mut Random,
    ) -> Option<f64> {
        self.line_ups.clear();
        self.chosen.clear();
        self.size = crew.len();
        if self.members.len() < crew.len() {
            self.members.resize_with(crew.len(), Member::default);
        }
        let spares = if terms.may_open { crew.len().min(state.openings()) } else { 0 };
        for (member, &visit) in self.members.iter_mut().zip(crew) {
            member.visit = visit;
            let positions = &mut member.positions;
            positions.clear();
            scanner.scan(
                state,
                visit,
                Some(terms.reach),
                0,
                &mut Shortlist { positions, ceiling: terms.ceiling },
            );
            let order =
                |a: &Position, b: &Position| a.cost.total_cmp(&b.cost).then(a.after.cmp(&b.after));
            let kept = POSITIONS_KEPT * crew.len();
            if positions.len() > kept {
                positions.select_nth_unstable_by(kept, order);
                positions.truncate(kept);
            }
            // Unused vehicles are dear but fit at any time, so they always stay on the list.
            scanner.scan(
                state,
                visit,
                None,
                spares,
                &mut Shortlist { positions, ceiling: terms.ceiling },
            );
            positions.sort_unstable_by(order);
            positions.dedup_by_key(|position| position.after);
            positions.retain(|_| !random.chance(terms.blink_rate));
            if positions.is_empty() {
                return None;
            }
        }
        let members = &mut self.members[..crew.len()];
        random.shuffle(members);
        if crew.len() > 2 {
            // Whoever has the least choice chooses first.
            members.sort_by_key(|member| member.positions.len());
        }
        for leader in 0..crew.len().min(2) {
            for at in 0..self.members[leader].positions.len() {
                self.line_up_around(
                    state,
                    leader,
                    self.members[leader].positions[at],
                    terms.ceiling,
                );
            }
        }
        self.line_ups.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        self.line_ups.first().map(|&(cost, _)| cost)
    }

    /// Gives each other member its cheapest position that leaves the crew a common instant.
    fn line_up_around(&mut self, state: &State, leader: usize, mut joint: Position, ceiling: f64) {
        let first = self.chosen.len();
        self.chosen.resize(first + self.size, joint.after);
        let is_spare = |node| state.route(state.route_of(node)).len == 0;
        let mut openings = state.openings().saturating_sub(is_spare(joint.after).into());
        for (at, member) in
            self.members[..self.size].iter().enumerate().filter(|&(at, _)| at != leader)
        {
            let rivals = state.instance.links.rivals(member.visit);
            let is_taken = |route| {
                (0..at).chain([leader]).any(|other| {
                    state.route_of(self.chosen[first + other]) == route
                        && rivals.contains(&self.members[other].visit)
                })
            };
            let fits = |position: &&Position| {
                position.earliest <= joint.latest
                    && position.latest >= joint.earliest
                    && !is_taken(state.route_of(position.after))
                    && (openings > 0 || !is_spare(position.after))
            };
            let mut affordable = member
                .positions
                .iter()
                .take_while(|position| joint.cost + position.cost <= ceiling);
            let Some(position) = affordable.find(fits) else {
                return self.chosen.truncate(first);
            };
            openings -= usize::from(is_spare(position.after));
            joint.cost += position.cost;
            joint.earliest = joint.earliest.max(position.earliest);
            joint.latest = joint.latest.min(position.latest);
            self.chosen[first + at] = position.after;
        }
        self.line_ups.push((joint.cost, first));
    }

    /// Applies the cheapest planned line-up that proves feasible.
    pub(super) fn apply(&self, state: &mut State) -> bool {
        let members = &self.members[..self.size];
        let takes_time = members.iter().all(|member| state.node(member.visit).duration > 0.0);
        let mut previous: &[u32] = &[];
        let mut tried = 0;
        for &(_, first) in &self.line_ups {
            let tails = &self.chosen[first..first + self.size];
            if tails == std::mem::replace(&mut previous, tails)
                || (takes_time && crosses(state, tails))
            {
                continue;
            }
            let mark = state.mark();
            let is_placed = members.iter().zip(tails).all(|(member, &after)| {
                let is_admitted = state.admits(state.route_of(after), member.visit);
                if is_admitted {
                    state.attach(member.visit, after);
                }
                is_admitted
            });
            if is_placed && state.settle() {
                return true;
            }
            state.roll_back(&mark);
            tried += 1;
            if tried == LINE_UPS_TRIED {
                break;
            }
        }
        false
    }
}

/// Whether one member would come before a visit that another member must follow.
fn crosses(state: &mut State, tails: &[u32]) -> bool {
    tails.windows(2).any(|pair| {
        state.must_precede(state.node(pair[0]).next(), pair[1])
            || state.must_precede(state.node(pair[1]).next(), pair[0])
    })
}
