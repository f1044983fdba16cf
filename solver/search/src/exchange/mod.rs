//! Swaps a stretch of one route with a stretch of another (cross-exchange).
//!
//! Swapping tails (2-opt*), swapping two routes' vehicles, and swapping or moving single visits
//! are all special cases. One function prices them and one applies them.

mod draw;

use crate::score::{Workloads, larger, smaller};
use crate::state::State;
pub(crate) use draw::draw_exchange;

/// The share of two routes' costs of time that an exchange is taken to save, before it is tried.
const HOPE: f64 = 0.5;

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
    /// Of the arcs between the host's ends as they would be, and the guest's as they are.
    lengths: [f64; 2],
    regret_change: f64,
}

impl Exchange {
    /// The change in the guide, or `None` if the exchange cannot work. `unevenness` is the
    /// state's. With links or further rules it may still prove infeasible when applied, and it
    /// hopes that some of what the two routes' times cost will go.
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
        let mut change = cargo[0].regret_change + cargo[1].regret_change;
        for (side, other) in [(0, 1), (1, 0)] {
            let kind = state.kind(routes[side]);
            change += instance.rate(kind) * (cargo[other].lengths[0] - cargo[side].lengths[1]);
            if instance.rules.is_some() {
                let uses =
                    [lens[side], state.route(routes[side]).len].map(|len| f64::from(len > 0));
                change += kind.fixed_cost * (uses[0] - uses[1])
                    - HOPE * state.audit(routes[side]).time_charges;
                (lens[side] <= kind.max_visits).then_some(())?;
            }
        }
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

/// Drives through the visits of `guest` in the place of `host`, if windows, skills and shipments allow.
#[inline]
fn carry(state: &State, guest: Stretch, host: Stretch) -> Option<Cargo> {
    let (instance, affinity) = (state.instance, &state.instance.affinity);
    let route = state.route_of(host.before);
    let [from, to] = [state.route_of(guest.before), route].map(|route| state.route(route).kind);
    let (mut cargo, mut on_board) = (Cargo::default(), 0_u32);
    let mut last = host.before;
    let mut free = state.node(last).earliest() + state.node(last).duration;
    cargo.lengths[1] = state.node(guest.before).wiring.distance_to_next;
    for visit in state.between(guest.before, guest.after) {
        let ((open, close), leg) = (state.window(visit), state.leg_on(route, last, visit));
        let start = larger(open, free + leg.time);
        if start > close || !affinity.is_able(visit, to) {
            return None;
        } else if let Some((_, is_pickup)) = state.rules().and_then(|rules| rules.shipment(visit)) {
            on_board = if is_pickup { on_board + 1 } else { on_board.checked_sub(1)? };
        }
        let site = &instance.visits[visit as usize];
        cargo.len += 1;
        cargo.demand += site.demand;
        cargo.service += site.duration;
        cargo.lengths[0] += leg.distance;
        cargo.lengths[1] += state.node(visit).wiring.distance_to_next;
        cargo.regret_change += affinity.regret(visit, to) - affinity.regret(visit, from);
        (last, free) = (visit, start + site.duration);
    }
    let leg = state.leg_on(route, last, host.after);
    cargo.lengths[0] += leg.distance;
    (on_board == 0 && free + leg.time <= state.node(host.after).latest()).then_some(cargo)
}
