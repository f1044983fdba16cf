//! Random problems small enough to try every plan, with whole numbers and every feature.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use syncroute_model::{
    Gap, Location, Matrix, Objective, Plan, Problem, ProblemParts, Rounding, Route, Travel,
    Vehicle, Visit, Window,
};

/// Every shift ends by now.
pub(crate) const HORIZON: usize = 14;
const PLACES: usize = 4;
const IDS: [&str; 8] = ["0", "a b", "\"q\"", "é:(x)", "1,2", "line\nbreak", "Route #1:", "back\\"];

pub(crate) fn problem(seed: u64, most_visits: usize) -> Problem {
    let random = &mut Random::seed_from_u64(seed);
    let mut ids = IDS;
    ids.shuffle(random);
    let mut parts = ProblemParts::default();
    parts.locations = (0..PLACES)
        .map(|at| Location::new(ids[at], Some([draw(random, 3), draw(random, 3)])))
        .collect();
    parts.rounding = Rounding::Nearest;
    if random.random_bool(0.7) {
        let distance = random.random_bool(0.5).then(|| matrix(random));
        parts.travel = Travel::Matrices { time: matrix(random), distance };
    }
    let kinds = random.random_range(1..=2);
    parts.vehicles = (0..kinds).map(|kind| vehicle(random, ids[kind])).collect();
    let count = random.random_range(2..=most_visits);
    parts.visits = (0..count).map(|index| visit(random, ids[index], kinds)).collect();
    let mut order: Vec<_> = (0..count).collect();
    for _ in 0..random.random_range(0..=3) {
        order.shuffle(random);
        if random.random_bool(0.4) {
            parts
                .together
                .push(order[..if random.random_bool(0.8) { 2 } else { count.min(3) }].to_vec());
        } else {
            let min = draw(random, 6) - 1.0;
            let max = if random.random_bool(0.6) { min + draw(random, 3) } else { f64::INFINITY };
            parts.gaps.push(Gap::new(order[0], order[1], min, max));
        }
    }
    parts.objective =
        Objective::new(random.random(), draw(random, 2), draw(random, 2) / 3.0, draw(random, 1));
    Problem::new(parts).unwrap()
}

fn draw(random: &mut Random, most: u32) -> f64 {
    random.random_range(0..=most).into()
}

fn matrix(random: &mut Random) -> Matrix {
    let cell = |_| if random.random_bool(0.2) { 20.0 } else { draw(random, 2) };
    Matrix::new(PLACES, (0..PLACES * PLACES).map(cell).collect()).unwrap()
}

fn skills(random: &mut Random, share: f64) -> Vec<String> {
    ["lift", "nurse"].into_iter().filter(|_| random.random_bool(share)).map(String::from).collect()
}

fn vehicle(random: &mut Random, id: &str) -> Vehicle {
    let mut vehicle = Vehicle::new(id, random.random_range(0..PLACES));
    vehicle.end = random.random_range(0..PLACES);
    vehicle.count = random.random_range(1..=2);
    vehicle.shift = Window::new(draw(random, 3), HORIZON as f64 - draw(random, 4));
    vehicle.skills = skills(random, 0.8);
    if random.random_bool(0.5) {
        vehicle.capacity = 1.0 + draw(random, 4);
    }
    vehicle
}

fn visit(random: &mut Random, id: &str, kinds: usize) -> Visit {
    let mut visit = Visit::new(id, random.random_range(0..PLACES));
    visit.duration = draw(random, 2);
    visit.demand = draw(random, 2);
    visit.skills = skills(random, 0.15);
    visit.preferences = vec![(random.random_range(0..kinds), draw(random, 9) / 7.0 - 0.5)];
    if random.random_bool(0.5) {
        let open = draw(random, 8);
        visit.window = Window::new(open, open + draw(random, 5));
    }
    visit
}

/// Every way to put some or all of the visits on the vehicles, in every order.
pub(crate) fn plans(problem: &Problem) -> Vec<Plan> {
    let kinds = problem.vehicles.iter().enumerate();
    let idle =
        kinds.flat_map(|(vehicle, kind)| vec![Route { vehicle, visits: Vec::new() }; kind.count]);
    let mut plans = vec![idle.collect::<Vec<_>>()];
    for visit in 0..problem.visits.len() {
        for routes in plans.clone() {
            for (number, route) in routes.iter().enumerate() {
                for position in 0..=route.visits.len() {
                    let mut longer = routes.clone();
                    longer[number].visits.insert(position, visit);
                    plans.push(longer);
                }
            }
        }
    }
    plans.into_iter().map(Plan::new).collect()
}
