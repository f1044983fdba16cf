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

use super::{Draft, Method, Once};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{
    Board, BoundMethod, BoundOutcome, BoundTask, Conclusion, Outcome, Search, Settings, Work,
};
pub(super) use ceiling::Ceiling;
use stream::Stream;

/// Beside a search: the most of the job's time for the cheap methods, at first and in another try
/// if the search gets stuck, and of its slot time for the dear ones.
const CHEAP_SHARES: [f64; 2] = [0.02, 0.1];
const DEAR_SHARE: f64 = 0.07;
/// Less time than this is not worth a task.
const SHORTEST_TASK: f64 = 0.03;
const SHORTEST_JOB_PER_VISIT: f64 = 0.005;
/// The search is stuck once its fleet has stood for this share of the time, or this long per visit.
const STUCK_SHARE: f64 = 0.04;
const STUCK_SECONDS_PER_VISIT: f64 = 0.002;
/// The cheap methods report at once. If they have not after these seconds, their worker may be
/// frozen, and another tries.
const SILENCE: f64 = 0.5;

/// What a job that is about the bound alone asks for.
#[derive(Clone, Copy)]
struct Alone {
    method: BoundMethod,
    upper: Option<usize>,
}

/// A dear task that is out.
struct Flight {
    stream: usize,
    range: Range<u32>,
    /// The bound that it set out to beat.
    known: usize,
    began: f64,
}

pub(super) struct Bounds {
    alone: Option<Alone>,
    cheap: Once,
    /// Whether their first try was cut short, and how many they have had.
    is_cheap_unfinished: bool,
    cheap_tries: usize,
    /// When the cheap methods are tried a second time, if they are silent until then.
    second_try: Option<f64>,
    /// The best cheap bound, from which the dear methods start.
    cheap_bound: Option<FleetBound>,
    streams: Vec<Stream>,
    flights: BTreeMap<u64, Flight>,
}

impl Bounds {
    pub(super) fn new(settings: &Settings) -> Self {
        let alone = match settings.search {
            Search::FleetBound { method, upper } => Some(Alone { method, upper }),
            _ => None,
        };
        let chosen = alone.map_or(BoundMethod::All, |alone| alone.method);
        let mut streams = Stream::all();
        // What the dear methods prove depends on timing, which a budget of work must not.
        streams.retain(|stream| {
            settings.iterations.is_none() && ([BoundMethod::All, stream.method].contains(&chosen))
        });
        Self {
            alone,
            is_cheap_unfinished: false,
            cheap_tries: 0,
            second_try: None,
            cheap: Once::Waiting,
            cheap_bound: None,
            streams,
            flights: BTreeMap::new(),
        }
    }

    /// Whether it has dear methods to run.
    pub(super) fn may_take_long(&self) -> bool {
        !self.streams.is_empty()
    }

    /// A bound at which there is no point in going on.
    fn enough(&self, board: &Board) -> Option<usize> {
        let limit = match self.alone {
            Some(alone) => alone.upper,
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

    fn cheap_task(&mut self, board: &Board, pace: &Pace) -> Draft {
        let mut task = BoundTask { wants_best_only: self.alone.is_none(), ..BoundTask::default() };
        match self.alone.filter(|alone| alone.method != BoundMethod::All && self.streams.is_empty())
        {
            Some(alone) => task.method = alone.method,
            None => task.enough = self.enough(board),
        }
        let is_timed = self.alone.is_none() && !pace.is_repeatable;
        let share = CHEAP_SHARES[self.cheap_tries.min(1)];
        let seconds = is_timed.then_some(SHORTEST_TASK.max(pace.end * share));
        self.cheap_tries += 1;
        Draft { seconds, ..Draft::duty(Work::Bound(task), "bounds", "bounding the fleet") }
    }

    /// The most seconds that a dear task may have now, if any.
    fn allowance(&self, board: &Board, pace: &Pace) -> Option<f64> {
        let time = pace.end;
        if self.alone.is_some() {
            return Some(time);
        }
        // Every dear method first lays out the problem, which a short job cannot afford.
        if time < SHORTEST_JOB_PER_VISIT * board.problem().visits.len() as f64 {
            return None;
        }
        let patience =
            (time * STUCK_SHARE).min(board.problem().visits.len() as f64 * STUCK_SECONDS_PER_VISIT);
        let slots = pace.share.div_ceil(4);
        let spent: f64 = self.streams.iter().map(|stream| stream.spent).sum();
        let each = (time * pace.share as f64 * DEAR_SHARE - spent) / slots as f64;
        let is_stuck = pace.now >= fleet_reached_at(board)? + patience;
        (is_stuck && self.flights.len() < slots && each >= SHORTEST_TASK).then_some(each)
    }

    fn dear_task(&mut self, board: &Board, allowance: f64, offer: &Offer) -> Option<Draft> {
        let pace = &offer.pace;
        let (known, enough) = (board.fleet_bound()?, self.enough(board));
        let ready = self.streams.iter_mut().enumerate().filter(|(_, stream)| stream.has_work());
        let (index, stream) = ready.min_by(|a, b| a.1.turn().total_cmp(&b.1.turn()))?;
        // With slots to spare, the strongest method need not give its own up.
        let keeps_slot = stream.method == BoundMethod::Lp && self.alone.is_some() && pace.share > 1;
        let seconds = Some(if keeps_slot { allowance } else { stream.slice().min(allowance) });
        let mut task = BoundTask { known, enough, ..stream.start() };
        if stream.method == BoundMethod::Lp {
            task.seed = board.best().map(|best| best.plan.clone());
        }
        let flight = Flight { stream: index, range: task.items.clone(), known, began: pace.now };
        self.flights.insert(offer.ticket, flight);
        let doing = format!("raising the bound above {known}");
        Some(Draft { seconds, ..Draft::duty(Work::Bound(task), stream.method.name(), doing) })
    }
}

impl Method for Bounds {
    fn claim(&self, _: &Shared, _: &Pace) -> Claim {
        Claim::First
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (board, pace) = (&shared.board, &offer.pace);
        let is_silent = self.cheap == Once::Running && board.fleet_bound().is_none();
        if self.cheap.start() {
            self.second_try = Some(pace.now + SILENCE);
            return Some(self.cheap_task(board, pace));
        } else if self.second_try.take_if(|at| is_silent && pace.now >= *at).is_some() {
            return Some(self.cheap_task(board, pace));
        } else if self.cheap != Once::Done || !self.wants_more(board) {
            return None;
        }
        let allowance = self.allowance(board, pace)?;
        if std::mem::take(&mut self.is_cheap_unfinished) {
            self.cheap = Once::Running;
            return Some(self.cheap_task(board, pace));
        }
        self.dear_task(board, allowance, offer)
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, Shared { board, .. }: &mut Shared) {
        if let Some(flight) = self.flights.remove(&ticket) {
            let outcome = if let Outcome::Bound(outcome) = outcome {
                outcome
            } else {
                BoundOutcome::default()
            };
            self.streams[flight.stream].finish(flight.range, outcome, board.seconds - flight.began);
        } else {
            let is_cut_short =
                matches!(outcome, Outcome::Bound(BoundOutcome { is_cut_short: true, .. }));
            (self.cheap, self.is_cheap_unfinished) =
                (Once::Done, is_cut_short && self.cheap_tries == 1);
            self.cheap_bound = board.best_fleet_bound().cloned();
        }
    }

    fn conclusion(&self, Shared { board, .. }: &Shared) -> Option<Conclusion> {
        if self.alone.is_none() || self.cheap != Once::Done {
            return None;
        } else if self.has_enough(board) {
            return Some(Conclusion::Proved);
        }
        self.streams.iter().all(Stream::is_done).then_some(Conclusion::Converged)
    }

    fn is_pointless(&self, ticket: u64, Shared { board, .. }: &Shared) -> bool {
        let Some(flight) = self.flights.get(&ticket) else { return false };
        // A task raises its own aim as it goes, but does not hear of another method's bounds.
        let name = self.streams[flight.stream].method.name();
        let is_overtaken = |best: &FleetBound| best.vehicles > flight.known && best.method != name;
        !self.wants_more(board) || board.best_fleet_bound().is_some_and(is_overtaken)
    }

    /// A dear method that ran or was asked for is credited with the bound that it starts from.
    fn close(&mut self, Shared { board, .. }: &mut Shared) {
        let Some(cheap_bound) =
            self.cheap_bound.take().or_else(|| board.best_fleet_bound().cloned())
        else {
            return;
        };
        for stream in self.streams.iter().filter(|it| it.has_begun() || self.streams.len() == 1) {
            board.offer_fleet_bound(FleetBound {
                method: stream.method.name().into(),
                ..cheap_bound.clone()
            });
        }
    }
}

/// When the best plan first served as many visits as it does now, with as few vehicles if it is
/// complete.
fn fleet_reached_at(board: &Board) -> Option<f64> {
    let standing = |step: &syncroute_model::Improvement| {
        (step.unserved, if step.unserved == 0 { step.vehicles } else { 0 })
    };
    let (history, now) = (board.history(), standing(board.history().last()?));
    Some(history.get(history.partition_point(|step| standing(step) != now))?.seconds)
}
