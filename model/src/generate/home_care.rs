//! A day of home care, in minutes from midnight. A schedule is drawn up first, and the windows,
//! gaps and skills are then laid around it.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{BadSettings, Generated, between, check_share, check_size};
use crate::{
    Gap, Location, Objective, Plan, Problem, ProblemParts, Rounding, Route, Vehicle, Visit, Window,
};

const OFFICE: [f64; 2] = [15.0, 15.0];
const SHIFTS: [(f64, f64); 3] = [(420.0, 900.0), (540.0, 1020.0), (780.0, 1260.0)];
const SKILLS: [&str; 3] = ["medication", "wound-care", "dementia"];
/// A visit with a follow-up starts by now, which leaves the late shift time for the follow-up.
const LATEST_FIRST: f64 = 900.0;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HomeCare {
    pub visits: usize,
    /// The share of visits that are in `together` pairs.
    pub together_share: f64,
    /// The share of visits that are in pairs with a gap.
    pub gap_share: f64,
    /// The share of visits that need a skill.
    pub skill_share: f64,
    /// The share of clients whose visits have windows.
    pub window_share: f64,
}

impl Default for HomeCare {
    fn default() -> Self {
        Self {
            visits: 40,
            together_share: 0.2,
            gap_share: 0.1,
            skill_share: 0.25,
            window_share: 0.9,
        }
    }
}

#[derive(Clone, Copy)]
enum Care {
    Single,
    Together,
    FollowUp,
}

impl HomeCare {
    pub fn generate(&self, seed: u64) -> Result<Generated, BadSettings> {
        check_size(self.visits)?;
        check_share("visits together", self.together_share)?;
        check_share("visits with gaps", self.gap_share)?;
        check_share("visits together or with gaps", self.together_share + self.gap_share)?;
        check_share("skills", self.skill_share)?;
        check_share("windows", self.window_share)?;
        let parts = ProblemParts {
            name: format!("home-care-{}-seed-{seed}", self.visits),
            locations: vec![Location::new("office", Some(OFFICE))],
            rounding: Rounding::Nearest,
            objective: Objective::new(false, 1.0, 1.0, 0.0),
            ..ProblemParts::default()
        };
        let mut day =
            Day { settings: self, random: Random::seed_from_u64(seed), parts, carers: Vec::new() };
        let pairs = |share: f64| (share * self.visits as f64 / 2.0) as usize;
        let (together, gaps) = (pairs(self.together_share), pairs(self.gap_share));
        let singles = self.visits - 2 * (together + gaps);
        let mut needs =
            [(Care::Single, singles), (Care::Together, together), (Care::FollowUp, gaps)]
                .map(|(care, count)| vec![care; count])
                .concat();
        while !needs.is_empty() {
            let care = needs.swap_remove(day.pick(needs.len()));
            day.add_client(care);
        }
        day.add_preferences();
        let routes = day
            .carers
            .into_iter()
            .zip(0..)
            .map(|(carer, vehicle)| Route { vehicle, visits: carer.visits });
        let problem =
            Problem::new(day.parts).map_err(|invalid| BadSettings(invalid.to_string()))?;
        Ok(Generated { problem, plan: Plan::new(routes), starts: Vec::new() })
    }
}

struct Carer {
    visits: Vec<usize>,
    at: [f64; 2],
    free: f64,
}

/// What a visit asks of the schedule.
#[derive(Clone, Copy)]
struct Call {
    home: [f64; 2],
    duration: f64,
    starts: Window,
}

struct Day<'a> {
    settings: &'a HomeCare,
    random: Random,
    parts: ProblemParts,
    /// One for each of the vehicles in `parts`.
    carers: Vec<Carer>,
}

impl Day<'_> {
    fn pick(&mut self, count: usize) -> usize {
        self.random.random_range(0..count as u32) as usize
    }

    fn minutes(&mut self, step: u32, fewest: u32, most: u32) -> f64 {
        f64::from(step * self.random.random_range(fewest / step..=most / step))
    }

    fn add_client(&mut self, care: Care) {
        let home = [self.minutes(1, 0, 30), self.minutes(1, 0, 30)];
        self.parts
            .locations
            .push(Location::new(format!("home-{}", self.parts.locations.len()), Some(home)));
        let mut call = Call { home, duration: self.minutes(15, 15, 60), starts: Window::default() };
        let first = self.parts.visits.len();
        let slack = self
            .random
            .random_bool(self.settings.window_share)
            .then(|| (self.minutes(15, 0, 60), self.minutes(15, 15, 60)));
        match care {
            Care::Single => {
                self.book(call, &["care"], slack);
            }
            Care::Together => {
                self.book(call, &["lift-a", "lift-b"], slack);
                self.parts.together.push(vec![first, first + 1]);
            }
            Care::FollowUp => {
                call.starts.close = LATEST_FIRST;
                let start = self.book(call, &["dose"], slack);
                call.starts = Window::new(start + 120.0, start + 240.0);
                self.book(call, &["follow-up"], None);
                self.parts.gaps.push(Gap::new(first, first + 1, 120.0, 240.0));
            }
        }
    }

    /// Adds a visit for each role at the newest home, all with one start, which it returns.
    fn book(&mut self, call: Call, roles: &[&str], slack: Option<(f64, f64)>) -> f64 {
        let (team, start) = self.team(call, roles.len());
        let location = self.parts.locations.len() - 1;
        for (carer, role) in team.into_iter().zip(roles) {
            let mut visit = Visit::new(format!("{role}-{location}"), location);
            visit.duration = call.duration;
            if let Some((before, after)) = slack {
                let quarter = (start / 15.0).floor() * 15.0;
                visit.window = Window::new(quarter - before, quarter + 15.0 + after);
            }
            if self.random.random_bool(self.settings.skill_share) {
                visit
                    .skills
                    .extend(self.parts.vehicles[carer].skills.choose(&mut self.random).cloned());
            }
            let carer = &mut self.carers[carer];
            carer.visits.push(self.parts.visits.len());
            (carer.at, carer.free) = (call.home, start + call.duration);
            self.parts.visits.push(visit);
        }
        start
    }

    /// Carers who can all take `call` next, and when. Hires if there are too few.
    fn team(&mut self, call: Call, size: usize) -> (Vec<usize>, f64) {
        let mut candidates: Vec<_> = (0..self.carers.len()).collect();
        let offset = self.pick(candidates.len() + 1);
        candidates.rotate_left(offset);
        loop {
            let (mut team, mut starts) = (Vec::new(), call.starts);
            for &carer in &candidates {
                let Carer { at, free, .. } = self.carers[carer];
                let way_back = call.duration + between(call.home, OFFICE).round();
                let open = starts.open.max(free + between(at, call.home).round());
                let close = starts.close.min(self.parts.vehicles[carer].shift.close - way_back);
                if open <= close {
                    starts = Window::new(open, close);
                    team.push(carer);
                }
                if team.len() == size {
                    return (team, starts.open);
                }
            }
            candidates.insert(0, self.hire());
        }
    }

    /// The shifts take turns, so a few hires always cover a call.
    fn hire(&mut self) -> usize {
        let index = self.carers.len();
        let (open, close) = SHIFTS[index % SHIFTS.len()];
        let mut vehicle = Vehicle::new(format!("carer-{}", index + 1), 0);
        vehicle.shift = Window::new(open, close);
        let sure = self.pick(SKILLS.len());
        let skills = SKILLS
            .iter()
            .enumerate()
            .filter(|(skill, _)| *skill == sure || self.random.random_bool(0.3));
        vehicle.skills = skills.map(|(_, skill)| skill.to_string()).collect();
        self.parts.vehicles.push(vehicle);
        self.carers.push(Carer { visits: Vec::new(), at: OFFICE, free: open });
        index
    }

    /// Each client has a favourite carer, and some have one that they would rather not see.
    fn add_preferences(&mut self) {
        let wishes = |day: &mut Self| {
            let (liked, disliked) = (day.pick(day.carers.len()), day.pick(day.carers.len()));
            let mut wishes = vec![(liked, -day.minutes(5, 5, 15))];
            if disliked != liked && day.random.random_bool(0.3) {
                wishes.push((disliked, day.minutes(5, 10, 30)));
            }
            wishes
        };
        let by_home: Vec<_> = (0..self.parts.locations.len()).map(|_| wishes(self)).collect();
        for visit in &mut self.parts.visits {
            visit.preferences.clone_from(&by_home[visit.location]);
        }
    }
}
