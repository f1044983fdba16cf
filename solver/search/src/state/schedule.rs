//! Times one route under breaks, a limit on duration, and costs on lateness and time.
//!
//! A labelling pass finds where to take the breaks, with every visit as early as that allows. A pass
//! back then leaves as late as it can without more lateness or a later return. If the route is still
//! too long, it starts again from a later departure.

use super::linked_times::noise;
use super::{Audit, State};
use crate::instance::{Kind, Rules, lenient};
use crate::score::{larger, smaller};

const MOST_DEPARTURES: usize = 6;

#[derive(Clone, Copy)]
enum Activity {
    Departure,
    Travel,
    Break,
    Visit(u32),
}

/// The route up to the end of an activity.
#[derive(Clone, Copy)]
struct Label {
    activity: Activity,
    parent: u32,
    /// The first break that is still to be taken.
    next_break: u32,
    begin: f64,
    end: f64,
    lateness: f64,
    /// By how much it delays linked visits.
    delay: f64,
}

/// One way to end the route.
struct Ending {
    label: u32,
    delay: f64,
    audit: Audit,
}

#[derive(Default)]
pub(super) struct Scheduler {
    labels: Vec<Label>,
    /// The labels that the next activity follows.
    front: Vec<u32>,
    /// The linked visits that the latest schedule delays, with their starts.
    pub(super) holds: Vec<(u32, f64)>,
}

impl Scheduler {
    /// Completes the audit of a route that has visits. Returns false if it finds no schedule.
    #[inline]
    pub(super) fn schedule(
        &mut self,
        state: &State,
        rules: &Rules,
        route: u32,
        visits: &[u32],
        audit: &mut Audit,
    ) -> bool {
        let (kind, weights) = (state.kind(route), &state.instance.objective);
        if kind.breaks.is_empty()
            && kind.max_duration == f64::INFINITY
            && weights.duration + weights.waiting == 0.0
        {
            let mut lateness = 0.0;
            for &visit in visits {
                let late = larger(state.node(visit).earliest() - rules.due[visit as usize], 0.0);
                (lateness, audit.max_lateness) =
                    (lateness + late, larger(audit.max_lateness, late));
            }
            let overtime = larger(state.node(state.end(route)).earliest() - kind.shift_close, 0.0);
            audit.time_charges = weights.lateness * lateness + weights.overtime * overtime;
            return true;
        }
        let best = self.best_ending(state, rules, route, visits, audit);
        best.map(|ending| self.adopt(state, &ending, audit)).is_some()
    }

    fn best_ending(
        &mut self,
        state: &State,
        rules: &Rules,
        route: u32,
        visits: &[u32],
        audit: &Audit,
    ) -> Option<Ending> {
        let (kind, start) = (state.kind(route), state.node(state.start(route)));
        (audit.busy <= lenient(kind.max_duration)).then_some(())?;
        let weight = state.instance.objective.max_lateness;
        let key = |it: &Ending| {
            (it.delay > 0.0, it.audit.time_charges + weight * it.audit.max_lateness, it.delay)
        };
        let (mut best, mut earliest) = (None::<Ending>, kind.start.open);
        self.labels.clear();
        // Leaving late enough does away with the first breaks.
        for skipped in 0..=kind.breaks.len() {
            if let Some(last) = skipped.checked_sub(1) {
                earliest = larger(earliest, kind.breaks[last].waived_from());
            }
            let mut departure = earliest;
            for _ in 0..MOST_DEPARTURES {
                if departure > start.latest() {
                    break;
                }
                self.drive(state, rules, route, visits, (departure, skipped as u32));
                let (mut back, mut is_found) = (f64::INFINITY, false);
                for &label in &self.front {
                    match self.ending(state, rules, kind, label, audit) {
                        None => back = smaller(back, self.labels[label as usize].end),
                        Some(ending) => {
                            is_found = true;
                            if best.as_ref().is_none_or(|best| key(&ending) < key(best)) {
                                best = Some(ending);
                            }
                        }
                    }
                }
                let later = back - kind.max_duration;
                if is_found || !(later > departure && later.is_finite()) {
                    break;
                }
                departure = later;
            }
            if best.as_ref().is_some_and(|it| key(it) == (false, 0.0, 0.0)) {
                break;
            }
        }
        best
    }

    /// Leaves the labels that end the route in `front`.
    fn drive(
        &mut self,
        state: &State,
        rules: &Rules,
        route: u32,
        visits: &[u32],
        (departure, next_break): (f64, u32),
    ) {
        let (kind, activity) = (state.kind(route), Activity::Departure);
        let (begin, end, lateness, delay) = (departure, departure, 0.0, 0.0);
        self.front.clear();
        self.front.push(self.labels.len() as u32);
        self.labels.push(Label { activity, parent: 0, next_break, begin, end, lateness, delay });
        self.travel(kind, state.node(state.start(route)).wiring.lead);
        for &visit in visits {
            let (node, is_linked) = (state.node(visit), state.may_be_held(visit));
            self.extend(Activity::Visit(visit), |label| {
                let (arrival, earliest) = (label.end, node.earliest());
                let is_delayed = arrival > earliest + noise(earliest);
                label.begin = if is_delayed { rules.next_start(visit, arrival) } else { earliest };
                label.end = label.begin + node.duration;
                label.lateness += larger(label.begin - rules.due[visit as usize], 0.0);
                label.delay += if is_linked { label.begin - earliest } else { 0.0 };
                label.begin <= node.latest()
            });
            self.travel(kind, node.wiring.lead - node.duration);
        }
        let Self { labels, front, .. } = self;
        front.retain(|&at| {
            let Label { next_break, end, .. } = labels[at as usize];
            let next = kind.breaks.get(next_break as usize);
            end <= next
                .map_or(kind.end.close, |it| smaller(kind.end.close, lenient(it.window.open)))
        });
    }

    /// One leg, with any breaks before and after it.
    #[inline(always)]
    fn travel(&mut self, kind: &Kind, time: f64) {
        self.take_breaks(kind);
        self.extend(Activity::Travel, |label| {
            label.end += time;
            true
        });
        self.take_breaks(kind);
    }

    /// `step` gets each label of the front with `begin` at its end, and says whether it lives on.
    #[inline(always)]
    fn extend(&mut self, activity: Activity, step: impl Fn(&mut Label) -> bool) {
        let Self { labels, front, .. } = self;
        front.retain_mut(|at| {
            let old = labels[*at as usize];
            let mut new = Label { activity, parent: *at, begin: old.end, ..old };
            let lives = step(&mut new);
            *at = labels.len() as u32;
            labels.push(new);
            lives
        });
    }

    #[inline(always)]
    fn take_breaks(&mut self, kind: &Kind) {
        let (Self { labels, front, .. }, mut done) = (self, 0);
        while let Some(&at) = front.get(done) {
            let old = labels[at as usize];
            let Some(pause) = kind.breaks.get(old.next_break as usize) else {
                done += 1;
                continue;
            };
            if old.end > lenient(pause.window.close) {
                front.remove(done);
                continue;
            }
            done += 1;
            let (begin, next_break) = (larger(old.end, pause.window.open), old.next_break + 1);
            let end = begin + pause.duration;
            let new =
                Label { activity: Activity::Break, parent: at, next_break, begin, end, ..old };
            let dominates = |a: &Label, b: &Label| {
                a.next_break == b.next_break
                    && a.end <= b.end
                    && a.lateness <= b.lateness
                    && a.delay <= b.delay
            };
            if front.iter().any(|&other| dominates(&labels[other as usize], &new)) {
                continue;
            }
            while let Some(gone) =
                front.iter().position(|&it| dominates(&new, &labels[it as usize]))
            {
                front.remove(gone);
                done -= usize::from(gone < done);
            }
            front.push(labels.len() as u32);
            labels.push(new);
        }
    }

    /// From a label back to the departure.
    fn history(&self, last: u32) -> impl Iterator<Item = &Label> {
        std::iter::successors(Some(&self.labels[last as usize]), |label| {
            (!matches!(label.activity, Activity::Departure))
                .then(|| &self.labels[label.parent as usize])
        })
    }

    /// `None` if the route takes too long that way.
    fn ending(
        &self,
        state: &State,
        rules: &Rules,
        kind: &Kind,
        label: u32,
        audit: &Audit,
    ) -> Option<Ending> {
        let (last, mut audit) = (self.labels[label as usize], *audit);
        let (mut departure, mut resting) = (last.end, 0.0);
        for label in self.history(label) {
            departure -= label.end - label.begin;
            match label.activity {
                Activity::Departure | Activity::Travel => {}
                Activity::Break => {
                    let pause = &kind.breaks[label.next_break as usize - 1];
                    departure = smaller(departure, pause.window.close);
                    resting += pause.duration;
                }
                Activity::Visit(visit) => {
                    let due = rules.due[visit as usize];
                    audit.max_lateness = larger(audit.max_lateness, label.begin - due);
                    let is_fixed = !state.instance.links.of(visit).is_empty();
                    let latest = rules.last_start(visit, smaller(departure, due));
                    departure = if is_fixed { label.begin } else { larger(latest, label.begin) };
                }
            }
        }
        let (duration, weights) = (last.end - departure, &state.instance.objective);
        audit.idle = duration - audit.busy;
        audit.time_charges = weights.lateness * last.lateness
            + weights.overtime * larger(last.end - kind.shift_close, 0.0)
            + weights.duration * duration
            + weights.waiting * larger(audit.idle - resting, 0.0);
        (duration <= lenient(kind.max_duration)).then_some(Ending {
            label,
            delay: last.delay,
            audit,
        })
    }

    fn adopt(&mut self, state: &State, ending: &Ending, audit: &mut Audit) {
        *audit = ending.audit;
        let mut holds = std::mem::take(&mut self.holds);
        for label in self.history(ending.label).take_while(|label| label.delay > 0.0) {
            if let Activity::Visit(visit) = label.activity
                && state.may_be_held(visit)
                && label.begin > state.node(visit).earliest()
            {
                holds.push((visit, label.begin));
            }
        }
        self.holds = holds;
    }
}
