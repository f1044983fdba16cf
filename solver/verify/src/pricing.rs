//! The least reduced cost of any ng-route, by dynamic programming in order of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::certificate::Routes;
use crate::ticks::{ENDLESS, Network};

/// Labels are filed by load in this many classes.
const CLASSES: usize = 32;
/// No route of a plan is this long, and no sum along one overflows.
const LONGEST: u32 = 4_095;
/// About 3 GB.
const MOST_LABELS: usize = 80_000_000;

/// A route as far as its arrival at `visit`. They sort by time first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    time: i64,
    cost: i64,
    load: i64,
    /// Which of the visit's neighbours it has served and not forgotten.
    memory: u64,
    visit: u32,
    length: u32,
}

/// The labels that have been extended. None is later than any still to come.
struct Done {
    class_size: i64,
    /// By visit, then class: the cost, load and memory of each.
    labels: Vec<Vec<(i64, i64, u64)>>,
    /// By visit, then class: the least cost in that class or below.
    least: Vec<i64>,
    /// By class, then visit: the least cost in a lower class with nothing remembered.
    free: Vec<Vec<i64>>,
}

impl Done {
    fn class(&self, load: i64) -> usize {
        (load / self.class_size) as usize
    }

    /// The labels that cost and carry no more.
    fn better(&self, label: &Label) -> impl Iterator<Item = &(i64, i64, u64)> {
        let first = label.visit as usize * CLASSES;
        let classes = (first..=first + self.class(label.load)).rev();
        let filed =
            classes.take_while(|&at| self.least[at] <= label.cost).flat_map(|at| &self.labels[at]);
        filed.filter(|other| other.0 <= label.cost && other.1 <= label.load)
    }

    fn is_dominated(&self, label: &Label) -> bool {
        self.better(label).any(|other| other.2 & !label.memory == 0)
    }

    fn add(&mut self, &Label { cost, load, memory, visit, .. }: &Label) {
        let (visit, class) = (visit as usize, self.class(load));
        let filed = &mut self.labels[visit * CLASSES + class];
        filed.retain(|other| other.0 < cost || other.1 < load || memory & !other.2 != 0);
        filed.push((cost, load, memory));
        self.least[visit * CLASSES..][class..CLASSES].iter_mut().for_each(|it| *it = cost.min(*it));
        if memory == 0 {
            let higher = &mut self.free[class + usize::from(load > 0)..];
            higher.iter_mut().for_each(|row| row[visit] = cost.min(row[visit]));
        }
    }
}

/// Of the routes over the visits that have a dual value; `None` if there is no route. `cost` takes two
/// visits, of which the one after the last is the depot.
pub(crate) fn least_reduced_cost(
    network: &Network,
    routes: &Routes,
    duals: &[Option<i64>],
    cost: impl Fn(usize, usize) -> i64,
) -> Result<Option<i64>, String> {
    let (depot, lists) = (duals.len(), &routes.neighbours);
    let heeds_loads = routes.heeds_capacity && network.room < ENDLESS;
    let demand = |visit: usize| if heeds_loads { network.demands[visit] } else { 0 };
    // Where nothing can be late, load takes the place of time, and labels have one thing less to differ in.
    let is_timeless = heeds_loads
        && (0..depot)
            .all(|it| network.windows[it][1] == ENDLESS && network.can_end(it, ENDLESS / 4));
    let arcs_from = |from: usize| -> Vec<(usize, i64, i64)> {
        let open = if from == depot { 0 } else { network.windows[from][0] };
        let may_follow =
            |&to: &usize| duals[to].is_some() && (from == depot || !network.apart[from][to]);
        let timely = (0..depot)
            .filter(may_follow)
            .filter(|&to| network.start(to, open + network.delays[from][to]).is_some());
        timely.map(|to| (to, cost(from, to), network.delays[from][to])).collect()
    };
    let arcs: Vec<_> = (0..=depot).map(arcs_from).collect();
    // Only on these does it matter what a route remembers.
    let near_arcs = |(arcs, own): (&Vec<(usize, i64, i64)>, &Vec<usize>)| -> Vec<_> {
        arcs.iter()
            .copied()
            .filter(|arc| own.iter().any(|it| *it == arc.0 || lists[arc.0].contains(it)))
            .collect()
    };
    let near: Vec<_> = arcs.iter().zip(lists).map(near_arcs).collect();
    let bit = |at: usize, visit: usize| {
        lists[at].iter().position(|&it| it == visit).map_or(0, |slot| 1_u64 << slot)
    };
    let mut done = Done {
        class_size: network.room / CLASSES as i64 + 1,
        labels: vec![Vec::new(); depot * CLASSES],
        least: vec![i64::MAX; depot * CLASSES],
        free: vec![vec![i64::MAX; depot]; CLASSES + 1],
    };
    let (mut queue, mut least) = (BinaryHeap::new(), None::<i64>);
    for &(visit, cost, arrival) in arcs[depot].iter().filter(|arc| demand(arc.0) <= network.room) {
        let time = if is_timeless { Some(0) } else { network.start(visit, arrival) };
        queue.extend(time.map(|time| {
            Reverse(Label { time, cost, load: 0, memory: 0, visit: visit as u32, length: 1 })
        }));
    }
    while let Some(Reverse(label)) = queue.pop() {
        if done.is_dominated(&label) {
            continue;
        } else if label.length > LONGEST || queue.len() > MOST_LABELS {
            return Err("its relaxed routes are too many to check".into());
        }
        let from = label.visit as usize;
        // Where memory does not matter, a cheaper label has gone, or been outdone, already.
        let onward = if done.better(&label).next().is_some() { &near[from] } else { &arcs[from] };
        done.add(&label);
        let so_far = label.cost - duals[from].unwrap_or(0);
        if network.can_end(from, label.time) {
            least = Some(least.unwrap_or(i64::MAX).min(so_far + cost(from, depot)));
        }
        let carried = demand(from) + if is_timeless { label.time } else { label.load };
        let load = if is_timeless { 0 } else { carried };
        let free = &done.free[done.class(load)];
        for &(to, cost, delay) in onward.iter().filter(|arc| so_far + arc.1 < free[arc.0]) {
            let time =
                if is_timeless { Some(carried) } else { network.start(to, label.time + delay) };
            let Some(time) = time.filter(|_| carried + demand(to) <= network.room) else {
                continue;
            };
            if label.memory & bit(from, to) == 0 {
                let served =
                    lists[from].iter().enumerate().filter(|it| label.memory >> it.0 & 1 == 1);
                let memory = served.fold(bit(to, from), |memory, (_, &it)| memory | bit(to, it));
                let next = Label {
                    time,
                    cost: so_far + cost,
                    load,
                    memory,
                    visit: to as u32,
                    length: label.length + 1,
                };
                queue.extend((!done.is_dominated(&next)).then_some(Reverse(next)));
            }
        }
    }
    Ok(least)
}
