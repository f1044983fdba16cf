//! What a model's choices cost.

use syncroute_model::{Cost, Objective};

use crate::grid::common_divisor;
use crate::network::{Kind, Network};

/// What one model minimises.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Vehicles,
    /// The objective's weighted sum.
    Sum,
}

impl Goal {
    pub(crate) fn value(self, cost: &Cost) -> f64 {
        match self {
            Self::Vehicles => cost.vehicles as f64,
            Self::Sum => cost.objective,
        }
    }
}

/// A plan's value is at least `floor` plus its prices.
pub(crate) struct Prices<'a> {
    network: &'a Network<'a>,
    pub(crate) weights: Objective,
    pub(crate) per_vehicle: f64,
    /// By visit: what is taken off its preferences and put into `floor`.
    favourites: Vec<f64>,
    pub(crate) floor: f64,
    /// Higher prices are cut to this, so that huge ones do not drown the rest.
    ceiling: f64,
    /// Every plan's prices add up to a multiple of this.
    pub(crate) grain: Option<f64>,
    /// The largest price, or weighted duration.
    pub(crate) largest: f64,
}

impl<'a> Prices<'a> {
    /// The objective's own weighted values.
    pub(crate) fn plain(network: &'a Network<'a>) -> Self {
        let mut prices = Self {
            network,
            weights: network.problem.objective,
            per_vehicle: 0.0,
            favourites: vec![0.0; network.visits().len()],
            floor: 0.0,
            ceiling: f64::INFINITY,
            grain: None,
            largest: 0.0,
        };
        prices.largest = prices.find_largest();
        prices
    }

    /// Prices of 0 or more, true for every plan that is better than `to_beat`.
    pub(crate) fn new(network: &'a Network<'a>, goal: Goal, to_beat: Option<f64>) -> Self {
        let mut prices = Self::plain(network);
        if goal == Goal::Vehicles {
            let weights = Objective::new(false, 0.0, 0.0, 0.0);
            return Self { weights, per_vehicle: 1.0, grain: Some(1.0), largest: 1.0, ..prices };
        }
        for visit in network.visits() {
            let able = network.kinds.iter().filter(|kind| kind.serves[visit]);
            let values = able.map(|kind| prices.preference(kind, visit));
            prices.favourites[visit] = values.reduce(f64::min).unwrap_or(0.0);
        }
        let favourites: f64 = prices.favourites.iter().sum();
        prices.floor = prices.weights.preference * favourites;
        prices.ceiling = to_beat.map_or(f64::INFINITY, |it| 2.0 * (it - prices.floor).max(0.0));
        prices.grain = prices.find_grain();
        if let Some(grain) = prices.grain {
            prices.ceiling = (prices.ceiling / grain).ceil() * grain;
        }
        prices.largest = prices.find_largest();
        prices
    }

    pub(crate) fn arc(&self, from: usize, to: usize) -> f64 {
        self.travel(self.distance(self.place(from), self.place(to)))
    }

    pub(crate) fn first(&self, kind: &Kind, visit: usize) -> f64 {
        self.travel(self.way_out(kind, visit))
    }

    pub(crate) fn last(&self, kind: &Kind, visit: usize) -> f64 {
        self.travel(self.way_home(kind, visit))
    }

    pub(crate) fn serving(&self, kind: &Kind, visit: usize) -> f64 {
        let above = self.preference(kind, visit) - self.favourites[visit];
        (self.weights.preference * above).min(self.ceiling)
    }

    /// Balance is the difference of two sums of these.
    pub(crate) fn work(&self, visit: usize) -> f64 {
        self.weights.balance * self.network.problem.visits[visit].duration
    }

    /// The least weight of a term that differs between plans.
    pub(crate) fn least_weight(&self) -> f64 {
        let Objective { distance, preference, balance, .. } = self.weights;
        let has_preferences = self.servings().any(|(kind, visit)| self.serving(kind, visit) != 0.0);
        let weights = [distance, if has_preferences { preference } else { 0.0 }, balance];
        weights.into_iter().filter(|&weight| weight > 0.0).fold(f64::INFINITY, f64::min)
    }

    fn travel(&self, distance: f64) -> f64 {
        (self.weights.distance * distance).min(self.ceiling)
    }

    fn place(&self, visit: usize) -> usize {
        self.network.problem.visits[visit].location
    }

    fn distance(&self, from: usize, to: usize) -> f64 {
        self.network.problem.distance(from, to)
    }

    fn way_out(&self, kind: &Kind, visit: usize) -> f64 {
        let problem = self.network.problem;
        problem.leg_distance(&problem.vehicles[kind.members[0]], None, Some(visit))
    }

    fn way_home(&self, kind: &Kind, visit: usize) -> f64 {
        let problem = self.network.problem;
        problem.leg_distance(&problem.vehicles[kind.members[0]], Some(visit), None)
    }

    fn preference(&self, kind: &Kind, visit: usize) -> f64 {
        self.network.problem.visits[visit].preference(kind.members[0])
    }

    fn servings(&self) -> impl Iterator<Item = (&'a Kind, usize)> + use<'a> {
        let network = self.network;
        let all = network.kinds.iter().flat_map(|kind| network.visits().map(move |it| (kind, it)));
        all.filter(|(kind, visit)| kind.serves[*visit])
    }

    /// Of every leg that a plan may drive.
    fn distances(&self) -> impl Iterator<Item = f64> + '_ {
        let network = self.network;
        let firsts = self.servings().filter(|&(kind, visit)| network.can_begin(kind, visit));
        let lasts = self.servings().filter(|&(kind, visit)| network.can_end(kind, visit));
        (network.arcs().map(|arc| self.distance(self.place(arc.from), self.place(arc.to))))
            .chain(firsts.map(|(kind, visit)| self.way_out(kind, visit)))
            .chain(lasts.map(|(kind, visit)| self.way_home(kind, visit)))
    }

    fn find_largest(&self) -> f64 {
        (self.distances().map(|distance| self.travel(distance)))
            .chain(self.servings().map(|(kind, visit)| self.serving(kind, visit).abs()))
            .chain(self.network.visits().map(|visit| self.work(visit)))
            .fold(0.0, f64::max)
    }

    fn find_grain(&self) -> Option<f64> {
        let mut distances = self.distances().filter(|&it| self.travel(it) < self.ceiling);
        let mut preferences = (self.servings())
            .filter(|&(kind, visit)| self.serving(kind, visit) < self.ceiling)
            .map(|(kind, visit)| self.preference(kind, visit));
        let mut durations = self.network.problem.visits.iter().map(|visit| visit.duration);
        let terms: [(f64, &mut dyn Iterator<Item = f64>); 3] = [
            (self.weights.distance, &mut distances),
            (self.weights.preference, &mut preferences),
            (self.weights.balance, &mut durations),
        ];
        let grains = (terms.into_iter().filter(|(weight, _)| *weight > 0.0))
            .map(|(weight, values)| Some(weight * common_divisor(values)?));
        let mut grains: Vec<_> = grains.collect::<Option<_>>()?;
        grains.retain(|&grain| grain > 0.0);
        match grains[..] {
            [] => None,
            [grain] => Some(grain),
            _ => common_divisor(grains.into_iter()),
        }
    }
}
