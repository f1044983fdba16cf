//! What the methods have in common: the board, the population, and the stage that the job is at.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::feature::{Feature, Features};
use syncroute_model::{Plan, Verdict, check};
use syncroute_search::{Links, Method};

use crate::pace::Pace;
use crate::parts::MOST_VISITS_WHOLE;
use crate::population::Population;
use crate::{Board, Conclusion, Parameters, Settings};

pub(crate) struct Shared {
    pub(crate) board: Board,
    pub(crate) population: Population,
    pub(crate) features: Features,
    pub(crate) links: Links,
    pub(crate) parameters: Parameters,
    pub(crate) random: Xoshiro256PlusPlus,
    /// Under a budget of iterations: whether the first slot knew [`crate::Work::Improve`].
    pub(crate) can_improve: bool,
    /// The iterations since a slice of the search last gave a better plan.
    pub(crate) fruitless: f64,
    /// Whether route minimisation is likely to change the fleet soon, so that long runs must wait.
    pub(crate) is_fleet_open: bool,
    /// The seconds for which route minimisation has worked on the best plan's fleet.
    pub(crate) fleet_has_stood: f64,
    /// Whether route minimisation found the best plan's fleet hard to reach.
    pub(crate) was_fleet_hard: bool,
    /// Whether the budget is large enough for a population, and so for the methods that feed one.
    pub(crate) is_ample: bool,
    /// Whether an exact model is to run without a search.
    pub(crate) is_search_held: bool,
    pub(crate) search_end: Option<Conclusion>,
}

impl Shared {
    pub(crate) fn new(board: Board, settings: &Settings) -> Self {
        Self {
            features: board.problem().features(),
            links: Links::new(board.problem()),
            board,
            population: Population::default(),
            parameters: settings.parameters,
            random: Xoshiro256PlusPlus::seed_from_u64(settings.seed),
            can_improve: false,
            fruitless: 0.0,
            is_fleet_open: false,
            fleet_has_stood: 0.0,
            was_fleet_hard: false,
            is_ample: false,
            is_search_held: false,
            search_end: None,
        }
    }

    /// Offers a plan to the board, and to the population in place of a worse member. Returns `None`
    /// if it breaks a rule.
    pub(crate) fn offer(&mut self, plan: &Plan, method: &str) -> Option<Verdict> {
        self.offer_checked(check(self.board.problem(), plan), method)
    }

    pub(crate) fn offer_checked(&mut self, verdict: Verdict, method: &str) -> Option<Verdict> {
        let verdict = self.board.offer_checked(verdict, method)?;
        self.population.challenge(self.board.problem(), &verdict);
        Some(verdict)
    }

    /// Whether annealing with penalties can take a complete plan. Its penalties are in distance.
    pub(crate) fn suits_penalties(&self) -> bool {
        Method::Penalised.takes(self.features) && self.board.problem().objective.distance > 0.0
    }

    /// Whether the job has a complete plan, and so little time that a plan which route minimisation
    /// has scrambled could not be made short again. A larger plan gives up routes part by part.
    pub(crate) fn is_brief(&self, pace: &Pace) -> bool {
        let visits = self.board.problem().visits.len();
        visits <= MOST_VISITS_WHOLE
            && self.board.complete_best().is_some()
            && pace.depth(pace.total, visits)
                < self.parameters.brief_depth * (visits as f64 / 1_000.0).min(1.0)
    }

    /// Whether no visits are linked, and all vehicles are alike.
    pub(crate) fn is_plain(&self) -> bool {
        !self.board.problem().has_links() && !self.features.contains(Feature::MixedFleet)
    }

    /// The best plan is always a member.
    pub(crate) fn follow_the_best(&mut self) {
        let problem = self.board.problem();
        let is_new = |best: &&Verdict| {
            let first = self.population.members().first();
            first.is_none_or(|first| {
                problem.objective.compare(&best.cost, &first.verdict.cost).is_lt()
            })
        };
        if let Some(best) = self.board.best().filter(is_new) {
            self.population.admit(problem, best);
        }
    }
}
