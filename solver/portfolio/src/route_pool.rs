//! Routes from checked plans, kept for set covering. Those of the best plans stay longest.

use std::cmp::Ordering;
use std::collections::HashMap;

use syncroute_model::{Problem, Route, Verdict};

use crate::merge::route_cost;

const MOST_ROUTES: usize = 5_000;
const MOST_STOPS: usize = 150_000;
/// The pool may grow to this many times its limits before it is trimmed.
const HEADROOM: usize = 2;

/// How good a plan is: lower is better, field by field.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Rank {
    unserved: usize,
    vehicles: usize,
    objective: f64,
}

struct Entry {
    /// The shortest order seen.
    route: Route,
    own_cost: f64,
    /// Of the best plan that had these visits on one route.
    rank: Rank,
}

/// A vehicle and its visits, sorted.
type Key = (usize, Vec<usize>);

#[derive(Default)]
pub(crate) struct RoutePool {
    entries: HashMap<Key, Entry>,
    stops: usize,
}

impl RoutePool {
    /// The plan must be feasible.
    pub(crate) fn add(&mut self, problem: &Problem, Verdict { plan, cost, .. }: &Verdict) {
        let vehicles = if problem.objective.fleet_first { cost.vehicles } else { 0 };
        let rank = Rank { unserved: cost.unserved, vehicles, objective: cost.objective };
        for route in &plan.routes {
            let own_cost = route_cost(problem, route);
            let mut visits = route.visits.clone();
            visits.sort_unstable();
            let entry = self.entries.entry((route.vehicle, visits)).or_insert_with(|| {
                self.stops += route.visits.len();
                Entry { route: route.clone(), own_cost, rank }
            });
            if own_cost < entry.own_cost {
                (entry.route, entry.own_cost) = (route.clone(), own_cost);
            }
            if rank < entry.rank {
                entry.rank = rank;
            }
        }
        if self.entries.len() > HEADROOM * MOST_ROUTES || self.stops > HEADROOM * MOST_STOPS {
            let mut kept: Vec<_> = self.entries.drain().collect();
            kept.sort_unstable_by(|a, b| order((&a.0, &a.1), (&b.0, &b.1)));
            kept.truncate(count_within_limits(kept.iter().map(|(_, entry)| entry)));
            self.stops = kept.iter().map(|(_, entry)| entry.route.visits.len()).sum();
            self.entries.extend(kept);
        }
    }

    /// Best first, within the limits.
    pub(crate) fn routes(&self) -> Vec<Route> {
        let mut ranked: Vec<_> = self.entries.iter().collect();
        ranked.sort_unstable_by(|&a, &b| order(a, b));
        ranked.truncate(count_within_limits(ranked.iter().map(|&(_, entry)| entry)));
        ranked.into_iter().map(|(_, entry)| entry.route.clone()).collect()
    }
}

/// Ties go by the visits, so that the hash map's order has no say.
fn order(a: (&Key, &Entry), b: (&Key, &Entry)) -> Ordering {
    a.1.rank.partial_cmp(&b.1.rank).unwrap_or(Ordering::Equal).then_with(|| a.0.cmp(b.0))
}

fn count_within_limits<'a>(ranked: impl Iterator<Item = &'a Entry>) -> usize {
    let mut stops = 0;
    let fits = |entry: &&Entry| {
        stops += entry.route.visits.len();
        stops <= MOST_STOPS
    };
    ranked.take(MOST_ROUTES).take_while(fits).count()
}

#[cfg(test)]
mod tests {
    use syncroute_model::{Objective, Plan, check};

    use super::*;
    use crate::testing::line;

    fn add(pool: &mut RoutePool, problem: &Problem, visits: Vec<usize>) {
        pool.add(problem, &check(problem, &Plan::new([Route { vehicle: 0, visits }])));
    }

    #[test]
    fn keeps_the_shortest_order_of_the_same_visits() {
        let (problem, mut pool) = (line(3, Objective::DISTANCE), RoutePool::default());
        for visits in [vec![0, 1], vec![1, 0, 2], vec![0, 1, 2], vec![2, 0, 1]] {
            add(&mut pool, &problem, visits);
        }
        let lists: Vec<_> = pool.routes().into_iter().map(|route| route.visits).collect();
        assert_eq!(lists, [vec![0, 1, 2], vec![0, 1]]);
    }

    #[test]
    fn a_full_pool_drops_the_routes_of_the_worst_plans() {
        let (problem, mut pool) = (line(14, Objective::DISTANCE), RoutePool::default());
        for subset in (1..1_usize << 14).rev() {
            add(&mut pool, &problem, (0..14).filter(|bit| subset >> bit & 1 == 1).collect());
            assert!(pool.entries.len() <= HEADROOM * MOST_ROUTES);
        }
        let routes = pool.routes();
        assert_eq!((routes.len(), routes[0].visits.len()), (MOST_ROUTES, 14));
        assert!(routes.iter().all(|route| route.visits.len() >= 8));
    }
}
