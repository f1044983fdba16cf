//! Proofs that a visit cannot be served, and reasons for those that a plan leaves out.
//!
//! Every test runs first on direct travel, which is cheap and clears nearly everything. Only what
//! fails is tested again on the quickest detours, and only that second test proves anything.

mod crews;
mod gaps;
mod left_out;
mod reach;
mod single;

use crate::feature::diagnosis_support;
use crate::{Problem, Verdict};
use reach::Reach;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagnosis {
    impossible: Vec<(usize, String)>,
    /// The other visits of contradictory gaps.
    conflicting: Vec<(usize, String)>,
}

/// Finds causes of infeasibility. Finding none does not prove that a plan exists.
pub fn diagnose(problem: &Problem) -> Diagnosis {
    if problem.features().declined_by(diagnosis_support).is_some() {
        return Diagnosis::default();
    }
    let mut reach = Reach::new(problem);
    let crews = problem.crews();
    let mut causes: Vec<_> =
        (0..problem.visits.len()).map(|visit| single::cause(&mut reach, visit)).collect();
    crews::mark(&mut reach, &crews, &mut causes);
    let conflicting = gaps::mark(&mut reach, &crews, &mut causes);
    let impossible =
        causes.into_iter().enumerate().filter_map(|(visit, cause)| Some((visit, cause?)));
    Diagnosis { impossible: impossible.collect(), conflicting }
}

impl Diagnosis {
    /// Whether it is proved that no plan serves every visit.
    pub fn is_infeasible(&self) -> bool {
        !self.impossible.is_empty()
    }

    /// Visits to give up, in order and in whole crews, each with its cause. No plan serves them,
    /// except where gaps contradict each other: there one crew is named, though a partial plan
    /// could give up another instead.
    pub fn impossible(&self) -> &[(usize, String)] {
        &self.impossible
    }

    pub(crate) fn reason(&self, problem: &Problem) -> Option<String> {
        let ((visit, cause), others) = self.impossible.split_first()?;
        let more =
            if others.is_empty() { String::new() } else { format!(" (and {} more)", others.len()) };
        Some(format!("visit {:?}{more} cannot be served: {cause}", problem.visits[*visit].id))
    }

    /// The visits that the plan leaves out, each with a reason.
    pub(crate) fn explain(&self, problem: &Problem, verdict: &Verdict) -> Vec<(usize, String)> {
        let unserved = verdict.plan.unserved(problem.visits.len());
        if unserved.is_empty() {
            return Vec::new();
        }
        let mut proved = vec![None; problem.visits.len()];
        for (visit, cause) in self.conflicting.iter().chain(&self.impossible) {
            proved[*visit] = Some(cause);
        }
        let plan = left_out::LeftOut::new(problem, verdict);
        let reason = |visit: usize| proved[visit].cloned().unwrap_or_else(|| plan.reason(visit));
        unserved.into_iter().map(|visit| (visit, reason(visit))).collect()
    }
}

/// `"a", "b" and "c"`, cut short if there are very many.
fn quoted<'a>(words: impl ExactSizeIterator<Item = &'a String>) -> String {
    const SHOWN: usize = 12;
    let hidden = words.len().saturating_sub(SHOWN);
    let mut words: Vec<_> = words.take(SHOWN).map(|word| format!("{word:?}")).collect();
    let last = if hidden > 0 { format!("{hidden} more") } else { words.pop().unwrap_or_default() };
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}

fn names(problem: &Problem, visits: &[usize]) -> String {
    quoted(visits.iter().map(|&visit| &problem.visits[visit].id))
}

/// `the skill "a"` or `the skills "a" and "b"`.
fn skill_names(skills: &[String]) -> String {
    format!("the skill{} {}", if skills.len() > 1 { "s" } else { "" }, quoted(skills.iter()))
}
