//! Improves the population's members by one operator: annealing parts again, or a crossover.
//!
//! A task takes a member, or a region of it, and makes many trials. Whatever it gains is merged into
//! the member as that then stands, so any number of tasks can work on one.

use std::collections::BTreeMap;

use rand::RngExt;
use syncroute_model::{Plan, Route};
use syncroute_search::{Improving, Operator, must_stay_whole};

use super::{Draft, Method};
use crate::merge::merged;
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Outcome, Work, parts};

/// The visits of a region: enough for a few trials, and few enough to send.
const REGION: [usize; 2] = [300, 1_500];
const DONORS: usize = 3;
/// The visits of a typical trial.
const TRIAL_VISITS: f64 = 120.0;
/// The time that is left should let each member's visits be in this many parts.
const SWEEPS: f64 = 5.0;
const LEAST_DEPTH: f64 = 10.0;

pub(super) struct Improvement {
    operator: Operator,
    /// The member of each task that is out.
    parents: BTreeMap<u64, u64>,
}

impl Improvement {
    pub(super) fn new(operator: Operator) -> Self {
        Self { operator, parents: BTreeMap::new() }
    }

    /// The method's name, and what it is doing.
    fn words(&self) -> (&'static str, &'static str) {
        match self.operator {
            Operator::EdgeAssembly => ("edge-assembly", "crossing plans by their arcs"),
            Operator::RouteExchange => ("route-exchange", "crossing plans by their routes"),
            _ => ("parts", "annealing parts of a plan again"),
        }
    }
}

/// How many of the best members are worked on. Only the best counts in the end.
fn active_count(shared: &Shared, pace: &Pace) -> usize {
    let share = (pace.left() / pace.total / shared.parameters.narrowing).min(1.0);
    ((share * shared.population.members().len() as f64).ceil() as usize).max(1)
}

/// About so many visits of a member, on routes that lie together.
fn region(shared: &mut Shared, member: usize, visits: usize) -> Improving {
    let Shared { board, population, links, random, .. } = shared;
    let (problem, verdict) = (board.problem(), &population.members()[member].verdict);
    let mut routes: Vec<_> = verdict.plan.routes.iter().enumerate().collect();
    let mut count = routes.len();
    if problem.visits.len() > visits && !must_stay_whole(&problem.objective, problem.visits.len()) {
        let pole = parts::random_visit(routes[random.random_range(0..count)].1, random);
        count = parts::nearest(problem, &mut routes, pole, visits, |_| 1.0).max(count.min(4));
    }
    let mut task = Improving::default();
    task.plan = Plan::new(routes[..count].iter().map(|&(_, route)| route.clone()));
    task.vehicles = parts::vehicles_beside(problem, routes[count..].iter().map(|it| it.1));
    task.pins = parts::pins(links, &Vec::from_iter(task.plan.served()), &verdict.starts);
    task
}

/// A few other members, each with only the routes that reach into the region.
fn donors(shared: &mut Shared, member: usize, region: &Plan) -> Vec<Plan> {
    let members = shared.population.members();
    let mut is_inside = vec![false; shared.board.problem().visits.len()];
    region.served().for_each(|visit| is_inside[visit] = true);
    let reaches = |route: &&Route| route.visits.iter().any(|&visit| is_inside[visit]);
    let mut others: Vec<_> = (0..members.len()).filter(|&other| other != member).collect();
    let draw = |_| {
        let donor = &members[others.swap_remove(shared.random.random_range(0..others.len()))];
        Plan::new(donor.verdict.plan.routes.iter().filter(reaches).cloned())
    };
    (0..DONORS.min(members.len() - 1)).map(draw).collect()
}

impl Method for Improvement {
    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        let (members, it) = (shared.population.members(), &shared.parameters);
        let has_routes = members.first().is_some_and(|best| best.verdict.cost.vehicles > 0);
        match self.operator {
            _ if !has_routes || pace.left() == 0.0 => Claim::Nothing,
            Operator::Parts => Claim::Earned(it.least_for_parts),
            _ if members.len() < 2 => Claim::Nothing,
            Operator::EdgeAssembly => Claim::Earned(it.least_for_edge_assembly),
            _ => Claim::Earned(it.least_for_route_exchange),
        }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (pace, it) = (&offer.pace, shared.parameters);
        let (active, visits) = (active_count(shared, pace), shared.board.problem().visits.len());
        let members = shared.population.members();
        // Where all visits are optional, a member may be the empty plan.
        let with_routes = (0..active).filter(|&at| members[at].verdict.cost.vehicles > 0);
        let member =
            with_routes.min_by_key(|&at| members[at].last_turn).filter(|_| offer.can_improve)?;
        self.parents.insert(offer.ticket, members[member].id);
        shared.population.take_turn(member, offer.ticket);

        let size = (visits / pace.share.div_ceil(active)).clamp(REGION[0], REGION[1]);
        let mut task = region(shared, member, size);
        task.operator = self.operator;
        let affordable = (pace.depth(pace.left(), visits * active) / SWEEPS).max(LEAST_DEPTH);
        if self.operator == Operator::Parts {
            task.depth = affordable.min(it.part_depth);
        } else {
            task.depth = affordable.min(it.child_depth);
            task.donors = donors(shared, member, &task.plan);
        }
        let trial = task.depth * TRIAL_VISITS.min(visits as f64) / pace.speed;
        let seconds = offer.seconds.max(trial.min(it.longest_slice * pace.total));
        let (name, doing) = self.words();
        Some(Draft::slice(Work::Improve(task), seconds, name, doing))
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared) {
        let (Some(id), Outcome::Plan(new)) = (self.parents.remove(&ticket), outcome) else {
            return;
        };
        // A member that has gone was most likely replaced by a better plan that is much like it.
        let Shared { board, population, .. } = shared;
        let Some(parent) = population.member(id).or(population.members().first()) else { return };
        let (id, cost) = (parent.id, parent.verdict.cost);
        for plan in merged(board.problem(), &parent.verdict.plan, &new) {
            if let Some(child) = board.try_plan(&plan, self.words().0)
                && board.problem().objective.compare(&child.cost, &cost).is_lt()
            {
                return population.succeed(board.problem(), id, &child);
            }
        }
    }
}
