//! The master's dual values, and the lower bound that any such values give.

use crate::labelling::{CutDuals, Parities};
use crate::partition::layout::Layout;
use crate::partition::master::Master;
use crate::partition::rows::{Row, Tally};

pub(in crate::partition) struct Duals {
    stops: Vec<f64>,
    /// Of every limit, even where it is 0.
    limits: Vec<(Tally, f64)>,
    pub(super) cuts: CutDuals,
    /// By kind: the cuts in which its routes start out odd.
    odd: Vec<Parities>,
    /// The least that a plan's routes collect.
    total: f64,
    /// What rounding errors are in proportion to.
    size: f64,
}

/// As one kind of vehicle sees them.
pub(super) struct KindDuals {
    pub(super) stops: Vec<f64>,
    pub(super) route: f64,
    /// Each leg once.
    pub(super) legs: Vec<((usize, usize), f64)>,
    pub(super) odd: Parities,
}

impl Duals {
    pub(in crate::partition) fn of(layout: &Layout, master: &Master) -> Self {
        let usable = |&dual: &f64| if dual.is_finite() { dual } else { 0.0 };
        let mut stops: Vec<_> = master.simplex.duals.iter().map(usable).collect();
        let duals = stops.split_off(layout.len());
        let mut terms: Vec<_> =
            (0..layout.len()).map(|it| stops[it] * layout.need(it) as f64).collect();
        let (mut limits, mut cuts) = (Vec::new(), CutDuals::default());
        let mut odd = vec![0; layout.kinds.len()];
        for (row, dual) in master.rows.iter().zip(duals) {
            let (least, most) = row.range().into_inner();
            let limit = if dual > 0.0 { least } else { most };
            let counts = dual.abs() > master.simplex.tolerance() / 100.0 && limit.is_finite();
            terms.extend(counts.then_some(dual * limit));
            match row {
                Row::Limit(limit) => limits.push((limit.tally, if counts { dual } else { 0.0 })),
                Row::Cut(cut) if counts => {
                    let bit = cuts.add(cut.stops.iter().copied(), cut.memory.members(), -dual);
                    cut.kinds.iter().for_each(|&kind| odd[kind] |= bit);
                }
                Row::Cut(_) => {}
            }
        }
        let size = terms.iter().chain(limits.iter().map(|it| &it.1)).map(|term| term.abs()).sum();
        Self { stops, limits, cuts, odd, total: terms.iter().sum(), size }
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

    pub(super) fn of_kind(&self, kind: usize) -> KindDuals {
        let (stops, odd) = (self.stops.clone(), self.odd[kind]);
        let mut own = KindDuals { stops, route: 0.0, legs: Vec::new(), odd };
        for &(tally, dual) in self.limits.iter().filter(|limit| limit.0.is_about(kind)) {
            match tally {
                Tally::Routes { .. } => own.route += dual,
                Tally::Calls { stop, .. } => own.stops[stop] += dual,
                Tally::Leg { .. } => {
                    for leg in tally.legs(self.stops.len()) {
                        match own.legs.iter_mut().find(|known| known.0 == leg) {
                            Some(known) => known.1 += dual,
                            None => own.legs.push((leg, dual)),
                        }
                    }
                }
            }
        }
        own
    }
}
