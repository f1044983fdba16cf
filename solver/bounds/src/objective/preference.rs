//! A lower bound on preference: each visit gets its best vehicle, and visits that are under way at the
//! same time get different ones.

use syncroute_model::{Problem, Stop, Visit};

use super::assignment::assignment_bound;
use crate::capacity::room;
use crate::grid::{Grid, round_up};
use crate::preprocess::drift;

/// Larger sets of rivals are cut up, which keeps the work in proportion to the visits.
const MOST_RIVALS: usize = 32;

pub(super) fn preference_bound(problem: &Problem) -> f64 {
    let values = problem.visits.iter().flat_map(|visit| visit.preferences.iter().map(|it| it.1));
    let grid = Grid::of(values);
    let bound = |rivals: &[usize]| {
        if rivals.iter().all(|&visit| problem.visits[visit].preferences.is_empty()) {
            return 0.0;
        }
        let choices = |&visit: &usize| best_vehicles(problem, visit, rivals.len());
        let choices: Vec<_> = rivals.iter().map(choices).collect();
        let alone: f64 = choices.iter().filter_map(|it| it.first()).map(|choice| choice.0).sum();
        let bound = alone.max(round_up(grid, assigned(&choices)));
        // An optional visit has no rivals.
        if problem.visits[rivals[0]].prize.is_some() { bound.min(0.0) } else { bound }
    };
    rivals(problem).iter().flat_map(|rivals| rivals.chunks(MOST_RIVALS)).map(bound).sum()
}

/// A preference, and the vehicle's index and copy.
type Choice = (f64, (usize, usize));

/// The visit's `most` best vehicles, best first. Among so many rivals it needs no others.
fn best_vehicles(problem: &Problem, index: usize, most: usize) -> Vec<Choice> {
    let visit = &problem.visits[index];
    let copies = |(kind, value): (usize, f64)| {
        let vehicle = &problem.vehicles[kind];
        let is_able = problem.may_serve(kind, index) && visit.demand <= room(vehicle.capacity);
        (0..if is_able { vehicle.count.min(most) } else { 0 })
            .map(move |copy| (value, (kind, copy)))
    };
    let mut stated = visit.preferences.clone();
    stated.sort_by_key(|&(kind, _)| kind);
    let is_unstated = |kind: &usize| stated.binary_search_by_key(kind, |it| it.0).is_err();
    let unstated = (0..problem.vehicles.len()).filter(is_unstated).map(|kind| (kind, 0.0));
    let mut choices: Vec<_> = unstated.flat_map(copies).take(most).collect();
    stated.sort_by(|a, b| a.1.total_cmp(&b.1));
    choices.extend(stated.into_iter().flat_map(copies).take(most));
    choices.sort_by(|a, b| a.0.total_cmp(&b.0));
    choices.truncate(most);
    choices
}

fn assigned(choices: &[Vec<Choice>]) -> f64 {
    let mut vehicles: Vec<_> = choices.iter().flatten().map(|choice| choice.1).collect();
    vehicles.sort_unstable();
    vehicles.dedup();
    let width = vehicles.len().max(choices.len());
    let mut costs = vec![f64::INFINITY; choices.len() * width];
    for (row, choices) in costs.chunks_exact_mut(width).zip(choices) {
        choices
            .iter()
            .for_each(|&(value, it)| row[vehicles.partition_point(|&other| other < it)] = value);
    }
    assignment_bound(&costs, width, &Stop::default())
}

/// Sets of visits of which no vehicle serves two. Each visit is in one.
fn rivals(problem: &Problem) -> Vec<Vec<usize>> {
    let mut is_placed = vec![false; problem.visits.len()];
    let mut sets = Vec::new();
    // A visit is surely under way from its latest start to its earliest end.
    let sure_span = |visit: usize| {
        let Visit { window, duration, .. } = problem.visits[visit];
        [
            window.close + drift(problem, window.close),
            window.open + duration - drift(problem, window.open + duration),
        ]
    };
    let required = (0..is_placed.len()).filter(|&it| problem.visits[it].prize.is_none());
    let mut timed: Vec<_> = required.filter(|&it| sure_span(it)[0] < sure_span(it)[1]).collect();
    timed.sort_by(|&a, &b| sure_span(a)[0].total_cmp(&sure_span(b)[0]));
    let mut first_end = f64::NEG_INFINITY;
    for visit in timed {
        let [start, end] = sure_span(visit);
        match sets.last_mut().filter(|_| start < first_end) {
            Some(set) => Vec::push(set, visit),
            None => {
                sets.push(vec![visit]);
                first_end = end;
            }
        }
        first_end = first_end.min(end);
    }
    sets.retain(|set| set.len() > 1);
    sets.iter().flatten().for_each(|&visit| is_placed[visit] = true);
    let singles = (0..problem.visits.len()).map(|visit| vec![visit]);
    for mut set in problem.together.iter().cloned().chain(singles) {
        set.retain(|&visit| !std::mem::replace(&mut is_placed[visit], true));
        sets.push(set);
    }
    sets
}
