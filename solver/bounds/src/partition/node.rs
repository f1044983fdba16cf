//! One node of the tree: column generation, fixing and cuts, and then a split.

use std::rc::Rc;

use syncroute_model::{Problem, Verdict};

use super::Finding;
use super::branching::{Brancher, Decision};
use super::column::plan_of;
use super::cuts::separate;
use super::domain::Domain;
use super::layout::Layout;
use super::ledger::Ledger;
use super::master::{Master, Snapshot};
use super::pricing::{Duals, Pricer};
use crate::budget::Budget;
use crate::labelling::MOST_CUTS;

/// Columns for each stop that a master hands on, and at which it sheds the rest.
const KEPT_COLUMNS: usize = 8;
const MOST_COLUMNS: usize = 24;
/// Exhaustive pricing that takes fewer steps than this needs no rough rounds before it.
const CHEAP_PRICING: u64 = 100_000;
const CUTS_PER_ROUND: usize = 24;
/// Rounds of cuts go on while each closes this share of the gap.
const LEAST_PROGRESS: f64 = 0.05;
/// Cycles are forbidden only up to this much memory, unless nothing else is left to do.
const MOST_NEIGHBOURS: usize = 20;
/// Beyond this many times the range of costs, the master is too inaccurate to go on.
const MOST_PENALTY: f64 = 1e5;

/// What a node hands to its children.
pub(super) struct Estate {
    pub(super) domain: Domain,
    pub(super) master: Snapshot,
}

pub(super) struct Node {
    /// No plan in it costs less, unless that plan is no better than the best one.
    pub(super) bound: f64,
    pub(super) estate: Rc<Estate>,
    pub(super) decision: Option<Decision>,
}

/// A node while it is being solved.
struct Relaxation<'a> {
    domain: Domain,
    master: Master<'a>,
}

/// Why the work on a node ends without a split.
enum End {
    Closed,
    /// Its bound stands, but cannot be raised.
    GivenUp,
    OutOfBudget,
}

pub(super) struct Solver<'a> {
    pub(super) problem: &'a Problem,
    pub(super) layout: &'a Layout,
    pub(super) ledger: Ledger<'a>,
    pub(super) pricer: Pricer<'a>,
    brancher: Brancher,
    uses_cuts: bool,
    /// The work that the last exhaustive round of pricing took.
    pricing_work: u64,
}

impl<'a> Solver<'a> {
    pub(super) fn new(
        (problem, layout): (&'a Problem, &'a Layout),
        most_routes: usize,
        best: Option<Verdict>,
        uses_cuts: bool,
        sink: &'a mut dyn FnMut(Finding),
    ) -> Self {
        Self {
            problem,
            layout,
            ledger: Ledger::new((problem, layout), most_routes, best, sink),
            pricer: Pricer::new(layout, most_routes),
            brancher: Brancher::default(),
            uses_cuts,
            pricing_work: u64::MAX,
        }
    }

    /// Raises the node's bound and returns its children; `None` when the budget runs out.
    pub(super) fn solve(&mut self, node: &mut Node, budget: &mut Budget) -> Option<Vec<Node>> {
        match self.split(node, budget) {
            Ok(children) => return Some(children),
            Err(End::Closed) => {}
            Err(End::GivenUp) => self.ledger.give_up(node.bound),
            Err(End::OutOfBudget) => return None,
        }
        Some(Vec::new())
    }

    fn split(&mut self, node: &mut Node, budget: &mut Budget) -> Result<Vec<Node>, End> {
        let layout = self.layout;
        let master = Master::restore(layout, &node.estate.master);
        let mut at = Relaxation { domain: node.estate.domain.clone(), master };
        node.decision.iter().for_each(|it| it.apply(layout, &mut at.domain, &mut at.master));
        self.pricer.forget_domain();
        self.ban_strays(&mut at)?;
        loop {
            self.strengthen(&mut at, &mut node.bound, budget)?;
            let plan = plan_of(self.problem, layout, &at.master.shares());
            if plan.is_some_and(|plan| self.ledger.offer(&plan)) {
                // Only costs that the tree leaves out, or rounding errors, leave the node open.
                return Err(if node.bound >= self.ledger.cutoff() {
                    End::Closed
                } else {
                    End::GivenUp
                });
            }
            let gap = self.ledger.cutoff() - node.bound;
            let sides = self
                .brancher
                .split(layout, &at.domain, &at.master, gap, budget)
                .ok_or(End::OutOfBudget)?;
            if !sides.is_empty() {
                let master = at.master.snapshot(KEPT_COLUMNS * layout.len());
                let estate = Rc::new(Estate { domain: at.domain, master });
                let child = |side| Node {
                    bound: node.bound,
                    estate: Rc::clone(&estate),
                    decision: Some(side),
                };
                return Ok(sides.into_iter().map(child).collect());
            } else if !self.forbid_cycles(&at, usize::MAX) {
                return Err(End::GivenUp);
            }
            self.ban_strays(&mut at)?;
        }
    }

    /// Solves the relaxation and tightens it, for as long as that pays.
    fn strengthen(
        &mut self,
        at: &mut Relaxation<'a>,
        bound: &mut f64,
        budget: &mut Budget,
    ) -> Result<(), End> {
        let (mut gap_at_fixing, mut gap_at_cuts) = (f64::INFINITY, f64::INFINITY);
        loop {
            let (duals, value) = self.generate(at, bound, budget)?;
            let gap = self.ledger.cutoff() - value;
            if self.ledger.best.is_some() && gap < 0.8 * gap_at_fixing {
                gap_at_fixing = gap;
                self.pricer.fix(&mut at.domain, &duals, gap, budget).ok_or(End::OutOfBudget)?;
            }
            self.forbid_cycles(at, MOST_NEIGHBOURS);
            self.ban_strays(at)?;
            if at.master.is_wanting() {
                continue;
            } else if !self.uses_cuts || gap > (1.0 - LEAST_PROGRESS) * gap_at_cuts {
                return Ok(());
            }
            gap_at_cuts = gap;
            let room = MOST_CUTS - at.master.rows.iter().filter(|row| row.is_cut()).count();
            let cuts = separate(self.layout, &at.master.shares(), CUTS_PER_ROUND.min(room));
            if cuts.is_empty() {
                return Ok(());
            }
            at.master = Master::restore(
                self.layout,
                &at.master.snapshot(MOST_COLUMNS / 2 * self.layout.len()),
            );
            self.ban_strays(at)?;
            cuts.into_iter().for_each(|cut| at.master.add_row(cut));
        }
    }

    /// Adds columns until none pays. Returns the last dual values and their bound.
    fn generate(
        &mut self,
        at: &mut Relaxation<'a>,
        bound: &mut f64,
        budget: &mut Budget,
    ) -> Result<(Duals, f64), End> {
        let layout = self.layout;
        loop {
            if !at.master.simplex.solve(budget).ok_or(End::OutOfBudget)? {
                return Err(End::GivenUp);
            }
            let (duals, tolerance) =
                (Duals::of(layout, &at.master), 4.0 * at.master.simplex.tolerance());
            let mut price = |is_exact, budget: &mut Budget| {
                self.pricer
                    .price(&at.domain, &duals, is_exact, tolerance, budget)
                    .ok_or(End::OutOfBudget)
            };
            let mut columns = Vec::new();
            if self.pricing_work > CHEAP_PRICING {
                columns = price(false, budget)?.columns;
            }
            if columns.is_empty() {
                let before = budget.spent();
                let priced = price(true, budget)?;
                (columns, self.pricing_work) = (priced.columns, budget.spent() - before);
                *bound = priced.bound.map_or(*bound, |value| value.max(*bound));
                if *bound >= self.ledger.cutoff() {
                    return Err(End::Closed);
                }
                self.ledger.note(*bound);
                if columns.is_empty() {
                    let value = priced.bound.ok_or(End::GivenUp)?;
                    let [least, most] = layout.cost_range;
                    if !at.master.is_wanting() {
                        return Ok((duals, value));
                    } else if at.master.penalty > MOST_PENALTY * (most - least + layout.cost_unit) {
                        return Err(End::GivenUp);
                    }
                    at.master.set_penalty(4.0 * at.master.penalty);
                }
            }
            if at.master.simplex.len() > 200 + MOST_COLUMNS * layout.len() {
                at.master =
                    Master::restore(layout, &at.master.snapshot(MOST_COLUMNS / 2 * layout.len()));
                self.ban_strays(at)?;
            }
            columns.into_iter().for_each(|column| at.master.add_column(Rc::new(column)));
        }
    }

    /// Forbids cycles of the routes in use. Returns whether any was.
    fn forbid_cycles(&mut self, at: &Relaxation, most_neighbours: usize) -> bool {
        let mut has_grown = false;
        for (column, _) in at.master.shares() {
            has_grown |= self.pricer.memory.forbid_cycle(&column.route, most_neighbours);
        }
        has_grown
    }

    /// Bans the columns that pricing could no longer find.
    fn ban_strays(&self, at: &mut Relaxation) -> Result<(), End> {
        let (layout, memory) = (self.layout, &self.pricer.memory);
        at.master.retain(|column| at.domain.allows(layout, column) && memory.allows(&column.route));
        if at.domain.times.is_empty() { Err(End::Closed) } else { Ok(()) }
    }
}
