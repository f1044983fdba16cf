//! Seeded properties on small random problems, judged by the checker.

use syncroute_model::{
    Cost, Location, Matrix, Objective, Plan, Problem, ProblemParts, Route, Stop, Travel, Vehicle,
    Visit, Window, check,
};

use super::crossover::cross;
use super::draft::Draft;
use super::fleet::Fleet;
use super::local_search::LocalSearch;
use super::memory::Memory;
use super::position::Position;
use super::{Swarm, SwarmParameters, fly};
use crate::effort::Meter;
use crate::random::Random;
use crate::{Effort, Instance};

/// Half have travel that is asymmetric and not metric; some visits cannot be served.
fn random_problem(visits: usize, vehicles: usize, random: &mut Random) -> Problem {
    let mut parts = ProblemParts::default();
    let places = visits + 2;
    for place in 0..places {
        let point = [30.0 * random.unit(), 30.0 * random.unit()];
        parts.locations.push(Location::new(place.to_string(), Some(point)));
    }
    if random.chance(0.5) {
        let mut matrix =
            || Matrix::new(places, (0..places * places).map(|_| random.below(50) as f64).collect());
        parts.travel = Travel::Matrices { time: matrix().unwrap(), distance: matrix() };
    }
    let mut van = Vehicle::new("van", visits);
    (van.count, van.end) = (vehicles, visits + random.below(2));
    (van.capacity, van.shift) = (20.0, Window::new(5.0, 160.0));
    parts.vehicles.push(van);
    for place in 0..visits {
        let mut visit = Visit::new(place.to_string(), place);
        let open = random.below(110) as f64;
        visit.window = Window::new(open, open + random.below(120) as f64);
        (visit.duration, visit.demand) = (random.below(10) as f64, random.below(8) as f64);
        if random.chance(0.02) {
            visit.skills.push("rare".into());
        }
        parts.visits.push(visit);
    }
    parts.objective = random.pick(&[Objective::FLEET, Objective::DISTANCE]);
    Problem::new(parts).unwrap()
}

fn work(seed: u64, iterations: u64) -> Effort {
    Effort::new(seed, Stop::default(), Some(iterations))
}

fn random_tour(visits: usize, random: &mut Random) -> Vec<u32> {
    let mut tour: Vec<_> = (0..visits as u32).collect();
    random.shuffle(&mut tour);
    tour
}

fn random_position(fleet: &Fleet, random: &mut Random) -> Position {
    let tour = random_tour(fleet.visit_count(), random);
    Position::of_tour(fleet, &tour, &Meter::new(&work(0, 1))).unwrap()
}

#[track_caller]
fn feasible_cost(problem: &Problem, plan: &Plan) -> Cost {
    let verdict = check(problem, plan);
    assert!(verdict.is_feasible(), "{:?}", verdict.violations);
    verdict.cost
}

/// Each visit is left out, begins a route, or follows the visit before it.
fn best_of_all_cuts(problem: &Problem, tour: &[u32]) -> Cost {
    let plan_of = |mut choices: usize| {
        let mut routes = vec![Vec::new()];
        for &visit in tour {
            if choices % 3 < 2 {
                routes.push(Vec::new());
            }
            if matches!(choices % 3, 1 | 2) {
                routes.last_mut().unwrap().push(visit as usize);
            }
            choices /= 3;
        }
        Plan::new(routes.into_iter().map(|visits| Route { vehicle: 0, visits }))
    };
    let verdicts =
        (0..3_usize.pow(tour.len() as u32)).map(|choices| check(problem, &plan_of(choices)));
    let costs = verdicts.filter(|verdict| verdict.is_feasible()).map(|verdict| verdict.cost);
    costs.min_by(|a, b| problem.objective.compare(a, b)).unwrap()
}

#[test]
fn the_split_is_as_good_as_brute_force() {
    let mut random = Random::new(1);
    for case in 0..400 {
        let visits = 1 + case % 7;
        let problem = random_problem(visits, visits, &mut random);
        let instance = Instance::new(&problem);
        let (fleet, tour) = (Fleet::new(&instance), random_tour(visits, &mut random));
        let position = Position::of_tour(&fleet, &tour, &Meter::new(&work(0, 1))).unwrap();
        let found = feasible_cost(&problem, &fleet.plan(&position.routes));
        let best = best_of_all_cuts(&problem, &tour);
        assert!(problem.objective.compare(&found, &best).is_eq(), "{case}: {found:?}, {best:?}");
    }
}

#[test]
fn local_search_keeps_plans_feasible_and_knows_their_cost() {
    let (mut random, mut improved) = (Random::new(2), 0);
    for case in 0..300 {
        let problem = random_problem(2 + case % 30, 1 + case % 11, &mut random);
        let instance = Instance::new(&problem);
        let fleet = Fleet { is_faithful: case % 4 == 3, ..Fleet::new(&instance) };
        let start = random_position(&fleet, &mut random);
        let (mut draft, effort) = (Draft::new(&fleet, &start), work(0, 1_000_000));
        let mut meter = Meter::new(&effort);
        LocalSearch::new(&[]).improve(&mut draft, &mut meter, &mut random);
        assert!(!meter.is_spent(), "{case}: it went round in circles");
        let routes: Vec<Vec<_>> = draft.routes.all.iter().map(|it| it.visits().collect()).collect();
        let routes: Vec<_> = routes.into_iter().filter(|route| !route.is_empty()).collect();
        let (cost, fitness) = (feasible_cost(&problem, &fleet.plan(&routes)), draft.fitness());
        assert_eq!(
            (cost.unserved, cost.vehicles),
            (fitness.unserved, draft.routes.used()),
            "{case}"
        );
        assert!((cost.distance - fitness.distance).abs() < 1e-9, "{case}");
        assert!(!start.fitness.beats(fitness), "{case}");
        improved += usize::from(fitness.beats(start.fitness));
    }
    assert!(improved > 250, "{improved}");
}

#[test]
fn a_child_inherits_from_its_parents_whatever_the_weights() {
    let mut random = Random::new(3);
    for weights in [[0.1, 0.45, 0.45], [1.0, 0.0, 0.0], [0.0; 3]].repeat(30) {
        let problem = random_problem(20, 20, &mut random);
        let instance = Instance::new(&problem);
        let fleet = Fleet::new(&instance);
        let parents = [(); 3].map(|()| random_position(&fleet, &mut random));
        let child = cross(&fleet, parents.each_ref(), weights, 4, &mut random);
        assert_eq!(feasible_cost(&problem, &fleet.plan(&child.routes)).vehicles, 4);
        for route in &child.routes {
            let holds =
                |whole: &Vec<u32>| whole.iter().filter(|visit| route.contains(visit)).eq(route);
            assert!(parents.iter().flat_map(|parent| &parent.routes).any(holds));
        }
    }
}

#[test]
fn a_position_replaces_a_similar_personal_best_before_the_worst() {
    let mut parts = ProblemParts::default();
    parts.locations = (0..7).map(|x| Location::new(x.to_string(), Some([x.into(), 0.0]))).collect();
    parts.visits = (1..7).map(|place| Visit::new(place.to_string(), place)).collect();
    parts.vehicles.push(Vehicle::new("van", 0));
    let instance = Instance::new(&Problem::new(parts).unwrap());
    let fleet = Fleet::new(&instance);
    let at = |tour: [u32; 6]| Position::new(&fleet, [tour.to_vec()]);
    let lengths = |memory: &Memory| [0, 1].map(|index| memory.bests[index].fitness.distance);
    let bests = vec![at([1, 0, 2, 3, 4, 5]), at([5, 0, 4, 1, 3, 2])];
    let mut memory = Memory { bests, similar_within: 2 };
    assert_eq!(lengths(&memory), [14.0, 24.0]);
    assert!(memory.offer(&at([0, 1, 2, 3, 4, 5])));
    assert_eq!(lengths(&memory), [12.0, 24.0]);
    assert!(!memory.offer(&at([1, 0, 2, 3, 4, 5])), "a similar one is better");
    assert!(memory.offer(&at([5, 4, 3, 2, 0, 1])));
    assert_eq!(lengths(&memory), [12.0, 14.0]);
    assert!(!memory.offer(&at([2, 0, 5, 1, 4, 3])), "it is worse than the worst");
}

fn parameters(vehicles: Option<usize>) -> SwarmParameters {
    SwarmParameters {
        particles: 10,
        built: 2,
        patience: 30,
        inertia: 0.1,
        cognitive: 0.5,
        social: 0.5,
        local_search: None,
        similarity: 0.1,
        vehicles,
        is_faithful: false,
    }
}

#[test]
fn short_epochs_keep_the_best_and_converge() {
    let mut random = Random::new(4);
    for case in 0..30 {
        let vehicles = 2 + case % 7;
        let problem = random_problem(1 + case, vehicles, &mut random);
        let instance = Instance::new(&problem);
        let parameters = parameters((case % 2 == 0).then_some(vehicles));
        let (mut swarm, mut costs) = (Swarm::default(), Vec::new());
        let has_converged = (0..2_000).any(|epoch| {
            let flown = fly(&instance, &parameters, &swarm, &[], &work(epoch, 200));
            swarm = flown.swarm;
            let bests = swarm.personal_bests.iter().map(|plan| feasible_cost(&problem, plan));
            costs.extend(bests.min_by(|a, b| problem.objective.compare(a, b)));
            flown.has_converged
        });
        assert!(has_converged && swarm.positions.len() == 10, "{case}");
        assert!(costs.is_sorted_by(|a, b| problem.objective.compare(a, b).is_ge()), "{case}");
    }
}

#[test]
fn a_garbled_migrant_does_no_harm() {
    let problem = random_problem(12, 3, &mut Random::new(5));
    let routes = [vec![0, 0, 99], (0..12).collect(), vec![1], vec![2], vec![3], vec![4]];
    let migrant = Plan::new(routes.map(|visits| Route { vehicle: 7, visits }));
    let swarm =
        Swarm { turn: 50, is_descending: true, success_rates: vec![f64::NAN], ..Swarm::default() };
    let flown = fly(&Instance::new(&problem), &parameters(None), &swarm, &[migrant], &work(0, 500));
    assert!(feasible_cost(&problem, &flown.swarm.personal_bests[0]).vehicles > 0);
}
