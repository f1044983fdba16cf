//! Claims about distance. A plan's is the sum of the dual values and of its routes' reduced costs.

use syncroute_model::{Problem, Rounding, Vehicle, Visit};

use crate::pricing::least_reduced_cost;
use crate::ticks::fleet;
use crate::{DistanceClaim, network, vehicles_for_the_demand};

/// Legs are cut down to this, so that no route's sum overflows.
const DEAREST_LEG: i64 = 1 << 50;

/// The lower bound on the objective that follows from the claim, if that holds.
pub(crate) fn objective(problem: &Problem, claim: &DistanceClaim) -> Result<f64, String> {
    let distance = proved_distance(problem, claim)?;
    if distance < claim.at_least {
        return Err(format!("it claims at least {}, but shows only {distance}", claim.at_least));
    } else if let Some(most) = claim.most_vehicles.filter(|_| !problem.objective.fleet_first) {
        return Err(format!(
            "it is only about plans with at most {most} vehicles, so it needs --objective fleet"
        ));
    }
    let least_preference = |visit: &Visit| {
        let able = problem
            .vehicles
            .iter()
            .enumerate()
            .filter(|it| it.1.count > 0 && it.1.has_skills_for(visit));
        able.map(|(index, _)| visit.preference(index)).reduce(f64::min).unwrap_or(0.0)
    };
    let preference: f64 = problem.visits.iter().map(least_preference).sum();
    Ok(problem.objective.distance * distance + problem.objective.preference * preference)
}

fn proved_distance(problem: &Problem, claim: &DistanceClaim) -> Result<f64, String> {
    let (visits, scale) = (&problem.visits, claim.routes.scale(problem.visits.len())?);
    let duals: Vec<_> = claim.routes.duals.iter().map(|dual| Some((dual * scale) as i64)).collect();
    let leg = |from, to| ((problem.distance(from, to) * scale).floor() as i64).min(DEAREST_LEG);
    let shortest = |trip: &dyn Fn(&Vehicle) -> i64| fleet(problem).map(trip).min().unwrap_or(0);
    let starts: Vec<_> =
        visits.iter().map(|to| shortest(&|it| leg(it.start, to.location))).collect();
    let ends: Vec<_> =
        visits.iter().map(|from| shortest(&|it| leg(from.location, it.end))).collect();
    let cost = |from: usize, to: usize| match (visits.get(from), visits.get(to)) {
        (Some(from), Some(to)) => leg(from.location, to.location),
        (None, _) => starts[to],
        (_, None) => ends[from],
    };
    let least = least_reduced_cost(&network(problem)?, &claim.routes, &duals, cost)?.unwrap_or(0);
    let most =
        problem.fleet_size().min(visits.len()).min(claim.most_vehicles.unwrap_or(usize::MAX));
    let routes = if least < 0 { most } else { vehicles_for_the_demand(problem) };
    let total =
        i128::from(duals.iter().flatten().sum::<i64>()) + routes as i128 * i128::from(least);
    let distance = (total.max(0) as f64 / scale).next_down().max(0.0);
    // Sums of rounded legs are whole tenths or units, but for the last digits of a double.
    let rounded_up = |steps: f64| (distance * steps * (1.0 - 1e-12)).ceil() / steps;
    Ok(match problem.rounding {
        Rounding::Dimacs => rounded_up(10.0),
        Rounding::Nearest => rounded_up(1.0),
        _ => distance,
    })
}
