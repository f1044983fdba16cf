//! Exported programs, read back by HiGHS's own reader, have the optimum that brute force finds.

use std::path::Path;

use syncroute_exact::{Model, export};
use syncroute_lp::{LpError, optimum_of_file};
use syncroute_model::Problem;

use crate::support::{ranked_plans, seeds};
use crate::{dense, tiny};

#[test]
fn a_file_is_a_complete_model() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}.mps", std::process::id()));
    let whole = seeds(150).map(|seed| (seed, tiny::problem(seed, 5)));
    let real = seeds(15).map(|seed| (seed, Problem::new(dense::parts(seed, 5, 2)).unwrap()));
    for (seed, problem) in whole.chain(real) {
        let best = ranked_plans(&problem).first().map(|best| best.cost);
        for model in [Model::Reduced, Model::Classic] {
            let export = export(&problem, model, seed % 2 == 0).unwrap();
            std::fs::write(&path, &export.text).unwrap();
            let (found, case) = (optimum_of_file(&path), format!("seed {seed}, {model:?}"));
            let Some(best) = best else {
                assert_eq!(found, Err(LpError::Infeasible), "{case}");
                continue;
            };
            assert_eq!(export.vehicle_cost.is_some(), problem.objective.fleet_first);
            let wanted = best.objective + export.vehicle_cost.unwrap_or(0.0) * best.vehicles as f64;
            assert!(
                found.is_ok_and(|it| (it - wanted).abs() < 1e-4),
                "{case}: {found:?}, {wanted}"
            );
        }
    }
    std::fs::remove_file(path).unwrap();
}
