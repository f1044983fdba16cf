//! One annealing run from hot to cold.
//!
//! On several slots, each takes some neighbouring routes that no other task has. A few routes
//! always wait, and the next part mixes them with those that came back, so no task waits for another.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use syncroute_model::{Plan, Verdict};
use syncroute_search::{Annealing, Goal, Penalised};

use super::NAME;
use super::cutting::{most_slots, next_part, pieces};
use super::schedule::{Schedule, Slice, Stage};
use super::solution::Solution;
use crate::merge::route_cost;
use crate::methods::Draft;
use crate::pace::Offer;
use crate::parts::MOST_VISITS_WHOLE;
use crate::shared::Shared;
use crate::{Outcome, Work, parts};

/// A run that is cold and not feasible goes on for this share of its length, or for the next if
/// it is shorter than the best plan by the share after that.
const OVERTIME: f64 = 0.1;
const LONG_OVERTIME: f64 = 0.5;
const PROMISING: f64 = 0.05;
const REPAIR_SLICES: f64 = 3.0;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Purpose {
    /// To have a good plan soon.
    Initial,
    /// To found a member of the population.
    Founding,
    /// To do better than some member.
    Restart,
}

struct Lease {
    ids: Vec<u64>,
    pins: Vec<(usize, f64)>,
    slice: Slice,
    is_whole: bool,
    is_overdue: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Run {
    pub(super) purpose: Purpose,
    pub(super) schedule: Schedule,
    pub(super) current: Solution,
    /// How often it breaks limits, against the usual.
    pub(super) laxity: f64,
    /// Where it is still to lend a copy of its solution to a short run.
    pub(super) probes: Vec<f64>,
    /// The best plan that it has met under repair. Earlier ones would only echo its start.
    #[serde(skip)]
    pub(super) best: Option<Verdict>,
    #[serde(skip)]
    pub(super) is_declined: bool,
    #[serde(skip)]
    is_cold: bool,
    #[serde(skip)]
    leases: BTreeMap<u64, Lease>,
}

impl Run {
    pub(super) fn new(
        purpose: Purpose,
        schedule: Schedule,
        current: Solution,
        laxity: f64,
    ) -> Self {
        let (probes, leases) = (Vec::new(), BTreeMap::new());
        Self {
            purpose,
            schedule,
            current,
            laxity,
            probes,
            best: None,
            is_declined: false,
            is_cold: false,
            leases,
        }
    }

    pub(super) fn has(&self, ticket: u64) -> bool {
        self.leases.contains_key(&ticket)
    }

    fn busy_slots(&self) -> usize {
        self.leases.values().filter(|lease| !lease.is_overdue).count()
    }

    pub(super) fn is_over(&self) -> bool {
        self.is_declined || (self.is_cold && self.busy_slots() == 0)
    }

    /// `None` if it is cold, or has as many tasks out as its `slots`.
    pub(super) fn next_task(
        &mut self,
        shared: &mut Shared,
        offer: &Offer,
        slots: usize,
    ) -> Option<Draft> {
        if self.busy_slots() >= slots {
            return None;
        }
        let (problem, it) = (shared.board.problem(), shared.parameters);
        // With penalties, each visit that is left out goes with a route.
        let starts = if self.current.is_penalised { &[][..] } else { &self.current.starts };
        let wanted = shared.board.wanted(starts);
        let most = if wanted.is_empty() {
            most_slots(problem, self.current.entries.len(), &it)
        } else {
            1
        };
        let slots = slots.min(most);
        let pieces =
            if wanted.is_empty() { pieces(problem, &self.current, slots, &it) } else { 1.0 };
        let slice = self.slice(shared, offer, slots, pieces);
        self.is_cold = slice.is_none();
        let slice = slice.filter(|_| self.busy_slots() < slots)?;
        // The slack that repairs a part may lie in another, so slots race to repair the whole.
        let repairs = slice.stage != Stage::Exploring && !self.current.is_feasible();
        let is_whole = pieces <= 1.0 || (repairs && problem.visits.len() <= MOST_VISITS_WHOLE);
        let ids = if is_whole {
            self.current.ids()
        } else {
            next_part(&self.current, shared, pieces, repairs)?
        };
        let taken = self.current.entries.iter_mut().filter(|it| ids.binary_search(&it.id).is_ok());
        taken.for_each(|entry| entry.holder = Some(offer.ticket));
        let stage = if offer.can_improve { slice.stage } else { slice.stage.min(Stage::Repairing) };
        let work = self.work(shared, &ids, Slice { stage, ..slice }, slots, wanted);
        let pins = if let Work::Anneal(task) = &work { task.pins.clone() } else { Vec::new() };
        self.leases.insert(offer.ticket, Lease { ids, pins, slice, is_whole, is_overdue: false });
        let doing = format!("annealing, {:.0}% cooled", 100.0 * slice.cooling[0].max(0.0));
        Some(Draft::slice(work, slice.seconds, NAME, doing))
    }

    fn slice(&self, shared: &Shared, offer: &Offer, slots: usize, pieces: f64) -> Option<Slice> {
        let (problem, it) = (shared.board.problem(), &shared.parameters);
        let (now, length) = (offer.pace.now, self.schedule.seconds(slots));
        // Each route should be in many parts on the way down.
        let turns = if pieces > 1.0 { it.fewest_slices * pieces / slots as f64 } else { 1.0 };
        let seconds = offer.seconds.min((length / turns).max(offer.shortest));
        // A large plan has many parts that must all be feasible at once, so each is repaired at once.
        let ejecting =
            if problem.visits.len() > MOST_VISITS_WHOLE { it.repairing } else { it.ejecting };
        let is_feasible = self.current.is_feasible();
        // A repair of the whole cannot be put down and taken up again, so it gets longer.
        let is_repair =
            !is_feasible && ejecting > it.repairing && self.schedule.cooled(now) + 0.01 >= ejecting;
        let seconds = if is_repair { REPAIR_SLICES * seconds } else { seconds };
        self.schedule.slice(now, seconds, slots, [it.repairing, ejecting]).or_else(|| {
            let best = shared.board.best().filter(|_| !is_feasible)?.cost.objective;
            let cost: f64 =
                self.current.entries.iter().map(|it| route_cost(problem, &it.route)).sum();
            let overtime = if cost < (1.0 - PROMISING) * best { LONG_OVERTIME } else { OVERTIME };
            let has_time = self.schedule.spent < (1.0 + overtime) * self.schedule.allotted
                && now < self.schedule.due + overtime * length;
            let (cooling, seconds) = ([it.ejecting, 1.0], seconds.min(OVERTIME * length));
            has_time.then_some(Slice { cooling, seconds, stage: Stage::Ejecting })
        })
    }

    /// Each task that may be out gets its share of the unused vehicles.
    fn work(
        &self,
        shared: &Shared,
        ids: &[u64],
        slice: Slice,
        slots: usize,
        wanted: Vec<usize>,
    ) -> Work {
        let (problem, entries) = (shared.board.problem(), &self.current.entries);
        let sharers = if ids.len() == entries.len() { 1 } else { slots };
        let share =
            |spare: usize| (spare + ids.first().map_or(0, |&id| id as usize) % sharers) / sharers;
        let plan = Plan::new(self.current.split(ids).0.iter().map(|entry| entry.route.clone()));
        let spare = parts::vehicles_beside(problem, entries.iter().map(|entry| &entry.route));
        let mut vehicles: Vec<_> = spare.into_iter().map(share).collect();
        let pins = self.current.pins(&shared.links, ids);
        if self.current.is_penalised {
            // Under `fleet` it may take back a vehicle that it has not yet shown to be spare.
            let fleet = match shared.board.best() {
                Some(best) if problem.objective.fleet_first => best.cost.vehicles,
                _ => problem.fleet_size(),
            };
            let mut task = Penalised::default();
            task.current = self.current.penalised_part(&shared.links, ids, plan);
            task.openings = share(fleet.saturating_sub(entries.len())).min(vehicles.iter().sum());
            (task.spare_vehicles, task.pins) = (vehicles, pins);
            (task.cooling, task.laxity) = (slice.cooling, self.laxity);
            task.goal = match slice.stage {
                Stage::Exploring => Goal::Explore,
                Stage::Repairing => Goal::Repair,
                Stage::Ejecting => Goal::Eject,
            };
            return Work::Penalised(task);
        }
        let mut task = Annealing::default();
        plan.routes.iter().for_each(|route| vehicles[route.vehicle] += 1);
        (task.plan, task.vehicles, task.pins) = (plan, vehicles, pins);
        (task.wanted, task.cooling) = (wanted, slice.cooling);
        task.overload_price = self.current.overload_weight;
        Work::Anneal(task)
    }

    /// Its routes are free for others. Its outcome still counts if it comes before theirs.
    pub(super) fn release(&mut self, ticket: u64) {
        self.leases.entry(ticket).and_modify(|lease| lease.is_overdue = true);
        let held = self.current.entries.iter_mut().filter(|entry| entry.holder == Some(ticket));
        held.for_each(|entry| entry.holder = None);
    }

    pub(super) fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared) {
        self.release(ticket);
        let Some(Lease { mut ids, pins, slice, is_whole, .. }) = self.leases.remove(&ticket) else {
            return;
        };
        self.schedule.spent += slice.seconds;
        let has_repaired = matches!(&outcome, Outcome::Penalised(end) if end.is_feasible);
        if is_whole && has_repaired && !self.current.is_feasible() {
            ids = self.current.ids();
        }
        let (part, others) = self.current.split(&ids);
        let stands = part.len() == ids.len() && (others.is_empty() || !is_whole);
        let best = match &outcome {
            Outcome::Penalised(end) => end.best.as_ref(),
            Outcome::Annealed(end) => Some(&end.best),
            _ => None,
        };
        let plan = match best {
            Some(best) if is_whole => Some(best.clone()),
            Some(best) if stands && others.iter().all(|it| it.is_feasible) => {
                Some(self.current.plan_with(&ids, best))
            }
            _ => None,
        };
        if let Some(verdict) = plan.and_then(|plan| shared.board.try_plan(&plan, NAME))
            && slice.stage != Stage::Exploring
            && let objective = shared.board.problem().objective
            && self
                .best
                .as_ref()
                .is_none_or(|it| objective.compare(&verdict.cost, &it.cost).is_lt())
        {
            self.best = Some(verdict);
        }
        let problem = shared.board.problem();
        match (outcome, self.current.is_penalised) {
            (Outcome::Penalised(end), true) if stands => {
                self.current.take_penalised(problem, &ids, end)
            }
            (Outcome::Annealed(end), false) if stands => {
                self.current.take_general(problem, &ids, &pins, end)
            }
            (Outcome::Declined, true) => self.is_declined = true,
            _ => {}
        }
        self.is_cold |= slice.cooling[1] >= 1.0 && self.best.is_some();
    }
}
