//! A problem's relaxation as branch and price sees it: stops, kinds of vehicle, and links between stops.

mod kinds;
mod links;
mod stops;

use syncroute_model::{Problem, Stop};

use crate::grid::Grid;
use crate::preprocess::{Arcs, Windows, drift, relaxation};
use crate::support::{declined, of_branch_and_price};

pub(super) use kinds::Kind;
pub(super) use links::Links;

/// Its tables are quadratic.
const MOST_VISITS: usize = 2_000;

pub(super) enum Refusal {
    Stopped,
    /// No plan is complete.
    Infeasible,
    Declined(String),
}

/// Tables are by stop. Visits that start together and differ in nothing are one stop, which several
/// routes must make: otherwise each plan would have a mirror image for every such pair.
pub(super) struct Layout {
    pub(super) visits: Vec<Vec<usize>>,
    /// By visit.
    pub(super) stop_of: Vec<usize>,
    /// The true start of a stop's first visit is within these.
    pub(super) earliest: Vec<f64>,
    pub(super) latest: Vec<f64>,
    /// If a route may be this late, it needs no other tolerance for any plan that the checker accepts.
    pub(super) margin: f64,
    /// All 0 when no vehicle can be overloaded.
    pub(super) demands: Vec<f64>,
    /// The other stops that start with a stop, and so are on other routes.
    pub(super) partners: Vec<Vec<u32>>,
    pub(super) arcs: Arcs,
    pub(super) kinds: Vec<Kind>,
    pub(super) links: Links,
    /// Holds the cost of every plan.
    pub(super) grid: Option<Grid>,
    /// What a plan costs at least and at most.
    pub(super) cost_range: [f64; 2],
    /// The size of an ordinary leg's cost, which huge stand-ins for "never" do not sway.
    pub(super) cost_unit: f64,
    /// Whether the order of a route's stops bears on its cost.
    pub(super) has_leg_costs: bool,
}

impl Layout {
    pub(super) fn new(problem: &Problem, stop: &Stop) -> Result<Self, Refusal> {
        let count = problem.visits.len();
        if let Some(feature) = declined(problem, of_branch_and_price) {
            return Err(Refusal::Declined(format!("it cannot treat {feature}")));
        } else if count > MOST_VISITS {
            let cause =
                format!("it takes up to {MOST_VISITS} visits, and this problem has {count}");
            return Err(Refusal::Declined(cause));
        }
        let problem = &*relaxation(problem);
        let windows = Windows::new(problem, stop).ok_or(Refusal::Stopped)?;
        if windows.unservable().is_some() {
            return Err(Refusal::Infeasible);
        }
        let horizon = horizon(problem);
        let latest = |visit: usize| windows.latest[visit].min(horizon);
        let margin = 2.0 * drift(problem, (0..count).map(latest).fold(0.0, f64::max));
        let heeds_capacity = kinds::can_be_overloaded(problem);
        let visits = stops::group(problem, heeds_capacity, margin);
        let kinds = kinds::gather(problem, &visits, heeds_capacity, margin)?;
        let firsts = || visits.iter().map(|visits| visits[0]);
        let demand = |visit: usize| if heeds_capacity { problem.visits[visit].demand } else { 0.0 };
        let stop_of = stops::by_visit(&visits);
        let mut partners = vec![Vec::new(); visits.len()];
        for group in &problem.together {
            for stop in group.iter().map(|&visit| stop_of[visit]) {
                let others = group.iter().map(|&visit| stop_of[visit]).filter(|&it| it != stop);
                partners[stop].extend(others.map(|other| other as u32));
            }
        }
        let arcs = Arcs::new(problem, &windows, &firsts().collect::<Vec<_>>(), stop);
        Ok(Self {
            earliest: firsts().map(|visit| windows.earliest[visit]).collect(),
            latest: firsts().map(latest).collect(),
            margin,
            demands: firsts().map(demand).collect(),
            partners,
            arcs: arcs.ok_or(Refusal::Stopped)?,
            links: Links::new(problem, &stop_of, visits.len(), margin)
                .ok_or(Refusal::Infeasible)?,
            grid: Grid::of(kinds.iter().flat_map(Kind::costs)),
            cost_range: cost_range(&kinds, &visits),
            cost_unit: cost_unit(&kinds),
            has_leg_costs: problem.objective.distance > 0.0,
            kinds,
            stop_of,
            visits,
        })
    }

    /// The number of stops, which is also the depot's index.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.visits.len()
    }

    /// How many routes must make the stop.
    pub(super) fn need(&self, stop: usize) -> usize {
        self.visits[stop].len()
    }

    /// The first and the last time at which a stop may start.
    pub(super) fn day(&self) -> [f64; 2] {
        let first = self.earliest.iter().copied().fold(f64::INFINITY, f64::min);
        [first, self.latest.iter().copied().fold(first, f64::max)]
    }
}

/// Takes each stop by itself.
fn cost_range(kinds: &[Kind], stops: &[Vec<usize>]) -> [f64; 2] {
    let (mut range, depot) = ([0.0; 2], stops.len());
    for (stop, visits) in stops.iter().enumerate() {
        let (mut least, mut most) = (0.0_f64, 0.0_f64);
        for kind in kinds {
            for cost in (0..=depot).map(|from| kind.leg(from, stop).cost) {
                least = least.min(cost);
                most = most.max(cost + kind.leg(stop, depot).cost);
            }
        }
        range[0] += visits.len() as f64 * least;
        range[1] += visits.len() as f64 * most;
    }
    range
}

fn cost_unit(kinds: &[Kind]) -> f64 {
    let costs = kinds.iter().flat_map(Kind::costs).map(f64::abs);
    let mut sizes: Vec<_> = costs.filter(|&size| size > 0.0).collect();
    if sizes.is_empty() {
        return 1.0;
    }
    let rank = sizes.len() / 8;
    *sizes.select_nth_unstable_by(rank, f64::total_cmp).1
}

/// With every visit as early as it can be, none starts later than this.
fn horizon(problem: &Problem) -> f64 {
    let longest_step = |to: usize| {
        let to = problem.visits[to].location;
        let visits =
            problem.visits.iter().map(|from| from.duration + problem.time(from.location, to));
        let starts = problem.vehicles.iter().map(|vehicle| problem.time(vehicle.start, to));
        visits.chain(starts).fold(0.0, f64::max)
    };
    let shifts = problem.vehicles.iter().map(|vehicle| vehicle.shift.open);
    let opens = problem.visits.iter().map(|visit| visit.window.open).chain(shifts);
    let horizon = opens.fold(0.0, f64::max)
        + (0..problem.visits.len()).map(longest_step).sum::<f64>()
        + problem.gaps.iter().map(|gap| gap.min.max(-gap.max).max(0.0)).sum::<f64>();
    horizon + drift(problem, horizon)
}
