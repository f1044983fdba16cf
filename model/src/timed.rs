//! A plan with its start times, as it travels between a search, the coordinator and a user.

use crate::{Plan, Problem, Verdict, Violation, ViolationKind, check_timed};

/// Beyond this, doubles are too coarse to tell a late start from one on time.
pub(crate) const LATEST_START: f64 = 1e15;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TimedPlan {
    pub plan: Plan,
    /// Pairs of a visit and its start. A visit with none gets one as in [`check`](crate::check).
    pub starts: Vec<(usize, f64)>,
}

impl TimedPlan {
    pub fn new(plan: Plan, starts: Vec<(usize, f64)>) -> Self {
        Self { plan, starts }
    }

    /// Checks the starts as they are given. Accepts any indices and any numbers.
    pub fn check(&self, problem: &Problem) -> Verdict {
        let (mut stated, mut unusable) = (vec![None; problem.visits.len()], Vec::new());
        for &(visit, start) in self.starts.iter().filter(|it| it.0 < problem.visits.len()) {
            if start.abs() <= LATEST_START {
                stated[visit] = Some(start);
            } else {
                let id = &problem.visits[visit].id;
                let message = format!(
                    "visit {id:?} has no usable start; a route gives each of its visits a number \
                     within {LATEST_START:e}, or gives no starts"
                );
                let (kind, visits) = (ViolationKind::Window, vec![id.clone()]);
                unusable.push(Violation { kind, message, visits });
            }
        }
        let mut verdict = check_timed(problem, &self.plan, &stated);
        verdict.violations.splice(..0, unusable);
        verdict
    }
}

/// With the starts left to the checker.
impl From<Plan> for TimedPlan {
    fn from(plan: Plan) -> Self {
        Self::new(plan, Vec::new())
    }
}

impl Verdict {
    /// The plan that gets the same starts when it is checked again. The earliest are left unsaid.
    pub fn timed_plan(&self) -> TimedPlan {
        let visits = self.plan.served().filter(|_| self.has_own_times);
        let starts = visits.filter_map(|visit| Some((visit, self.starts[visit]?)));
        TimedPlan::new(self.plan.clone(), starts.collect())
    }
}
