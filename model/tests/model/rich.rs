//! The public sets with further rules: each published solution costs what its table says.

use std::collections::HashMap;

use syncroute_model::{
    Objective, Problem, ReadOptions, Rounding, TimedPlan, Verdict, ViolationKind, diagnose,
    read_plan, read_problem,
};

use crate::published::{bytes, data};
use crate::support::{assert_says, kinds, options};

fn rows(set: &str) -> Vec<HashMap<String, String>> {
    let table = csv::Reader::from_path(data(&format!("../rich/{set}/best-known.csv")));
    table.unwrap().deserialize().map(Result::unwrap).collect()
}

fn checked(problem: &str, plan: &str, options: &ReadOptions) -> (Problem, Verdict) {
    let problem = read_problem(&bytes(&format!("../rich/{problem}")), options).unwrap();
    let plan = read_plan(&bytes(&format!("../rich/{plan}")), &problem).unwrap();
    let verdict = plan.check(&problem);
    assert!(!diagnose(&problem).is_infeasible(), "{}", problem.name);
    (problem, verdict)
}

#[test]
#[ignore = "needs ../shared/rich"]
fn route_files_give_the_best_known_figures() {
    let own = options(|_| ());
    let whole = options(|set| {
        (set.rounding, set.objective) = (Some(Rounding::Nearest), Some(Objective::DISTANCE));
    });
    for (set, ending, column, options, count) in [
        ("li-lim", "txt", "distance", &own, 15),
        ("mdvrptw", "vrp", "distance", &own, 7),
        ("sdvrptw", "vrp", "distance", &own, 7),
        ("pcvrptw", "vrp", "cost", &own, 6),
        ("hfvrp", "vrp", "cost", &own, 6),
        ("cvrp", "vrp", "distance", &whole, 6),
        ("cvrp-large", "vrp", "distance", &whole, 4),
    ] {
        assert_eq!(rows(set).len(), count);
        for row in rows(set) {
            let name = format!("{set}/{}", row["instance"]);
            let (problem, Verdict { cost, violations, .. }) =
                checked(&format!("{name}.{ending}"), &format!("{name}.sol"), options);
            assert_eq!(violations, [], "{name}");
            assert!((cost.objective - row[column].parse::<f64>().unwrap()).abs() < 6e-5, "{name}");
            for (column, found) in [
                ("vehicles", cost.vehicles),
                ("fleet", problem.fleet_size()),
                ("kinds", problem.vehicles.len()),
                ("served", problem.visits.len() - cost.skipped),
            ] {
                assert!(
                    row.get(column).is_none_or(|it| *it == found.to_string()),
                    "{name} {column}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/rich"]
fn home_care_solutions_give_their_costs_or_are_refused_as_early() {
    const EARLY: [&str; 9] = ["000", "004", "008", "013", "017", "018", "020", "024", "029"];
    let (rows, mut refused) = (rows("hhcrsp"), 0);
    for row in &rows {
        let (name, family) = (&row["instance"], row["family"].replace("ital", "Ital"));
        let folder = data(&format!("../rich/hhcrsp/solutions/{family}")).read_dir().unwrap();
        let mut files = folder.map(|file| file.unwrap().file_name().into_string().unwrap());
        let plan = files.find(|file| file.starts_with(&format!("sol-{name}-"))).unwrap();
        let (problem, mut verdict) = checked(
            &format!("hhcrsp/instances/{family}/{name}.json"),
            &format!("hhcrsp/solutions/{family}/{plan}"),
            &options(|_| ()),
        );
        if EARLY.iter().any(|number| name.starts_with(&format!("instance_{number}"))) {
            assert!(kinds(&verdict).iter().all(|&kind| kind == ViolationKind::Window), "{name}");
            assert_says(&verdict.violations[0].message, &["before its window opens"]);
            verdict = TimedPlan::from(verdict.plan).check(&problem);
            refused += 1;
        }
        // The record of this one was published without its plan.
        let cost =
            if name.ends_with("HCSRP_50_9") { 535.075 } else { row["cost"].parse().unwrap() };
        assert_eq!(verdict.violations, [], "{name}");
        assert!((verdict.cost.objective - cost).abs() < 5e-4, "{name}: {:?}", verdict.cost);
    }
    assert_eq!((rows.len(), refused), (118, 9));
}
