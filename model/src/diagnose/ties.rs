//! Visits that are served together or not at all, and groups that share a vehicle or must not.

use super::names;
use super::reach::is_equipped;
use crate::Problem;

/// By visit: the others that a `together` group or a shipment ties it to, directly.
pub(super) struct Ties(Vec<Vec<usize>>);

impl Ties {
    pub(super) fn new(problem: &Problem) -> Self {
        let mut partners = vec![Vec::new(); problem.visits.len()];
        let crews = problem.together.iter().flat_map(|it| it.windows(2)).map(|it| [it[0], it[1]]);
        for [one, other] in crews.chain(problem.shipments.iter().map(|it| [it.pickup, it.delivery]))
        {
            partners[one].push(other);
            partners[other].push(one);
        }
        Self(partners)
    }

    /// By visit: a source that it is tied to, however indirectly. A source has itself.
    fn sources(&self, is_source: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
        let mut found: Vec<_> = (0..self.0.len()).map(|it| is_source(it).then_some(it)).collect();
        let mut open: Vec<_> = found.iter().flatten().copied().collect();
        while let Some(visit) = open.pop() {
            for &partner in &self.0[visit] {
                if found[partner].is_none() {
                    found[partner] = found[visit];
                    open.push(partner);
                }
            }
        }
        found
    }

    /// By visit: whether every complete plan serves it.
    pub(super) fn needed(&self, problem: &Problem) -> Vec<bool> {
        self.sources(|visit| problem.visits[visit].prize.is_none())
            .iter()
            .map(Option::is_some)
            .collect()
    }

    /// Gives a cause to all that is tied to a visit that has one.
    pub(super) fn spread(&self, problem: &Problem, causes: &mut [Option<String>]) {
        for (visit, source) in self.sources(|visit| causes[visit].is_some()).into_iter().enumerate()
        {
            if let Some(source) = source.filter(|&source| source != visit) {
                let name = names(problem, &[source]);
                causes[visit] = (causes[source].as_ref()).map(|cause| {
                    format!("it is served only with {name}, which cannot be: {cause}")
                });
            }
        }
    }
}

/// The needed visits of each group whose rule they cannot all keep, with the cause. Any one of them
/// may well be served.
pub(super) fn conflicts(
    problem: &Problem,
    is_in_play: impl Fn(usize) -> bool,
) -> Vec<(usize, String)> {
    let in_play =
        |group: &Vec<usize>| group.iter().copied().filter(|&it| is_in_play(it)).collect::<Vec<_>>();
    let shared = problem.same_vehicle.iter().map(in_play).filter_map(|group| {
        let takes_all = |kind: usize| {
            problem.vehicles[kind].max_visits.is_none_or(|most| group.len() <= most)
                && group.iter().all(|&visit| is_equipped(problem, kind, visit))
        };
        let cause = "must share a vehicle, but skills, bars, capacities or max_visits keep each \
                     from one of them";
        (!(0..problem.vehicles.len()).any(takes_all)).then(|| (group, cause.into()))
    });
    let fleet = problem.fleet_size();
    let apart =
        (problem.different_vehicles.iter().map(in_play).filter(|group| group.len() > fleet))
            .map(|group| (group, format!("need a vehicle each, but the fleet has only {fleet}")));
    let each = |(group, cause): (Vec<usize>, String)| {
        let cause = format!("{} {cause}", names(problem, &group));
        group.into_iter().map(move |visit| (visit, cause.clone()))
    };
    shared.chain(apart).flat_map(each).collect()
}
