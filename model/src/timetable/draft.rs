//! A whole plan's starts and breaks, improved one group of routes at a time.

use super::choices::Timing;
use super::day::Day;
use super::places::Place;
use super::program::Program;

/// Linked routes with up to this many visits have their choices searched together.
const FEW_VISITS: usize = 24;
/// The steps of one search, times the visits in the plan.
const EFFORT: usize = 500_000;
const LEAST_STEPS: usize = 20;

#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// The first choices that are feasible.
    Greedy,
    Search,
}

pub(super) struct Draft {
    /// By visit.
    pub(super) starts: Vec<f64>,
    /// By route: one for each break, or none if they have no places yet.
    pub(super) places: Vec<Vec<Place>>,
}

impl Draft {
    pub(super) fn improved(mut self, day: &Day<'_>, effort: Effort) -> Vec<f64> {
        let steps = match effort {
            Effort::Greedy => 0,
            Effort::Search => (EFFORT / day.plan.served().count().max(1)).max(LEAST_STEPS),
        };
        day.groups().iter().for_each(|group| self.improve_group(day, group, steps));
        self.starts
    }

    fn improve_group(&mut self, day: &Day<'_>, routes: &[usize], steps: usize) {
        let mut program = Program::new(day, routes, &self.starts, 0.0);
        let mut best = self.follow(&mut program).or_else(|| {
            let mark = program.network.mark();
            let (places, times) = (program.place_greedily(), program.network.times.clone());
            program.network.undo(mark);
            program.follow(&places, &times)
        });
        let visits: usize = routes.iter().map(|&route| day.visits(route).len()).sum();
        let is_settled = steps == 0
            || !program.is_feasible
            || !routes.iter().any(|&route| day.has_choices(route))
            || (routes.len() == 1 || visits <= FEW_VISITS) && program.search(&mut best, steps);
        self.take(&program, best);
        if !is_settled && routes.len() > 1 {
            self.improve_each(day, routes, steps);
            let best = self.follow(&mut program);
            self.take(&program, best);
        }
    }

    /// Searches each route's choices while the others keep their times.
    fn improve_each(&mut self, day: &Day<'_>, routes: &[usize], steps: usize) {
        let mut late: Vec<_> = routes.iter().map(|&route| self.lateness(day, route)).collect();
        for at in (0..routes.len()).filter(|&at| day.has_choices(routes[at])) {
            late[at] = 0.0;
            let counts = day.problem.objective.max_lateness > 0.0;
            let elsewhere = if counts { late.iter().copied().fold(0.0, f64::max) } else { 0.0 };
            let mut program = Program::new(day, &routes[at..=at], &self.starts, elsewhere);
            if program.is_feasible {
                let mut best = self.follow(&mut program);
                program.search(&mut best, steps);
                self.take(&program, best);
            }
            late[at] = self.lateness(day, routes[at]);
        }
    }

    fn lateness(&self, day: &Day<'_>, route: usize) -> f64 {
        let late = |&visit: &usize| self.starts[visit] - day.problem.visits[visit].window.close;
        day.visits(route).iter().map(late).fold(0.0, f64::max)
    }

    /// The best times under the draft's own choices, if they are whole and can hold.
    fn follow(&self, program: &mut Program<'_>) -> Option<Timing> {
        let places: Vec<_> = program.routes.iter().map(|&it| self.places[it].clone()).collect();
        if program.unfinished(&places).is_some() {
            return None;
        }
        let like = program.visits.iter().map(|visit| visit.map_or(0.0, |it| self.starts[it]));
        let like: Vec<_> = like.collect();
        program.follow(&places, &like)
    }

    fn take(&mut self, program: &Program<'_>, timing: Option<Timing>) {
        let Some(Timing { times, places, .. }) = timing else { return };
        for (visit, time) in program.visits.iter().zip(times) {
            if let Some(visit) = *visit {
                // A start that did not move keeps its last digits.
                let earliest = program.day.earliest[visit];
                let has_moved = time - earliest > crate::tolerance(time) / 100.0;
                self.starts[visit] = if has_moved { time } else { earliest };
            }
        }
        program.routes.iter().zip(places).for_each(|(&route, places)| self.places[route] = places);
    }
}
