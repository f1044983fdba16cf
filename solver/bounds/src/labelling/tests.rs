//! The labelling against a list of every ng-route.

use syncroute_model::{Stop, mix_seed};

use super::*;

/// Many arcs lead from each node, but windows and loads keep the routes short.
const NODES: usize = 48;
const ROOM: f64 = 7.0;

struct Random {
    seed: u64,
    least_delays: Vec<f64>,
}

impl Random {
    fn draw(&self, stream: usize, at: usize, limit: u64) -> f64 {
        (mix_seed(self.seed, (stream * NODES * NODES + at) as u64) % limit) as f64
    }

    fn by_node(&self, stream: usize, least: f64, limit: u64) -> Vec<f64> {
        (0..NODES).map(|node| least + self.draw(stream, node, limit)).collect()
    }

    fn leg(&self, from: usize, to: usize) -> Leg {
        let apart = from.abs_diff(to) as f64;
        Leg { cost: apart + self.draw(0, from * NODES + to, 4), delay: 10.0 + apart / 8.0 }
    }
}

impl Legs for Random {
    fn node_count(&self) -> usize {
        NODES
    }

    fn window(&self, node: usize) -> [f64; 2] {
        [self.draw(1, node, 8), 25.0 + self.draw(2, node, 12)]
    }

    fn onward(&self, from: usize) -> impl Iterator<Item = (usize, Leg)> {
        (0..NODES).filter(move |&to| to != from).map(move |to| (to, self.leg(from, to)))
    }

    fn ends(&self, node: usize) -> [Option<End>; 2] {
        let end = |stream, time| End { cost: self.draw(stream, node, 9), time };
        [Some(end(3, 2.0)).filter(|_| !node.is_multiple_of(5)), Some(end(4, 35.0))]
    }
}

/// The least reduced cost of the routes that start with `route`, which ends at `time`.
fn cheapest(
    legs: &Random,
    memory: &Memory,
    query: &Query,
    route: &mut Vec<u32>,
    state: (f64, f64, Parities),
) -> f64 {
    let node = route[route.len() - 1] as usize;
    let (toll, odd) = query.cuts.enter(state.2, node);
    let (cost, time) = (state.0 + toll - query.duals[node], state.1.max(legs.window(node)[0]));
    let load = |demands: &[f64]| route.iter().map(|&it| demands[it as usize]).sum::<f64>();
    if time > legs.window(node)[1] || query.loads.is_some_and(|it| load(it.0) > it.1) {
        return 0.0;
    }
    let end = legs.ends(node)[1].filter(|end| time <= end.time && cost + end.cost < 0.0);
    let mut least = end.filter(|_| memory.allows(route)).map_or(0.0, |end| cost + end.cost);
    // Longer legs cost more than any route can gain.
    for (to, leg) in legs.onward(node).filter(|it| time + it.1.delay < 37.0 && it.1.cost < 30.0) {
        route.push(to as u32);
        least = least.min(cheapest(
            legs,
            memory,
            query,
            route,
            (cost + leg.cost, time + leg.delay, odd),
        ));
        route.pop();
    }
    least
}

#[test]
fn finds_the_cheapest_route_wherever_noon_is_and_however_it_is_split() {
    let stop = Stop::default();
    let budget = &mut Budget::new(u64::MAX, &stop);
    for seed in 0..24 {
        let mut legs = Random { seed, least_delays: Vec::new() };
        legs.least_delays =
            (0..NODES * NODES).map(|at| legs.leg(at / NODES, at % NODES).delay).collect();
        let (duals, demands) = (legs.by_node(5, 0.0, 10), legs.by_node(6, 1.0, 3));
        let partner = |node: usize| {
            Vec::from_iter((node % 8 < 4 && seed % 3 == 0).then_some(node as u32 ^ 2))
        };
        let mut memory = Memory::new((0..NODES).map(partner).collect(), &legs.least_delays);
        memory.add_nearest(|node| legs.window(node), seed as usize % 6);
        let mut cuts = CutDuals::default();
        for first in (0..NODES - 5).step_by(4).filter(|_| seed % 4 == 1) {
            cuts.add(first..first + 3, first..first + 5, 3.0);
        }
        let loads = (seed % 2 == 0).then_some((&demands[..], ROOM));
        let query = Query { cuts: &cuts, loads, ..Query::new(&duals, 1.0, usize::MAX) };
        let mut graphs = [false, true].map(|it| Graph::new(&legs, it, budget).unwrap());
        for graph in &mut graphs {
            for (node, arcs) in graph.arcs.iter_mut().enumerate() {
                arcs.retain(|arc| !partner(node).contains(&arc.to));
            }
        }
        let from = |node: usize| {
            let state = legs.ends(node)[0].map(|end| (end.cost - 1.0, end.time, 0))?;
            Some(cheapest(&legs, &memory, &query, &mut vec![node as u32], state))
        };
        let expected = (0..NODES).filter_map(from).fold(0.0, f64::min);
        assert!(expected < 0.0, "seed {seed}");
        for (noon, count) in
            [(None, 1), (None, 3), (Some(0.0), 1), (Some(15.0), 2), (Some(30.0), 1)]
        {
            let least = (0..count).map(|number| {
                let mut labelling = Labelling::new([noon.unwrap_or(0.0); 2]);
                let (backward, query) =
                    (noon.map(|_| &graphs[1]), Query { part: Part { number, count }, ..query });
                assert_eq!(
                    labelling.exhaust(&graphs[0], backward, &mut memory, query, budget),
                    Some(true)
                );
                labelling.forward.least(0.0)
            });
            assert_eq!(
                least.fold(0.0, f64::min),
                expected,
                "seed {seed}, noon {noon:?}, {count} parts"
            );
        }
    }
}
