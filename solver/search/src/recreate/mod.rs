//! Puts visits at their cheapest feasible positions, now and then overlooking one ("blinks").

mod bundles;
mod crew;
mod estimate;
mod line_ups;
mod probe;
mod scan;
mod shipment;
mod stepping_stones;

use syncroute_model::feature::Feature;

use crate::instance::TINY;
use crate::random::Random;
use crate::state::State;
use crew::CrewPlanner;
use line_ups::LineUps;
pub(crate) use scan::Reach;
use scan::{Collector, Position, Scanner};
use shipment::ShipmentPlanner;
pub(crate) use stepping_stones::try_stepping_stones;

const BLINK_RATE: f64 = 0.01;
/// Where distance only breaks ties, the shortest detour is less often the right position.
const TIED_BLINK_RATE: f64 = 0.06;
/// With few positions to choose from, greed would otherwise rebuild the same few plans.
const TINY_BLINK_RATE: f64 = 0.15;
/// For each visit, the positions that are kept, and the line-ups that are tried.
const THOROUGH: [usize; 2] = [24, 8];
/// The same where estimates are tried, in a search that comes back to each visit and in a single pass.
const HASTY: [usize; 2] = [3, 3];
/// The fewest positions that are kept for each member of a crew, for each other member.
const FOR_A_CREW: usize = 5;
const PATIENT: [usize; 2] = [40, 40];
/// And where further rules are priced exactly.
const CERTAIN: [usize; 2] = [2, 2];

/// What an insertion may do.
#[derive(Clone, Copy)]
struct Terms<'a> {
    reach: Reach<'a>,
    ceiling: f64,
    may_open: bool,
    blink_rate: f64,
    shortlist: usize,
}

struct Cheapest<'a> {
    after: Option<u32>,
    cost: f64,
    blink_rate: f64,
    random: &'a mut Random,
}

impl Collector for Cheapest<'_> {
    #[inline(always)]
    fn ceiling(&self) -> f64 {
        self.cost
    }

    #[inline(always)]
    fn offer(&mut self, position: Position) {
        if position.cost < self.cost && !self.random.chance(self.blink_rate) {
            (self.after, self.cost) = (Some(position.after), position.cost);
        }
    }
}

pub(crate) struct Inserter {
    scanner: Scanner,
    crews: CrewPlanner,
    shipments: ShipmentPlanner,
    line_ups: LineUps,
    bundle: Vec<u32>,
    blink_rate: f64,
    care: [usize; 2],
    /// Whether a vehicle is opened only for a visit that fits nowhere else.
    pub(crate) spares_vehicles: bool,
}

impl Inserter {
    pub(crate) fn greedy(state: &State) -> Self {
        Self {
            scanner: Scanner::default(),
            crews: CrewPlanner::default(),
            shipments: ShipmentPlanner::default(),
            line_ups: LineUps::default(),
            bundle: Vec::new(),
            blink_rate: 0.0,
            care: if state.rules().is_some() { PATIENT } else { THOROUGH },
            spares_vehicles: state.instance.objective.fleet_first,
        }
    }

    /// For a first plan, whose vehicles will fill up.
    pub(crate) fn founding(state: &State) -> Self {
        let (mut inserter, features) = (Self::greedy(state), state.instance.features);
        if features.contains(Feature::FixedCosts) || features.contains(Feature::DistanceCosts) {
            (inserter.spares_vehicles, inserter.scanner.foresight.shares_vehicles) = (true, true);
        }
        inserter
    }

    pub(crate) fn blinking(state: &State) -> Self {
        let instance = state.instance;
        let is_tiny = instance.visits.len() <= TINY;
        let blink_rate = if is_tiny {
            TINY_BLINK_RATE
        } else if instance.objective.distance == 0.0 {
            TIED_BLINK_RATE
        } else {
            BLINK_RATE
        };
        let care = match state.rules() {
            Some(rules) if !is_tiny && (rules.is_timed || !instance.links.is_empty()) => HASTY,
            Some(_) if !is_tiny => CERTAIN,
            _ => THOROUGH,
        };
        Self { blink_rate, care, spares_vehicles: false, ..Self::greedy(state) }
    }

    pub(crate) fn with_blinks(self, blink_rate: f64) -> Self {
        Self { blink_rate, ..self }
    }

    /// Inserts an unserved visit, with its bundle, for less than `ceiling`. Returns whether it did.
    #[inline]
    pub(crate) fn insert(
        &mut self,
        state: &mut State,
        visit: u32,
        reach: Reach,
        ceiling: f64,
        random: &mut Random,
    ) -> bool {
        let (blink_rate, shortlist) = (self.blink_rate, self.care[0]);
        let terms = Terms { reach, ceiling, may_open: true, blink_rate, shortlist };
        (self.spares_vehicles
            && self.insert_on(state, visit, Terms { may_open: false, ..terms }, random))
            || self.insert_on(state, visit, terms, random)
    }

    /// What [`Inserter::insert`] would cost if the filter is right, and whether it would have to
    /// open a vehicle that the objective counts. It knows no further rules.
    pub(crate) fn quote(
        &mut self,
        state: &State,
        visit: u32,
        random: &mut Random,
    ) -> Option<(bool, f64)> {
        let passes: &[bool] = if self.spares_vehicles { &[false, true] } else { &[true] };
        passes.iter().find_map(|&may_open| {
            let (reach, ceiling, shortlist) = (Reach::Everywhere, f64::INFINITY, self.care[0]);
            let terms = Terms { reach, ceiling, may_open, blink_rate: 0.0, shortlist };
            let cost = match state.crew(visit) {
                Some(crew) => {
                    self.crews.plan(
                        state,
                        &mut self.scanner,
                        crew,
                        terms,
                        &mut self.line_ups,
                        random,
                    );
                    self.line_ups.cheapest()
                }
                None => self.cheapest(state, visit, terms, random).map(|(_, cost)| cost),
            };
            Some((may_open && self.spares_vehicles, cost?))
        })
    }

    fn insert_on(
        &mut self,
        state: &mut State,
        visit: u32,
        terms: Terms,
        random: &mut Random,
    ) -> bool {
        if let Some(rules) = state.rules() {
            let is_first = rules.mates(visit).len() > usize::from(rules.shipment(visit).is_some())
                && rules.mates(visit).iter().all(|&mate| !state.is_served(mate));
            return (is_first
                && !random.chance(terms.blink_rate)
                && self.lead_group(state, visit, terms, random))
                || self.insert_bundle(state, visit, terms, random);
        } else if state.crew(visit).is_none() {
            let Some((after, _)) = self.cheapest(state, visit, terms, random) else { return false };
            let mark = state.mark();
            state.attach(visit, after);
            if state.settle() {
                return true;
            }
            state.roll_back(&mark);
        }
        self.insert_crew(state, visit, terms, random)
    }

    #[inline(always)]
    fn cheapest(
        &mut self,
        state: &State,
        visit: u32,
        terms: Terms,
        random: &mut Random,
    ) -> Option<(u32, f64)> {
        let mut best =
            Cheapest { after: None, cost: terms.ceiling, blink_rate: terms.blink_rate, random };
        let spares = usize::from(terms.may_open && state.openings() > 0);
        self.scanner.scan(state, visit, Some(terms.reach), spares, &mut best);
        Some((best.after?, best.cost))
    }
}
