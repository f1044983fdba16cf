//! Claims about the fleet.

use syncroute_model::{Problem, Visit};

use crate::cuts::Tolls;
use crate::pricing::least_reduced_cost;
use crate::{FleetClaim, Routes, accept, network, vehicles_for_the_demand};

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

fn by_clique(problem: &Problem, visits: &[usize]) -> Result<usize, String> {
    let (mut network, mut is_member) = (network(problem)?, vec![false; problem.visits.len()]);
    for &visit in visits {
        if is_member.get_mut(visit).is_none_or(|is_member| std::mem::replace(is_member, true)) {
            return Err(format!("{visit} is no visit, or is given twice"));
        } else if problem.visits[visit].prize.is_some() {
            return Err(format!("{:?} is optional", problem.visits[visit].id));
        }
    }
    network.bypass(&is_member);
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
    let (scale, mut network) = (routes.scale(problem.visits.len(), &[])?, network(problem)?);
    let counted = |(&dual, visit): (&f64, &Visit)| {
        (dual > 0.0 && visit.prize.is_none()).then_some((dual * scale) as i64)
    };
    let duals: Vec<_> = routes.duals.iter().zip(&problem.visits).map(counted).collect();
    network.bypass(&duals.iter().map(Option::is_some).collect::<Vec<_>>());
    let (costs, tolls) =
        (vec![vec![0; duals.len() + 1]; duals.len() + 1], Tolls::none(duals.len()));
    let most = -least_reduced_cost(network, routes, &duals, (&costs, &tolls))?.unwrap_or(0);
    let total: i64 = duals.iter().flatten().sum();
    Ok((total as u64).div_ceil(most.max(1) as u64) as usize)
}
