//! The rules that name several visits, found from any one of them.

use crate::Problem;

/// An index into the problem's list of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tie {
    Together(usize),
    Gap(usize),
    SameVehicle(usize),
    DifferentVehicles(usize),
    Shipment(usize),
}

impl Tie {
    pub(crate) fn members(self, problem: &Problem) -> Vec<usize> {
        match self {
            Self::Together(at) => problem.together[at].clone(),
            Self::Gap(at) => vec![problem.gaps[at].first, problem.gaps[at].then],
            Self::SameVehicle(at) => problem.same_vehicle[at].clone(),
            Self::DifferentVehicles(at) => problem.different_vehicles[at].clone(),
            Self::Shipment(at) => {
                vec![problem.shipments[at].pickup, problem.shipments[at].delivery]
            }
        }
    }

    /// Whether it bears on the starts of its members.
    pub(crate) fn is_link(self) -> bool {
        matches!(self, Self::Together(_) | Self::Gap(_))
    }
}

pub(crate) struct Ties<'a> {
    problem: &'a Problem,
    by_visit: Vec<Vec<Tie>>,
}

impl<'a> Ties<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let all = ((0..problem.together.len()).map(Tie::Together))
            .chain((0..problem.gaps.len()).map(Tie::Gap))
            .chain((0..problem.same_vehicle.len()).map(Tie::SameVehicle))
            .chain((0..problem.different_vehicles.len()).map(Tie::DifferentVehicles))
            .chain((0..problem.shipments.len()).map(Tie::Shipment));
        let mut by_visit = vec![Vec::new(); problem.visits.len()];
        for tie in all {
            tie.members(problem).into_iter().for_each(|visit| by_visit[visit].push(tie));
        }
        Self { problem, by_visit }
    }

    pub(crate) fn of(&self, visit: usize) -> impl Iterator<Item = Tie> + '_ {
        self.by_visit[visit].iter().copied()
    }

    /// `visit`, and all that are served or left out with it: its crew and its shipment, and theirs.
    /// Those that are `taken` are passed over, and the others become so.
    pub(crate) fn take_bundle(&self, visit: usize, taken: &mut [bool]) -> Vec<usize> {
        let (mut bundle, mut pending) = (Vec::new(), vec![visit]);
        while let Some(visit) = pending.pop() {
            if !std::mem::replace(&mut taken[visit], true) {
                bundle.push(visit);
                let whole =
                    self.of(visit).filter(|it| matches!(it, Tie::Together(_) | Tie::Shipment(_)));
                pending.extend(whole.flat_map(|tie| tie.members(self.problem)));
            }
        }
        bundle
    }
}
