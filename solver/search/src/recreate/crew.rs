//! Lines up positions for a whole crew at once, or for a lone visit whose position must be verified.

use super::Terms;
use super::line_ups::LineUps;
use super::scan::{Collector, Position, Scanner};
use crate::random::Random;
use crate::score::{larger, smaller};
use crate::state::State;

#[derive(Default)]
struct Member {
    visit: u32,
    /// Cheapest first.
    positions: Vec<Position>,
}

/// Keeps at least the so many cheapest.
struct Shortlist<'a> {
    positions: &'a mut Vec<Position>,
    kept: usize,
    ceiling: f64,
}

impl Shortlist<'_> {
    /// A scan may come to an arc twice.
    fn prune(&mut self) {
        self.positions
            .sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost).then(a.after.cmp(&b.after)));
        self.positions.dedup_by_key(|position| position.after);
        self.positions.truncate(self.kept);
        self.ceiling = self.positions.get(self.kept - 1).map_or(self.ceiling, |last| last.cost);
    }
}

impl Collector for Shortlist<'_> {
    #[inline(always)]
    fn ceiling(&self) -> f64 {
        self.ceiling
    }

    #[inline]
    fn offer(&mut self, position: Position) {
        self.positions.push(position);
        if self.positions.len() / 2 >= self.kept {
            self.prune();
        }
    }
}

/// Scratch space, kept between insertions so that none allocates.
#[derive(Default)]
pub(super) struct CrewPlanner {
    members: Vec<Member>,
    /// The node that each member would follow, in the line-up at hand.
    tails: Vec<u32>,
}

impl CrewPlanner {
    pub(super) fn plan(
        &mut self,
        state: &State,
        scanner: &mut Scanner,
        crew: &[u32],
        terms: Terms,
        out: &mut LineUps,
        random: &mut Random,
    ) {
        if self.members.len() < crew.len() {
            self.members.resize_with(crew.len(), Member::default);
        }
        out.reset(state, std::iter::empty(), false);
        let (members, ceiling) = (&mut self.members[..crew.len()], terms.ceiling);
        let spares = if terms.may_open { crew.len().min(state.openings()) } else { 0 };
        for (member, &visit) in members.iter_mut().zip(crew) {
            member.visit = visit;
            member.positions.clear();
            let (positions, kept) = (&mut member.positions, terms.shortlist * crew.len());
            let mut list = Shortlist { positions, kept, ceiling };
            scanner.scan(state, visit, Some(terms.reach), 0, &mut list);
            if spares > 0 {
                // Unused vehicles are dear but fit at any time, so they always stay on the list.
                list.prune();
                (list.kept, list.ceiling) = (usize::MAX, ceiling);
                scanner.scan(state, visit, None, spares, &mut list);
            }
            list.prune();
            positions.retain(|_| !random.chance(terms.blink_rate));
            if positions.is_empty() {
                return;
            }
        }
        random.shuffle(members);
        if crew.len() > 2 {
            // Whoever has the least choice chooses first.
            members.sort_by_key(|member| member.positions.len());
        }
        out.reset(state, members.iter().map(|member| member.visit), true);
        for leader in 0..crew.len().min(2) {
            for &position in &members[leader].positions {
                self.tails.clear();
                self.tails.resize(crew.len(), position.after);
                if let Some(cost) =
                    line_up(state, members, (leader, position), ceiling, &mut self.tails)
                {
                    out.add(cost, &self.tails);
                }
            }
        }
        out.keep(usize::MAX);
    }
}

/// Gives each member but the leader its cheapest position that leaves the crew a common instant.
fn line_up(
    state: &State,
    members: &[Member],
    (leader, mut joint): (usize, Position),
    ceiling: f64,
    tails: &mut [u32],
) -> Option<f64> {
    let is_spare = |node| state.route(state.route_of(node)).len == 0;
    let mut openings = state.openings().saturating_sub(is_spare(joint.after).into());
    let of_delay = state.instance.objective.lateness;
    for (at, member) in members.iter().enumerate().filter(|&(at, _)| at != leader) {
        let rivals = state.instance.links.rivals(member.visit);
        let is_taken = |route| {
            (0..at).chain([leader]).any(|other| {
                state.route_of(tails[other]) == route && rivals.contains(&members[other].visit)
            })
        };
        let (mut best, mut least) = (None, ceiling - joint.cost);
        for position in &member.positions {
            if position.cost > least || (best.is_some() && position.cost == least) {
                break;
            }
            let delay = larger(position.earliest - joint.due, joint.earliest - position.due);
            let cost = position.cost + of_delay * larger(delay, 0.0);
            if cost <= least
                && position.earliest <= joint.latest
                && position.latest >= joint.earliest
                && !is_taken(state.route_of(position.after))
                && (openings > 0 || !is_spare(position.after))
            {
                (best, least) = (Some(position), cost);
            }
        }
        let position = best?;
        openings -= usize::from(is_spare(position.after));
        joint.cost += least;
        joint.earliest = larger(joint.earliest, position.earliest);
        joint.latest = smaller(joint.latest, position.latest);
        joint.due = larger(joint.earliest, smaller(joint.due, position.due));
        tails[at] = position.after;
    }
    Some(joint.cost)
}
