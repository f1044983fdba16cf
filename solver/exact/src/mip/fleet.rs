//! The rows about who serves whom: groups, capacity, balance and the order of like vehicles.

use syncroute_lp::Name;

use super::{LARGEST_AMOUNT, Mip, at_least, at_most, each, unit_for};
use crate::grid::common_divisor;
use crate::network::Precision;

/// Workloads of up to this many grains are whole columns.
const MOST_GRAINS: f64 = 1e5;

/// The columns whose difference is the balance.
pub(super) struct Workloads {
    pub(super) heaviest: usize,
    pub(super) lightest: usize,
    /// By visit, in the unit of the columns.
    pub(super) durations: Vec<f64>,
}

impl Mip<'_> {
    pub(super) fn add_fleet_rules(&mut self) {
        for team in 0..self.teams.len() {
            if self.teams[team].size == 1 {
                self.network.problem.together.iter().for_each(|it| self.keep_apart(team, it));
            }
            if self.teams[team].is_twin {
                self.order_after_twin(team);
            }
            self.limit_load(team);
        }
        if self.network.visits().any(|visit| self.prices.work(visit) > 0.0) {
            self.add_balance();
        }
    }

    /// Each of the team's routes has at most one of these visits.
    pub(super) fn keep_apart(&mut self, team: usize, visits: &[usize]) {
        let served: Vec<_> = visits.iter().filter_map(|&visit| self.serves[team][visit]).collect();
        if served.len() > 1 {
            self.program
                .add_row(at_most(0.0), each(served, 1.0).chain([(self.routes[team], -1.0)]));
        }
    }

    fn order_after_twin(&mut self, team: usize) {
        let mut earlier = Vec::new();
        for &visit in &self.teams.ranked {
            if let Some(serves) = self.serves[team][visit] {
                let row = each(earlier.iter().copied(), -1.0).chain([(serves, 1.0)]);
                self.program.add_row(at_most(0.0), row);
            }
            earlier.extend(self.serves[team - 1][visit]);
        }
    }

    /// For a team of several this is only a cut.
    fn limit_load(&mut self, team: usize) {
        let Some(capacity) = self.teams[team].kind.capacity else { return };
        let loads = &self.network.loads;
        let unit = self.ticks_in_one(capacity, loads.ticks_per_unit());
        let demands = (self.serves[team].iter().zip(&loads.demands))
            .filter_map(|(&serves, &demand)| Some((serves?, demand as f64 / unit)));
        let room = (self.routes[team], -capacity as f64 / unit);
        self.program.add_row(at_most(0.0), demands.chain([room]));
    }

    fn add_balance(&mut self) {
        let durations = || self.network.problem.visits.iter().map(|visit| visit.duration);
        let grain = common_divisor(durations());
        let grain = grain.filter(|grain| durations().sum::<f64>() / grain <= MOST_GRAINS);
        let unit = grain.unwrap_or_else(|| match self.precision {
            Precision::Full => 1.0,
            Precision::Safe => unit_for(durations().fold(0.0, f64::max), LARGEST_AMOUNT),
        });
        let durations: Vec<_> = durations()
            .map(
                |duration| {
                    if grain.is_some() { (duration / unit).round() } else { duration / unit }
                },
            )
            .collect();
        let total: f64 = durations.iter().sum();
        let mean = total / *self.network.vehicles.end() as f64;
        let low = if self.network.has_idle_vehicle() { 0.0 } else { mean };
        let (price, names) = (self.prices.weights.balance * unit, ["heaviest", "lightest"]);
        let [heavy, light] = names.map(|word| Name::new(word, &[]));
        let (heaviest, lightest) = if grain.is_some() {
            let cost = self.cost(price);
            let heaviest = self.program.add_whole(heavy, cost, mean.ceil()..=total);
            (heaviest, self.program.add_whole(light, -cost, 0.0..=low.floor()))
        } else {
            let cost = price / self.unit;
            let heaviest = self.program.add_real(heavy, cost, mean..=total);
            (heaviest, self.program.add_real(light, -cost, 0.0..=low))
        };
        for serves in &self.serves {
            let work =
                || serves.iter().zip(&durations).filter_map(|(&it, &work)| Some((it?, work)));
            self.program.add_row(at_most(0.0), work().chain([(heaviest, -1.0)]));
            self.program.add_row(at_least(0.0), work().chain([(lightest, -1.0)]));
        }
        self.workloads = Some(Workloads { heaviest, lightest, durations });
    }
}
