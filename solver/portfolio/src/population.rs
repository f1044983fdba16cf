//! Good feasible plans that differ from each other. All serve as many visits as the best, and have
//! as many vehicles if those count.

use syncroute_model::{Cost, Problem, Verdict};

/// What serving more visits or saving a vehicle counts as, in shares of the objective.
const GAIN_OF_A_RANK: f64 = 0.01;

/// What comes before the objective: visits left out, then vehicles if they count.
pub(crate) type Rank = (usize, usize);

pub(crate) fn rank(problem: &Problem, cost: &Cost) -> Rank {
    (cost.unserved, if problem.objective.fleet_first { cost.vehicles } else { 0 })
}

pub(crate) struct Member {
    pub(crate) id: u64,
    pub(crate) verdict: Verdict,
    /// By visit.
    successors: Vec<u32>,
    /// The ticket of the latest task on it.
    pub(crate) last_turn: u64,
}

impl Member {
    fn new(id: u64, verdict: &Verdict) -> Self {
        let mut successors = vec![u32::MAX; verdict.starts.len()];
        for pair in verdict.plan.routes.iter().flat_map(|route| route.visits.windows(2)) {
            successors[pair[0]] = pair[1] as u32;
        }
        Self { id, verdict: verdict.clone(), successors, last_turn: 0 }
    }

    /// Whether they differ in no more than this share of the arcs (the broken-pairs distance).
    fn is_near(&self, other: &Self, share: f64) -> bool {
        let broken = self.successors.iter().zip(&other.successors).filter(|(a, b)| a != b);
        broken.count() as f64 <= share * self.successors.len() as f64
    }
}

#[derive(Default)]
pub(crate) struct Population {
    /// Best first.
    members: Vec<Member>,
    /// How many members it may have; 0 is as 1.
    pub(crate) size: usize,
    /// The share of the arcs in which members must differ.
    pub(crate) diversity: f64,
    /// All that has been taken off members' objectives.
    pub(crate) gain: f64,
    last_id: u64,
}

impl Population {
    pub(crate) fn members(&self) -> &[Member] {
        &self.members
    }

    pub(crate) fn member(&self, id: u64) -> Option<&Member> {
        self.members.iter().find(|member| member.id == id)
    }

    pub(crate) fn take_turn(&mut self, index: usize, ticket: u64) {
        self.members[index].last_turn = ticket;
    }

    /// Takes a plan only if it beats a member.
    pub(crate) fn challenge(&mut self, problem: &Problem, verdict: &Verdict) {
        let beats =
            |it: &Member| problem.objective.compare(&verdict.cost, &it.verdict.cost).is_lt();
        if self.members.last().is_none_or(beats) {
            self.admit(problem, verdict);
        }
    }

    /// Takes a plan unless a better member is near it. It replaces the worse ones that are, or else
    /// the worst if there is no room.
    pub(crate) fn admit(&mut self, problem: &Problem, verdict: &Verdict) {
        self.last_id += 1;
        self.place(problem, Member::new(self.last_id, verdict), None);
    }

    /// A member's place goes to its better child, unless that has come near a better member.
    pub(crate) fn succeed(&mut self, problem: &Problem, parent: u64, child: &Verdict) {
        let last_turn = self.member(parent).map_or(0, |parent| parent.last_turn);
        self.place(problem, Member { last_turn, ..Member::new(parent, child) }, Some(parent));
    }

    fn place(&mut self, problem: &Problem, new: Member, parent: Option<u64>) {
        let (cost, own_rank) = (new.verdict.cost, rank(problem, &new.verdict.cost));
        let is_worse = |it: &Member| problem.objective.compare(&cost, &it.verdict.cost).is_lt();
        let at = self.members.iter().position(is_worse).unwrap_or(self.members.len());
        let outranks = |it: &Member| rank(problem, &it.verdict.cost) < own_rank;
        if self.members[..at].iter().any(|it| outranks(it) || it.is_near(&new, self.diversity)) {
            return;
        }
        let is_outdone = |it: &mut Member| {
            rank(problem, &it.verdict.cost) > own_rank
                || Some(it.id) == parent
                || (parent.is_none() && it.is_near(&new, self.diversity))
        };
        let outdone: Vec<_> = self.members.extract_if(at.., is_outdone).collect();
        self.members.insert(at, new);
        let is_crowded = outdone.is_empty() && self.members.len() > self.size.max(1);
        let gone = if is_crowded { self.members.pop() } else { outdone.into_iter().next() };
        self.gain += gone.map_or(0.0, |gone| match rank(problem, &gone.verdict.cost) == own_rank {
            true => gone.verdict.cost.objective - cost.objective,
            false => GAIN_OF_A_RANK * cost.objective.abs(),
        });
    }
}

#[cfg(test)]
mod tests {
    use syncroute_model::{Objective, check};

    use super::*;
    use crate::testing::{line, plan};

    #[test]
    fn keeps_the_best_plans_that_differ_and_drops_all_for_a_smaller_fleet() {
        let problem = line(6, Objective::FLEET);
        let mut population = Population { size: 2, diversity: 0.4, ..Population::default() };
        let mut admit = |routes: &[&[usize]]| {
            population.admit(&problem, &check(&problem, &plan(routes)));
            population.members.iter().map(|it| it.verdict.cost.distance).collect::<Vec<_>>()
        };
        assert_eq!(admit(&[&[0, 2, 4], &[1, 3, 5]]), [22.0]);
        assert_eq!(admit(&[&[0, 1, 2], &[3, 4, 5]]), [18.0, 22.0]);
        assert_eq!(admit(&[&[0, 1, 2, 3], &[4, 5]]), [18.0, 22.0], "near a better member");
        assert_eq!(admit(&[&[0, 1], &[2, 3, 4, 5]]), [16.0, 22.0], "replaces the one near it");
        assert_eq!(admit(&[&[3, 2, 1, 0], &[5, 4]]), [16.0, 20.0], "replaces the worst");
        assert_eq!(admit(&[&[5, 0, 4, 1, 3, 2]]), [24.0]);
        assert_eq!(admit(&[&[0], &[1, 2, 3, 4, 5]]), [24.0], "a vehicle too many");
    }
}
