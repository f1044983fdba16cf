//! Edge assembly crossover (EAX; Nagata, Bräysy and Dullaert, 2010).
//!
//! Where two plans differ, their arcs form cycles that alternate between them. The child takes the
//! donor's arcs on one such cycle, or on a few that touch. Subtours are left out.

use syncroute_model::Route;

use super::Child;
use crate::random::Random;

const NONE: usize = usize::MAX;
/// The chance of each further cycle.
const ANOTHER_CYCLE: f64 = 0.35;

/// Both plans have the same visits, all below `visit_count`. `None` if they have the same arcs.
pub(crate) fn assemble_edges(
    parent: &[Route],
    donor: &[Route],
    visit_count: usize,
    random: &mut Random,
) -> Option<Child> {
    let arcs = Arcs::new(parent, donor, visit_count, random);
    let mut cycles = arcs.cycles();
    random.shuffle(&mut cycles);
    let mut tails = cycles.pop()?;
    while random.chance(ANOTHER_CYCLE) {
        let routes = arcs.routes_of(&tails);
        let touches = |cycle: &Vec<usize>| cycle.iter().any(|&it| routes.contains(&arcs.route[it]));
        let Some(at) = cycles.iter().position(touches) else { break };
        tails.extend(cycles.swap_remove(at));
    }
    Some(arcs.child(parent, &tails))
}

/// An arc leaves a visit or a route's start, and enters a visit or a route's end. Starts and ends
/// are numbered from `depots` on. The plan with fewer routes is padded with empty ones.
struct Arcs {
    depots: usize,
    /// By tail.
    own_next: Vec<usize>,
    donor_next: Vec<usize>,
    route: Vec<usize>,
    /// By head.
    own_previous: Vec<usize>,
    /// By start.
    vehicles: Vec<usize>,
}

impl Arcs {
    fn new(parent: &[Route], donor: &[Route], depots: usize, random: &mut Random) -> Self {
        let count = parent.len().max(donor.len());
        let blank = || vec![NONE; depots + count];
        let mut arcs = Self {
            depots,
            own_next: blank(),
            donor_next: blank(),
            route: blank(),
            own_previous: blank(),
            vehicles: (0..count).map(|at| parent.get(at).map_or(0, |it| it.vehicle)).collect(),
        };
        for number in 0..count {
            let mut tail = depots + number;
            for &head in visits(parent, number).iter().chain(&[depots + number]) {
                (arcs.own_next[tail], arcs.own_previous[head]) = (head, tail);
                arcs.route[tail] = number;
                tail = head;
            }
        }
        let first = |at| visits(donor, at).first().map(|&visit| arcs.own_previous[visit]);
        let starts = arcs.match_depots((0..count).map(first).collect(), random);
        let last = |at| visits(donor, at).last().map(|&visit| arcs.own_next[visit]);
        let ends = arcs.match_depots((0..count).map(last).collect(), random);
        for (number, (start, end)) in starts.into_iter().zip(ends).enumerate() {
            if let Some(route) = donor.get(number).filter(|_| start - depots >= parent.len()) {
                arcs.vehicles[start - depots] = route.vehicle;
            }
            let mut tail = start;
            for &head in visits(donor, number).iter().chain(&[end]) {
                arcs.donor_next[std::mem::replace(&mut tail, head)] = head;
            }
        }
        arcs
    }

    /// A depot for each of the donor's routes. `beside` is the parent's node next to that route's
    /// outer visit: if that is a depot the arc is common, and other depots are dealt at random.
    fn match_depots(&self, beside: Vec<Option<usize>>, random: &mut Random) -> Vec<usize> {
        let common = |node: &Option<usize>| node.filter(|&node| node >= self.depots);
        let mut is_taken = vec![false; beside.len()];
        beside.iter().filter_map(common).for_each(|depot| is_taken[depot - self.depots] = true);
        let mut free: Vec<_> = (0..beside.len()).filter(|&at| !is_taken[at]).collect();
        random.shuffle(&mut free);
        let mut free = free.into_iter().map(|at| self.depots + at);
        beside.iter().filter_map(|node| common(node).or_else(|| free.next())).collect()
    }

    /// The tails of each alternating cycle that changes a visit's place.
    fn cycles(&self) -> Vec<Vec<usize>> {
        let mut is_done = vec![false; self.own_next.len()];
        let mut cycles = Vec::new();
        for first in 0..is_done.len() {
            let (mut tail, mut cycle) = (first, Vec::new());
            while self.own_next[tail] != self.donor_next[tail] && !is_done[tail] {
                is_done[tail] = true;
                cycle.push(tail);
                tail = self.own_previous[self.donor_next[tail]];
            }
            if cycle.iter().any(|&tail| tail < self.depots) {
                cycles.push(cycle);
            }
        }
        cycles
    }

    fn routes_of(&self, tails: &[usize]) -> Vec<usize> {
        let mut routes: Vec<_> = tails.iter().map(|&tail| self.route[tail]).collect();
        routes.sort_unstable();
        routes.dedup();
        routes
    }

    fn child(mut self, parent: &[Route], tails: &[usize]) -> Child {
        tails.iter().for_each(|&tail| self.own_next[tail] = self.donor_next[tail]);
        let mut child = Child { replaced: self.routes_of(tails), ..Child::default() };
        for &number in &child.replaced {
            let mut route = Route { vehicle: self.vehicles[number], visits: Vec::new() };
            let mut node = self.own_next[self.depots + number];
            while node < self.depots {
                route.visits.push(node);
                node = std::mem::replace(&mut self.own_next[node], NONE);
            }
            child.routes.extend(Some(route).filter(|route| !route.visits.is_empty()));
        }
        child.replaced.retain(|&number| number < parent.len());
        let all = child.replaced.iter().flat_map(|&number| &parent[number].visits);
        child.left_out = all.copied().filter(|&visit| self.own_next[visit] != NONE).collect();
        child.changes = tails.iter().copied().filter(|&tail| tail < self.depots).collect();
        child
    }
}

fn visits(routes: &[Route], number: usize) -> &[usize] {
    routes.get(number).map_or(&[], |route| &route.visits)
}
