//! Set covering: a MIP looks for a better plan among the routes of the population's members and of
//! the other plans that the board has seen. The best plan is its warm start.

#[cfg(test)]
mod tests;

use super::{Draft, Method, Once};
use crate::pace::{Offer, Pace};
use crate::route_pool::RoutePool;
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Outcome, Search, Settings, Work};

const NAME: &str = "set-covering";
/// Where it is asked for, as shares of the job's time. The fifth round ends before the job does.
const INTERVAL: f64 = 0.19;
const ROUND: f64 = 0.04;
/// Where it is not, a round takes this share of the slot time, if that comes to the next.
const EARNED_ROUND: f64 = 0.005;
const SHORTEST_SECONDS_PER_VISIT: f64 = 1e-3;
const LONGEST_ROUND_SECONDS: f64 = 60.0;

#[derive(Default)]
pub(super) struct Covering {
    is_asked: bool,
    is_running: bool,
    /// How many intervals had passed at the latest round.
    intervals_seen: f64,
    /// The population's gain at the latest round. Until it grows there is nothing new to choose.
    gain_seen: f64,
    /// The round after the search has ended. Under an iteration budget it is the only one.
    last_round: Once,
}

impl Covering {
    pub(super) fn new(settings: &Settings) -> Option<Self> {
        let may_earn = settings.search == Search::Auto && settings.iterations.is_none();
        let is_asked = settings.set_covering == Some(true);
        settings.set_covering.unwrap_or(may_earn).then(|| Self { is_asked, ..Self::default() })
    }

    fn seconds(&self, pace: &Pace) -> f64 {
        let earned = (EARNED_ROUND * pace.share as f64).min(2.0 * ROUND);
        (if self.is_asked { ROUND } else { earned } * pace.end).min(LONGEST_ROUND_SECONDS)
    }

    fn is_worth_a_share(&self, shared: &Shared, pace: &Pace) -> bool {
        let shortest = SHORTEST_SECONDS_PER_VISIT * shared.board.problem().visits.len() as f64;
        shared.is_ample && (shortest..pace.left()).contains(&self.seconds(pace))
    }
}

impl Method for Covering {
    fn review(&mut self, shared: &mut Shared, pace: &Pace) {
        if shared.board.route_pool.is_none()
            && (self.is_asked || self.is_worth_a_share(shared, pace))
        {
            shared.board.route_pool = Some(RoutePool::default());
        }
    }

    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        let has_choice = shared.board.best().is_some_and(|best| best.cost.vehicles > 1);
        let is_due = match shared.search_end {
            Some(_) => self.last_round == Once::Waiting,
            None => has_choice && !pace.is_repeatable && intervals(pace) > self.intervals_seen,
        };
        let has_news = has_choice && shared.population.gain > self.gain_seen;
        match self.is_asked {
            _ if self.is_running => Claim::Nothing,
            true if is_due => Claim::First,
            false if has_news && self.is_worth_a_share(shared, pace) => {
                Claim::Earned(shared.parameters.least_for_others)
            }
            _ => Claim::Nothing,
        }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let mut pool = shared.board.route_pool.take()?;
        let members = shared.population.members().iter();
        members.for_each(|member| pool.add(shared.board.problem(), &member.verdict));
        let routes = shared.board.route_pool.insert(pool).routes();
        let doing = format!("choosing among {} routes", routes.len());
        let incumbent = shared.board.best().map(|best| best.plan.clone()).unwrap_or_default();
        let (work, seconds) = (Work::Cover { incumbent, routes }, self.seconds(&offer.pace));
        (self.is_running, self.gain_seen) = (true, shared.population.gain);
        self.intervals_seen = intervals(&offer.pace);
        if shared.search_end.is_some() {
            self.last_round.start();
        }
        Some(match offer.pace.is_repeatable {
            true => Draft::duty(work, NAME, doing),
            false => Draft::slice(work, seconds, NAME, doing),
        })
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, shared: &mut Shared) {
        self.is_running = false;
        if self.last_round == Once::Running {
            self.last_round = Once::Done;
        }
        if let Outcome::Plan(plan) = outcome {
            shared.offer(&plan, NAME);
        }
    }

    fn is_pending(&self, _: &Shared) -> bool {
        self.is_asked && self.last_round != Once::Done
    }
}

fn intervals(pace: &Pace) -> f64 {
    (pace.now / (INTERVAL * pace.end)).floor()
}
