//! Solves a problem to proven optimality, one goal after another.

use std::borrow::Cow;

use syncroute_lp::ExitGuard;
use syncroute_model::{FleetBound, Plan, Problem, Stop, Verdict, check};

use crate::ledger::Ledger;
use crate::network::{Network, Precision, Scope};
use crate::prices::{Goal, Prices};
use crate::support::modelled;
use crate::{Halt, cp, mip};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The MIP whose arcs belong to no vehicle.
    Reduced,
    /// The three-index MIP.
    Classic,
    /// The constraint model.
    Constraint,
}

impl Model {
    /// The name that `--method` knows it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reduced => "mip",
            Self::Classic => "mip-classic",
            Self::Constraint => "cp",
        }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    pub model: Model,
    /// Energetic window adjustment, clique cuts and the subtour loop.
    pub cuts: bool,
    /// Ignored unless the checker finds it complete.
    pub start: Option<Plan>,
    /// No complete plan has fewer.
    pub fewest_vehicles: usize,
    /// No complete plan has a lower objective; under `fleet`, none with at most the start's vehicles.
    pub lowest_sum: Option<f64>,
    /// A limit on the search, in nodes or conflicts, that leaves the outcome repeatable.
    pub most_nodes: Option<u64>,
    pub seed: u64,
}

impl Settings {
    pub fn new(model: Model) -> Self {
        let (start, lowest_sum, most_nodes) = (None, None, None);
        Self { model, cuts: true, start, fewest_vehicles: 0, lowest_sum, most_nodes, seed: 0 }
    }

    /// Fires after one of `parts` of the time left. Under a limit on nodes the clock must not
    /// decide what is done, so it is `stop` itself.
    pub(crate) fn share_of_time(&self, stop: &Stop, parts: u32) -> Stop {
        let left = stop.time_left().filter(|_| self.most_nodes.is_none());
        left.map_or_else(|| stop.clone(), |left| stop.within(left / parts))
    }

    pub(crate) fn nodes_left(&self, ledger: &Ledger) -> Result<Option<u64>, Halt> {
        let left = self.most_nodes.map(|most| most.saturating_sub(ledger.nodes));
        if left == Some(0) { Err(Halt::Stopped) } else { Ok(left) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// The objective of the first complete plan that the solver library held.
    FirstIncumbent(f64),
    /// Complete, and better than the start and all before it.
    Plan(Plan),
    /// Above the size of the fleet if there is no complete plan.
    FleetBound(FleetBound),
    ObjectiveBound(ObjectiveBound),
}

/// No complete plan has a lower objective.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ObjectiveBound {
    pub objective: f64,
    /// Under `fleet`, the bound is only about plans with at most this many vehicles.
    pub most_vehicles: Option<usize>,
    /// A plan that is no further above the bound is optimal as far as the solver can tell.
    pub tolerance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ending {
    /// Whether running again would prove no more.
    pub is_finished: bool,
    pub nodes: u64,
}

/// Why a model cannot treat a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Declined(pub(crate) String);

/// Gives `sink` each better plan and bound as it appears. The libraries look at `stop` only now and
/// then, so this may return well after it has fired; the process may exit meanwhile.
pub fn solve(
    problem: &Problem,
    settings: &Settings,
    stop: &Stop,
    sink: &mut dyn FnMut(Finding),
) -> Result<Ending, Declined> {
    let Cow::Owned(relaxed) = modelled(problem)? else {
        return solve_as_it_is(problem, settings, stop, sink);
    };
    // The relaxation's bounds hold as they are, and its plans are proposals.
    let cost_of =
        |plan: &Plan| Some(check(problem, plan)).filter(Verdict::is_complete).map(|it| it.cost);
    let mut best = settings.start.as_ref().and_then(cost_of);
    let settings = Settings { lowest_sum: None, ..settings.clone() };
    solve_as_it_is(&relaxed, &settings, stop, &mut |finding| {
        if let Finding::Plan(plan) = &finding {
            let is_better =
                |cost: &_| best.is_none_or(|it| problem.objective.compare(cost, &it).is_lt());
            let Some(cost) = cost_of(plan).filter(is_better) else { return };
            best = Some(cost);
        } else if matches!(finding, Finding::FirstIncumbent { .. }) {
            return;
        }
        sink(finding);
    })
}

fn solve_as_it_is(
    problem: &Problem,
    settings: &Settings,
    stop: &Stop,
    sink: &mut dyn FnMut(Finding),
) -> Result<Ending, Declined> {
    let _guard = ExitGuard::hold();
    let mut ledger = Ledger::new(problem, settings, sink);
    let ended = if problem.visits.is_empty() {
        ledger.offer(&Plan::default());
        ledger.prove_none_better();
        Ok(())
    } else if problem.objective.fleet_first {
        fleet_then_sum(problem, settings, &mut ledger, stop)
    } else {
        pursue(Goal::Sum, problem, settings, &mut ledger, stop)
    };
    match ended {
        Err(Halt::Declined(cause)) => Err(Declined(cause)),
        ended => Ok(Ending { is_finished: ended.is_ok(), nodes: ledger.nodes }),
    }
}

/// A fleet that resists proof takes only half the budget, so that the sum is bounded too.
fn fleet_then_sum(
    problem: &Problem,
    settings: &Settings,
    ledger: &mut Ledger,
    stop: &Stop,
) -> Result<(), Halt> {
    let mut is_fleet_done = false;
    if ledger.best_plan().is_some() {
        let half =
            Settings { most_nodes: settings.most_nodes.map(|it| it / 2), ..settings.clone() };
        let soon = settings.share_of_time(stop, 2);
        match pursue(Goal::Vehicles, problem, &half, ledger, &soon) {
            Err(Halt::Stopped) => pursue(Goal::Sum, problem, settings, ledger, stop)?,
            ended => is_fleet_done = ended.map(|()| true)?,
        }
    }
    if !is_fleet_done {
        pursue(Goal::Vehicles, problem, settings, ledger, stop)?;
    }
    match ledger.best_plan() {
        Some(_) => pursue(Goal::Sum, problem, settings, ledger, stop),
        None => Ok(()),
    }
}

fn pursue(
    goal: Goal,
    problem: &Problem,
    settings: &Settings,
    ledger: &mut Ledger,
    stop: &Stop,
) -> Result<(), Halt> {
    ledger.goal = goal;
    // A better plan can lower the ceiling on prices or on vehicles, and so allow a closer proof.
    let mut tried = None;
    while !ledger.is_settled() && tried != Some(ledger.best_value()) {
        let to_beat = ledger.best_value();
        tried = Some(to_beat);
        let most = match ledger.best_cost().filter(|_| problem.objective.fleet_first) {
            Some(best) => best.vehicles - usize::from(goal == Goal::Vehicles),
            None => usize::MAX,
        };
        let scope = Scope {
            vehicles: ledger.fewest_vehicles()..=most,
            cuts: settings.cuts,
            precision: Precision::Safe,
        };
        let searched = Network::new(problem, &scope, stop).and_then(|network| {
            let prices = Prices::new(&network, goal, to_beat);
            match settings.model {
                Model::Constraint => cp::search(&network, &prices, settings, ledger, stop),
                _ => mip::search(&network, &prices, settings, ledger, stop),
            }
        });
        match searched {
            Err(Halt::NoPlan) if goal == Goal::Sum && to_beat.is_some() => {
                return Err(Halt::Declined("the model rules out a plan that is valid".into()));
            }
            Err(Halt::NoPlan) => ledger.prove_none_better(),
            searched => searched?,
        }
    }
    Ok(())
}
