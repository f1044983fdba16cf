//! Saves the state of a search: its population, its runs with their temperatures, and the shares.
//!
//! The best plan and the bounds are saved apart, so a job can always do without its checkpoint.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use syncroute_model::{Plan, Route, TimedPlan};

use crate::Portfolio;
use crate::shares::Shares;

/// A checkpoint of another version is ignored.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(remote = "Route")]
pub(crate) struct SavedRoute {
    vehicle: usize,
    visits: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct Listed(#[serde(with = "SavedRoute")] Route);

#[derive(Serialize, Deserialize)]
struct Checkpoint {
    version: u32,
    speed: f64,
    /// Under a budget of iterations, the width of the window, which sets the scale of all times.
    window: Option<usize>,
    shares: Shares,
    population_size: usize,
    members: Vec<Vec<Listed>>,
    /// By member: its times, unless they are the earliest.
    #[serde(default)]
    starts: Vec<Vec<(usize, f64)>>,
    methods: Vec<Value>,
}

impl Portfolio {
    pub fn checkpoint(&self) -> Vec<u8> {
        let population = &self.shared.population;
        let listed = |plan: &Plan| plan.routes.iter().cloned().map(Listed).collect();
        let checkpoint = Checkpoint {
            version: VERSION,
            speed: self.speed,
            window: self.share.filter(|_| self.is_repeatable()),
            shares: self.shares.clone(),
            population_size: population.size,
            members: population.members().iter().map(|it| listed(&it.verdict.plan)).collect(),
            starts: population.members().iter().map(|it| it.verdict.timed_plan().starts).collect(),
            methods: self.methods.iter().map(|method| method.save()).collect(),
        };
        serde_json::to_vec(&checkpoint).unwrap_or_default()
    }

    /// Goes on from a checkpoint of the same job, before any task is made. Its plans are checked
    /// again. Returns whether it could be read.
    pub fn resume(&mut self, checkpoint: &[u8]) -> bool {
        let fits = |it: &Checkpoint| {
            it.version == VERSION
                && [it.methods.len(), it.shares.method_count()] == [self.methods.len(); 2]
                && it.speed > 0.0
        };
        let Some(saved) = serde_json::from_slice(checkpoint).ok().filter(fits) else {
            return false;
        };
        (self.speed, self.shares) = (saved.speed, saved.shares);
        self.share = saved.window.filter(|&width| width > 0);
        self.shared.population.size = saved.population_size;
        let problem = self.shared.board.problem();
        let mut starts = saved.starts.into_iter();
        for member in saved.members {
            let plan = Plan::new(member.into_iter().map(|listed| listed.0));
            let verdict = TimedPlan::new(plan, starts.next().unwrap_or_default()).check(problem);
            if verdict.is_feasible() {
                self.shared.population.admit(problem, &verdict);
            }
        }
        for (method, saved) in self.methods.iter_mut().zip(saved.methods) {
            method.resume(saved, &self.shared);
        }
        true
    }
}
