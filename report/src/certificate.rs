//! Makes a certificate of the bounds in a job's result.

use syncroute_model::{FleetBound, Problem};
use syncroute_proto::{v1, widen};
use syncroute_verify::{
    Certificate, Cut, DistanceClaim, FleetClaim, Routes, check_fleet, vehicles_for_the_demand,
};

/// A claim is lowered by this share, and by this much, for the rounding of whoever checks it.
const ROUNDING: f64 = 1e-7;

/// With a sentence for each bound of the result that it falls short of.
pub fn certificate(problem: &Problem, result: &v1::JobResult) -> (Certificate, Vec<String>) {
    let (mut certificate, mut notes) = (Certificate::new(problem), Vec::new());
    let bounds =
        result.method_bounds.iter().filter_map(|bound| bound.to_model(problem.visits.len()));
    let mut claims: Vec<_> = bounds.filter_map(fleet_claim).collect();
    claims.push(FleetClaim::Capacity { vehicles: vehicles_for_the_demand(problem) });
    claims.sort_by_key(FleetClaim::vehicles);
    // A bound may rest on more than its witness shows, such as on what links do to windows.
    certificate.fleet = claims.into_iter().rev().find(|claim| check_fleet(problem, claim).is_ok());
    let vehicles = certificate.fleet.as_ref().map_or(0, FleetClaim::vehicles);
    if let Some(best) = result.fleet_bound.as_ref().filter(|it| it.vehicles as usize > vehicles) {
        notes.push(format!(
            "the bound of {} vehicles by `{}` has no certificate, so this one is for {vehicles}",
            best.vehicles, best.method
        ));
    }
    let proof = result.distance_proof.as_ref();
    certificate.distance = proof.and_then(distance_claim);
    if let Some(best) = result
        .objective_bound
        .as_ref()
        .filter(|best| proof.is_none_or(|it| it.objective < best.objective))
    {
        let kind = match best.method.as_str() {
            "relaxation" => "is the quick one",
            _ => "comes from a search tree",
        };
        let rest =
            proof.map(|it| format!(", so this one is for {:.2}", it.objective)).unwrap_or_default();
        notes.push(format!(
            "the bound of {:.2} on the objective {kind} and has no certificate{rest}",
            best.objective
        ));
    }
    (certificate, notes)
}

fn fleet_claim(FleetBound { vehicles, method, witness }: FleetBound) -> Option<FleetClaim> {
    if !witness.neighbours.is_empty() {
        let (duals, neighbours, heeds_capacity) =
            (witness.prices, witness.neighbours, witness.heeds_capacity);
        return Some(FleetClaim::Duals {
            vehicles,
            routes: Routes { duals, neighbours, heeds_capacity },
        });
    }
    (method == "clique").then_some(FleetClaim::Clique { vehicles, visits: witness.visits })
}

fn distance_claim(proof: &v1::DistanceProof) -> Option<DistanceClaim> {
    let solution = proof.solution.as_ref()?;
    let neighbours = solution.neighbours.iter().map(|list| widen(&list.nodes)).collect();
    Some(DistanceClaim {
        at_least: (proof.distance * (1.0 - ROUNDING) - ROUNDING).max(0.0),
        most_vehicles: solution.most_vehicles.map(|most| most as usize),
        routes: Routes {
            duals: solution.duals.clone(),
            neighbours,
            heeds_capacity: solution.heeds_capacity,
        },
        cuts: solution.cuts.iter().map(cut).collect(),
    })
}

fn cut(cut: &v1::LpCut) -> Cut {
    let (visits, memory, dual) = (widen(&cut.visits), widen(&cut.memory), cut.dual);
    match visits[..].try_into() {
        Ok(visits) if !memory.is_empty() => Cut::SubsetRow { visits, memory, dual },
        _ => Cut::Capacity { visits, dual },
    }
}
