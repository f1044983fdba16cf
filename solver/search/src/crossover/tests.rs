use std::collections::BTreeSet;

use super::*;
use crate::random::Random;

const VISITS: usize = 24;

fn random_plan(random: &mut Random) -> Vec<Route> {
    let mut visits: Vec<_> = (0..VISITS).collect();
    random.shuffle(&mut visits);
    let chunks = visits.chunks(3 + random.below(10));
    chunks.map(|visits| Route { vehicle: 0, visits: visits.to_vec() }).collect()
}

/// `None` is the depot.
fn arcs(routes: &[Route]) -> BTreeSet<[Option<usize>; 2]> {
    let of_route = |route: &Route| {
        let stops = || route.visits.iter().copied().map(Some);
        let pairs = [None].into_iter().chain(stops()).zip(stops().chain([None]));
        pairs.map(|(from, to)| [from, to]).collect::<Vec<_>>()
    };
    routes.iter().flat_map(of_route).collect()
}

fn assert_keeps_its_visits(child: &Child, parent: &[Route]) {
    let mut own: Vec<_> = child.routes.iter().flat_map(|route| &route.visits).collect();
    let mut given: Vec<_> = child.replaced.iter().flat_map(|&at| &parent[at].visits).collect();
    own.extend(&child.left_out);
    own.sort_unstable();
    given.sort_unstable();
    assert_eq!(own, given);
}

#[test]
fn edge_assembly_keeps_every_visit_and_uses_only_its_parents_arcs() {
    let mut random = Random::new(1);
    for _ in 0..500 {
        let (parent, donor) = (random_plan(&mut random), random_plan(&mut random));
        let mut child = assemble_edges(&parent, &donor, VISITS + 5, &mut random).unwrap();
        assert_keeps_its_visits(&child, &parent);
        assert!(arcs(&child.routes).is_subset(&(&arcs(&parent) | &arcs(&donor))));
        child.limit_routes(1);
        assert_keeps_its_visits(&child, &parent);
    }
}

#[test]
fn plans_that_differ_by_one_cycle_give_the_donor() {
    let plan = |routes: [&[usize]; 3]| routes.map(|it| Route { vehicle: 0, visits: it.to_vec() });
    let parent = plan([&[0, 1], &[2, 3], &[4]]);
    let donor = plan([&[4], &[2, 1], &[0, 3]]);
    let child = assemble_edges(&parent, &donor, 5, &mut Random::new(1)).unwrap();
    assert_eq!((child.replaced, arcs(&child.routes)), (vec![0, 1], arcs(&donor[1..])));
    assert!(assemble_edges(&parent, &parent, 5, &mut Random::new(1)).is_none());
}

#[test]
fn route_exchange_keeps_every_visit() {
    let mut random = Random::new(2);
    for _ in 0..500 {
        let (parent, donor) = (random_plan(&mut random), random_plan(&mut random));
        let route_of = |visit| parent.iter().position(|it| it.visits.contains(&visit)).unwrap();
        let given: Vec<_> = donor.iter().take(1 + random.below(3)).collect();
        let child = exchange_routes(&parent, route_of, &given, &mut random).unwrap();
        assert_keeps_its_visits(&child, &parent);
        assert!(exchange_routes(&parent, route_of, &[&parent[0]], &mut random).is_none());
    }
}
