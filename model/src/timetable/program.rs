//! The linear program of some routes' times, before any break is placed or window chosen.

use super::day::Day;
use super::network::{Mark, Network, ORIGIN, Rule, allowance};
use crate::{Break, Window};

/// One route's nodes: its leaving, its visits, its return and then its breaks.
pub(super) struct Line<'a> {
    pub(super) leaving: usize,
    pub(super) back: usize,
    /// By leg: the service at the stop before it, and its travel.
    pub(super) legs: Vec<(f64, f64)>,
    pub(super) breaks: &'a [Break],
}

pub(super) struct Program<'a> {
    pub(super) day: &'a Day<'a>,
    /// In rising order.
    pub(super) routes: &'a [usize],
    /// One for each of `routes`.
    pub(super) lines: Vec<Line<'a>>,
    pub(super) network: Network,
    /// By node: the visit that it starts.
    pub(super) visits: Vec<Option<usize>>,
    /// By node: the weight of the lateness or overtime that it measures.
    pub(super) prices: Vec<f64>,
    /// If not, the rules that cannot hold are left out, for the checker to name.
    pub(super) is_feasible: bool,
}

impl<'a> Program<'a> {
    /// The visits of other routes keep their `starts`, and are late by up to `late_elsewhere`.
    pub(super) fn new(
        day: &'a Day<'a>,
        routes: &'a [usize],
        starts: &[f64],
        late_elsewhere: f64,
    ) -> Self {
        let (network, visits, prices) = (Network::new(), vec![None], vec![0.0]);
        let mut program =
            Self { day, routes, lines: Vec::new(), network, visits, prices, is_feasible: true };
        routes.iter().for_each(|&route| program.add_line(route));
        routes.iter().for_each(|&route| program.add_links(route, starts));
        let largest = program.add_node(late_elsewhere, None, day.problem.objective.max_lateness);
        (0..routes.len()).for_each(|line| program.add_limits(line, largest));
        program
    }

    fn add_node(&mut self, earliest: f64, visit: Option<usize>, price: f64) -> usize {
        self.visits.push(visit);
        self.prices.push(price);
        self.network.add_node(earliest)
    }

    fn add_line(&mut self, route: usize) {
        let (day, vehicle) = (self.day, self.day.vehicle(route));
        let leaving = self.add_node(vehicle.shift.open, None, 0.0);
        let (mut node, mut legs) = (leaving, Vec::new());
        for (from, to) in day.plan.routes[route].legs() {
            let service = from.map_or(0.0, |visit| day.problem.visits[visit].duration);
            let travel = day.problem.leg_time(vehicle, from, to);
            legs.push((service, travel));
            let arrival = self.network.times[node] + (service + travel);
            node = self.add_node(to.map_or(arrival, |visit| day.earliest[visit]), to, 0.0);
            self.add_rule((node - 1, node, service + travel));
            if let Some(closed) = self.closed_at(node, self.network.times[node]) {
                self.add_rule((ORIGIN, node, closed.close));
            }
        }
        for pause in &vehicle.breaks {
            self.add_node(pause.window.open, None, 0.0);
        }
        self.lines.push(Line { leaving, back: node, legs, breaks: &vehicle.breaks });
    }

    fn add_links(&mut self, route: usize, starts: &[f64]) {
        let day = self.day;
        for &(from, to, delay) in &day.links[route] {
            match (self.node_of(from), self.node_of(to)) {
                // Both of its routes list it.
                (Some(_), Some(_)) if day.stops[from].is_some_and(|stop| stop.0 != route) => {}
                (Some(from), Some(to)) => self.add_rule((from, to, delay)),
                (Some(from), None) => self.add_rule((from, ORIGIN, delay - starts[to])),
                (None, Some(to)) => self.add_rule((ORIGIN, to, starts[from] + delay)),
                (None, None) => {}
            }
        }
    }

    fn node_of(&self, visit: usize) -> Option<usize> {
        let (route, at) = self.day.stops[visit]?;
        Some(self.lines[self.routes.binary_search(&route).ok()?].leaving + 1 + at)
    }

    fn add_limits(&mut self, line: usize, largest_lateness: usize) {
        let (day, route) = (self.day, self.routes[line]);
        let (vehicle, weights) = (day.vehicle(route), &day.problem.objective);
        let Line { leaving, back, .. } = self.lines[line];
        for (node, &index) in (leaving + 1..).zip(day.visits(route)) {
            let visit = &day.problem.visits[index];
            let range = day.ranges.get(index).copied().flatten().unwrap_or_default();
            self.add_deadline(node, range.close.min(visit.latest_start()));
            if visit.max_late > 0.0 {
                self.add_excess(node, visit.window.close, weights.lateness);
                if weights.max_lateness > 0.0 {
                    self.add_rule((node, largest_lateness, -visit.window.close));
                }
            }
        }
        self.add_deadline(back, vehicle.latest_return());
        if vehicle.max_overtime > 0.0 {
            self.add_excess(back, vehicle.shift.close, weights.overtime);
        }
        self.add_rule((back, leaving, -vehicle.max_duration));
    }

    /// One that is missed is missed by no more than it must be.
    fn add_deadline(&mut self, node: usize, deadline: f64) {
        if !self.network.require((node, ORIGIN, -deadline)) {
            self.is_feasible = false;
            self.network.add_met((node, ORIGIN, -self.network.times[node]));
        }
    }

    fn add_excess(&mut self, node: usize, limit: f64, price: f64) {
        if price > 0.0 && limit.is_finite() {
            let excess = self.add_node(0.0, None, price);
            self.add_rule((node, excess, -limit));
        }
    }

    fn add_rule(&mut self, rule: Rule) {
        self.is_feasible &= self.impose(&[rule]);
    }

    /// Adds all of `rules`, or else none and returns false.
    pub(super) fn impose(&mut self, rules: &[Rule]) -> bool {
        let mark = self.network.mark();
        let holds = rules.iter().all(|&rule| self.network.require(rule)) && self.reopen(mark);
        if !holds {
            self.network.undo(mark);
        }
        holds
    }

    /// A visit whose earliest start has risen past one of its windows waits for the next.
    fn reopen(&mut self, since: Mark) -> bool {
        let mut next = since.rises;
        while let Some(node) = self.network.rises.get(next).map(|rise| rise.node) {
            next += 1;
            if let Some(closed) = self.closed_at(node, self.network.times[node])
                && !self.network.require((ORIGIN, node, closed.close))
            {
                return false;
            }
        }
        true
    }

    /// The interval between two windows of a node's visit that `time` is in.
    pub(super) fn closed_at(&self, node: usize, time: f64) -> Option<Window> {
        let margin = 1.5 * allowance(time);
        let closed = self.day.problem.visits[self.visits[node]?].closed.iter();
        closed.copied().find(|closed| closed.open + margin < time && time < closed.close - margin)
    }
}
