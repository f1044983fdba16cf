//! The two mixed-integer programs of Afifi (2014), chapter 4.
//!
//! The classic one has a column for each arc and vehicle. The reduced one has one for each arc, and
//! passes the choice of vehicle along the arcs that are used. All else they share.

mod cuts;
mod fleet;
mod flow;
mod search;
mod solutions;
mod timing;

use std::ops::{Range, RangeInclusive};

use syncroute_lp::{MixedProgram, Name};
use syncroute_model::Stop;

use crate::network::{Network, Precision, Square};
use crate::prices::Prices;
use crate::teams::Teams;
use crate::{Halt, Model, heed, size};
use fleet::Workloads;
pub(crate) use search::search;

/// Real columns and the largest cost are brought to about these sizes, at which a tick and a
/// difference in cost both stand well clear of HiGHS's tolerances.
const LARGEST_AMOUNT: f64 = 1024.0;
const LARGEST_COST: f64 = 8192.0;
/// Costs of up to this many grains are given as whole numbers, which HiGHS can prune by.
const MOST_GRAINS: f64 = 1e6;

/// A drive. An end that is `None` is the vehicle's start or end.
#[derive(Clone, Copy)]
struct Leg {
    from: Option<usize>,
    to: Option<usize>,
    /// `None` if any team may drive it.
    team: Option<usize>,
}

pub(crate) struct Mip<'a> {
    network: &'a Network<'a>,
    prices: &'a Prices<'a>,
    precision: Precision,
    pub(crate) teams: Teams<'a>,
    pub(crate) program: MixedProgram,
    /// The price of a cost of 1.
    unit: f64,
    /// The grain of the prices, if costs are whole numbers of it.
    grain: Option<f64>,
    /// The program's first columns.
    legs: Vec<Leg>,
    /// The columns of each arc.
    arcs: Square<Range<u32>>,
    /// The columns of the legs into and out of each visit.
    into: Vec<Vec<usize>>,
    out_of: Vec<Vec<usize>>,
    /// The columns that say who serves whom, by team and visit.
    serves: Vec<Vec<Option<usize>>>,
    /// The columns that count each team's routes.
    routes: Vec<usize>,
    workloads: Option<Workloads>,
}

impl<'a> Mip<'a> {
    /// The program without its times, which [`Self::add_timing`] adds.
    pub(crate) fn untimed(
        network: &'a Network<'a>,
        prices: &'a Prices<'a>,
        model: Model,
        cuts: bool,
        precision: Precision,
        stop: &Stop,
    ) -> Result<Self, Halt> {
        let is_classic = model == Model::Classic;
        let teams = Teams::new(network, is_classic || prices.weights.balance > 0.0);
        let (count, grain) = (network.visits().len(), prices.grain);
        let grain = grain.filter(|grain| prices.largest / grain <= MOST_GRAINS);
        let (unit, bytes) = match precision {
            Precision::Full => (1.0, size::BYTES_PER_WRITTEN_ENTRY),
            Precision::Safe => {
                let unit = grain.unwrap_or_else(|| unit_for(prices.largest, LARGEST_COST));
                (unit, size::BYTES_PER_SOLVED_ENTRY)
            }
        };
        size::allow(estimate_entries(network, &teams, is_classic), bytes)?;
        let mut mip = Self {
            network,
            prices,
            precision,
            teams,
            program: MixedProgram::default(),
            unit,
            grain,
            legs: Vec::new(),
            arcs: Square::new(count, 0..0),
            into: vec![Vec::new(); count],
            out_of: vec![Vec::new(); count],
            serves: Vec::new(),
            routes: Vec::new(),
            workloads: None,
        };
        mip.add_flow(is_classic, stop)?;
        mip.add_fleet_rules();
        heed(stop)?;
        if cuts {
            mip.add_cuts(stop)?;
        }
        Ok(mip)
    }

    fn cost(&self, price: f64) -> f64 {
        if self.grain.is_some() { (price / self.unit).round() } else { price / self.unit }
    }

    fn add_choice(&mut self, name: Name, price: f64) -> usize {
        self.program.add_whole(name, self.cost(price), 0.0..=1.0)
    }

    /// The columns whose sum says whether `to` follows `from`, each with this coefficient.
    fn arc(
        &self,
        from: usize,
        to: usize,
        times: f64,
    ) -> impl Iterator<Item = (usize, f64)> + use<> {
        self.arcs[from][to].clone().map(move |column| (column as usize, times))
    }

    /// The ticks in a real column's 1: the problem's own unit in a file, else one that suits HiGHS.
    fn ticks_in_one(&self, largest: i64, ticks_per_unit: f64) -> f64 {
        match self.precision {
            Precision::Full => ticks_per_unit,
            Precision::Safe => unit_for(largest as f64, LARGEST_AMOUNT).max(1.0),
        }
    }
}

/// A power of two, by which division is exact, that brings `largest` to `wanted` or just under.
fn unit_for(largest: f64, wanted: f64) -> f64 {
    if largest > 0.0 { (largest / wanted).log2().ceil().exp2().max(f64::MIN_POSITIVE) } else { 1.0 }
}

fn estimate_entries(network: &Network, teams: &Teams, is_classic: bool) -> usize {
    let per_arc = match teams.len() {
        teams if is_classic => 9 * teams + 4,
        1 => 13,
        teams => 13 + 6 * teams,
    };
    let members: usize = network.cliques.iter().map(Vec::len).sum();
    let per_team = members + 16 * network.visits().len() + teams.ranked.len().pow(2) / 2;
    network.arcs().count() * per_arc + teams.len() * per_team
}

fn at_most(limit: f64) -> RangeInclusive<f64> {
    f64::NEG_INFINITY..=limit
}

fn at_least(limit: f64) -> RangeInclusive<f64> {
    limit..=f64::INFINITY
}

fn each(
    columns: impl IntoIterator<Item = usize>,
    times: f64,
) -> impl Iterator<Item = (usize, f64)> {
    columns.into_iter().map(move |column| (column, times))
}
