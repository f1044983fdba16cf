//! The master's duals as prices on stops, legs and cuts, and the bound that any such prices give.

use crate::partition::layout::Layout;
use crate::partition::master::Master;
use crate::partition::rows::Tally;
use crate::partition::set::{Set, has, members, only};

pub(in crate::partition) struct Prices {
    /// By stop, and 0 for the depot.
    pub(super) stops: Vec<f64>,
    /// The kinds, origins and targets of each priced tally of legs, and its price.
    pub(super) legs: Vec<([Set; 3], f64)>,
    pub(super) cuts: Cuts,
    /// The least that a plan's routes collect.
    total: f64,
    /// What rounding errors are in proportion to.
    size: f64,
}

/// The cuts that have a price, by their number among those.
pub(super) struct Cuts {
    pub(super) tolls: Vec<f64>,
    /// By kind: those in which its routes start out odd.
    pub(super) of_kind: Vec<Set>,
    /// By stop: those that count it, and those that are not forgotten there.
    pub(super) counting: Vec<Set>,
    pub(super) remembered: Vec<Set>,
}

impl Cuts {
    #[inline]
    pub(super) fn toll(&self, cuts: Set) -> f64 {
        members(cuts).map(|cut| self.tolls[cut]).sum()
    }

    fn add(&mut self, [kinds, stops, memory]: [Set; 3], toll: f64) {
        let cut = only(self.tolls.len());
        self.tolls.push(toll);
        members(kinds).for_each(|kind| self.of_kind[kind] |= cut);
        members(stops).for_each(|stop| self.counting[stop] |= cut);
        members(memory).for_each(|stop| self.remembered[stop] |= cut);
    }
}

impl Prices {
    pub(in crate::partition) fn of(layout: &Layout, master: &Master) -> Self {
        let usable = |&dual: &f64| if dual.is_finite() { dual } else { 0.0 };
        let mut stops: Vec<_> = master.simplex.duals.iter().map(usable).collect();
        let duals = stops.split_off(layout.len());
        let mut terms: Vec<_> =
            (0..layout.len()).map(|it| stops[it] * layout.need(it) as f64).collect();
        stops.push(0.0);
        let mut legs = Vec::new();
        let mut cuts = Cuts {
            tolls: Vec::new(),
            of_kind: vec![0; layout.kinds.len()],
            counting: vec![0; layout.len()],
            remembered: vec![0; layout.len()],
        };
        for (row, dual) in master.rows.iter().zip(duals) {
            let limit = if dual > 0.0 { row.least } else { row.most };
            if dual.abs() > master.simplex.tolerance() / 100.0 && limit.is_finite() {
                terms.push(dual * limit);
                match row.tally {
                    Tally::Legs { kinds, from, to } => legs.push(([kinds, from, to], dual)),
                    Tally::Pairs { kinds, stops, memory } => {
                        cuts.add([kinds, stops, memory], -dual)
                    }
                }
            }
        }
        let size = terms.iter().chain(legs.iter().map(|it| &it.1)).map(|term| term.abs()).sum();
        Self { stops, legs, cuts, total: terms.iter().sum(), size }
    }

    /// The Lagrangian bound on plans of at most `most_routes`, given each kind's least reduced cost.
    /// A plan costs at least this plus the reduced costs of any of its routes.
    pub(super) fn bound(&self, layout: &Layout, least: &[f64], most_routes: usize) -> f64 {
        let mut kinds: Vec<_> = (0..least.len()).filter(|&kind| least[kind] < 0.0).collect();
        kinds.sort_by(|&a, &b| least[a].total_cmp(&least[b]));
        let routes =
            kinds.iter().flat_map(|&it| std::iter::repeat_n(least[it], layout.kinds[it].count));
        let gain: f64 = routes.take(most_routes).sum();
        let size = self.size - gain - layout.cost_range[0];
        self.total + gain - 8.0 * (layout.len() + most_routes) as f64 * f64::EPSILON * size
    }

    /// The priced tallies that count legs of this kind.
    pub(super) fn legs_of(&self, kind: usize) -> impl Iterator<Item = (Set, Set, f64)> + '_ {
        let own = self.legs.iter().filter(move |(sets, _)| has(sets[0], kind));
        own.map(|&([_, from, to], price)| (from, to, price))
    }
}
