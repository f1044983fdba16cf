//! The best plan where every visit has a fixed time, vehicles are alike, and nothing else binds.
//!
//! That is vehicle scheduling, a minimum-cost flow (Dantzig and Fulkerson, 1954). Each shortest
//! augmenting path adds one vehicle, until another would not pay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use syncroute_model::feature::Feature;
use syncroute_model::{Plan, Route, Stop};

use crate::Instance;
use crate::instance::lenient;

/// It takes quadratic room, and quadratic time for each vehicle.
const MOST_VISITS: usize = 2_500;
const MOST_STEPS: f64 = 2e9;
const NONE: usize = usize::MAX;

/// `None` if the problem is not of this kind, or the time runs out.
pub(super) fn best_plan(instance: &Instance, stop: &Stop) -> Option<Plan> {
    use Feature as F;
    let is_harmless = |feature| {
        matches!(
            feature,
            F::Matrices | F::Rounding | F::Windows | F::Shifts | F::FleetFirst | F::Depots
        )
    };
    let count = instance.visits.len();
    let is_suited = instance.features.iter().all(is_harmless)
        && instance.visits.iter().all(|it| it.close <= lenient(it.open) && it.duration > 0.0)
        && count <= MOST_VISITS
        && (count as f64).powi(2) * instance.fleet_size.min(count / 4) as f64 <= MOST_STEPS;
    is_suited.then_some(())?;
    let mut flow = Flow::new(instance)?;
    for _ in 0..instance.fleet_size.min(count) {
        (!stop.fired()).then_some(())?;
        if !flow.augment() {
            break;
        }
    }
    let kinds = instance.kinds.iter().enumerate();
    let vehicles = kinds.flat_map(|(number, kind)| std::iter::repeat_n(number, kind.count));
    let route = |(first, vehicle)| {
        let onward = |&visit: &usize| Some(flow.next[visit]).filter(|&next| next < count);
        Route { vehicle, visits: std::iter::successors(Some(first), onward).collect() }
    };
    Some(Plan::new((0..count).filter(|&it| flow.previous[it] == count).zip(vehicles).map(route)))
}

/// Visit `v` is entered at node `2v` and left at `2v + 1`. The depot has the number after the visits':
/// its even node is the sink, and its odd one the source.
struct Flow {
    /// By visit, and then for the depot: those that may follow, at what cost.
    arcs: Vec<Vec<(u32, f64)>>,
    /// What serving a visit earns. It is more than a vehicle and all distance cost.
    reward: f64,
    next: Vec<usize>,
    previous: Vec<usize>,
    potentials: Vec<f64>,
}

impl Flow {
    fn new(instance: &Instance) -> Option<Self> {
        let (visits, depot) = (&instance.visits, instance.visits.len());
        let kind = instance.kinds.iter().find(|kind| kind.count > 0)?;
        let site = |node: usize, is_start| {
            visits.get(node).unwrap_or(if is_start { &kind.start } else { &kind.end })
        };
        let arc = |from: usize, to: usize| {
            let (tail, head) = (site(from, true), site(to, false));
            let leg = instance.legs.get(tail.place, head.place);
            (from != to && tail.open + tail.duration + leg.time <= head.close)
                .then_some((to as u32, leg.distance))
        };
        let mut arcs: Vec<Vec<_>> =
            (0..=depot).map(|from| (0..=depot).filter_map(|to| arc(from, to)).collect()).collect();
        let longest = arcs.iter().flatten().fold(1.0, |most: f64, arc| most.max(arc.1));
        let all_distance = 2.0 * longest * (depot + 1) as f64;
        let of_vehicle = if instance.objective.fleet_first { all_distance } else { 0.0 };
        arcs[depot].iter_mut().for_each(|arc| arc.1 += of_vehicle);
        let (reward, mut potentials) = (2.0 * all_distance, vec![f64::INFINITY; 2 * depot + 2]);
        // Arcs lead forward in time, so one pass in that order gives the first shortest paths.
        let mut order: Vec<_> = (0..depot).collect();
        order.sort_by(|&a, &b| visits[a].open.total_cmp(&visits[b].open));
        for from in std::iter::once(depot).chain(order) {
            let left = if from == depot { 0.0 } else { potentials[2 * from] - reward };
            potentials[2 * from + 1] = left;
            for &(to, cost) in &arcs[from] {
                potentials[2 * to as usize] = potentials[2 * to as usize].min(left + cost);
            }
        }
        Some(Self {
            arcs,
            reward,
            next: vec![NONE; depot],
            previous: vec![NONE; depot],
            potentials,
        })
    }

    /// Dijkstra's algorithm on reduced costs. Returns whether one more vehicle pays.
    fn augment(&mut self) -> bool {
        let (depot, potentials) = (self.next.len(), &self.potentials);
        let (sink, source) = (2 * depot, 2 * depot + 1);
        let (mut lengths, mut parents) = (vec![f64::INFINITY; source + 1], vec![NONE; source + 1]);
        // Lengths are not negative, so their bits sort as they do.
        let mut open = BinaryHeap::from([Reverse((0, source))]);
        lengths[source] = 0.0;
        while let Some(Reverse((bits, node))) = open.pop().filter(|it| it.0.1 != sink) {
            if bits != lengths[node].to_bits() {
                continue;
            }
            let (length, visit) = (lengths[node], node / 2);
            let mut relax = |to: usize, cost: f64| {
                let through = length + (cost + potentials[node] - potentials[to]).max(0.0);
                if through < lengths[to] {
                    (lengths[to], parents[to]) = (through, node);
                    open.push(Reverse((through.to_bits(), to)));
                }
            };
            let from = self.previous.get(visit).copied().unwrap_or(NONE);
            if node % 2 == 1 {
                let is_used = |to: usize| {
                    if visit == depot { self.previous[to] == depot } else { self.next[visit] == to }
                };
                let unused = self.arcs[visit].iter().filter(|arc| !is_used(arc.0 as usize));
                unused.for_each(|&(to, cost)| relax(2 * to as usize, cost));
                if from != NONE {
                    relax(node - 1, self.reward);
                }
            } else if from == NONE {
                relax(node + 1, -self.reward);
            } else if let Ok(at) =
                self.arcs[from].binary_search_by_key(&(visit as u32), |arc| arc.0)
            {
                relax(2 * from + 1, -self.arcs[from][at].1);
            }
        }
        let pays = lengths[sink] + potentials[sink] - potentials[source] < 0.0;
        if pays {
            self.reroute(&parents);
            let most = lengths[sink];
            self.potentials
                .iter_mut()
                .zip(lengths)
                .for_each(|(it, length)| *it += length.min(most));
        }
        pays
    }

    /// Along the path from the sink back to the source.
    fn reroute(&mut self, parents: &[usize]) {
        let mut node = 2 * self.next.len();
        while let parent = parents[node]
            && parent != NONE
        {
            let (from, to) = (parent / 2, node / 2);
            if parent % 2 == 1 && from == to {
                (self.next[to], self.previous[to]) = (NONE, NONE);
            } else if parent % 2 == 1 {
                self.next.get_mut(from).into_iter().for_each(|next| *next = to);
                self.previous.get_mut(to).into_iter().for_each(|previous| *previous = from);
            }
            node = parent;
        }
    }
}
