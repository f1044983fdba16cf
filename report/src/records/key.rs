//! What a problem is, apart from its names and its file format.
//!
//! Users' tables hold fingerprints, so the bytes that are hashed for a given problem must never
//! change. A new feature adds bytes only for the problems that use it.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use syncroute_model::feature::Feature;
use syncroute_model::{Objective, Problem, Rounding, Travel};

use super::rules;

const PREFIX: &str = "sha256:";
const DIGEST_BYTES: usize = 12;

/// All that decides which record applies to a problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Key {
    pub(super) fingerprint: String,
    pub(super) fleet: usize,
    pub(super) rounding: Rounding,
    pub(super) objective: Objective,
    /// Whether prizes or vehicles' costs join the objective, which is then no distance.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) has_other_costs: bool,
}

impl Key {
    pub fn of(problem: &Problem) -> Self {
        let costs = [Feature::Prizes, Feature::FixedCosts, Feature::DistanceCosts];
        Self {
            fingerprint: fingerprint(problem),
            fleet: problem.fleet_size(),
            rounding: problem.rounding,
            objective: problem.objective,
            has_other_costs: problem.features().iter().any(|feature| costs.contains(&feature)),
        }
    }
}

pub(super) fn is_fingerprint(text: &str) -> bool {
    text.strip_prefix(PREFIX).is_some_and(|digits| {
        digits.len() == 2 * DIGEST_BYTES && digits.bytes().all(|c| b"0123456789abcdef".contains(&c))
    })
}

fn fingerprint(problem: &Problem) -> String {
    let mut content = Content(Sha256::new());
    content.fleet(problem);
    content.visits(problem);
    content.links(problem);
    content.travel(problem, &problem.travel);
    content.rules(problem);
    let digest = content.0.finalize();
    digest[..DIGEST_BYTES].iter().fold(PREFIX.into(), |text, byte| format!("{text}{byte:02x}"))
}

struct Content(Sha256);

impl Content {
    /// Each list is hashed after its length, so that no two contents run together alike.
    fn list(&mut self, values: impl IntoIterator<Item = f64>) {
        // Adding 0 turns -0 into 0.
        let bytes: Vec<_> = values.into_iter().flat_map(|it| (it + 0.0).to_le_bytes()).collect();
        self.0.update((bytes.len() as u64).to_le_bytes());
        self.0.update(bytes);
    }

    fn fleet(&mut self, problem: &Problem) {
        // Copies of one instance differ in the size of a uniform fleet, so rows have a rule for it.
        let is_mixed = problem.vehicles.len() > 1;
        self.list(problem.vehicles.iter().flat_map(|vehicle| {
            let count = if is_mixed { vehicle.count } else { 0 };
            [count as f64, vehicle.capacity, vehicle.shift.open, vehicle.shift.close]
        }));
    }

    fn visits(&mut self, problem: &Problem) {
        self.list(problem.visits.iter().flat_map(|visit| {
            [visit.duration, visit.window.open, visit.window.close, visit.demand]
        }));
        for visit in &problem.visits {
            let kinds = problem.vehicles.iter().enumerate();
            let unskilled = kinds.filter(|(_, vehicle)| !vehicle.has_skills_for(visit));
            self.list(unskilled.map(|(kind, _)| kind as f64));
            let mut preferences = visit.preferences.clone();
            preferences.retain(|&(_, value)| value != 0.0);
            preferences.sort_by_key(|&(kind, _)| kind);
            self.list(preferences.into_iter().flat_map(|(kind, value)| [kind as f64, value]));
        }
    }

    fn links(&mut self, problem: &Problem) {
        let mut groups = problem.together.clone();
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups.sort_unstable();
        self.list(groups.iter().map(|group| group.len() as f64));
        self.list(groups.iter().flatten().map(|&visit| visit as f64));
        let mut gaps = problem.gaps.clone();
        gaps.sort_by_key(|gap| (gap.first, gap.then, gap.min.to_bits(), gap.max.to_bits()));
        self.list(
            gaps.iter().flat_map(|gap| [gap.first as f64, gap.then as f64, gap.min, gap.max]),
        );
    }

    fn rules(&mut self, problem: &Problem) {
        let mut features = Feature::ALL;
        features.sort_by_key(|feature| feature.name());
        for feature in features {
            let figures = rules::figures(problem, feature);
            if !figures.is_empty() {
                self.0.update(feature.name());
                self.list(figures);
            }
        }
        problem.profiles.iter().for_each(|profile| self.travel(problem, &profile.travel));
    }

    /// Goes by the places of vehicles and visits, so the order of the locations does not count.
    fn travel(&mut self, problem: &Problem, travel: &Travel) {
        let bases = problem.vehicles.iter().flat_map(|vehicle| [vehicle.start, vehicle.end]);
        let places: Vec<_> = bases.chain(problem.visits.iter().map(|it| it.location)).collect();
        let locations = places.iter().map(|&place| &problem.locations[place]);
        match travel {
            Travel::Euclidean => self.list(locations.flat_map(|it| it.point.unwrap_or_default())),
            Travel::GreatCircle { speed } => {
                self.list([*speed]);
                let positions = locations.filter_map(|location| location.position);
                self.list(positions.flat_map(|it| [it.latitude, it.longitude]));
            }
            Travel::Matrices { time, distance } => {
                self.arcs(&places, |from, to| time.get(from, to));
                self.arcs(&places, |from, to| distance.as_ref().unwrap_or(time).get(from, to));
            }
            _ => {
                self.arcs(&places, |from, to| problem.time(from, to));
                self.arcs(&places, |from, to| problem.distance(from, to));
            }
        }
    }

    fn arcs(&mut self, places: &[usize], arc: impl Fn(usize, usize) -> f64) {
        for &from in places {
            self.list(places.iter().map(|&to| arc(from, to)));
        }
    }
}
