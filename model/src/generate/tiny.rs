//! Problems small enough to try every plan. Numbers are small and mostly whole, so that limits are
//! often met exactly.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::feature::{Feature, Features};
use crate::{
    Gap, Location, Matrix, Problem, ProblemParts, Rounding, Travel, Vehicle, Visit, Window,
    mix_seed,
};

const SKILLS: [&str; 2] = ["lift", "nurse"];

/// A problem of three to six visits and two to four vehicles, which may have no complete plan.
///
/// It has just these features, except that a mixed fleet gets shifts if nothing else sets its
/// vehicles apart.
pub fn tiny(features: Features, seed: u64) -> Problem {
    let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    loop {
        let mut parts = plain(dice);
        features.iter().for_each(|feature| add(feature, &mut parts, dice));
        let mut problem = valid(parts);
        if features.contains(Feature::MixedFleet) && problem.vehicle_kinds().len() == 1 {
            let mut parts = problem.into_parts();
            parts.vehicles[0].shift.open += 1.0;
            problem = valid(parts);
        }
        if features.missing_from(problem.features()).is_none() {
            return problem;
        }
    }
}

/// A mix of features for [`tiny`]: for some seeds a few, and for others most.
pub fn some_features(seed: u64) -> Features {
    let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(mix_seed(seed, 1)));
    let quarters = 1 + dice.below(3);
    Features::ALL.iter().filter(|_| dice.below(4) < quarters).collect()
}

fn valid(parts: ProblemParts) -> Problem {
    Problem::new(parts).expect("every number is drawn from a valid range")
}

fn plain(dice: &mut Dice) -> ProblemParts {
    let (count, places) = (3 + dice.below(4), 3 + dice.below(5));
    let mut parts = ProblemParts::default();
    for place in 0..places {
        let point = [dice.amount(8), dice.amount(8)];
        parts.locations.push(Location::new(format!("p{place}"), Some(point)));
    }
    parts.vehicles.push(Vehicle { count: 2 + dice.below(2), ..Vehicle::new("k0", 0) });
    for index in 0..count {
        let visit = Visit::new(format!("v{index}"), dice.below(places));
        parts.visits.push(Visit { duration: dice.amount(7), ..visit });
    }
    parts
}

fn add(feature: Feature, parts: &mut ProblemParts, dice: &mut Dice) {
    let ProblemParts { vehicles, visits, objective, .. } = parts;
    let places = parts.locations.len();
    match feature {
        Feature::MixedFleet => {
            vehicles[0].count = 1 + dice.below(2);
            vehicles.extend((1..2 + dice.below(2)).map(|kind| Vehicle::new(format!("k{kind}"), 0)));
        }
        Feature::Depots => {
            for vehicle in vehicles {
                vehicle.start = dice.below(places);
                vehicle.end = if dice.one_in(2) { dice.below(places) } else { vehicle.start };
            }
        }
        Feature::Matrices => {
            let distance = dice.one_in(2).then(|| dice.matrix(places));
            parts.travel = Travel::Matrices { time: dice.matrix(places), distance };
        }
        Feature::Rounding => parts.rounding = [Rounding::Dimacs, Rounding::Nearest][dice.below(2)],
        Feature::Windows => {
            let widest = [4, 12, 30][dice.below(3)];
            for visit in visits {
                let open = 6.0 + dice.amount(20);
                if !dice.one_in(5) {
                    visit.window = Window::new(open, open + dice.amount(widest));
                }
            }
        }
        Feature::Shifts => {
            for vehicle in vehicles {
                vehicle.shift = Window::new(dice.amount(5), 28.0 + dice.amount(25));
            }
        }
        Feature::Capacity => {
            visits.iter_mut().for_each(|visit| visit.demand = dice.amount(5));
            vehicles.iter_mut().for_each(|vehicle| vehicle.capacity = 4.0 + dice.amount(6));
        }
        Feature::Skills => {
            for skill in SKILLS {
                let holder = dice.below(vehicles.len());
                for (index, vehicle) in vehicles.iter_mut().enumerate() {
                    vehicle
                        .skills
                        .extend((index == holder || dice.one_in(3)).then(|| skill.into()));
                }
                for visit in visits.iter_mut() {
                    visit.skills.extend(dice.one_in(5).then(|| skill.into()));
                }
            }
        }
        Feature::Together => {
            for _ in 0..1 + dice.below(3) / 2 {
                let size = 2 + usize::from(dice.one_in(8));
                let group = dice.some_of(visits.len(), size);
                let window = visits[group[0]].window;
                group.iter().for_each(|&member| visits[member].window = window);
                parts.together.push(group);
            }
        }
        Feature::Gaps => {
            for _ in 0..1 + dice.below(2) {
                let (pair, min) = (dice.some_of(visits.len(), 2), dice.amount(14) - 6.0);
                let max = if dice.one_in(3) { f64::INFINITY } else { min + dice.amount(14) };
                parts.gaps.push(Gap::new(pair[0], pair[1], min, max));
            }
        }
        Feature::FleetFirst => objective.fleet_first = true,
        Feature::Preferences => {
            (objective.distance, objective.preference) = (dice.amount(2), 0.5 + dice.amount(2));
            for visit in visits {
                let rate = |vehicle| (vehicle, dice.amount(12) - 5.0);
                visit.preferences = (0..vehicles.len()).map(rate).collect();
            }
        }
        Feature::Balance => {
            (objective.distance, objective.balance) = (dice.amount(2), 1.0 + dice.amount(2));
        }
    }
}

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

    /// `size` different numbers below `limit`.
    fn some_of(&mut self, limit: usize, size: usize) -> Vec<usize> {
        let mut all: Vec<_> = (0..limit).collect();
        all.shuffle(&mut self.0);
        all.truncate(size);
        all
    }

    /// Some arcs are so long that a detour is quicker.
    fn matrix(&mut self, size: usize) -> Matrix {
        let arcs = (0..size * size).map(|_| if self.one_in(6) { 30.0 } else { self.amount(7) });
        Matrix::new(size, arcs.collect()).expect("it is square")
    }
}
