//! The least reduced cost of any ng-route, by dynamic programming in order of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::certificate::Routes;
use crate::cuts::Tolls;
use crate::labels::{Kept, Label};
use crate::ticks::{ENDLESS, Network};

/// No route of a plan is this long, and no sum along one overflows.
const LONGEST: u32 = 4_095;
/// About 3 GB.
const MOST_LABELS: usize = 30_000_000;
/// A label takes so many of its quickest arcs at once, and then as many again as it has taken.
const FIRST_ARCS: usize = 16;

#[derive(Clone, Copy)]
struct Arc {
    to: usize,
    cost: i64,
    delay: i64,
}

/// A label that waits for its turn: to start its visit, or then to take its slower arcs.
#[derive(Clone, Copy)]
struct Waiting {
    label: Label,
    start: i64,
    visit: u32,
    length: u32,
    arcs_taken: usize,
}

struct Search<'a> {
    network: Network,
    lists: &'a [Vec<usize>],
    duals: Vec<i64>,
    tolls: &'a Tolls,
    kept: Kept<'a>,
    /// By time and cost, with places in `waiting`.
    queue: BinaryHeap<Reverse<(i64, i64, usize)>>,
    waiting: Vec<Waiting>,
    free: Vec<usize>,
}

/// Of the routes over the visits that have a dual value; `None` if there is no route. `costs` are
/// those of the legs, where the visit after the last is the depot.
pub(crate) fn least_reduced_cost(
    mut network: Network,
    routes: &Routes,
    duals: &[Option<i64>],
    (costs, tolls): (&[Vec<i64>], &Tolls),
) -> Result<Option<i64>, String> {
    let (depot, lists) = (duals.len(), &routes.neighbours[..]);
    network.settle_loads(routes.heeds_capacity);
    let arcs_from = |from: usize| {
        let open = if from == depot { 0 } else { network.windows[from][0] };
        let may_follow =
            |&to: &usize| duals[to].is_some() && (from == depot || !network.apart[from][to]);
        let arc = |to: usize| Arc { to, cost: costs[from][to], delay: network.delays[from][to] };
        let mut arcs: Vec<_> = (0..depot).filter(may_follow).map(arc).collect();
        arcs.retain(|arc| network.start(arc.to, open + arc.delay).is_some());
        arcs.sort_unstable_by_key(|arc| arc.delay);
        arcs
    };
    let arcs: Vec<_> = (0..=depot).map(arcs_from).collect();
    // The arcs on which it matters what a route remembers, and which part of that matters.
    let near_arcs = |(arcs, own): (&Vec<Arc>, &Vec<usize>)| -> Vec<_> {
        let part = |to: usize| bits(own, |it| it == to || lists[to].contains(&it));
        arcs.iter().map(|&arc| (arc, part(arc.to))).filter(|near| near.1 != 0).collect()
    };
    let near: Vec<_> = arcs.iter().zip(lists).map(near_arcs).collect();
    let (kept, (queue, waiting, free)) =
        (Kept::new(depot, network.room, tolls), Default::default());
    let duals = duals.iter().map(|dual| dual.unwrap_or(0)).collect();
    let mut search = Search { network, lists, duals, tolls, kept, queue, waiting, free };
    for arc in &arcs[depot] {
        search.arrive(arc.to, arc.delay, Label { cost: arc.cost, load: 0, memory: 0, odd: 0 }, 1);
    }
    let (mut least, mut extras) = (None::<i64>, Vec::new());
    while let Some(Reverse((_, _, place))) = search.queue.pop() {
        let mut here = search.waiting[place];
        let (Waiting { label, start, .. }, from) = (here, here.visit as usize);
        search.free.push(place);
        if here.length > LONGEST || search.waiting.len() > MOST_LABELS {
            return Err("its relaxed routes are too many to check".into());
        } else if here.arcs_taken == 0 {
            if !search.keep(&here, &mut extras) {
                continue;
            } else if search.network.can_end(from, start) {
                let cost = label.cost - search.duals[from] + costs[from][depot];
                least = Some(least.map_or(cost, |least| cost.min(least)));
            }
            if !extras.is_empty() {
                // Where what a rival remembers does not matter, that rival does better.
                let matters = |near: &&(Arc, u64)| extras.iter().all(|extra| extra & near.1 != 0);
                search.extend(&here, near[from].iter().filter(matters).map(|near| &near.0));
                continue;
            }
        }
        let end = (2 * here.arcs_taken).max(FIRST_ARCS).min(arcs[from].len());
        search.extend(&here, arcs[from][here.arcs_taken..end].iter());
        here.arcs_taken = end;
        if let Some(next) = arcs[from].get(end) {
            search.wait((start + next.delay).min(ENDLESS / 4), here);
        }
    }
    Ok(least)
}

/// A bit for each member of `list` that passes the test.
fn bits(list: &[usize], test: impl Fn(usize) -> bool) -> u64 {
    list.iter().enumerate().map(|(slot, &it)| u64::from(test(it)) << slot).sum()
}

impl Search<'_> {
    /// The neighbours that a route can no longer reach, and so may as well remember or forget.
    fn lost(&self, visit: usize, start: i64) -> u64 {
        bits(&self.lists[visit], |other| self.network.is_out_of_reach(visit, start, other))
    }

    /// Returns whether the label is needed. `extras` gets what some of its rivals remember beyond it.
    fn keep(
        &mut self,
        &Waiting { label, start, visit, .. }: &Waiting,
        extras: &mut Vec<u64>,
    ) -> bool {
        let visit = visit as usize;
        let is_kept = start == self.network.windows[visit][0];
        let barred = label.memory | self.lost(visit, start);
        extras.clear();
        // One that is kept already gives way only to cheaper ones, so that no two give way to each other.
        for extra in self.kept.rivals(visit, label, is_kept.into()).map(|memory| memory & !barred) {
            if extra == 0 {
                return false;
            } else if extras.iter().all(|known| known & !extra != 0) {
                extras.push(extra);
            }
        }
        if !is_kept {
            self.kept.add(visit, label);
        }
        true
    }

    fn extend<'a>(&mut self, here: &Waiting, arcs: impl Iterator<Item = &'a Arc>) {
        let (Label { cost, load, memory, odd }, from) = (here.label, here.visit as usize);
        let (cost, load) = (cost - self.duals[from], load + self.network.demands[from]);
        let limits = self.kept.limits(load);
        let cheap: Vec<_> = arcs.filter(|arc| cost + arc.cost < limits[arc.to]).collect();
        let slots = self.lists[from]
            .iter()
            .enumerate()
            .filter(|it| !cheap.is_empty() && memory >> it.0 & 1 == 1);
        let served: Vec<_> = slots.map(|it| *it.1).collect();
        for arc in cheap.into_iter().filter(|arc| !served.contains(&arc.to)) {
            let memory = bits(&self.lists[arc.to], |it| it == from || served.contains(&it));
            let label = Label { cost: cost + arc.cost, load, memory, odd };
            self.arrive(arc.to, here.start + arc.delay, label, here.length + 1);
        }
    }

    fn arrive(&mut self, visit: usize, time: i64, mut label: Label, length: u32) {
        let fits = label.load + self.network.demands[visit] <= self.network.room;
        let Some(start) = self.network.start(visit, time).filter(|_| fits) else { return };
        let ((toll, odd), lost) = (self.tolls.enter(label.odd, visit), self.lost(visit, start));
        (label.cost, label.odd, label.memory) = (label.cost + toll, odd, label.memory & !lost);
        if self.kept.rivals(visit, label, 0).all(|memory| memory & !(label.memory | lost) != 0) {
            // No label can be earlier than one that waits for the window.
            if start == self.network.windows[visit][0] {
                self.kept.add(visit, label);
            }
            self.wait(start, Waiting { label, start, visit: visit as u32, length, arcs_taken: 0 });
        }
    }

    fn wait(&mut self, time: i64, waiting: Waiting) {
        let place = self.free.pop().unwrap_or_else(|| {
            self.waiting.push(waiting);
            self.waiting.len() - 1
        });
        self.waiting[place] = waiting;
        self.queue.push(Reverse((time, waiting.label.cost, place)));
    }
}
