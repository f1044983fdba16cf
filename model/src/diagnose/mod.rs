//! Proofs that a visit cannot be served, and reasons for those that a plan leaves out.
//!
//! Every test runs first on direct travel, which is cheap and clears nearly everything. Only what
//! fails is tested again on the quickest detours, and only that second test proves anything.

mod crews;
mod gaps;
mod left_out;
mod legs;
mod reach;
mod shipments;
mod single;
mod ties;

use crate::feature::diagnosis_support;
use crate::{Problem, Verdict};
use reach::Reach;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagnosis {
    impossible: Vec<(usize, String)>,
    /// The other visits of contradictory gaps, and those of groups that cannot be kept.
    conflicting: Vec<(usize, String)>,
    /// A visit that every complete plan would serve, its cause, and how many more are impossible.
    proof: Option<(usize, String, usize)>,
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
    shipments::mark(&mut reach, &mut causes);
    crews::mark(&mut reach, &crews, &mut causes);
    let ties = ties::Ties::new(problem);
    ties.spread(problem, &mut causes);
    let is_needed = ties.needed(problem);
    let mut conflicting = gaps::mark(&mut reach, &crews, &is_needed, &mut causes);
    conflicting.extend(ties::conflicts(problem, |it| is_needed[it] && causes[it].is_none()));
    let impossible: Vec<_> =
        causes.into_iter().enumerate().filter_map(|(visit, cause)| Some((visit, cause?))).collect();
    let mut needed = impossible.iter().filter(|(visit, _)| is_needed[*visit]);
    let proof = needed.next().or(conflicting.first()).cloned();
    let proof = proof.map(|(visit, cause)| (visit, cause, needed.count()));
    Diagnosis { impossible, conflicting, proof }
}

impl Diagnosis {
    /// Whether it is proved that no plan serves every required visit.
    pub fn is_infeasible(&self) -> bool {
        self.proof.is_some()
    }

    /// Visits to give up, in order and in whole crews, each with its cause. No plan serves them,
    /// except where gaps contradict each other: there one crew is named, though a partial plan
    /// could give up another instead. Optional visits are among them.
    pub fn impossible(&self) -> &[(usize, String)] {
        &self.impossible
    }

    pub(crate) fn reason(&self, problem: &Problem) -> Option<String> {
        let (visit, cause, others) = self.proof.as_ref()?;
        let more = if *others == 0 { String::new() } else { format!(" (and {others} more)") };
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

/// `11`, or `11 of "kg"`.
fn load_words(problem: &Problem, kind: usize, amount: f64) -> String {
    problem
        .load_names
        .get(kind)
        .map_or_else(|| amount.to_string(), |name| format!("{amount} of {name:?}"))
}
