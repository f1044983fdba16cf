//! Rules that tie the starts of visits: `together` groups and gaps.

use std::collections::HashSet;

use super::{Checker, exceeds};
use crate::ViolationKind as Kind;
use crate::violation::figure;

impl Checker<'_> {
    pub(super) fn deadlock(&mut self, cycle: &[usize]) {
        let message = format!("deadlock: {} wait for each other in a circle", self.names(cycle));
        self.note(Kind::Deadlock, cycle, message);
        // Often the plainer cause is a gap that the order of the visits leaves no room for.
        let steps: HashSet<_> = cycle.iter().zip(cycle.iter().cycle().skip(1)).collect();
        for gap in &self.problem.gaps {
            let is_on_cycle = steps.contains(&(&gap.first, &gap.then))
                || gap.max.is_finite() && steps.contains(&(&gap.then, &gap.first));
            if is_on_cycle {
                let most =
                    if gap.max.is_finite() { format!("to {}", gap.max) } else { "or more".into() };
                let (first, then) = (self.names(&[gap.first]), self.names(&[gap.then]));
                let message = format!(
                    "visit {then} must start {} {most} after {first}, which these routes do not allow",
                    gap.min
                );
                self.note(Kind::Gap, &[gap.first, gap.then], message);
            }
        }
    }

    pub(super) fn links(
        &mut self,
        route_of: &[Option<usize>],
        starts: &[Option<f64>],
        deadlocked: &HashSet<usize>,
    ) {
        let problem = self.problem;
        // A deadlock is already named, and leaves its visits with no true start.
        let start = |visit: usize| starts[visit].filter(|_| !deadlocked.contains(&visit));
        for group in &problem.together {
            let mut routes: Vec<_> = group.iter().filter_map(|&visit| route_of[visit]).collect();
            routes.sort_unstable();
            let times: Vec<_> = group.iter().filter_map(|&visit| start(visit)).collect();
            let apart = times.windows(2).find(|at| exceeds(at[0], at[1]) || exceeds(at[1], at[0]));
            let mut fault = |cause: String| {
                let message = format!("visits {} must start together, {cause}", self.names(group));
                self.note(Kind::Together, group, message);
            };
            if !routes.is_empty() && routes.len() < group.len() {
                fault("but only some of them are served".into());
            }
            if routes.windows(2).any(|pair| pair[0] == pair[1]) {
                fault("on different vehicles, but share a route".into());
            }
            if let Some(at) = apart {
                let (one, other) = (problem.found_time(at[0]), problem.found_time(at[1]));
                fault(format!("but start at {one} and {other}"));
            }
        }
        for gap in &problem.gaps {
            let (Some(first), Some(then)) = (start(gap.first), start(gap.then)) else { continue };
            let limit = if exceeds(first + gap.min, then) {
                format!("at least {}", gap.min)
            } else if exceeds(then, first + gap.max) {
                format!("at most {}", gap.max)
            } else {
                continue;
            };
            let message = format!(
                "visit {} starts {} after {}, but the gap must be {limit}",
                self.names(&[gap.then]),
                figure(then - first),
                self.names(&[gap.first]),
            );
            self.note(Kind::Gap, &[gap.first, gap.then], message);
        }
    }
}
