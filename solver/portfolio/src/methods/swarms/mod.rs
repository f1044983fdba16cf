//! Particle swarms as islands on a ring, each flying one epoch a task.
//!
//! The swarms live here between tasks, so a lost worker costs one epoch, and an island without a
//! slot just waits. There are as many as have flown at once.

mod island;
#[cfg(test)]
mod tests;

use super::minimisation::{NAME as ELIMINATION, enough_iterations};
use super::{Draft, Method};
use crate::pace::{NOMINAL_SPEED, Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Conclusion, Outcome, Search, Settings, SwarmSettings};
use island::Island;

const NAME: &str = "pso";
const EPOCHS_PER_JOB: f64 = 40.0;
const EPOCH_SECONDS: [f64; 2] = [0.05, 5.0];
/// Swarms in a row that converge without a better plan, after which more are unlikely to find one.
const PATIENCE: usize = 40;

pub(super) struct Islands {
    settings: SwarmSettings,
    /// Whether they have the slots to themselves, throughout or at the end.
    leads: bool,
    /// Each with the ticket of its task that is out.
    islands: Vec<(Island, Option<u64>)>,
    /// The length of the history after the latest task, and the swarms that converged since it grew.
    improvements_seen: usize,
    fruitless_swarms: usize,
}

impl Islands {
    pub(super) fn new(settings: &Settings) -> Option<Self> {
        let mut own = settings.swarms.clone()?;
        if settings.search == Search::Swarms {
            own.share = Some(1.0);
        }
        let (leads, islands) = (own.share.is_some(), Vec::new());
        Some(Self { settings: own, leads, islands, improvements_seen: 0, fruitless_swarms: 0 })
    }
}

impl Method for Islands {
    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        match self.leads {
            _ if shared.board.best().is_none() => Claim::Nothing,
            true if self.settings.share == Some(1.0) || pace.left() == 0.0 => Claim::Share(1.0),
            false if shared.is_ample => Claim::Earned(shared.parameters.least_for_others),
            _ => Claim::Nothing,
        }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (board, best) = (&shared.board, shared.board.best()?);
        let index = self.islands.iter().position(|it| it.1.is_none()).unwrap_or_else(|| {
            self.islands.push((Island::new(best.clone()), None));
            self.islands.len() - 1
        });
        let count = self.islands.len();
        let neighbour = &self.islands[(index + count - 1) % count].0;
        let immigrants = if count > 1 { neighbour.emigrants.clone() } else { Vec::new() };
        let (island, ticket) = &mut self.islands[index];
        *ticket = Some(offer.ticket);
        if self.settings.migrants > 0 {
            island.hear_of(best, board);
        }
        let epoch = (offer.pace.end / EPOCHS_PER_JOB).clamp(EPOCH_SECONDS[0], EPOCH_SECONDS[1]);
        let seconds = if self.leads { epoch.max(offer.shortest) } else { offer.seconds };
        // Beside other methods, route minimisation has its own share.
        Some(match island.slice(board).filter(|_| self.leads && self.settings.elimination) {
            Some(work) => {
                let enough = enough_iterations(board.problem().visits.len()) as f64 / NOMINAL_SPEED;
                Draft::slice(
                    work,
                    seconds.min(enough),
                    ELIMINATION,
                    "fitting the visits on fewer routes",
                )
            }
            None => Draft::slice(
                island.epoch(&self.settings, immigrants, board),
                seconds,
                NAME,
                "flying a swarm",
            ),
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared) {
        let Some((island, out)) = self.islands.iter_mut().find(|it| it.1 == Some(ticket)) else {
            return;
        };
        *out = None;
        match outcome {
            Outcome::Swarm { swarm, has_converged } => {
                self.fruitless_swarms += usize::from(has_converged);
                island.epoch_ended(swarm, has_converged, self.settings.migrants, shared);
            }
            Outcome::Eliminated(outcome) => island.slice_ended(outcome, &mut shared.board),
            _ => {}
        }
        let improvements = shared.board.history().len();
        if std::mem::replace(&mut self.improvements_seen, improvements) < improvements {
            self.fruitless_swarms = 0;
        }
    }

    fn conclusion(&self, _: &Shared) -> Option<Conclusion> {
        (self.leads && self.fruitless_swarms >= PATIENCE).then_some(Conclusion::Converged)
    }
}
