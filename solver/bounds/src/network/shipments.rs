//! What follows from a shipment's two visits being on one route, in their order. The thesis leaves
//! this to future work. It narrows windows and takes arcs away, so every fleet bound gains by it.

use syncroute_model::{Problem, Shipment, Stop};

use super::Network;
use crate::capacity::room;
use crate::loads::fleet;
use crate::preprocess::drift;

/// A visit in no shipment, or a shipment's two in order.
struct Request<'a> {
    nodes: Vec<usize>,
    shipment: Option<&'a Shipment>,
}

impl Network {
    /// `None` when stopped.
    pub(super) fn follow_shipments(&mut self, problem: &Problem, stop: &Stop) -> Option<()> {
        let (mut requests, mut is_single) = (Vec::new(), vec![true; self.len()]);
        for shipment in &problem.shipments {
            if let [Some(pickup), Some(delivery)] =
                [shipment.pickup, shipment.delivery].map(|visit| self.node_of(visit))
                && self.narrow(problem, pickup, delivery)
            {
                (is_single[pickup], is_single[delivery]) = (false, false);
                requests.push(Request { nodes: vec![pickup, delivery], shipment: Some(shipment) });
            }
        }
        let shipments = requests.len();
        let singles = (0..self.len()).filter(|&node| is_single[node]);
        requests.extend(singles.map(|node| Request { nodes: vec![node], shipment: None }));
        let largest =
            |kind| room(fleet(problem).map(|it| it.capacity_of(kind)).fold(0.0, f64::max));
        let rooms: Vec<_> = (0..problem.load_kinds()).map(largest).collect();
        for (rank, one) in requests[..shipments].iter().enumerate() {
            if stop.fired() {
                return None;
            }
            for other in &requests[rank + 1..] {
                let fit_at_once = one.shipment.zip(other.shipment).is_none_or(|(a, b)| {
                    (0..).zip(&rooms).all(|(kind, &room)| a.load_of(kind) + b.load_of(kind) <= room)
                });
                self.keep_orders(&one.nodes, &other.nodes, fit_at_once);
            }
        }
        Some(())
    }

    /// Returns whether the two still have a start each; if not, they are left as they were.
    fn narrow(&mut self, problem: &Problem, pickup: usize, delivery: usize) -> bool {
        let delay = self.delay(pickup, delivery);
        let (open, close) =
            (self.nodes[pickup].earliest + delay, self.nodes[delivery].latest - delay);
        let open = (open - drift(problem, open)).max(self.nodes[delivery].earliest);
        let close = (close + drift(problem, close.abs() + delay)).min(self.nodes[pickup].latest);
        let fits = open <= self.nodes[delivery].latest && close >= self.nodes[pickup].earliest;
        if fits {
            (self.nodes[delivery].earliest, self.nodes[pickup].latest) = (open, close);
            self.later.set(delivery, pickup, false);
        }
        fits
    }

    /// Keeps an order of two of their visits only if some route through all of them has it.
    fn keep_orders(&mut self, one: &[usize], other: &[usize], fit_at_once: bool) {
        let length = one.len() + other.len();
        // By visit of `one`, then of `other`: whether it may come before that, and whether after.
        let mut orders = [[[false; 2]; 2]; 2];
        // A shipment's two visits take any two places, and the other request's the rest.
        for (first, second) in (0..length).flat_map(|a| (a + 1..length).map(move |b| (a, b))) {
            let (mut route, mut rest) = ([0; 4], other.iter().copied());
            for (place, node) in route[..length].iter_mut().enumerate() {
                let own = [first, second].iter().position(|&it| it == place).map(|at| one[at]);
                *node = own.or_else(|| rest.next()).unwrap_or_default();
            }
            let is_one_after_the_other = second == first + 1 && first % 2 == 0;
            if (fit_at_once || is_one_after_the_other) && self.can_serve_in_order(&route[..length])
            {
                let others = (0..length).filter(|place| ![first, second].contains(place));
                for (theirs, place) in others.enumerate() {
                    orders[0][theirs][usize::from(first > place)] = true;
                    orders[1][theirs][usize::from(second > place)] = true;
                }
            }
        }
        for (&a, orders) in one.iter().zip(orders) {
            for (&b, [is_before, is_after]) in other.iter().zip(orders) {
                self.later.set(a, b, is_before);
                self.later.set(b, a, is_after);
            }
        }
    }

    fn can_serve_in_order(&self, route: &[usize]) -> bool {
        let step = |start, arc: &[usize]| self.start_after(arc[0], start, arc[1]);
        route.windows(2).try_fold(self.nodes[route[0]].earliest, step).is_some()
            && (0..route.len())
                .all(|at| route[at + 1..].iter().all(|&to| self.later.get(route[at], to)))
    }
}
