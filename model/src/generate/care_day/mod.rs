//! A day of home care with every rule that carers and clients have. Carers are sent out in twos, and
//! the windows, shifts and limits are laid closely around their rounds.

mod carer;
mod team;

use super::draft::Draft;
use super::{BadSettings, Generated, check_size};
use crate::{Location, Objective, Position, ProblemParts, Profile, Travel};

/// Kilometres an hour by car, and by each profile.
const CAR_SPEED: f64 = 30.0;
const PROFILES: [(&str, f64); 2] = [("bicycle", 14.0), ("foot", 5.0)];
const MOST_VISITS_EACH: usize = 14;

/// In ten-thousandths of a degree north and east of the office, which are about 11 and 7 metres.
type Spot = [f64; 2];

fn position([north, east]: Spot) -> Position {
    Position::new((480_000.0 + north) / 1e4, (20_000.0 + east) / 1e4)
}

/// Adds a location at up to `reach` from `centre` each way.
fn settle(draft: &mut Draft, kind: &str, centre: Spot, reach: i32) -> (usize, Spot) {
    let spot = centre.map(|at| at + draft.among(1, -reach, reach));
    let index = draft.parts.locations.len();
    draft.parts.locations.push(Location::at(format!("{kind}-{index}"), position(spot)));
    (index, spot)
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CareDay {
    pub visits: usize,
    /// One for every ten visits by default.
    pub carers: Option<usize>,
}

impl Default for CareDay {
    fn default() -> Self {
        Self { visits: 60, carers: None }
    }
}

impl CareDay {
    pub fn generate(&self, seed: u64) -> Result<Generated, BadSettings> {
        let visits = self.visits;
        check_size(visits)?;
        let (carers, fewest) =
            (self.carers.unwrap_or(visits.div_ceil(10)), visits.div_ceil(MOST_VISITS_EACH));
        if !(fewest..=visits).contains(&carers) {
            let cause =
                format!("{visits} visits take from {fewest} to {visits} carers, not {carers}");
            return Err(BadSettings(cause));
        }
        let profile = |(name, speed)| Profile::new(name, Travel::GreatCircle { speed });
        let parts = ProblemParts {
            name: format!("care-day-{visits}-seed-{seed}"),
            locations: vec![Location::at("office", position([0.0; 2]))],
            travel: Travel::GreatCircle { speed: CAR_SPEED },
            profiles: PROFILES.map(profile).into(),
            objective: Objective {
                lateness: 1.0,
                max_lateness: 0.5,
                duration: 0.05,
                waiting: 0.05,
                overtime: 0.5,
                ..Objective::new(false, 1.0, 1.0, 0.0)
            },
            clock: true,
            ..ProblemParts::default()
        };
        let mut draft = Draft::new(parts, visits, seed);
        let calls: Vec<_> =
            (0..carers).map(|carer| (visits + carers - 1 - carer) / carers).collect();
        calls.chunks(2).for_each(|calls| team::send_out(&mut draft, calls, carers));
        draft.finish()
    }
}
