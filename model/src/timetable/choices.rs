//! The best times under one choice of places and windows, and branch and bound over the choices.

use super::network::{ORIGIN, allowance};
use super::places::Place;
use super::program::Program;

/// Cost, waiting and the sum of the starts, which count in that order.
type Score = [f64; 3];

pub(super) struct Timing {
    score: Score,
    /// By node.
    pub(super) times: Vec<f64>,
    /// By line.
    pub(super) places: Vec<Vec<Place>>,
}

impl Program<'_> {
    /// The best times with the breaks in `places`, and each visit in the window of its time in
    /// `like`, which is by node.
    pub(super) fn follow(&mut self, places: &[Vec<Place>], like: &[f64]) -> Option<Timing> {
        let mut windows = Vec::new();
        for (node, visit) in self.visits.iter().enumerate() {
            for closed in visit.iter().flat_map(|&visit| &self.day.problem.visits[visit].closed) {
                let is_after = like[node] > closed.open.midpoint(closed.close);
                let (after, before) = ((ORIGIN, node, closed.close), (node, ORIGIN, -closed.open));
                windows.push(if is_after { after } else { before });
            }
        }
        let mark = self.network.mark();
        let holds = self.impose(&windows)
            && places.iter().enumerate().all(|(line, places)| {
                (0..places.len()).all(|at| self.place(line, &places[..at], places[at]))
            });
        let timing = holds.then(|| self.solve(places));
        self.network.undo(mark);
        timing
    }

    /// Improves on `best` for up to `steps`. Returns whether no choice was left untried.
    pub(super) fn search(&mut self, best: &mut Option<Timing>, mut steps: usize) -> bool {
        self.branch(&mut vec![Vec::new(); self.lines.len()], best, &mut steps);
        steps > 0
    }

    fn branch(&mut self, places: &mut [Vec<Place>], best: &mut Option<Timing>, steps: &mut usize) {
        if *steps == 0 || !self.beats(self.score(places, &self.network.times, 0.0), best) {
            return;
        }
        *steps -= 1;
        let mark = self.network.mark();
        if let Some(line) = self.unfinished(places) {
            for place in self.open_places(line, &places[line]) {
                self.place(line, &places[line], place);
                places[line].push(place);
                self.branch(places, best, steps);
                places[line].pop();
                self.network.undo(mark);
            }
            return;
        }
        let timing = self.solve(places);
        if !self.beats(timing.score, best) {
            return;
        }
        let mut times = timing.times.iter().enumerate();
        match times.find_map(|(node, &time)| Some((node, self.closed_at(node, time)?))) {
            None => *best = Some(timing),
            Some((node, closed)) => {
                for rule in [(node, ORIGIN, -closed.open), (ORIGIN, node, closed.close)] {
                    if self.impose(&[rule]) {
                        self.branch(places, best, steps);
                        self.network.undo(mark);
                    }
                }
            }
        }
    }

    /// The first line with a break that has no place.
    pub(super) fn unfinished(&self, places: &[Vec<Place>]) -> Option<usize> {
        (0..places.len()).find(|&line| places[line].len() < self.lines[line].breaks.len())
    }

    fn solve(&mut self, places: &[Vec<Place>]) -> Timing {
        let weights = &self.day.problem.objective;
        let (mut costs, mut spans) = (self.prices.clone(), vec![0.0; self.prices.len()]);
        for line in &self.lines {
            for (node, sign) in [(line.leaving, -1.0), (line.back, 1.0)] {
                (costs[node], spans[node]) = (sign * (weights.duration + weights.waiting), sign);
            }
        }
        let times = self.network.best_times(&costs, &spans);
        let duration: f64 = self.lines.iter().map(|it| times[it.back] - times[it.leaving]).sum();
        let mut score = self.score(places, &times, duration - self.busy(places));
        if self.unfinished(places).is_some() {
            score[0] = f64::INFINITY;
        }
        Timing { score, times, places: places.to_vec() }
    }

    /// The time spent on travel, service and the breaks that are taken.
    fn busy(&self, places: &[Vec<Place>]) -> f64 {
        let mut busy = 0.0;
        for (line, places) in self.lines.iter().zip(places) {
            busy += line.legs.iter().map(|(service, travel)| service + travel).sum::<f64>();
            for (pause, place) in line.breaks.iter().zip(places) {
                busy += if matches!(place, Place::Taken { .. }) { pause.duration } else { 0.0 };
            }
        }
        busy
    }

    /// With the earliest times and no waiting, it is a bound on all that further choices give.
    fn score(&self, places: &[Vec<Place>], times: &[f64], waiting: f64) -> Score {
        let weights = &self.day.problem.objective;
        let mut cost = weights.duration * (self.busy(places) + waiting) + weights.waiting * waiting;
        let mut starts = 0.0;
        for (node, time) in times.iter().enumerate() {
            cost += self.prices[node] * time;
            starts += self.visits[node].map_or(0.0, |visit| time - self.day.earliest[visit]);
        }
        [cost, waiting, starts]
    }

    fn beats(&self, score: Score, best: &Option<Timing>) -> bool {
        let Some(best) = best else { return true };
        let it = &self.day.problem.objective;
        let weight = it.lateness + it.max_lateness + it.duration + it.waiting + it.overtime;
        let noise = allowance(best.times[self.lines[0].back]) / 10.0;
        let margins = [weight * noise, noise, noise];
        let differs = (0..3).find(|&aim| (score[aim] - best.score[aim]).abs() > margins[aim]);
        differs.is_some_and(|aim| score[aim] < best.score[aim])
    }
}
