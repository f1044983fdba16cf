//! Claims about distance. A plan's is what the dual values add up to, plus its routes' reduced costs.

use syncroute_model::{Problem, Rounding, Vehicle};

use crate::pricing::least_reduced_cost;
use crate::ticks::{fleet, profiles};
use crate::{DistanceClaim, cuts, network, vehicles_for_the_demand};

/// Legs are cut down to this, so that no route's sum overflows.
const DEAREST_LEG: i64 = 1 << 50;

/// The lower bound on the objective that follows from the claim, if that holds.
pub(crate) fn objective(problem: &Problem, claim: &DistanceClaim) -> Result<f64, String> {
    let rate = fleet(problem).map(|vehicle| vehicle.distance_cost).fold(f64::MAX, f64::min);
    let weight = problem.objective.distance * rate;
    let distance = proved_distance(problem, claim, weight)?;
    if distance < claim.at_least {
        return Err(format!("it claims at least {}, but shows only {distance}", claim.at_least));
    } else if let Some(most) = claim.most_vehicles.filter(|_| !problem.objective.fleet_first) {
        return Err(format!(
            "it is only about plans with at most {most} vehicles, so it needs --objective fleet"
        ));
    }
    let least_preference = |index: usize| {
        let visit = &problem.visits[index];
        let is_able = |&it: &usize| problem.vehicles[it].count > 0 && problem.may_serve(it, index);
        let values = (0..problem.vehicles.len()).filter(is_able).map(|it| visit.preference(it));
        values.chain(visit.prize.map(|_| 0.0)).reduce(f64::min).unwrap_or(0.0)
    };
    let preference: f64 = (0..problem.visits.len()).map(least_preference).sum();
    Ok(weight * distance + problem.objective.preference * preference + least_fixed_costs(problem))
}

/// Of the cheapest vehicles, as many as the demand needs.
fn least_fixed_costs(problem: &Problem) -> f64 {
    let (mut vehicles, mut left): (Vec<_>, _) =
        (fleet(problem).collect(), vehicles_for_the_demand(problem));
    vehicles.sort_by(|a, b| a.fixed_cost.total_cmp(&b.fixed_cost));
    let take = |vehicle: &Vehicle| {
        let taken = vehicle.count.min(left);
        left -= taken;
        taken as f64 * vehicle.fixed_cost
    };
    vehicles.into_iter().map(take).sum()
}

/// A visit that is left out counts as the distance that, at this `weight`, costs as much as its prize.
fn proved_distance(problem: &Problem, claim: &DistanceClaim, weight: f64) -> Result<f64, String> {
    let (visits, network) = (&problem.visits, network(problem)?);
    let scale = claim.routes.scale(visits.len(), &claim.cuts)?;
    let duals: Vec<_> = claim.routes.duals.iter().map(|dual| Some((dual * scale) as i64)).collect();
    let mut costs = leg_costs(problem, scale);
    let (tolls, mut total) = cuts::apply((problem, &network), &claim.cuts, scale, &mut costs)?;
    for (visit, &dual) in visits.iter().zip(duals.iter().flatten()) {
        let worth = |prize: f64| {
            if weight > 0.0 { ((prize / weight).next_down() * scale) as i64 } else { 0 }
        };
        total += i128::from(visit.prize.map_or(dual, |prize| dual.min(worth(prize))));
    }
    let least = least_reduced_cost(network, &claim.routes, &duals, (&costs, &tolls))?.unwrap_or(0);
    let most =
        problem.fleet_size().min(visits.len()).min(claim.most_vehicles.unwrap_or(usize::MAX));
    let routes = if least < 0 { most } else { vehicles_for_the_demand(problem) };
    total += routes as i128 * i128::from(least);
    let distance = (total.max(0) as f64 / scale).next_down().max(0.0);
    // Sums of rounded legs are whole numbers of steps, but for the last digits of a double.
    let rounded_up = |steps: f64| (distance * steps * (1.0 - 1e-12)).ceil() / steps;
    Ok(match problem.rounding {
        _ if visits.iter().any(|visit| visit.prize.is_some()) => distance,
        Rounding::Thousandths => rounded_up(1000.0),
        Rounding::Dimacs => rounded_up(10.0),
        Rounding::Nearest => rounded_up(1.0),
        _ => distance,
    })
}

/// The least for any vehicle. The visit after the last is the depot.
fn leg_costs(problem: &Problem, scale: f64) -> Vec<Vec<i64>> {
    let (visits, profiles) = (&problem.visits, profiles(problem));
    let least = |from: Option<usize>, to: Option<usize>| match from.zip(to) {
        Some((from, to)) => (profiles.iter())
            .map(|&it| problem.distance_by(it, visits[from].location, visits[to].location))
            .fold(f64::MAX, f64::min),
        None => {
            fleet(problem).map(|it| problem.leg_distance(it, from, to)).fold(f64::MAX, f64::min)
        }
    };
    let places = || (0..visits.len()).map(Some).chain([None]);
    let row =
        |from| places().map(|to| ((least(from, to) * scale) as i64).min(DEAREST_LEG)).collect();
    places().map(row).collect()
}
