//! Public benchmark files, against their published figures.

use std::fs;
use std::path::{Path, PathBuf};

use syncroute_model::{Problem, Rounding, Verdict, diagnose, read_plan, read_problem};

use crate::support::{assert_says, options};

pub(crate) fn data(path: &str) -> PathBuf {
    let beside_workspace = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    std::env::var_os("SYNCROUTE_DATA").map_or_else(beside_workspace, PathBuf::from).join(path)
}

pub(crate) fn bytes(path: &str) -> Vec<u8> {
    fs::read(data(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn problem(path: &str) -> Problem {
    read_problem(&bytes(path), &Default::default())
        .unwrap_or_else(|error| panic!("{path}: {error}"))
}

#[track_caller]
fn assert_priced(problem: &Problem, plan: &str, vehicles: usize, distance: f64) {
    let Verdict { cost, violations, .. } = read_plan(&bytes(plan), problem).unwrap().check(problem);
    assert_eq!((violations, cost.vehicles), (vec![], vehicles), "{plan}");
    assert!((cost.distance - distance).abs() < 6e-5, "{plan}: {}", cost.distance);
}

#[test]
#[ignore = "needs ../shared/data"]
fn record_route_files_give_the_best_known_figures() {
    let table = String::from_utf8(bytes("best-known.csv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split(',').collect()).collect();
    assert_eq!(rows.len(), 356);
    for row in rows {
        let folder =
            if row[1] == "100" { "solomon".into() } else { format!("homberger/{}", row[1]) };
        let problem = problem(&format!("{folder}/{}.txt", row[0]));
        assert_priced(
            &problem,
            &format!("solutions/{}.sol", row[0]),
            row[2].parse().unwrap(),
            row[3].parse().unwrap(),
        );
        assert!(!diagnose(&problem).is_infeasible(), "{}", row[0]);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn problems_from_the_wild_read_as_indexed() {
    for (name, lacks_capacity, expected) in [
        ("solomon-crlf-C101.txt", false, (100, 25, 200.0, 1810.0)),
        ("solomon-25-trailing-blanks-C101.txt", false, (25, 25, 200.0, 460.0)),
        ("solomon-short-header-c101.txt", false, (100, 100, 200.0, 1810.0)),
        ("solomon-column-titles-only-c101.txt", true, (100, 100, 99.0, 1810.0)),
        ("solomon-headerless-r101.txt", true, (100, 100, 99.0, 1458.0)),
        ("solomon-float-1based-r101.txt", true, (100, 100, 99.0, 1458.0)),
        ("csv-header-1based-C101.csv", true, (100, 100, 99.0, 1810.0)),
        ("csv-headerless-float-ids-r101.csv", true, (100, 100, 99.0, 1458.0)),
        ("cordeau-r101.txt", false, (100, 19, 200.0, 1458.0)),
        ("vrplib-service-scalar-RC208.vrp", false, (100, 25, 1000.0, 1724.0)),
        ("vrplib-lkh-scale-floor-C101.25.3.vrptw", false, (25, 3, 200.0, 460.0)),
        ("vrplib-lkh-exact2d-R101.100.19.vrptw", false, (100, 19, 200.0, 1458.0)),
        ("vrplib-explicit-no-type-OkSmall.txt", false, (4, 3, 10.0, 18.0)),
    ] {
        let options = options(|set| set.capacity = lacks_capacity.then_some(99.0));
        let problem = read_problem(&bytes(&format!("formats/{name}")), &options).unwrap();
        let demand = problem.visits.iter().map(|visit| visit.demand).sum::<f64>();
        assert_eq!(
            (problem.visits.len(), problem.fleet_size(), problem.vehicles[0].capacity, demand),
            expected
        );
        assert_eq!(problem.rounding == Rounding::Dimacs, name.contains("scale-floor"));
        if lacks_capacity {
            let error = read_problem(&bytes(&format!("formats/{name}")), &Default::default());
            assert_says(&error.unwrap_err().to_string(), &["--capacity"]);
        }
    }
    for (name, words) in [
        ("csv-damaged-C104.csv", "line 38: ready time: \"0.00    1\" is not a number"),
        ("sol-lkh-R101.tour", "tour"),
    ] {
        let error =
            read_problem(&bytes(&format!("formats/{name}")), &Default::default()).unwrap_err();
        assert_says(&error.to_string(), &[words]);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn plans_from_the_wild_read_as_indexed() {
    for (instance, plan, vehicles, distance) in [
        ("solomon/C101", "sol-cvrplib-C101.sol", 10, 828.9369),
        ("solomon/R101", "sol-lkh-R101.tour", 19, 1650.7992),
        ("solomon/C201", "sol-sintef-padded-c201.txt", 3, 591.5566),
        ("solomon/R109", "sol-sintef-capital-name-r109.txt", 11, 1194.7341),
        ("homberger/200/R2_2_9", "sol-sintef-not-utf8-r2_2_9.sol", 4, 3092.0381),
        ("homberger/600/R1_6_9", "sol-sintef-tight-colon-r1_6_9.sol", 54, 18530.9590),
    ] {
        assert_priced(
            &problem(&format!("{instance}.txt")),
            &format!("formats/{plan}"),
            vehicles,
            distance,
        );
    }
    for name in ["cordeau-r101.txt", "vrplib-lkh-exact2d-R101.100.19.vrptw"] {
        let problem = problem(&format!("formats/{name}"));
        assert_eq!(problem.visits, self::problem("solomon/R101.txt").visits);
        assert_priced(&problem, "formats/sol-lkh-R101.tour", 19, 1650.7992);
    }
    let dimacs = options(|set| set.rounding = Some(Rounding::Dimacs));
    let truncated = read_problem(&bytes("solomon/C101.txt"), &dimacs).unwrap();
    assert_priced(&truncated, "formats/sol-cvrplib-C101.sol", 10, 827.3);
}

#[test]
#[ignore = "needs ../shared/data"]
fn exactly_the_infeasible_home_care_instances_are_diagnosed() {
    let names =
        (1..=10).flat_map(|set| ["F", "S", "M", "L", "A"].map(|windows| format!("{set}{windows}")));
    let is_infeasible =
        |name: &String| diagnose(&problem(&format!("bredstrom/{name}.json"))).is_infeasible();
    assert_eq!(names.filter(is_infeasible).collect::<Vec<_>>(), ["8F", "9F"]);
}
