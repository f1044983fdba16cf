//! Closes in on the optimum from both sides.
//!
//! An interrupted search proves nothing, so bounds come from refuting low limits. What is learnt
//! under one limit serves every lower one.

use syncroute_model::Stop;

use super::Cp;
use super::engine::{Answer, Flag};
use super::objective::Budget;
use crate::ledger::Ledger;
use crate::network::Network;
use crate::prices::Prices;
use crate::{Halt, Settings, heed, size};

const FIRST_CONFLICTS: u64 = 500;
const MOST_CONFLICTS: u64 = 50_000;
/// Better plans are given this many conflicts for each that goes to the bound.
const PLAN_SHARE: u64 = 4;

pub(crate) fn search(
    network: &Network,
    prices: &Prices,
    settings: &Settings,
    ledger: &mut Ledger,
    stop: &Stop,
) -> Result<(), Halt> {
    let mut cp = Cp::new(network, prices, settings.cuts, stop)?;
    let budget = cp.add_budget(prices, stop)?;
    ledger.prove(&budget.reading, 0.0);
    let lowest = budget.from(ledger.lowest_value() - prices.floor).max(0);
    let highest = budget.most;
    let mut run = Run { cp, budget, floor: prices.floor, settings, ledger, stop, lowest, highest };
    run.take_start()?;
    let (mut conflicts, mut reach) = (FIRST_CONFLICTS, 0.5);
    while run.is_open() {
        let mut left = conflicts;
        while run.is_open() && left > 0 && run.ledger.best_plan().is_some() {
            let limit = run.lowest + ((run.highest - run.lowest) as f64 * reach) as i64;
            let is_answered = run.ask(limit, Vec::new(), &mut left)?;
            reach = if is_answered { (reach * 1.25).min(0.5) } else { reach / 2.0 };
        }
        let mut left = conflicts * PLAN_SHARE;
        while run.is_open() && left > 0 {
            run.ask(run.highest, Vec::new(), &mut left)?;
        }
        conflicts = MOST_CONFLICTS.min(2 * conflicts);
    }
    run.ledger.prove(&run.budget.reading, run.proved());
    Ok(())
}

struct Run<'a, 'b> {
    cp: Cp<'a>,
    budget: Budget,
    floor: f64,
    settings: &'a Settings,
    ledger: &'a mut Ledger<'b>,
    stop: &'a Stop,
    /// The limits that are left to try, in ticks.
    lowest: i64,
    highest: i64,
}

impl Run<'_, '_> {
    fn is_open(&self) -> bool {
        self.lowest <= self.highest && !self.ledger.is_settled()
    }

    fn proved(&self) -> f64 {
        if self.lowest > self.budget.most {
            f64::INFINITY
        } else {
            self.lowest as f64 * self.budget.unit
        }
    }

    /// Has the solver hold the best plan, so that it searches near it first.
    fn take_start(&mut self) -> Result<(), Halt> {
        let tours = self.ledger.best_plan().and_then(|plan| self.cp.teams.tours(plan));
        if let Some(tours) = tours.filter(|_| !self.ledger.is_settled()) {
            let marks = tours.iter().flat_map(|tour| self.cp.marks(tour)).collect();
            self.ask(self.highest, marks, &mut { MOST_CONFLICTS })?;
        }
        Ok(())
    }

    /// Looks for a plan within `limit` that has the `marks`. Returns whether there was an answer.
    fn ask(&mut self, limit: i64, marks: Vec<Flag>, conflicts: &mut u64) -> Result<bool, Halt> {
        heed(self.stop)?;
        let engine = &mut self.cp.engine;
        size::allow(engine.literals_made(), size::BYTES_PER_LITERAL)?;
        let is_hinted = !marks.is_empty();
        // Left free below, the limit would get a new literal for every partial sum.
        let mut assumed = vec![
            engine.at_most(self.budget.limit, limit),
            engine.at_least(self.budget.limit, limit),
        ];
        assumed.extend(marks);
        let allowed = self.settings.nodes_left(self.ledger)?.unwrap_or(u64::MAX).min(*conflicts);
        let mut left = allowed;
        let answer = engine.solve(assumed, &mut left, |solution| self.cp.choices.tours(solution));
        let spent = (allowed - left).max(1);
        self.ledger.nodes += spent;
        *conflicts -= spent;
        match answer {
            Answer::Open => return Ok(false),
            Answer::Refuted if is_hinted => return Err(Halt::NoPlan),
            Answer::Refuted => {
                self.lowest = limit + 1;
                self.ledger.prove(&self.budget.reading, self.proved());
            }
            Answer::Found(tours) => {
                self.ledger.offer(&self.cp.teams.plan(&tours));
                if !self.lower_limit() {
                    // Ticks have let in a plan that is late, or no better.
                    self.cp.forbid(&self.ledger.culprits(&self.cp.teams, tours));
                }
            }
        }
        Ok(true)
    }

    /// Asks from now on for better than the best plan. Returns whether that is a change.
    fn lower_limit(&mut self) -> bool {
        let below = self.ledger.best_value().map(|best| self.budget.below(best - self.floor));
        let Some(below) = below.filter(|&below| below < self.highest) else { return false };
        self.highest = below;
        let is_within = self.cp.engine.at_most(self.budget.limit, below);
        self.cp.engine.clause([is_within]);
        true
    }
}
