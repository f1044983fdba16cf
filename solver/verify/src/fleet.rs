//! Claims about the fleet.

use syncroute_model::Problem;

use crate::pricing::least_reduced_cost;
use crate::ticks::{down, fleet, up};
use crate::{FleetClaim, Routes, accept, network};

/// Says why the claim does not hold, if it does not.
pub fn check_fleet(problem: &Problem, claim: &FleetClaim) -> Result<(), String> {
    accept(problem)?;
    let proved = match claim {
        FleetClaim::Capacity { .. } => vehicles_for_the_demand(problem),
        FleetClaim::Clique { visits, .. } => by_clique(problem, visits)?,
        FleetClaim::Duals { routes, .. } => by_duals(problem, routes)?,
    };
    match claim.vehicles() {
        claimed if claimed > proved => {
            Err(format!("it claims {claimed} vehicles, but shows only {proved}"))
        }
        _ => Ok(()),
    }
}

/// Takes the largest first. It is one more than the fleet if all are too few.
pub fn vehicles_for_the_demand(problem: &Problem) -> usize {
    let mut rooms: Vec<_> =
        fleet(problem).map(|it| (i128::from(up(it.capacity, 2)), it.count as i128)).collect();
    rooms.sort_unstable_by(|a, b| b.cmp(a));
    let (mut left, mut used) =
        (problem.visits.iter().map(|it| i128::from(down(it.demand))).sum::<i128>(), 0);
    for (room, count) in rooms {
        // A vehicle that has no limit takes all that is left.
        let room = if room == crate::ticks::ENDLESS.into() { left.max(1) } else { room };
        let taken = ((left.max(0) + room - 1) / room).min(count);
        (left, used) = (left - taken * room, used + taken as usize);
    }
    (used + usize::from(left > 0)).max(problem.visits.len().min(1))
}

fn by_clique(problem: &Problem, visits: &[usize]) -> Result<usize, String> {
    let (mut network, mut is_member) = (network(problem)?, vec![false; problem.visits.len()]);
    for &visit in visits {
        if is_member.get_mut(visit).is_none_or(|is_member| std::mem::replace(is_member, true)) {
            return Err(format!("{visit} is no visit, or is given twice"));
        }
    }
    network.bypass(problem, &is_member);
    // A route with several members has one that comes first, and one that comes next.
    for &first in visits {
        let Some(start) = network.start(first, network.delays[is_member.len()][first]) else {
            continue;
        };
        let can_return = |then: usize, start: i64| {
            network.can_end(then, start)
                || visits.iter().any(|&it| {
                    it != first
                        && !network.apart[then][it]
                        && network.start(it, start + network.delays[then][it]).is_some()
                })
        };
        for &then in visits.iter().filter(|&&then| !network.apart[first][then]) {
            if network
                .start(then, start + network.delays[first][then])
                .is_some_and(|it| can_return(then, it))
            {
                let [first, then] = [first, then].map(|visit| &problem.visits[visit].id);
                return Err(format!(
                    "nothing keeps a vehicle from serving {first:?} and then {then:?}"
                ));
            }
        }
    }
    Ok(visits.len())
}

/// A plan's routes collect all the dual values, and each collects at most so much.
fn by_duals(problem: &Problem, routes: &Routes) -> Result<usize, String> {
    let (scale, mut network) = (routes.scale(problem.visits.len())?, network(problem)?);
    let duals: Vec<_> =
        routes.duals.iter().map(|&it| (it > 0.0).then_some((it * scale) as i64)).collect();
    network.bypass(problem, &duals.iter().map(Option::is_some).collect::<Vec<_>>());
    let most = -least_reduced_cost(&network, routes, &duals, |_, _| 0)?.unwrap_or(0);
    let total: i64 = duals.iter().flatten().sum();
    Ok((total as u64).div_ceil(most.max(1) as u64) as usize)
}
