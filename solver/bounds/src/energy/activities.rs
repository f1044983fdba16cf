//! Visits as activities on parallel machines. Each takes in the travel and waiting that is sure to
//! come before and after it, found by reducing the rows and columns of the travel matrix.

use syncroute_model::Problem;

use super::sweep::noise;
use crate::budget::Budget;
use crate::network::Network;
use crate::preprocess::Windows;

/// Takes `length` without a break, starting from `earliest` to `latest`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Activity {
    pub(crate) earliest: f64,
    pub(crate) latest: f64,
    pub(crate) length: f64,
}

impl Activity {
    fn fixed(start: f64, length: f64) -> Self {
        Self { earliest: start, latest: start, length }
    }

    /// The part within the interval when it starts at `start`.
    pub(crate) fn overlap(&self, start: f64, [from, to]: [f64; 2]) -> f64 {
        ((start + self.length).min(to) - start.max(from)).max(0.0)
    }

    /// The part within the interval wherever it starts.
    pub(crate) fn work(&self, interval: [f64; 2]) -> f64 {
        self.overlap(self.earliest, interval).min(self.overlap(self.latest, interval))
    }
}

pub(crate) struct Activities {
    /// By node.
    pub(crate) of_visits: Vec<Activity>,
    /// By node: how long before its service the activity begins.
    pub(crate) leads: Vec<f64>,
    visits: Vec<usize>,
    horizon: [f64; 2],
    /// The time left over before each node that may start a route, least first.
    departures: Vec<f64>,
    /// The same after each node that may end one.
    returns: Vec<f64>,
}

impl Activities {
    /// Rows reduced first, and columns first. Every node must have some way in and out.
    pub(crate) fn both_reductions(network: &Network, budget: &mut Budget) -> Option<[Self; 2]> {
        let none = vec![0.0; network.len()];
        let tails = least_after(network, &none, budget)?;
        let rows_first = Self::new(network, least_before(network, &tails, budget)?, &tails);
        let leads = least_before(network, &none, budget)?;
        let tails = least_after(network, &leads, budget)?;
        Some([rows_first, Self::new(network, leads, &tails)])
    }

    /// Leaves travel out, and so suits problems of any size.
    pub(crate) fn service_only(problem: &Problem, windows: &Windows) -> Self {
        let visits: Vec<_> = windows.required().collect();
        let activity = |&visit: &usize| Activity {
            earliest: windows.earliest[visit],
            latest: windows.latest[visit],
            length: problem.visits[visit].duration,
        };
        Self {
            of_visits: visits.iter().map(activity).collect(),
            leads: vec![0.0; visits.len()],
            visits,
            horizon: [0.0; 2],
            departures: Vec::new(),
            returns: Vec::new(),
        }
    }

    fn new(network: &Network, leads: Vec<f64>, tails: &[f64]) -> Self {
        let nodes = || network.nodes.iter().enumerate();
        let of_visits = nodes().map(|(index, node)| Activity {
            earliest: node.earliest - leads[index],
            latest: node.latest - leads[index],
            length: leads[index] + node.duration + tails[index],
        });
        let left_over = |trip: fn(&Network, usize) -> f64, taken: &[f64]| {
            let rests = nodes().map(|(index, _)| trip(network, index) - taken[index]);
            let mut rests: Vec<_> = rests.filter(|rest| rest.is_finite()).collect();
            rests.sort_unstable_by(f64::total_cmp);
            rests
        };
        Self {
            of_visits: of_visits.collect(),
            visits: network.nodes.iter().map(|node| node.visit).collect(),
            horizon: network.horizon,
            departures: left_over(departure, &leads),
            returns: left_over(homecoming, tails),
            leads,
        }
    }

    pub(crate) fn visit_count(&self) -> usize {
        self.visits.len()
    }

    /// The visits' activities, then the trips from and to the depot of `fleet` routes.
    pub(crate) fn with_fleet(&self, fleet: usize) -> Vec<Activity> {
        let [open, close] = self.horizon;
        let out = self.departures.iter().take(fleet).map(|&trip| Activity::fixed(open, trip));
        let back = self.returns.iter().take(fleet).map(|&trip| Activity::fixed(close - trip, trip));
        self.of_visits.iter().copied().chain(out).chain(back).collect()
    }

    /// The problem's indices for the visits that have work in the interval.
    pub(crate) fn trapped_visits(&self, interval: [f64; 2]) -> Vec<usize> {
        let pairs = self.visits.iter().zip(&self.of_visits);
        pairs
            .filter(|(_, activity)| activity.work(interval) > 0.0)
            .map(|(&visit, _)| visit)
            .collect()
    }
}

/// How long a vehicle serves nobody before its first visit.
fn departure(network: &Network, node: usize) -> f64 {
    let node = &network.nodes[node];
    if node.may_start { node.earliest - network.horizon[0] } else { f64::INFINITY }
}

/// How long a vehicle serves nobody after its last visit.
fn homecoming(network: &Network, node: usize) -> f64 {
    let node = &network.nodes[node];
    // The trip is later counted back from the horizon, and rounding at that scale must not make it
    // begin during the service.
    let rest = (network.horizon[1] - node.latest - node.duration - noise(network.horizon)).max(0.0);
    if node.may_end { rest } else { f64::INFINITY }
}

fn idle(network: &Network, from: usize, to: usize) -> f64 {
    network.delay_with_wait(from, to) - network.nodes[from].duration
}

/// The least time after each service that `leads` has not given to the next.
fn least_after(network: &Network, leads: &[f64], budget: &mut Budget) -> Option<Vec<f64>> {
    let least = |from: usize| {
        budget.spend(network.len())?;
        let times = network.next.members(from).map(|to| idle(network, from, to) - leads[to]);
        Some(times.fold(homecoming(network, from), f64::min).max(0.0))
    };
    (0..network.len()).map(least).collect()
}

/// The least time before each service that `tails` has not given to the one before.
fn least_before(network: &Network, tails: &[f64], budget: &mut Budget) -> Option<Vec<f64>> {
    let mut leads: Vec<_> = (0..network.len()).map(|node| departure(network, node)).collect();
    for (from, tail) in tails.iter().enumerate() {
        budget.spend(network.len())?;
        for to in network.next.members(from) {
            leads[to] = leads[to].min((idle(network, from, to) - tail).max(0.0));
        }
    }
    Some(leads)
}
