//! Tiny problems with any mix of the native features. Numbers are small and whole, so that limits
//! are often met exactly.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{
    Gap, Location, Matrix, Objective, Problem, ProblemParts, Rounding, Travel, Vehicle, Visit,
    Window,
};

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit as u32) as usize
    }

    fn amount(&mut self, limit: usize) -> f64 {
        self.below(limit) as f64
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn skills(&mut self, rarity: usize) -> Vec<String> {
        ["lift", "nurse"].into_iter().filter(|_| self.one_in(rarity)).map(Into::into).collect()
    }

    fn pair(&mut self, count: usize) -> (usize, usize) {
        let first = self.below(count);
        (first, (first + 1 + self.below(count - 1)) % count)
    }
}

pub(crate) fn tiny_problem(seed: u64) -> Problem {
    let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let mut parts = ProblemParts::default();
    let (count, places) = (3 + dice.below(5), 2 + dice.below(7));
    let scale = if dice.one_in(4) { 0.2 } else { 1.0 };
    for place in 0..places {
        let point = [scale * dice.amount(10), scale * dice.amount(10)];
        parts.locations.push(Location::new(place.to_string(), Some(point)));
    }
    parts.rounding =
        [Rounding::Exact, Rounding::Exact, Rounding::Dimacs, Rounding::Nearest][dice.below(4)];
    if dice.one_in(3) {
        let arcs = (0..places * places).map(|_| if dice.one_in(4) { 40.0 } else { dice.amount(7) });
        parts.travel =
            Travel::Matrices { time: Matrix::new(places, arcs.collect()).unwrap(), distance: None };
    }
    let kinds = if dice.one_in(2) { 1 } else { 2 + dice.below(2) };
    for kind in 0..kinds {
        let mut vehicle = Vehicle::new(kind.to_string(), dice.below(places));
        vehicle.count = if kind == 0 { count } else { dice.below(3) };
        vehicle.end = if dice.one_in(3) { dice.below(places) } else { vehicle.start };
        vehicle.capacity = if dice.one_in(2) { f64::INFINITY } else { 5.0 + dice.amount(10) };
        vehicle.shift.open = if dice.one_in(3) { dice.amount(8) } else { 0.0 };
        vehicle.shift.close = if dice.one_in(4) { f64::INFINITY } else { 35.0 + dice.amount(25) };
        vehicle.skills = dice.skills(2);
        parts.vehicles.push(vehicle);
    }
    let (longest, widest) = ([1, 6, 14][dice.below(3)], [3, 10, 30][dice.below(3)]);
    for index in 0..count {
        let mut visit = Visit::new(format!("v{index}"), dice.below(places));
        (visit.duration, visit.demand) = (dice.amount(longest), dice.amount(6));
        let open = 6.0 + dice.amount(18);
        // A window may be missed by a little less than the checker forgives.
        let close = open + (dice.amount(widest) - if dice.one_in(4) { 9e-8 } else { 0.0 }).max(0.0);
        visit.window = if dice.one_in(6) { Window::default() } else { Window::new(open, close) };
        visit.skills = dice.skills(if kinds > 1 { 8 } else { 100 });
        parts.visits.push(visit);
    }
    while dice.one_in(3) {
        let (one, other) = dice.pair(count);
        parts.visits[other].window = parts.visits[one].window;
        parts.together.push(vec![one, other]);
    }
    while dice.one_in(4) {
        let ((first, then), min) = (dice.pair(count), dice.amount(16) - 8.0);
        let max = if dice.one_in(3) { f64::INFINITY } else { min + dice.amount(12) };
        parts.gaps.push(Gap::new(first, then, min, max));
    }
    if dice.one_in(4) {
        add_rounding_errors(&mut parts, dice);
    }
    Problem::new(parts).unwrap()
}

/// Fractional durations beside limits so far off that their last digit is worth 0.0001.
fn add_rounding_errors(parts: &mut ProblemParts, dice: &mut Dice) {
    parts.vehicles.iter_mut().for_each(|vehicle| vehicle.shift.close = 1e12);
    if dice.one_in(2) {
        parts.travel = Travel::Euclidean;
        parts.locations.iter_mut().for_each(|location| location.point = Some([0.0, 0.0]));
    }
    let (grain, offset) = (0.1 * (1.0 + dice.amount(60)), if dice.one_in(3) { 1.7e9 } else { 0.0 });
    for visit in &mut parts.visits {
        visit.duration = grain * (1.0 + dice.amount(2));
        let open = offset + grain * dice.amount(3);
        visit.window = Window::new(open, open + grain * dice.amount(4));
    }
}

/// A day of up to nine visits for three vehicles, with twins and windows so wide that the
/// relaxation needs cuts and branches.
pub(crate) fn small_day(seed: u64) -> Problem {
    let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let mut parts = ProblemParts::default();
    let (singles, twins, kinds) = (5 + dice.below(2), 2 + dice.below(2), 1 + dice.below(3));
    parts.rounding = [Rounding::Exact, Rounding::Dimacs, Rounding::Nearest][dice.below(3)];
    for place in 0..=singles {
        let point = [dice.amount(20), dice.amount(20)];
        parts.locations.push(Location::new(place.to_string(), Some(point)));
    }
    for kind in 0..kinds {
        let mut vehicle = Vehicle::new(kind.to_string(), 0);
        vehicle.count = if kind == 0 { 4 - kinds } else { 1 };
        vehicle.capacity = if dice.one_in(5) { 4.0 } else { f64::INFINITY };
        parts.vehicles.push(vehicle);
    }
    for index in 0..singles {
        let mut visit = Visit::new(format!("v{index}"), index + 1);
        let open = 10.0 + dice.amount(60);
        (visit.duration, visit.demand) = (5.0 + dice.amount(15), 1.0);
        visit.window = Window::new(open, open + 10.0 + dice.amount(40));
        visit.preferences = (0..kinds).map(|kind| (kind, dice.amount(100) / 7.0 - 7.0)).collect();
        parts.visits.push(visit);
    }
    for index in 0..twins {
        let mut twin = parts.visits[index].clone();
        twin.id = format!("twin{index}");
        twin.duration += if dice.one_in(6) { 1.0 } else { 0.0 };
        parts.together.push(vec![index, parts.visits.len()]);
        parts.visits.push(twin);
    }
    if dice.one_in(3) {
        let ((first, then), min) = (dice.pair(singles + twins), dice.amount(20));
        parts.gaps.push(Gap::new(first, then, min, min + dice.amount(40)));
    }
    let mixed = Objective::new(false, 1.0, 0.5, 0.0);
    parts.objective =
        [Objective::DISTANCE, Objective::PREFERENCE, Objective::FLEET, mixed][dice.below(4)];
    Problem::new(parts).unwrap()
}
