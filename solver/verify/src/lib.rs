//! Checks a certificate of lower bounds against its problem, in whole numbers. It shares no code with
//! the methods that find bounds, and trusts nothing that the certificate says.

mod certificate;
mod cuts;
mod distance;
mod fleet;
mod labels;
mod loads;
mod pricing;
mod ticks;

use syncroute_model::Problem;
use syncroute_model::feature::{Feature as F, Support};

pub use certificate::{Certificate, Cut, DistanceClaim, FleetClaim, Routes};
pub use fleet::check_fleet;
pub use loads::vehicles_for_the_demand;

/// Its tables are quadratic.
const MOST_VISITS: usize = 4_000;
const MOST_NEIGHBOURS: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Verified {
    /// No complete plan has fewer.
    pub vehicles: Option<usize>,
    /// No complete plan, or none with at most `most_vehicles`, has a lower objective.
    pub objective: Option<f64>,
    pub most_vehicles: Option<usize>,
}

/// What the certificate proves, or why one of its claims does not hold.
pub fn verify(problem: &Problem, certificate: &Certificate) -> Result<Verified, String> {
    let Certificate { version, fleet, distance, .. } = certificate;
    if *version != certificate::VERSION {
        return Err(format!(
            "it has version {version}, and only version {} is known",
            certificate::VERSION
        ));
    } else if certificate.problem != certificate::fingerprint(problem) {
        return Err(
            "it is for another problem, or for this one with other options such as --rounding"
                .into(),
        );
    } else if fleet.is_none() && distance.is_none() {
        return Err("it claims nothing".into());
    }
    accept(problem)?;
    let mut verified = Verified::default();
    if let Some(claim) = fleet {
        check_fleet(problem, claim).map_err(|cause| format!("fleet: {cause}"))?;
        verified.vehicles = Some(claim.vehicles());
    }
    if let Some(claim) = distance {
        // That would be true of no plan, and yet read as a bound on the smallest fleet.
        if let Some((most, least)) =
            claim.most_vehicles.zip(verified.vehicles).filter(|it| it.0 < it.1)
        {
            return Err(format!(
                "distance: it is for at most {most} vehicles, and {least} are needed"
            ));
        }
        let objective = distance::objective(problem, claim);
        verified.objective = Some(objective.map_err(|cause| format!("distance: {cause}"))?);
        verified.most_vehicles = claim.most_vehicles;
    }
    Ok(verified)
}

/// One vehicle that can do what any can stands for all, and each route is taken by itself.
fn support(feature: F) -> Support {
    match feature {
        F::Matrices | F::Rounding | F::Thousandths | F::Windows | F::Capacity => Support::Treats,
        // Claims are about complete plans.
        F::FleetFirst | F::Priorities | F::Prizes => Support::Treats,
        F::MixedFleet | F::Depots | F::Shifts | F::Skills | F::Barred => Support::Relaxes,
        F::Lateness | F::Overtime | F::OpenRoutes | F::Profiles | F::DistanceCosts => {
            Support::Relaxes
        }
        // Routes heed the tightest load.
        F::Loads | F::Collections | F::MaxVisits => Support::Relaxes,
        // These only keep visits apart.
        F::Together | F::DifferentVehicles => Support::Relaxes,
        // These only forbid plans, and are left out.
        F::Gaps | F::SeveralWindows | F::Breaks | F::MaxDuration | F::MaxDistance => {
            Support::Relaxes
        }
        F::SameVehicle | F::Shipments => Support::Relaxes,
        // The first two count at their least, and the others are never negative.
        F::Preferences | F::FixedCosts | F::Balance | F::DurationCost | F::Changes => {
            Support::Relaxes
        }
    }
}

fn accept(problem: &Problem) -> Result<(), String> {
    let declined = problem.features().declined_by(support);
    declined.map_or(Ok(()), |feature| Err(format!("no certificate can be checked for {feature}")))
}

fn network(problem: &Problem) -> Result<ticks::Network, String> {
    let fits = problem.visits.len() <= MOST_VISITS;
    fits.then(|| ticks::Network::new(problem))
        .ok_or(format!("it can be checked up to {MOST_VISITS} visits"))
}

impl Routes {
    /// A power of two by which the dual values, and legs of that size, become whole numbers that
    /// add up without overflow.
    fn scale(&self, visits: usize, cuts: &[Cut]) -> Result<f64, String> {
        let is_sane =
            |list: &Vec<usize>| list.len() <= MOST_NEIGHBOURS && list.iter().all(|&it| it < visits);
        let size: f64 =
            self.duals.iter().copied().chain(cuts.iter().map(Cut::dual)).map(f64::abs).sum();
        if [self.duals.len(), self.neighbours.len()] != [visits; 2] {
            Err(format!(
                "it needs a dual value and a list of neighbours for each of the {visits} visits"
            ))
        } else if !self.neighbours.iter().all(is_sane) {
            Err(format!("a list of neighbours is longer than {MOST_NEIGHBOURS}, or names no visit"))
        } else if size < 1e100 {
            Ok(2_f64.powi(47 - size.max(1.0).log2().ceil() as i32))
        } else {
            Err("its dual values are too large".into())
        }
    }
}
