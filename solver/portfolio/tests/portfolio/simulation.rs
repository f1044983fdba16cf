//! Runs a portfolio against simulated slots. The tasks are real, and the time is virtual: a slot
//! makes so many iterations a second, whatever this machine does.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use syncroute_bounds::{CheapSettings, cheap_bounds, quick_bound};
use syncroute_model::{Problem, Stop, diagnose};
use syncroute_portfolio::{
    Board, BoundMethod, BoundOutcome, Ended, Outcome, Portfolio, Settings, Slot, Task, Work,
};
use syncroute_search::{self as search, Effort, Instance};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Machine {
    /// Iterations a second. With `None` its tasks take the time that they take here.
    pub(crate) speed: Option<f64>,
    pub(crate) slot: Slot,
    /// From this time on it answers no more.
    pub(crate) freezes_at: f64,
    /// It loses every task that runs across a multiple of these seconds.
    pub(crate) flaps_every: f64,
}

impl Machine {
    pub(crate) const PLAIN: Self = Self {
        speed: Some(100_000.0),
        slot: Slot { round_trip: 0.0, can_improve: true, can_price: false },
        freezes_at: f64::INFINITY,
        flaps_every: f64::INFINITY,
    };
}

pub(crate) struct Simulation {
    pub(crate) portfolio: Portfolio,
    /// By machine: the seconds for which it has run tasks.
    pub(crate) busy: Vec<f64>,
    problem: Arc<Problem>,
    instance: Instance,
    seconds: f64,
    machines: Vec<Machine>,
    idle: Vec<usize>,
    /// By the time at which it comes back, and its number.
    running: BTreeMap<(u64, u64), (usize, Ended)>,
}

impl Simulation {
    pub(crate) fn new(problem: &Arc<Problem>, settings: Settings, machines: Vec<Machine>) -> Self {
        let board = Board::new(Arc::clone(problem), &diagnose(problem));
        Self {
            seconds: settings.seconds.unwrap_or(f64::MAX),
            portfolio: Portfolio::new(settings, board, 0),
            busy: vec![0.0; machines.len()],
            problem: Arc::clone(problem),
            instance: Instance::new(problem),
            idle: (0..machines.len()).rev().collect(),
            machines,
            running: BTreeMap::new(),
        }
    }

    /// Goes on until this time, or until the job ends.
    pub(crate) fn run_until(&mut self, until: f64) {
        while self.portfolio.board().seconds < self.seconds && self.portfolio.conclusion().is_none()
        {
            for machine in std::mem::take(&mut self.idle).into_iter().rev() {
                match self.portfolio.next_task(self.machines.len(), self.machines[machine].slot) {
                    Some(task) => self.start(machine, &task),
                    None => self.idle.insert(0, machine),
                }
            }
            let next = self.running.first_entry().filter(|it| f64::from_bits(it.key().0) <= until);
            let Some(next) = next else { return };
            self.portfolio.board_mut().seconds = f64::from_bits(next.key().0);
            let ((_, number), (machine, ended)) = next.remove_entry();
            self.portfolio.task_ended(number, ended);
            self.idle.push(machine);
        }
    }

    /// To the end, with the quarter of a second in which tasks hand in.
    pub(crate) fn run(&mut self) {
        self.run_until(self.seconds + 0.25);
        while let Some(((at, number), (_, ended))) = self.running.pop_first() {
            if f64::from_bits(at) <= self.seconds + 0.25 {
                self.portfolio.task_ended(number, ended);
            }
        }
    }

    fn start(&mut self, index: usize, task: &Task) {
        let (machine, now) = (self.machines[index], self.portfolio.board().seconds);
        let limit = task.seconds.map(|seconds| seconds.min(self.seconds - now));
        let in_time = machine.speed.zip(limit).map(|(speed, limit)| (speed * limit) as u64 + 1);
        let effort = match limit.filter(|_| machine.speed.is_none()) {
            Some(limit) => Effort::new(task.seed, within(limit), task.iterations),
            None => Effort::new(
                task.seed,
                Stop::default(),
                in_time.into_iter().chain(task.iterations).min(),
            ),
        };
        let began = Instant::now();
        let (outcome, iterations) = self.execute(task, &effort);
        let mut seconds = match machine.speed {
            Some(speed) => (iterations as f64 / speed).max(1e-4),
            None => began.elapsed().as_secs_f64(),
        };
        if machine.speed.is_some() && matches!(task.work, Work::SaIls(_) | Work::Cover { .. }) {
            seconds = limit.unwrap_or(seconds);
        }
        let (mut back, mut ended) = (
            now + machine.slot.round_trip + seconds,
            Ended { outcome, iterations, seconds, ..Ended::default() },
        );
        let next_flap = ((now / machine.flaps_every).floor() + 1.0) * machine.flaps_every;
        if back > next_flap && !task.is_kept {
            (back, ended) = (next_flap + 1e-9, Ended::default());
        }
        if back < machine.freezes_at {
            self.busy[index] += ended.seconds;
            self.running.insert((back.to_bits(), task.number), (index, ended));
        }
    }

    /// Of the bounds, only the cheap ones are run, and of the exact models none.
    fn execute(&mut self, task: &Task, effort: &Effort) -> (Outcome, u64) {
        let (problem, instance) = (&*self.problem, &self.instance);
        let ran = match &task.work {
            Work::Construct(start) => {
                Some((Outcome::Plan(search::construct(instance, start, effort)), 0))
            }
            Work::Relax => Some((Outcome::Relaxed(quick_bound(problem, &effort.stop)), 0)),
            Work::Bound(bound) => {
                let (mut settings, board) = (CheapSettings::default(), self.portfolio.board_mut());
                (settings.enough, settings.wants_best_only) = (bound.enough, true);
                if bound.method == BoundMethod::All {
                    cheap_bounds(problem, settings, &effort.stop, &mut |it| {
                        board.offer_fleet_bound(it)
                    });
                }
                Some((
                    Outcome::Bound(BoundOutcome {
                        is_cut_short: effort.stop.fired(),
                        ..Default::default()
                    }),
                    0,
                ))
            }
            Work::Eliminate(start) => search::eliminate(instance, start, effort)
                .map(|end| (end.iterations, end))
                .map(|(count, end)| (Outcome::Eliminated(end), count)),
            Work::Anneal(start) => search::anneal(instance, start, effort)
                .map(|end| (end.iterations, end))
                .map(|(count, end)| (Outcome::Annealed(end), count)),
            Work::Penalised(start) => search::anneal_with_penalties(instance, start, effort)
                .map(|end| (end.iterations, end))
                .map(|(count, end)| (Outcome::Penalised(end), count)),
            Work::Improve(start) => search::improve(instance, start, effort)
                .map(|end| (Outcome::Plan(end.plan), end.iterations)),
            Work::SaIls(start) => {
                // One of its iterations is about a hundred of the others'.
                let iterations = effort.iterations.map(|all| all.div_ceil(100));
                let effort = Effort::new(effort.seed, effort.stop.clone(), iterations);
                search::sa_ils(instance, start, &effort, &mut drop).map(|end| {
                    (Outcome::SaIls { best: end.best, is_finished: end.finished }, end.iterations)
                })
            }
            Work::Swarm(epoch) => {
                let swarm = epoch.swarm.clone().unwrap_or_default();
                let mut it = search::SwarmParameters::default();
                (it.particles, it.built, it.patience) = (40, 5, problem.visits.len() as u64);
                (it.inertia, it.cognitive, it.social, it.similarity) = (0.1, 0.5, 0.5, 0.1);
                it.vehicles = epoch.vehicles;
                let end = search::fly(instance, &it, &swarm, &epoch.migrants, effort);
                Some((
                    Outcome::Swarm { swarm: end.swarm, has_converged: end.has_converged },
                    end.iterations,
                ))
            }
            Work::Cover { incumbent, routes } => {
                let stop = task.seconds.map_or_else(Stop::default, within);
                syncroute_exact::cover(problem, incumbent, routes, &stop)
                    .map(|plan| (Outcome::Plan(plan), 0))
            }
            Work::Exact(_) | Work::Duals(_) | Work::Pricing(_) | Work::Subtree(_) => None,
        };
        ran.unwrap_or((Outcome::Declined, 0))
    }
}

fn within(seconds: f64) -> Stop {
    Stop::default().within(Duration::from_secs_f64(seconds.max(0.0)))
}
