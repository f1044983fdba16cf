//! Problems small enough to try every plan. Numbers are small and mostly whole, so that limits are
//! often met exactly.

mod dice;
mod draw;
mod rules;

use crate::feature::{Feature, Features};
use crate::{Location, Problem, ProblemParts, Vehicle, Visit, mix_seed};
use dice::Dice;

/// A problem of three to six visits and one to four vehicles, which may have no complete plan.
///
/// It has just these features and [those that they need](with_needs), except that a mixed fleet
/// gets shifts if nothing else sets its vehicles apart.
pub fn tiny(features: Features, seed: u64) -> Problem {
    let (dice, features) = (&mut Dice::new(seed), with_needs(features));
    loop {
        let mut parts = plain(dice);
        features.iter().for_each(|feature| draw::add(feature, &mut parts, dice));
        // Rules that are drawn one by one may contradict each other.
        let Ok(mut problem) = Problem::new(parts) else { continue };
        if features.contains(Feature::MixedFleet) && problem.vehicle_kinds().len() == 1 {
            let mut parts = problem.into_parts();
            parts.vehicles[0].shift.open += 1.0;
            problem = Problem::new(parts).expect("every shift is longer than that");
        }
        if features.missing_from(problem.features()).is_none() {
            return problem;
        }
    }
}

/// Adds the features without which some of these would bind no plan, such as windows for lateness.
pub fn with_needs(features: Features) -> Features {
    let need = |feature| match feature {
        Feature::Lateness | Feature::SeveralWindows => Feature::Windows,
        Feature::Loads | Feature::Collections | Feature::Shipments => Feature::Capacity,
        Feature::Barred | Feature::Changes => Feature::MixedFleet,
        Feature::Overtime => Feature::Shifts,
        Feature::Profiles => Feature::Matrices,
        Feature::Thousandths => Feature::Rounding,
        other => other,
    };
    features.iter().map(need).fold(features, Features::with)
}

/// A mix of features for [`tiny`]: for some seeds a few, and for others many. A quarter of the
/// seeds keep to the [basic](Features::BASIC) ones, which most methods take.
pub fn some_features(seed: u64) -> Features {
    let dice = &mut Dice::new(mix_seed(seed, 1));
    let quarters = 1 + dice.below(3);
    let basic: Features = Features::BASIC.iter().filter(|_| dice.below(4) < quarters).collect();
    let twelfths = [0, 1, 2, 5][dice.below(4)];
    let others = Features::ALL.iter().filter(|&feature| !Features::BASIC.contains(feature));
    with_needs(others.filter(|_| dice.below(12) < twelfths).fold(basic, Features::with))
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
