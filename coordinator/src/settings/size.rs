//! Estimates a model's memory, so that one that cannot fit is refused before it is built.
//!
//! The solver counts in the same way, once it has removed more arcs, and declines if it must.

use syncroute_model::Problem;
use syncroute_proto::v1::ExactModel;

const MOST_BYTES: f64 = 2e9;
const BYTES_PER_COEFFICIENT: f64 = 500.0;
const BYTES_PER_CLAUSE: f64 = 200.0;
/// With more visits, counting the arcs would take too long, and no model fits anyway.
const MOST_VISITS_TO_COUNT: usize = 5_000;

/// The error gives the model's size.
pub(super) fn check_fits(model: ExactModel, problem: &Problem) -> Result<(), String> {
    let (visits, weights) = (problem.visits.len() as f64, problem.objective);
    let (items, unit, bytes_each) = match model {
        // It keeps within limits of its own, and declines a problem with many visits.
        ExactModel::Partition => return Ok(()),
        ExactModel::MipClassic => {
            let per_arc = 9.0 * teams(problem, true) + 4.0;
            (arcs(problem) * per_arc, "coefficients", BYTES_PER_COEFFICIENT)
        }
        ExactModel::Mip | ExactModel::Unspecified => {
            let teams = teams(problem, weights.balance > 0.0);
            let per_arc = if teams > 1.0 { 13.0 + 6.0 * teams } else { 13.0 };
            (arcs(problem) * per_arc, "coefficients", BYTES_PER_COEFFICIENT)
        }
        ExactModel::Cp => {
            let teams = teams(problem, weights.balance > 0.0 || weights.distance == 0.0);
            let per_pair = if teams > 1.0 { 2.0 * teams } else { 0.0 };
            (visits * visits * per_pair + 20.0 * arcs(problem), "clauses", BYTES_PER_CLAUSE)
        }
    };
    let bytes = items * bytes_each;
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    Err(format!(
        "the {} model is too large: about {items:.0} {unit} would need {:.1} GB, and the \
         limit is {} GB; use the auto method",
        syncroute_proto::exact_model_name(model),
        bytes / 1e9,
        MOST_BYTES / 1e9
    ))
}

/// How many vehicles a model tells apart: all that can be used if `singly`, or else the unlike ones.
fn teams(problem: &Problem, singly: bool) -> f64 {
    let usable = if singly { problem.fleet_size().min(problem.visits.len()) } else { 0 };
    problem.vehicle_kinds().len().max(usable) as f64
}

/// The ordered pairs of visits whose windows let one follow the other, and the depot's arcs.
fn arcs(problem: &Problem) -> f64 {
    let (visits, count) = (&problem.visits, problem.visits.len() as f64);
    if visits.len() > MOST_VISITS_TO_COUNT {
        return count * (count + 3.0) / 2.0;
    }
    let pairs = visits.iter().flat_map(|from| visits.iter().map(move |to| (from, to)));
    let in_time = pairs.filter(|(from, to)| {
        from.window.open + from.duration + problem.time(from.location, to.location)
            <= to.latest_start()
    });
    in_time.count() as f64 + 2.0 * count
}

#[cfg(test)]
mod tests {
    use syncroute_model::{Location, Objective, ProblemParts, Vehicle, Visit};

    use super::*;

    #[test]
    fn a_model_that_cannot_fit_is_refused_with_its_size() {
        let refusal = |visits: usize, objective, model| {
            let mut parts = ProblemParts::default();
            parts.locations.push(Location::new("depot", Some([0.0, 0.0])));
            parts.vehicles.push(Vehicle::new("van", 0));
            (parts.vehicles[0].count, parts.objective) = (20, objective);
            parts.visits = (0..visits).map(|index| Visit::new(index.to_string(), 0)).collect();
            check_fits(model, &Problem::new(parts).unwrap()).err()
        };
        let message = refusal(400, Objective::DISTANCE, ExactModel::MipClassic).unwrap();
        assert!(
            message.contains("mip-classic") && message.contains("29587200 coefficients"),
            "{message}"
        );
        assert_eq!(refusal(50, Objective::DISTANCE, ExactModel::MipClassic), None);
        assert_eq!(refusal(400, Objective::DISTANCE, ExactModel::Mip), None);
        assert!(
            refusal(400, Objective::BALANCE, ExactModel::Mip).is_some(),
            "balance tells the vehicles apart"
        );
    }
}
