//! Forces a visit in where it does least harm, then repairs the routes by local moves.

use super::moves::Move;
use super::tours::{Excess, Tours};
use crate::random::Random;
use crate::state::NOWHERE;

const NEIGHBOURS_TRIED: usize = 40;
/// Each repair lowers the penalty, but on real numbers that alone need not end.
const MOST_REPAIRS: usize = 100;

pub(super) struct Squeezer {
    /// What a unit of lateness costs, where a unit of excess load costs 1.
    warp_weight: f64,
    /// And a unit of distance, when a visit is forced in.
    distance_weight: f64,
    /// The routes changed so far, each with where its old nodes lie in `saved_nodes`.
    saved: Vec<(u32, std::ops::Range<usize>)>,
    saved_nodes: Vec<u32>,
    broken: Vec<u32>,
}

impl Squeezer {
    pub(super) fn new(distance_weight: f64) -> Self {
        Self {
            warp_weight: 1.0,
            distance_weight,
            saved: Vec::new(),
            saved_nodes: Vec::new(),
            broken: Vec::new(),
        }
    }

    #[inline(always)]
    fn penalty(&self, excess: Excess) -> f64 {
        excess.load + self.warp_weight * excess.warp
    }

    /// Returns whether the visit is now served. If not, the routes are as they were.
    pub(super) fn squeeze(&mut self, tours: &mut Tours, visit: u32, random: &mut Random) -> bool {
        let Some(after) = self.least_harmful_position(tours, visit) else { return false };
        self.saved.clear();
        self.saved_nodes.clear();
        self.save(tours, tours.label(after).route);
        tours.insert(visit, after);
        for _ in 0..MOST_REPAIRS {
            self.broken.clear();
            let changed = self.saved.iter().map(|(route, _)| *route);
            self.broken.extend(changed.filter(|&route| !tours.tour(route).excess.is_none()));
            if self.broken.is_empty() {
                return true;
            }
            let Some(repair) = self.best_repair(tours, random.pick(&self.broken)) else { break };
            repair.routes(tours).into_iter().for_each(|route| self.save(tours, route));
            repair.apply(tours);
        }
        let total = |part: fn(Excess) -> f64| {
            self.broken.iter().map(|&route| part(tours.tour(route).excess)).sum::<f64>()
        };
        let is_time_the_trouble = total(|excess| excess.load) < total(|excess| excess.warp);
        self.warp_weight =
            (self.warp_weight * if is_time_the_trouble { 1.01 } else { 0.99 }).clamp(0.01, 100.0);
        for (route, range) in &self.saved {
            let nodes = &mut tours.tours[*route as usize].nodes;
            nodes.clear();
            nodes.extend(&self.saved_nodes[range.clone()]);
            tours.refresh(*route);
        }
        tours.mark_unserved(visit);
        false
    }

    fn save(&mut self, tours: &Tours, route: u32) {
        if self.saved.iter().all(|(saved, _)| *saved != route) {
            let from = self.saved_nodes.len();
            self.saved_nodes.extend(&tours.tour(route).nodes);
            self.saved.push((route, from..self.saved_nodes.len()));
        }
    }

    fn least_harmful_position(&self, tours: &Tours, visit: u32) -> Option<u32> {
        let mut best = (f64::INFINITY, None);
        for (tour, _) in
            tours.tours.iter().zip(0..).filter(|&(_, route)| tours.is_able(route, visit))
        {
            for arc in tour.nodes.windows(2) {
                let penalty = self.penalty(tours.splice(arc[0], &[visit], arc[1]))
                    + self.distance_weight * tours.detour(arc[0], visit, arc[1]);
                if penalty < best.0 {
                    best = (penalty, Some(arc[0]));
                }
            }
        }
        best.1
    }

    fn best_repair(&self, tours: &Tours, route: u32) -> Option<Move> {
        let tour = tours.tour(route);
        let own_penalty = self.penalty(tour.excess);
        let mut best = (1e-9 * own_penalty, None);
        for &visit in &tour.nodes[1..tour.nodes.len() - 1] {
            let label = tours.label(visit);
            // With load in order, only a visit that is on a late stretch can be part of the cure.
            let without = self.penalty(tours.splice(label.previous, &[], label.next));
            if without >= own_penalty {
                continue;
            }
            for &other in tours.neighbours(visit).iter().take(NEIGHBOURS_TRIED) {
                let other_route = tours.label(other).route;
                if other_route == NOWHERE {
                    continue;
                }
                let theirs = if other_route == route {
                    0.0
                } else {
                    self.penalty(tours.tour(other_route).excess)
                };
                // Bringing a visit into the broken route cannot mend it.
                for variant in [0, 1, 4, 5, 6, 7, 8] {
                    let Some(repair) = Move::between(tours, visit, other, variant) else {
                        continue;
                    };
                    let at_most = own_penalty + theirs - self.penalty(repair.excess(tours, 1));
                    if at_most > best.0 {
                        let gain = at_most - self.penalty(repair.excess(tours, 0));
                        if gain > best.0 {
                            best = (gain, Some(repair));
                        }
                    }
                }
                if best.0 >= own_penalty {
                    return best.1;
                }
            }
        }
        best.1
    }
}
