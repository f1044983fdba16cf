//! The constraint model of Afifi (2014), §4.5, for a solver that learns clauses.
//!
//! huub has no optional intervals or sequences. Instead, two visits of one vehicle come in one order
//! or the other. Arcs are added where order is not enough: to price travel, or because a detour
//! can be quicker than an arc.

mod arcs;
mod engine;
mod fleet;
mod objective;
mod pairs;
mod search;
mod watchdog;

use huub::solver::{Solution, Valuation};
use syncroute_model::Stop;

use crate::network::{Lag, Network, Square};
use crate::prices::Prices;
use crate::teams::{Teams, Tour, follow};
use crate::{Halt, heed, size};
use engine::{Engine, Flag, Number};
pub(crate) use search::search;

/// What a plan is read from.
struct Choices {
    /// By visit.
    starts: Vec<Number>,
    /// By team and visit.
    serves: Vec<Vec<Flag>>,
    /// With arcs, whether one visit comes next after another; else whether it comes later at all.
    follows: Square<Flag>,
    /// With arcs, by team and visit.
    firsts: Vec<Vec<Flag>>,
    lasts: Vec<Vec<Flag>>,
}

struct Cp<'a> {
    network: &'a Network<'a>,
    teams: Teams<'a>,
    engine: Engine,
    choices: Choices,
    /// As many of these hold as there are routes.
    routes: Vec<Flag>,
}

impl<'a> Cp<'a> {
    fn new(
        network: &'a Network<'a>,
        prices: &Prices,
        cuts: bool,
        stop: &Stop,
    ) -> Result<Self, Halt> {
        let prices_travel = prices.weights.distance > 0.0;
        let teams = Teams::new(network, !prices_travel || prices.weights.balance > 0.0);
        let count = network.visits().len();
        let per_pair = if teams.len() > 1 { 2 * teams.len() } else { 0 };
        let clauses = count * count * per_pair + network.arcs().count() * 20 + count * 1000;
        size::allow(clauses, size::BYTES_PER_CLAUSE)?;

        let mut engine = Engine::new(stop)?;
        let window = |visit| network.earliest[visit]..=network.latest[visit];
        let starts = network.visits().map(|visit| engine.number(window(visit))).collect();
        let serves = (teams.iter())
            .map(|team| team.kind.serves.iter().map(|&it| engine.flag_if(it)).collect())
            .collect();
        let (follows, firsts, lasts) = (Square::new(count, false.into()), Vec::new(), Vec::new());
        let choices = Choices { starts, serves, follows, firsts, lasts };
        let mut cp = Self { network, teams, engine, choices, routes: Vec::new() };
        for &Lag { from, to, lag } in &network.links {
            cp.engine.sum_within([cp.choices.starts[from], -cp.choices.starts[to]], -lag);
        }
        let has_pairs = cp.teams.are_single();
        let has_arcs = prices_travel || !has_pairs || !cp.is_order_enough();
        if has_pairs {
            cp.add_pairs(has_arcs, stop)?;
        }
        if has_arcs {
            cp.add_arcs(has_pairs, stop)?;
        }
        cp.add_fleet_rules(cuts);
        heed(stop).map(|()| cp)
    }

    /// These all hold just when a plan has this tour.
    fn marks(&self, Tour { team, visits }: &Tour) -> Vec<Flag> {
        let Choices { serves, follows, firsts, lasts, .. } = &self.choices;
        let mut marks: Vec<_> = visits.windows(2).map(|pair| follows[pair[0]][pair[1]]).collect();
        if firsts.is_empty() {
            let own = serves[*team].iter().enumerate();
            marks.extend(
                own.map(|(visit, &flag)| if visits.contains(&visit) { flag } else { !flag }),
            );
        } else {
            marks.extend(visits.first().map(|&visit| firsts[*team][visit]));
            marks.extend(visits.last().map(|&visit| lasts[*team][visit]));
        }
        marks
    }

    /// No solution has all of these tours.
    fn forbid(&mut self, tours: &[Tour]) {
        let marks: Vec<_> = tours.iter().flat_map(|tour| self.marks(tour)).collect();
        self.engine.clause(marks.into_iter().map(|mark| !mark));
    }
}

impl Choices {
    fn tours(&self, solution: Solution<'_>) -> Vec<Tour> {
        let holding = |flags: &[Flag]| -> Vec<usize> {
            (0..flags.len()).filter(|&visit| flags[visit].val(solution)).collect()
        };
        if self.firsts.is_empty() {
            let tours = self.serves.iter().enumerate().map(|(team, serves)| {
                let mut visits = holding(serves);
                visits.sort_by_key(|&visit| self.starts[visit].val(solution));
                Tour { team, visits }
            });
            return tours.filter(|tour| !tour.visits.is_empty()).collect();
        }
        let next: Vec<_> =
            (0..self.starts.len()).map(|it| holding(&self.follows[it]).pop()).collect();
        let firsts = self.firsts.iter().enumerate();
        follow(
            firsts.flat_map(|(team, it)| holding(it).into_iter().map(move |it| (team, it))),
            &next,
        )
    }
}
