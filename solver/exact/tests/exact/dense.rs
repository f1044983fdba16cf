//! Random problems in real numbers, with few kinds of vehicle and little slack.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use syncroute_model::{Gap, Location, Objective, ProblemParts, Rounding, Vehicle, Visit, Window};

pub(crate) fn parts(seed: u64, visits: usize, vehicles: usize) -> ProblemParts {
    let random = &mut Random::seed_from_u64(seed);
    let day = 40.0 * visits.div_ceil(vehicles) as f64 + 20.0;
    let mut parts = ProblemParts::default();
    parts.locations = (0..=visits)
        .map(|at| {
            Location::new(at.to_string(), Some([(); 2].map(|()| random.random_range(0.0..20.0))))
        })
        .collect();
    parts.rounding = [Rounding::Exact, Rounding::Dimacs][random.random_range(0..2)];
    let mut van = Vehicle::new("van", visits);
    van.count = vehicles;
    if random.random_bool(0.7) {
        van.shift = Window::new(0.0, day);
    }
    if random.random_bool(0.5) {
        van.capacity = 0.7 * visits.div_ceil(vehicles) as f64;
    }
    if random.random_bool(0.4) {
        van.count -= 1;
        parts.vehicles.push(Vehicle::new("car", random.random_range(0..=visits)));
    }
    parts.vehicles.insert(0, van);
    let (is_whole, is_tight) = (random.random_bool(0.5), random.random_bool(0.5));
    for index in 0..visits {
        let mut visit = Visit::new(index.to_string(), index);
        let duration: f64 = random.random_range(0.0..30.0);
        visit.duration = if is_whole { duration.floor() } else { duration };
        visit.demand = random.random_range(0.0..1.0);
        visit.preferences = vec![(0, random.random_range(-5.0..5.0))];
        if is_tight || random.random_bool(0.5) {
            let open = random.random_range(15.0..day - 40.0);
            visit.window = Window::new(open, open + random.random_range(0.0..40.0));
        }
        parts.visits.push(visit);
    }
    if random.random_bool(0.5) {
        parts.visits[1].window = parts.visits[0].window;
        parts.together.push(vec![0, 1]);
    }
    if random.random_bool(0.3) {
        let min = random.random_range(-20.0..20.0);
        parts.gaps.push(Gap::new(1, 2, min, min + 30.0));
    }
    let mixed = Objective::new(random.random(), 1.0, 0.5, 0.25);
    let objectives =
        [Objective::FLEET, Objective::DISTANCE, Objective::PREFERENCE, Objective::BALANCE, mixed];
    parts.objective = objectives[random.random_range(0..objectives.len())];
    parts
}
