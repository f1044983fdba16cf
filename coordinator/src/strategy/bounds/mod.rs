//! Bounds the fleet: the cheap methods at once, then the dear ones in turns.
//!
//! Beside a search, the dear ones get a small share of the time, and only while the search is stuck
//! above the bound.

mod ceiling;
mod stream;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

use syncroute_model::FleetBound;
use syncroute_proto::bound_method_name;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, BoundMethod, BoundOutcome, BoundSettings, BoundTask, Stopped};

use super::{Budget, Draft, Method, Once};
use crate::board::Board;
pub(super) use ceiling::Ceiling;
use stream::Stream;

/// Beside a search: the most of the job's time for the cheap methods, and of its slot time for
/// the dear ones.
const CHEAP_SHARE: f64 = 0.2;
const DEAR_SHARE: f64 = 0.07;
/// Less time than this is not worth a task.
const SHORTEST_TASK: f64 = 0.05;
/// The search is stuck once its fleet has stood for this share of the time, or this long per visit.
const STUCK_SHARE: f64 = 0.04;
const STUCK_SECONDS_PER_VISIT: f64 = 0.002;
const CHEAP_TICKET: u64 = 0;

/// A dear task that is out.
struct Flight {
    stream: usize,
    range: Range<u32>,
    /// The bound that it set out to beat.
    known: usize,
    began: f64,
}

pub(super) struct Bounds {
    /// Given when the job is about the bound alone.
    alone: Option<BoundSettings>,
    cheap: Once,
    /// The best cheap bound, from which the dear methods start.
    floor: Option<FleetBound>,
    streams: Vec<Stream>,
    flights: BTreeMap<u64, Flight>,
    last_ticket: u64,
}

impl Bounds {
    pub(super) fn new(settings: &v1::Settings) -> Self {
        let chosen = settings.bound_only.map_or(BoundMethod::All, |alone| alone.method());
        let mut streams = Stream::all();
        // What the dear methods prove depends on timing, which a budget of work must not.
        streams.retain(|stream| {
            settings.iterations.is_none() && (is_all(chosen) || chosen == stream.method)
        });
        Self {
            alone: settings.bound_only,
            cheap: Once::Waiting,
            floor: None,
            streams,
            flights: BTreeMap::new(),
            last_ticket: CHEAP_TICKET,
        }
    }

    /// Whether it has dear methods to run.
    pub(super) fn may_take_long(&self) -> bool {
        !self.streams.is_empty()
    }

    /// A bound at which there is no point in going on.
    fn enough(&self, board: &Board) -> Option<usize> {
        let limit = match self.alone {
            Some(alone) => alone.upper.map(|upper| upper as usize),
            None => Some(board.problem().fleet_size() + 1),
        };
        limit.into_iter().chain(board.complete_best().map(|best| best.cost.vehicles)).min()
    }

    fn has_enough(&self, board: &Board) -> bool {
        board.fleet_bound().zip(self.enough(board)).is_some_and(|(bound, enough)| bound >= enough)
    }

    fn wants_more(&self, board: &Board) -> bool {
        let matters_to_search = match board.complete_best() {
            Some(_) => board.problem().objective.fleet_first,
            None => !board.is_infeasible(),
        };
        !self.has_enough(board) && (self.alone.is_some() || matters_to_search)
    }

    fn cheap_task(&self, board: &Board, budget: Budget) -> Draft {
        let mut task = BoundTask { method: BoundMethod::All.into(), ..BoundTask::default() };
        match self.alone.filter(|alone| !is_all(alone.method()) && self.streams.is_empty()) {
            Some(alone) => task.method = alone.method,
            None => task.enough = self.enough(board).map(on_the_wire),
        }
        task.wants_best_only = self.alone.is_none();
        let is_timed = self.alone.is_none() && budget.iterations.is_none();
        let seconds =
            budget.time.filter(|_| is_timed).map(|time| SHORTEST_TASK.max(time * CHEAP_SHARE));
        Draft {
            seconds,
            ..Draft::unlimited(CHEAP_TICKET, Work::Bound(task), "bounds", "bounding the fleet")
        }
    }

    /// The most seconds that a dear task may have now, if any.
    fn allowance(&self, board: &Board, budget: Budget) -> Option<f64> {
        let time = budget.time?;
        if self.alone.is_some() {
            return Some(time);
        }
        let patience =
            (time * STUCK_SHARE).min(board.problem().visits.len() as f64 * STUCK_SECONDS_PER_VISIT);
        let lanes = budget.share.div_ceil(4);
        let spent: f64 = self.streams.iter().map(|stream| stream.spent).sum();
        let each = (time * budget.share as f64 * DEAR_SHARE - spent) / lanes as f64;
        let is_stuck = budget.used >= fleet_reached_at(board)? + patience;
        (is_stuck && self.flights.len() < lanes && each >= SHORTEST_TASK).then_some(each)
    }

    fn dear_task(&mut self, board: &Board, allowance: f64, budget: Budget) -> Option<Draft> {
        let (known, enough) = (board.fleet_bound()?, self.enough(board));
        let ready = self.streams.iter_mut().enumerate().filter(|(_, stream)| stream.has_work());
        let (index, stream) = ready.min_by(|a, b| a.1.turn().total_cmp(&b.1.turn()))?;
        // With slots to spare, the strongest method need not give its own up.
        let keeps_slot =
            stream.method == BoundMethod::Lp && self.alone.is_some() && budget.share > 1;
        let seconds = Some(if keeps_slot { allowance } else { stream.slice().min(allowance) });
        let mut task = BoundTask {
            known: on_the_wire(known),
            enough: enough.map(on_the_wire),
            ..stream.start()
        };
        if stream.method == BoundMethod::Lp {
            task.seed = board.best().map(|best| (&best.plan).into());
        }
        self.last_ticket += 1;
        let flight =
            Flight { stream: index, range: task.first..task.end, known, began: budget.used };
        self.flights.insert(self.last_ticket, flight);
        let (name, doing) =
            (bound_method_name(stream.method), format!("raising the bound above {known}"));
        Some(Draft {
            seconds,
            ..Draft::unlimited(self.last_ticket, Work::Bound(task), name, doing)
        })
    }
}

impl Method for Bounds {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        if self.cheap.start() {
            return Some(self.cheap_task(board, budget));
        } else if self.cheap != Once::Done || !self.wants_more(board) {
            return None;
        }
        self.dear_task(board, self.allowance(board, budget)?, budget)
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, _: u64, board: &mut Board) {
        if let Some(flight) = self.flights.remove(&ticket) {
            let outcome = if let Outcome::Bound(outcome) = outcome {
                outcome
            } else {
                BoundOutcome::default()
            };
            self.streams[flight.stream].finish(flight.range, outcome, board.seconds - flight.began);
        } else {
            self.cheap = Once::Done;
            self.floor = board.best_fleet_bound().cloned();
        }
    }

    fn conclusion(&self, board: &Board) -> Option<Stopped> {
        self.cheap.conclusion()?;
        if self.has_enough(board) {
            return Some(Stopped::Proved);
        }
        self.streams.iter().all(Stream::is_done).then_some(Stopped::Converged)
    }

    fn is_pointless(&self, ticket: u64, board: &Board) -> bool {
        let Some(flight) = self.flights.get(&ticket) else { return false };
        // A task raises its own aim as it goes, but does not hear of another method's bounds.
        let name = bound_method_name(self.streams[flight.stream].method);
        let is_overtaken = |best: &FleetBound| best.vehicles > flight.known && best.method != name;
        !self.wants_more(board) || board.best_fleet_bound().is_some_and(is_overtaken)
    }

    /// A dear method that ran or was asked for is credited with the bound that it starts from.
    fn close(&mut self, board: &mut Board) {
        let Some(floor) = self.floor.take().or_else(|| board.best_fleet_bound().cloned()) else {
            return;
        };
        for stream in self.streams.iter().filter(|it| it.has_begun() || self.streams.len() == 1) {
            board.offer_fleet_bound(FleetBound {
                method: bound_method_name(stream.method).into(),
                ..floor.clone()
            });
        }
    }
}

fn is_all(method: BoundMethod) -> bool {
    matches!(method, BoundMethod::Unspecified | BoundMethod::All)
}

fn on_the_wire(vehicles: usize) -> u32 {
    u32::try_from(vehicles).unwrap_or(u32::MAX)
}

/// When the best plan first served as many visits as it does now, with as few vehicles if it is
/// complete.
fn fleet_reached_at(board: &Board) -> Option<f64> {
    let standing = |step: &v1::Improvement| {
        step.cost.map(|cost| (cost.unserved, if cost.unserved == 0 { cost.vehicles } else { 0 }))
    };
    let (history, now) = (board.history(), standing(board.history().last()?));
    Some(history.get(history.partition_point(|step| standing(step) != now))?.seconds)
}
