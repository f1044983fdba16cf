//! Prices in whole ticks, and the limit on their sum.

use syncroute_model::Stop;

use super::Cp;
use super::engine::{Flag, Number};
use crate::ledger::Reading;
use crate::prices::Prices;
use crate::{Halt, heed};

/// Prices with no grain, or more grains than this, are rounded down to this many ticks at most.
const MOST_TICKS: f64 = 1e13;
/// Far more than a tick for each term of the sum, so it covers that rounding.
const ROUNDED_ACCURACY: f64 = 1e-8;
const MOST_GRAINS: f64 = 1e10;

pub(super) struct Budget {
    /// The prices add up to no more than this.
    pub(super) limit: Number,
    /// No plan's prices come to more.
    pub(super) most: i64,
    /// The price of a tick.
    pub(super) unit: f64,
    is_exact: bool,
    pub(super) reading: Reading,
}

impl Budget {
    fn ticks(&self, price: f64) -> i64 {
        (if self.is_exact { (price / self.unit).round() } else { price / self.unit }) as i64
    }

    /// A limit that only plans with lower prices than these meet. The ledger's margin covers those
    /// that are lower but miss it.
    pub(super) fn below(&self, prices: f64) -> i64 {
        self.ticks(if self.is_exact { prices } else { prices - self.reading.margin(prices) }) - 1
    }

    /// The fewest ticks that are worth asking for, given a bound on prices.
    pub(super) fn from(&self, bound: f64) -> i64 {
        if self.is_exact { (bound / self.unit - 0.01).ceil() as i64 } else { self.ticks(bound) }
    }
}

impl Cp<'_> {
    pub(super) fn add_budget(&mut self, prices: &Prices, stop: &Stop) -> Result<Budget, Halt> {
        let grain = prices.grain.filter(|grain| prices.largest / grain <= MOST_GRAINS);
        let mut budget = Budget {
            limit: 0.into(),
            most: 0,
            unit: grain.unwrap_or((prices.largest / MOST_TICKS).max(f64::MIN_POSITIVE)),
            is_exact: grain.is_some(),
            reading: Reading::new(prices, if grain.is_some() { 0.0 } else { ROUNDED_ACCURACY }),
        };
        // A visit has two legs at most, a preference and a duration.
        budget.most = 4 * self.network.visits().len() as i64 * budget.ticks(prices.largest);
        budget.limit = self.engine.number(0..=budget.most);

        let mut shared = vec![-budget.limit];
        shared.extend(self.routes.iter().map(|&route| route * budget.ticks(prices.per_vehicle)));
        shared.extend(self.add_balance(prices, &budget));
        // Travel is added up twice, by legs in and by legs out, since either sum may prune first.
        let (mut by_legs_in, mut by_legs_out) = (Vec::new(), Vec::new());
        for visit in self.network.visits() {
            heed(stop)?;
            let (choices, network) = (&self.choices, self.network);
            let by_team = |flags: &[Vec<Flag>], price: &dyn Fn(usize) -> f64| -> Vec<_> {
                let own = flags.iter().enumerate();
                own.map(|(team, flags)| (flags[visit], budget.ticks(price(team)))).collect()
            };
            let kind = |team: usize| self.teams[team].kind;
            let servers = by_team(&choices.serves, &|team| prices.serving(kind(team), visit));
            shared.push(self.engine.price_of(servers));
            if prices.weights.distance > 0.0 {
                let firsts = by_team(&choices.firsts, &|team| prices.first(kind(team), visit));
                let lasts = by_team(&choices.lasts, &|team| prices.last(kind(team), visit));
                let arc = |from: usize, to| {
                    (choices.follows[from][to], budget.ticks(prices.arc(from, to)))
                };
                let legs_in = network.visits().map(|from| arc(from, visit)).chain(firsts.clone());
                let legs_out = network.visits().map(|to| arc(visit, to)).chain(lasts.clone());
                by_legs_in.push(self.engine.price_of(legs_in.collect()));
                by_legs_in.extend(lasts.into_iter().map(|(flag, price)| flag * price));
                by_legs_out.push(self.engine.price_of(legs_out.collect()));
                by_legs_out.extend(firsts.into_iter().map(|(flag, price)| flag * price));
            }
        }
        if !by_legs_in.is_empty() {
            self.engine.sum_within(by_legs_in.into_iter().chain(shared.clone()), 0);
        }
        self.engine.sum_within(by_legs_out.into_iter().chain(shared), 0);
        Ok(budget)
    }

    /// Returns the terms of the balance. Each team must be one vehicle if it has a weight.
    fn add_balance(&mut self, prices: &Prices, budget: &Budget) -> Vec<Number> {
        let work: Vec<_> = self.network.visits().map(|it| budget.ticks(prices.work(it))).collect();
        let (total, routes) = (work.iter().sum::<i64>(), *self.network.vehicles.end() as i64);
        if total == 0 {
            return Vec::new();
        }
        let heaviest = self.engine.number((total + routes - 1) / routes..=total);
        let low = if self.network.has_idle_vehicle() { 0 } else { total / routes };
        // huub tries each open number at its least, and would step this one up tick by tick.
        let lightest = -self.engine.number(-low..=0);
        for serves in &self.choices.serves {
            let load = || serves.iter().zip(&work).map(|(&flag, &work)| flag * work);
            self.engine.sum_within(load().chain([-heaviest]), 0);
            self.engine.sum_within(load().map(|work| -work).chain([lightest]), 0);
        }
        vec![heaviest, -lightest]
    }
}
