//! One epoch of a swarm: fill it with particles, then move each in turn.

use std::cmp::Reverse;

use syncroute_model::Plan;

use super::crossover::cross;
use super::draft::Draft;
use super::fleet::Fleet;
use super::local_search::LocalSearch;
use super::memory::Memory;
use super::position::Position;
use super::{Flown, Swarm, SwarmParameters};
use crate::effort::Meter;
use crate::random::Random;
use crate::{Effort, Elimination, eliminate};

/// Crossing and splitting take about one iteration's time for this many visits.
const VISITS_PER_ITERATION: u64 = 8;
/// What route elimination may spend on a position, for each visit.
const ELIMINATION_ITERATIONS: u64 = 15;

pub(super) struct Flight<'a> {
    fleet: &'a Fleet<'a>,
    parameters: &'a SwarmParameters,
    positions: Vec<Position>,
    memory: Memory,
    turn: usize,
    is_descending: bool,
    idle_moves: u64,
    local_search: LocalSearch,
    effort: &'a Effort,
    meter: Meter<'a>,
    random: Random,
}

impl<'a> Flight<'a> {
    pub(super) fn resume(
        fleet: &'a Fleet<'a>,
        parameters: &'a SwarmParameters,
        swarm: &Swarm,
        effort: &'a Effort,
    ) -> Self {
        let read = |plan| Position::of_plan(fleet, plan);
        let (positions, bests): (Vec<_>, Vec<_>) =
            swarm.positions.iter().map(read).zip(swarm.personal_bests.iter().map(read)).unzip();
        let similar_within = (parameters.similarity * fleet.visit_count() as f64) as usize;
        let is_whole = swarm.turn < positions.len();
        Self {
            fleet,
            parameters,
            positions,
            memory: Memory { bests, similar_within },
            turn: if is_whole { swarm.turn } else { 0 },
            is_descending: is_whole && swarm.is_descending,
            idle_moves: swarm.idle_moves,
            local_search: LocalSearch::new(&swarm.success_rates),
            effort,
            meter: Meter::new(effort),
            random: Random::new(effort.seed),
        }
    }

    pub(super) fn land(self) -> Flown {
        let plans = |positions: &[Position]| {
            positions.iter().map(|position| self.fleet.plan(&position.routes)).collect()
        };
        let swarm = Swarm {
            positions: plans(&self.positions),
            personal_bests: plans(&self.memory.bests),
            turn: self.turn,
            is_descending: self.is_descending,
            idle_moves: self.idle_moves,
            success_rates: self.local_search.success_rates.to_vec(),
        };
        Flown { swarm, has_converged: self.has_converged(), iterations: self.meter.iterations }
    }

    /// A migrant competes for a personal best. One that leads the swarm also gets a local search,
    /// as it may come straight from route elimination.
    pub(super) fn welcome(&mut self, plan: &Plan) {
        let migrant = Position::of_plan(self.fleet, plan);
        let leads = self.memory.leader().is_none_or(|best| migrant.fitness.beats(best.fitness));
        if self.positions.is_empty() {
            self.add(migrant.clone());
        } else if self.memory.offer(&migrant) {
            self.idle_moves = 0;
        }
        if leads {
            (self.positions[self.turn], self.is_descending) = (migrant, true);
        }
    }

    pub(super) fn run(&mut self) {
        while !self.has_converged() && !self.meter.is_spent() {
            if self.is_descending {
                let position = self.positions[self.turn].clone();
                self.settle(&position, true);
            } else if self.is_full() {
                self.move_particle();
            } else {
                self.add_particle();
            }
            self.meter.iterations += 1 + self.fleet.visit_count() as u64 / VISITS_PER_ITERATION;
        }
    }

    fn is_full(&self) -> bool {
        self.positions.len() >= self.parameters.particles.max(1)
    }

    fn has_converged(&self) -> bool {
        self.is_full() && !self.is_descending && self.idle_moves >= self.parameters.patience
    }

    fn add(&mut self, position: Position) {
        self.memory.bests.push(position.clone());
        self.positions.push(position);
    }

    fn add_particle(&mut self) {
        let mut tour: Vec<_> = (0..self.fleet.visit_count() as u32).collect();
        self.random.shuffle(&mut tour);
        let Some(start) = Position::of_tour(self.fleet, &tour, &self.meter) else { return };
        let mut draft = self.completed(&start);
        let position = if self.positions.len() < self.parameters.built {
            self.local_search.repairer.initialise(&mut draft, &mut self.meter, &mut self.random)
        } else {
            draft.to_position()
        };
        self.add(position);
        self.idle_moves = 0;
    }

    fn completed(&mut self, position: &Position) -> Draft<'a> {
        let mut draft = Draft::new(self.fleet, position);
        self.local_search.repairer.complete(&mut draft, &self.meter, &mut self.random);
        draft
    }

    fn move_particle(&mut self) {
        let &SwarmParameters { inertia, cognitive, social, local_search, patience, .. } =
            self.parameters;
        let pulls = [cognitive * self.random.unit(), social * self.random.unit()];
        let share =
            |pull: f64| (1.0 - inertia) * pull / (pulls[0] + pulls[1]).max(f64::MIN_POSITIVE);
        let own_best = &self.memory.bests[self.turn];
        let parents =
            [&self.positions[self.turn], own_best, self.memory.leader().unwrap_or(own_best)];
        let weights = [inertia, share(pulls[0]), share(pulls[1])];
        let largest = parents.iter().map(|parent| parent.routes.len()).max().unwrap_or(0);
        let most_routes = largest.min(self.parameters.vehicles.unwrap_or(largest));
        let child = cross(self.fleet, parents, weights, most_routes, &mut self.random);
        let chance = local_search.unwrap_or(1.0 - self.idle_moves as f64 / patience as f64);
        let searches = self.random.chance(chance);
        self.settle(&child, searches);
    }

    /// Makes `start` the position of the particle whose turn it is, perhaps after a local search.
    fn settle(&mut self, start: &Position, searches: bool) {
        let mut draft = self.completed(start);
        if searches {
            if let Some(fewer) = self.with_fewer_routes(&draft) {
                draft = Draft::new(self.fleet, &fewer);
            }
            self.local_search.improve(&mut draft, &mut self.meter, &mut self.random);
        }
        let position = draft.to_position().split_again(self.fleet, &self.meter);
        self.is_descending =
            searches && self.meter.is_spent() && position.fitness.beats(start.fitness);
        self.idle_moves =
            if self.memory.offer(&position) { 0 } else { self.idle_moves.saturating_add(1) };
        self.positions[self.turn] = position;
        if !self.is_descending {
            self.turn = (self.turn + 1) % self.positions.len();
        }
    }

    /// A short try at route elimination, if the position needs more vehicles than it should.
    fn with_fewer_routes(&mut self, draft: &Draft) -> Option<Position> {
        let target = self.parameters.vehicles?;
        if (draft.routes.used() <= target && draft.fitness().unserved == 0) || self.meter.is_spent()
        {
            return None;
        }
        let mut routes = draft.to_position().routes;
        routes.sort_by_key(|route| Reverse(route.len()));
        routes.truncate(target);
        let start = Elimination {
            plan: self.fleet.plan(&routes),
            route_limit: target,
            target,
            ..Elimination::default()
        };
        let iterations = ELIMINATION_ITERATIONS * self.fleet.visit_count() as u64;
        let seed = self.random.below(u32::MAX as usize) as u64;
        let effort = Effort::new(seed, self.effort.stop.clone(), Some(iterations));
        let end = eliminate(self.fleet.graph.instance, &start, &effort)?;
        self.meter.iterations += end.iterations;
        let fewer = Position::of_plan(self.fleet, &end.complete?);
        fewer.fitness.beats(draft.fitness()).then_some(fewer)
    }
}
