//! Ruins with an aim: to clear the time for a visit that is left out, or to change a route's vehicle.

use super::Rubble;
use crate::random::Random;
use crate::state::State;

/// So many routes are drawn in search of one that may serve the visit.
const DRAWS: usize = 8;

impl Rubble {
    /// For each member of an unserved visit's crew, takes out what is in its way on one route.
    /// Returns false if what is left is infeasible.
    #[must_use]
    pub(crate) fn make_room(&mut self, state: &mut State, visit: u32, random: &mut Random) -> bool {
        let (instance, site) = (state.instance, state.instance.punctual(visit));
        self.routes.clear();
        let mut start = None;
        for &member in state.crew(visit).unwrap_or(&[visit]) {
            let (near, used) = (instance.neighbours(member), state.used_routes());
            let draws = (0..DRAWS).filter_map(|_| match near.is_empty() || random.chance(0.5) {
                true => used.get(random.below(used.len())).copied(),
                false => Some(random.pick(near))
                    .filter(|&it| state.is_served(it))
                    .map(|it| state.route_of(it)),
            });
            let is_able = |route: &u32| {
                instance.affinity.is_able(member, state.route(*route).kind)
                    && !self.routes.contains(route)
            };
            let Some(route) = draws.into_iter().find(is_able) else { continue };
            self.routes.push(route);
            let last = site.close.min(state.node(state.end(route)).earliest()).max(site.open);
            let start =
                *start.get_or_insert_with(|| site.open + (last - site.open) * random.unit());
            let is_in_the_way = |&other: &u32| {
                let node = state.node(other);
                node.earliest() + node.duration + state.leg_on(route, other, member).time > start
                    && start + site.duration + state.leg_on(route, member, other).time
                        > node.latest()
            };
            self.string.clear();
            self.string.extend(state.visits_of(route).filter(is_in_the_way));
            self.remove_listed(state);
        }
        state.settle()
    }

    /// Moves a route to an unused vehicle of another kind, without the visits that that cannot take.
    /// Returns false if there is none, or what is left is infeasible.
    #[must_use]
    pub(crate) fn refit(&mut self, state: &mut State, route: u32, random: &mut Random) -> bool {
        let kind = random.below(state.instance.kinds.len());
        let Some(other) = state.spare_routes(kind).find(|&spare| spare != route) else {
            return true;
        };
        self.string.clear();
        self.string.extend(state.visits_of(route));
        self.string.iter().for_each(|&visit| state.detach(visit));
        let (mut after, first) = (state.start(other), self.visits.len());
        for &visit in &self.string {
            if state.admits(other, visit) {
                state.attach(visit, std::mem::replace(&mut after, visit));
            } else {
                self.visits.push(visit);
            }
        }
        for at in first..self.visits.len() {
            state.detach_bundle(self.visits[at], &mut self.visits);
        }
        state.settle()
    }

    pub(super) fn remove_listed(&mut self, state: &mut State) {
        for at in 0..self.string.len() {
            if state.is_served(self.string[at]) {
                self.remove(state, self.string[at]);
            }
        }
    }
}
