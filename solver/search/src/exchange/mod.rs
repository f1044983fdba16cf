//! Swaps a stretch of one route with a stretch of another (cross-exchange).
//!
//! Swapping tails (2-opt*), swapping two routes' vehicles, and swapping or moving single visits
//! are all special cases. One function prices them and one applies them.

mod draw;

use crate::score::{Workloads, larger, smaller};
use crate::state::State;
pub(crate) use draw::draw_exchange;

/// The visits, perhaps none, strictly between two nodes of a route.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(crate) before: u32,
    pub(crate) after: u32,
}

impl Stretch {
    /// Everything after a node.
    pub(crate) fn tail(state: &State, before: u32) -> Self {
        Self { before, after: state.end(state.route_of(before)) }
    }
}

/// Two stretches on different routes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exchange(pub(crate) [Stretch; 2]);

/// The sums of a stretch that moves.
#[derive(Clone, Copy, Default)]
struct Cargo {
    len: u32,
    demand: f64,
    service: f64,
    regret_change: f64,
}

impl Exchange {
    /// The change in the guide, or `None` if the exchange cannot work. `unevenness` is the
    /// state's. With links it may still prove infeasible when applied.
    pub(crate) fn price(&self, state: &State, unevenness: f64) -> Option<f64> {
        let [a, b] = self.0;
        let instance = state.instance;
        let routes = [state.route_of(a.before), state.route_of(b.before)];
        let cargo = [carry(state, a, b)?, carry(state, b, a)?];
        let (mut lens, mut overload_change) = ([0; 2], 0.0);
        for (side, other) in [(0, 1), (1, 0)] {
            let tally = state.route(routes[side]);
            let room = tally.room + cargo[side].demand - cargo[other].demand;
            overload_change += smaller(tally.room, 0.0) - smaller(room, 0.0);
            lens[side] = tally.len - cargo[side].len + cargo[other].len;
        }
        let spare = routes.into_iter().find(|&route| state.route(route).len == 0);
        let opens_one = spare.is_some() && !lens.contains(&0);
        if cargo[0].len + cargo[1].len == 0 || (opens_one && state.openings() == 0) {
            return None;
        }
        let detour =
            joins(state, a, b) + joins(state, b, a) - joins(state, a, a) - joins(state, b, b);
        let mut change =
            instance.distance_weight * detour + cargo[0].regret_change + cargo[1].regret_change;
        if overload_change != 0.0 {
            change += state.overload_weight * overload_change;
        }
        if instance.objective.balance > 0.0 {
            let moved = cargo[0].service - cargo[1].service;
            let service = |route| {
                let sign = i32::from(route == routes[1]) - i32::from(route == routes[0]);
                state.route(route).service + f64::from(sign) * moved
            };
            let after = Workloads::of(state, service, spare).unevenness;
            change += instance.objective.balance * (after - unevenness);
        }
        change.is_finite().then_some(change)
    }

    /// If it returns false, the change must be rolled back.
    #[must_use]
    pub(crate) fn apply(&self, state: &mut State, scratch: &mut Vec<u32>) -> bool {
        let [a, b] = self.0;
        scratch.clear();
        scratch.extend(state.between(a.before, a.after));
        let from_a = scratch.len();
        scratch.extend(state.between(b.before, b.after));
        scratch.iter().for_each(|&visit| state.detach(visit));
        for (visits, mut after) in [(&scratch[..from_a], b.before), (&scratch[from_a..], a.before)]
        {
            for &visit in visits {
                if !state.admits(state.route_of(after), visit) {
                    return false;
                }
                state.attach(visit, after);
                after = visit;
            }
        }
        state.settle()
    }
}

/// The length of the arcs that join the visits of `guest` to the ends of `host`.
#[inline]
fn joins(state: &State, guest: Stretch, host: Stretch) -> f64 {
    let (first, last) = (state.node(guest.before).next(), state.node(guest.after).previous());
    if first == guest.after {
        state.leg(host.before, host.after).distance
    } else {
        state.leg(host.before, first).distance + state.leg(last, host.after).distance
    }
}

/// Drives through the visits of `guest` in the place of `host`, if windows and skills allow.
#[inline]
fn carry(state: &State, guest: Stretch, host: Stretch) -> Option<Cargo> {
    let (instance, affinity) = (state.instance, &state.instance.affinity);
    let [from, to] = [guest, host].map(|stretch| state.route(state.route_of(stretch.before)).kind);
    let mut cargo = Cargo::default();
    let mut last = host.before;
    let mut free = state.node(last).earliest() + state.node(last).duration;
    for visit in state.between(guest.before, guest.after) {
        let (open, close) = state.window(visit);
        let start = larger(open, free + state.leg(last, visit).time);
        if start > close || !affinity.is_able(visit, to) {
            return None;
        }
        let site = &instance.visits[visit as usize];
        cargo.len += 1;
        cargo.demand += site.demand;
        cargo.service += site.duration;
        cargo.regret_change += affinity.regret(visit, to) - affinity.regret(visit, from);
        (last, free) = (visit, start + site.duration);
    }
    (free + state.leg(last, host.after).time <= state.node(host.after).latest()).then_some(cargo)
}
