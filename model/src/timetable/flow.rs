//! Minimises a weighted sum of times under difference constraints. The dual of that linear program
//! is a minimum-cost flow, found here by successive shortest paths with the times as potentials
//! (Ahuja, Magnanti and Orlin, *Network Flows*, 1993, section 9.7).

use super::network::{Network, ORIGIN, Way};

impl Network {
    /// The times that are least under the weights `first`, then under `second`, and then earliest.
    pub(super) fn best_times(&mut self, first: &[f64], second: &[f64]) -> Vec<f64> {
        let (mark, earliest) = (self.mark(), self.times.clone());
        if first.iter().any(|&weight| weight < 0.0) {
            self.keep_least(first);
        } else {
            // Nothing gains by being late, so whatever has a price stays where it is.
            for node in (0..first.len()).filter(|&node| first[node] > 0.0) {
                self.add_met((node, ORIGIN, -earliest[node]));
            }
        }
        self.keep_least(second);
        self.bring_forward();
        self.undo(mark);
        std::mem::replace(&mut self.times, earliest)
    }

    /// Moves to an optimum, and adds the rules that allow only optima: arcs with flow stay tight.
    fn keep_least(&mut self, weights: &[f64]) {
        let noise = 1e-13 * weights.iter().fold(0.0_f64, |most, weight| most.max(weight.abs()));
        // What each node has still to take in. The origin gives or takes any amount.
        let mut wants = weights.to_vec();
        let mut flows = vec![0.0; self.arcs.len()];
        for (way, sign) in [(Way::Later, -1.0), (Way::Earlier, 1.0)] {
            for node in 1..wants.len() {
                while sign * wants[node] > noise {
                    let is_goal = |at: usize| at == ORIGIN || sign * wants[at] < -noise;
                    let Some(goal) = self.sweep(node, way, &flows, f64::INFINITY, is_goal) else {
                        break;
                    };
                    for &at in &self.reached {
                        self.times[at] -= sign * (self.steps[goal].slack - self.steps[at].slack);
                    }
                    let offered = if goal == ORIGIN { f64::INFINITY } else { wants[goal].abs() };
                    let sent =
                        self.send(goal, node, offered.min(wants[node].abs()), noise, &mut flows);
                    wants[node] -= sign * sent;
                    wants[goal] += sign * sent;
                }
            }
        }
        for arc in (0..flows.len()).filter(|&arc| flows[arc] > 0.0) {
            let ([from, to], delay) = (self.arcs[arc].ends, self.arcs[arc].delay);
            self.add_met((to, from, -delay));
        }
    }

    /// Sends up to `most` along the last sweep's path, and returns how much.
    fn send(&self, goal: usize, first: usize, most: f64, noise: f64, flows: &mut [f64]) -> f64 {
        let nodes = std::iter::successors(Some(goal), |&node| Some(self.steps[node].previous));
        let path = nodes.take_while(|&node| node != first).map(|node| self.steps[node]);
        let against = path.clone().filter(|step| step.is_against_flow);
        let sent = against.fold(most, |most, step| most.min(flows[step.arc]));
        for step in path {
            let flow = flows[step.arc] + if step.is_against_flow { -sent } else { sent };
            flows[step.arc] = if flow > noise { flow } else { 0.0 };
        }
        sent
    }

    /// Makes every time the earliest. Each is summed afresh, which clears the errors of rounding.
    fn bring_forward(&mut self) {
        self.sweep(ORIGIN, Way::Later, &[], f64::INFINITY, |_| false);
        for &node in &self.reached[1..] {
            let step = self.steps[node];
            self.times[node] = self.times[step.previous] + self.arcs[step.arc].delay;
        }
    }
}
