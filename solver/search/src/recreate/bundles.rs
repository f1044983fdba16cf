//! Inserts visits that are tied to others: crews, shipments, and groups that share a vehicle.

use super::estimate::MOST_UNFIT;
use super::{FOR_A_CREW, Inserter, Reach, THOROUGH, Terms};
use crate::random::Random;
use crate::score::Score;
use crate::state::State;

impl Inserter {
    /// Inserts the first of a group that must share a vehicle, on a route that has room for the rest.
    pub(super) fn lead_group(
        &mut self,
        state: &mut State,
        visit: u32,
        terms: Terms,
        random: &mut Random,
    ) -> bool {
        let mates = state.rules().map_or(&[][..], |rules| rules.mates(visit));
        let for_mates =
            Terms { reach: Reach::Nearby(&[]), ceiling: f64::INFINITY, blink_rate: 0.0, ..terms };
        self.scanner.foresight.unfit.fill(None);
        for at in 0..MOST_UNFIT.min(self.care[1] + 1) {
            let before = state.mark();
            self.scanner.foresight.heeds_mates = true;
            let is_placed = self.insert_bundle(state, visit, terms, random);
            self.scanner.foresight.heeds_mates = false;
            if !is_placed {
                break;
            }
            let (mark, stakes) = (state.mark(), &state.instance.stakes);
            let all_fit = mates.iter().filter(|&&mate| stakes.weight(mate) > 0).all(|&mate| {
                state.is_served(mate) || self.insert_bundle(state, mate, for_mates, random)
            });
            self.scanner.foresight.unfit[at] = Some(state.route_of(visit));
            state.roll_back(if all_fit { &mark } else { &before });
            if all_fit {
                return true;
            }
        }
        false
    }

    /// A shipment goes in as one. A bundle with a crew in it goes in crew by crew.
    pub(super) fn insert_bundle(
        &mut self,
        state: &mut State,
        visit: u32,
        terms: Terms,
        random: &mut Random,
    ) -> bool {
        let Some(shipment) = state.rules().and_then(|rules| rules.shipment(visit)).or_else(|| {
            state.crew(visit)?.iter().find_map(|&member| state.rules()?.shipment(member))
        }) else {
            return self.insert_crew(state, visit, terms, random);
        };
        let mut bundle = std::mem::take(&mut self.bundle);
        bundle.clear();
        state.list_bundle(visit, &mut bundle);
        let is_placed = if bundle.iter().all(|&member| state.crew(member).is_none()) {
            let ends = if shipment.1 { [visit, shipment.0] } else { [shipment.0, visit] };
            state.look_ahead();
            let choices = (terms, self.scanner.foresight);
            self.shipments.plan(state, ends, choices, &mut self.line_ups, random);
            self.line_ups.apply(state, self.care[1], terms.ceiling)
        } else {
            let (mark, most) = (state.mark(), Score::of_routes(state) + terms.ceiling);
            let is_placed = bundle.iter().all(|&member| {
                let terms = Terms {
                    ceiling: most - Score::of_routes(state),
                    shortlist: THOROUGH[0],
                    ..terms
                };
                state.is_served(member) || self.insert_crew(state, member, terms, random)
            });
            if !is_placed {
                state.roll_back(&mark);
            }
            is_placed
        };
        self.bundle = bundle;
        is_placed
    }

    pub(super) fn insert_crew(
        &mut self,
        state: &mut State,
        visit: u32,
        mut terms: Terms,
        random: &mut Random,
    ) -> bool {
        let alone = [visit];
        let crew = state.crew(visit).unwrap_or(&alone);
        if crew.len() > 1 {
            terms.shortlist = terms.shortlist.max(FOR_A_CREW);
        }
        state.look_ahead();
        self.crews.plan(state, &mut self.scanner, crew, terms, &mut self.line_ups, random);
        self.line_ups.apply(state, self.care[1], terms.ceiling)
    }
}
