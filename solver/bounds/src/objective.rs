//! A floor under the weighted objective, from relaxations that take linear time.

use syncroute_model::Problem;

/// No complete plan has a lower objective. Distance counts as 0.
pub fn objective_floor(problem: &Problem) -> f64 {
    let weights = problem.objective;
    weights.preference * preference_floor(problem) + weights.balance * balance_floor(problem)
}

/// Every visit gets the vehicle that it likes best.
fn preference_floor(problem: &Problem) -> f64 {
    let lowest = problem.visits.iter().filter(|visit| !visit.preferences.is_empty()).map(|visit| {
        let kinds = problem.vehicles.iter().enumerate();
        let able = kinds.filter(|(_, vehicle)| vehicle.count > 0 && vehicle.has_skills_for(visit));
        able.map(|(kind, _)| visit.preference(kind)).reduce(f64::min).unwrap_or(0.0)
    });
    lowest.sum()
}

/// Workloads made of whole numbers are all equal only if the fleet divides their sum.
fn balance_floor(problem: &Problem) -> f64 {
    let durations = || problem.visits.iter().map(|visit| visit.duration);
    let total: f64 = durations().sum();
    let is_exact = total < 2_f64.powi(53) && durations().all(|duration| duration.fract() == 0.0);
    if !is_exact || total == 0.0 {
        return 0.0;
    }
    let grain = durations().fold(0, |grain, duration| common_divisor(grain, duration as u64));
    let divides = (total as u64 / grain).is_multiple_of(problem.fleet_size() as u64);
    if divides { 0.0 } else { grain as f64 }
}

fn common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use syncroute_model::{Location, Objective, ProblemParts, Vehicle, Visit};

    use super::*;

    fn floor(objective: Objective, durations: &[f64]) -> f64 {
        let mut parts = ProblemParts::default();
        parts.objective = objective;
        parts.locations = vec![Location::new("here", Some([0.0, 0.0]))];
        parts.vehicles = vec![Vehicle::new("a", 0), Vehicle::new("b", 0)];
        for (index, &duration) in durations.iter().enumerate() {
            let mut visit = Visit::new(index.to_string(), 0);
            visit.duration = duration;
            visit.preferences = vec![(0, duration - 15.0)];
            parts.visits.push(visit);
        }
        objective_floor(&Problem::new(parts).unwrap())
    }

    #[test]
    fn balance_is_bounded_by_the_grain_of_the_durations() {
        assert_eq!(floor(Objective::BALANCE, &[10.0, 20.0, 20.0]), 10.0);
        assert_eq!(floor(Objective::BALANCE, &[10.0, 10.0, 20.0]), 0.0);
        assert_eq!(floor(Objective::BALANCE, &[10.5, 20.0]), 0.0);
    }

    #[test]
    fn a_vehicle_with_no_stated_preference_costs_nothing() {
        assert_eq!(floor(Objective::PREFERENCE, &[10.0, 20.0]), -5.0);
    }
}
