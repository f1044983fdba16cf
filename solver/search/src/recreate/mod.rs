//! Puts visits at their cheapest feasible positions, now and then overlooking one ("blinks").

mod crew;
mod scan;
mod stepping_stones;

use crate::instance::TINY;
use crate::random::Random;
pub(crate) use crate::ruin::order::draw_order;
use crate::state::State;
use crew::{CrewPlanner, Terms};
pub(crate) use scan::Reach;
use scan::{Collector, Position, Scanner};
pub(crate) use stepping_stones::try_stepping_stones;

const BLINK_RATE: f64 = 0.01;
/// Where distance only breaks ties, the shortest detour is less often the right position.
const TIED_BLINK_RATE: f64 = 0.06;
/// With few positions to choose from, greed would otherwise rebuild the same few plans.
const TINY_BLINK_RATE: f64 = 0.15;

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
    blink_rate: f64,
    /// Whether a vehicle is opened only for a visit that fits nowhere else.
    pub(crate) spares_vehicles: bool,
}

impl Inserter {
    pub(crate) fn greedy(state: &State) -> Self {
        let spares_vehicles = state.instance.objective.fleet_first;
        Self {
            scanner: Scanner::default(),
            crews: CrewPlanner::default(),
            blink_rate: 0.0,
            spares_vehicles,
        }
    }

    pub(crate) fn blinking(state: &State) -> Self {
        let is_tiny = state.instance.visits.len() <= TINY;
        let blink_rate = if is_tiny {
            TINY_BLINK_RATE
        } else if state.instance.objective.distance == 0.0 {
            TIED_BLINK_RATE
        } else {
            BLINK_RATE
        };
        Self { blink_rate, spares_vehicles: false, ..Self::greedy(state) }
    }

    pub(crate) fn with_blinks(self, blink_rate: f64) -> Self {
        Self { blink_rate, ..self }
    }

    /// Inserts an unserved visit, with its crew, for less than `ceiling`. Returns whether it did.
    #[inline]
    pub(crate) fn insert(
        &mut self,
        state: &mut State,
        visit: u32,
        reach: Reach,
        ceiling: f64,
        random: &mut Random,
    ) -> bool {
        let terms = Terms { reach, ceiling, may_open: true, blink_rate: self.blink_rate };
        (self.spares_vehicles
            && self.insert_on(state, visit, Terms { may_open: false, ..terms }, random))
            || self.insert_on(state, visit, terms, random)
    }

    /// What [`Inserter::insert`] would cost if the filter is right, and whether it would have to
    /// open a vehicle that the objective counts.
    pub(crate) fn quote(
        &mut self,
        state: &State,
        visit: u32,
        random: &mut Random,
    ) -> Option<(bool, f64)> {
        let passes: &[bool] = if self.spares_vehicles { &[false, true] } else { &[true] };
        passes.iter().find_map(|&may_open| {
            let terms = Terms {
                reach: Reach::Everywhere,
                ceiling: f64::INFINITY,
                may_open,
                blink_rate: 0.0,
            };
            let cost = match state.crew(visit) {
                Some(crew) => self.crews.plan(state, &mut self.scanner, crew, terms, random),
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
        let crew = state.crew(visit);
        if crew.is_none() {
            let Some((after, _)) = self.cheapest(state, visit, terms, random) else { return false };
            let mark = state.mark();
            state.attach(visit, after);
            if state.settle() {
                return true;
            }
            state.roll_back(&mark);
        }
        self.crews.plan(state, &mut self.scanner, crew.unwrap_or(&[visit]), terms, random).is_some()
            && self.crews.apply(state)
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
