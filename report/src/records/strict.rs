//! A second check with no tolerance, for plans that claim a record.

use syncroute_model::{Plan, Problem, Rounding};

/// Names the first limit that `plan`, which the checker has accepted, passes by any amount.
pub(super) fn check(problem: &Problem, plan: &Plan) -> Result<(), String> {
    let clock = Clock { problem, is_tenths: problem.rounding == Rounding::Dimacs };
    let starts = clock.earliest_starts(plan).ok_or("its linked visits cannot all be timed")?;
    for (route, number) in plan.routes.iter().zip(1..) {
        let vehicle = &problem.vehicles[route.vehicle];
        let (mut load, mut back) = (0.0, 0.0);
        for &index in &route.visits {
            let visit = &problem.visits[index];
            let late = clock.units(starts[index] - clock.ticks(visit.window.close));
            if late > 0.0 {
                return Err(format!("visit {:?} starts {late:.1e} after its window", visit.id));
            }
            load += visit.demand;
            back = starts[index] + clock.ticks(visit.duration);
            back += clock.travel(visit.location, vehicle.end);
        }
        let late = clock.units(back - clock.ticks(vehicle.shift.close));
        if late > 0.0 {
            return Err(format!("route {number} is back {late:.1e} after its shift"));
        } else if load > vehicle.capacity {
            let over = load - vehicle.capacity;
            return Err(format!("route {number} carries {over:.1e} over its capacity"));
        }
    }
    Ok(())
}

/// Counts in tenths where arcs are truncated to them, since 0.1 + 0.2 > 0.3 in doubles.
struct Clock<'a> {
    problem: &'a Problem,
    is_tenths: bool,
}

impl Clock<'_> {
    fn ticks(&self, time: f64) -> f64 {
        if self.is_tenths { time * 10.0 } else { time }
    }

    fn units(&self, ticks: f64) -> f64 {
        ticks / self.ticks(1.0)
    }

    fn travel(&self, from: usize, to: usize) -> f64 {
        let ticks = self.ticks(self.problem.time(from, to));
        if self.is_tenths { ticks.round() } else { ticks }
    }

    /// `None` if the starts never settle.
    fn earliest_starts(&self, plan: &Plan) -> Option<Vec<f64>> {
        let problem = self.problem;
        let pairs = problem.together.iter().flat_map(|group| group.windows(2));
        let mut links: Vec<_> =
            pairs.flat_map(|pair| [(pair[0], pair[1], 0.0), (pair[1], pair[0], 0.0)]).collect();
        for gap in &problem.gaps {
            links.push((gap.first, gap.then, self.ticks(gap.min)));
            links.push((gap.then, gap.first, -self.ticks(gap.max)));
        }
        let mut starts: Vec<_> =
            problem.visits.iter().map(|it| self.ticks(it.window.open)).collect();
        // A longest path takes each link at most once.
        for _ in 0..=links.len() {
            for route in &plan.routes {
                let vehicle = &problem.vehicles[route.vehicle];
                let (mut place, mut free) = (vehicle.start, self.ticks(vehicle.shift.open));
                for &index in &route.visits {
                    let visit = &problem.visits[index];
                    starts[index] = starts[index].max(free + self.travel(place, visit.location));
                    (place, free) = (visit.location, starts[index] + self.ticks(visit.duration));
                }
            }
            let mut is_settled = true;
            for &(from, to, delay) in &links {
                if starts[from] + delay > starts[to] {
                    (starts[to], is_settled) = (starts[from] + delay, false);
                }
            }
            if is_settled {
                return Some(starts);
            }
        }
        None
    }
}
