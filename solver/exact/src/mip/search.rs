//! Runs HiGHS: first without times, cutting subtours off, and then on the whole program.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use syncroute_lp::{LpError, Progress, Search, Searched};
use syncroute_model::Stop;

use super::Mip;
use crate::ledger::{Ledger, Reading};
use crate::network::{Network, Precision};
use crate::prices::Prices;
use crate::{Halt, Model, Settings, heed};

/// About a hundred times HiGHS's tolerance, at the size to which costs are brought.
const ACCURACY: f64 = 1e-8;
const MOST_SUBTOUR_ROUNDS: usize = 8;
/// A relaxation that needs branching is no shortcut.
const MOST_SUBTOUR_NODES: u64 = 1;
/// How many valid plans that HiGHS prices too low are set aside before giving up on a proof.
const MOST_SET_ASIDE: usize = 4;

pub(crate) fn search(
    network: &Network,
    prices: &Prices,
    settings: &Settings,
    ledger: &mut Ledger,
    stop: &Stop,
) -> Result<(), Halt> {
    let reading = Reading::new(prices, ACCURACY);
    ledger.prove(&reading, 0.0);
    if ledger.is_settled() {
        return Ok(());
    }
    let untimed =
        |model| Mip::untimed(network, prices, model, settings.cuts, Precision::Safe, stop);
    let mut run =
        Run { mip: untimed(settings.model)?, reading, settings, ledger, stop, set_aside: 0 };
    // Only a price on travel draws a relaxation to particular subtours.
    if settings.cuts && prices.weights.distance > 0.0 {
        // The cuts are about arcs alone, so the smaller program can find them for either.
        let mut whole = std::mem::replace(&mut run.mip, untimed(Model::Reduced)?);
        run.cut_subtours(&mut whole)?;
        run.mip = whole;
    }
    run.mip.add_timing(stop)?;
    run.solve_whole()
}

struct Run<'a, 'b> {
    mip: Mip<'a>,
    reading: Reading,
    settings: &'a Settings,
    ledger: &'a mut Ledger<'b>,
    stop: &'a Stop,
    /// How many valid plans are forbidden. None is better than the ledger's best.
    set_aside: usize,
}

impl Run<'_, '_> {
    /// Solves until there are no subtours, and gives `whole` the cuts too.
    fn cut_subtours(&mut self, whole: &mut Mip) -> Result<(), Halt> {
        let stop = self.stop;
        let soon = self.settings.share_of_time(stop, 10);
        let mut routes = BTreeSet::new();
        for _ in 0..MOST_SUBTOUR_ROUNDS {
            let searched = match self.solve(MOST_SUBTOUR_NODES, &soon) {
                Err(Halt::Stopped) => break,
                searched => searched?,
            };
            let Some(best) = searched.best else { break };
            routes.extend(self.mip.tours(&best).into_iter().map(|tour| tour.visits));
            let subtours = self.mip.subtours(&best);
            for subtour in &subtours {
                self.mip.forbid_cycle(subtour);
                whole.forbid_cycle(subtour);
            }
            if subtours.is_empty() || !searched.is_complete || self.ledger.is_settled() {
                break;
            }
        }
        routes.iter().for_each(|route| whole.forbid_late_stretches(route));
        heed(stop)
    }

    fn solve_whole(&mut self) -> Result<(), Halt> {
        while !self.ledger.is_settled() {
            let searched = self.solve(u64::MAX, self.stop)?;
            if self.ledger.is_settled() {
                break;
            } else if !searched.is_complete {
                return Err(Halt::Stopped);
            }
            // Ticks or tolerances have let in a plan that is late, or dearer than it seems.
            let Some(best) = searched.best else { break };
            let tours = self.mip.tours(&best);
            if self.ledger.offer(&self.mip.teams.plan(&tours)) {
                let (proved, value) = (searched.bound * self.mip.unit, self.best_prices());
                if self.set_aside == MOST_SET_ASIDE || value - proved <= self.reading.margin(value)
                {
                    break;
                }
                self.set_aside += 1;
            } else if let Some(subtour) = self.mip.subtours(&best).first() {
                self.mip.forbid_cycle(subtour);
                continue;
            }
            self.mip.forbid(&self.ledger.culprits(&self.mip.teams, tours));
        }
        Ok(())
    }

    fn best_prices(&self) -> f64 {
        self.ledger.best_value().map_or(f64::INFINITY, |best| best - self.mip.prices.floor)
    }

    fn solve(&mut self, most_nodes: u64, stop: &Stop) -> Result<Searched, Halt> {
        let mut search = Search::default();
        search.seed = self.settings.seed;
        search.most_nodes =
            Some(most_nodes.min(self.settings.nodes_left(self.ledger)?.unwrap_or(u64::MAX)));
        let plan = self.ledger.best_plan().filter(|_| self.set_aside == 0);
        if let Some(tours) = plan.and_then(|plan| self.mip.teams.tours(plan)) {
            search.start = Some(self.mip.values(&tours).ok_or(Halt::NoPlan)?);
        }
        // A bound above a solution that the program is known to have shows that HiGHS has erred.
        let known = if search.start.is_some() { self.best_prices() } else { f64::INFINITY };
        let Self { mip, reading, ledger, .. } = self;
        let mut has_erred = false;
        let mut watch = |progress: Progress| {
            match progress {
                Progress::Solution(values) => _ = ledger.offer(&mip.teams.plan(&mip.tours(values))),
                Progress::Bound(bound) => {
                    has_erred |= bound * mip.unit > known + 100.0 * reading.margin(known);
                    if !has_erred && bound > f64::NEG_INFINITY {
                        ledger.prove(reading, bound * mip.unit);
                    }
                }
            }
            let is_over = has_erred || ledger.is_settled();
            if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let searched =
            mip.program.solve(&search, stop, &mut watch).map_err(|error| match error {
                LpError::Stopped => Halt::Stopped,
                error => Halt::Declined(error.to_string()),
            })?;
        let last = searched.best.as_deref().map(Progress::Solution);
        last.into_iter().chain([Progress::Bound(searched.bound)]).for_each(|it| _ = watch(it));
        ledger.nodes += searched.nodes.max(1);
        if has_erred {
            return Err(Halt::Declined("HiGHS is not accurate enough for these numbers".into()));
        }
        Ok(searched)
    }
}
