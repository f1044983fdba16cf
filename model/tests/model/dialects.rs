//! VRPLIB beyond one depot and one kind of vehicle.

use syncroute_model::{
    Objective, ReadOptions, Rounding, read_plan, read_problem_with_notes, write_problem,
};

use crate::benchmarks::VRPLIB;
use crate::support::{assert_says, options, read, refusal, verdict};

/// On a line: depots at 0 and 100, and customers at 10, 90 and 50.
pub(crate) const FLEET: &str = "TYPE: MDVRPTW
DIMENSION: 5
VEHICLES: 4
VEHICLES_MAX_DURATION: 105
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 100 0
3 10 0
4 90 0
5 50 0
DEMAND_SECTION
1 0
2 0
3 4
4 6
5 1
TIME_WINDOW_SECTION
1 0 500
2 0 400
3 0 300
4 200 300
5 0 300
PRIZE_SECTION
1 0
2 0
3 0
4 0
5 7
CAPACITY_SECTION
1 5
2 5
3 9
4 5
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
4 1
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3 5
2 5 3
3 3 4 5
4 3 5
VEHICLES_FIXED_COST_SECTION
1 100
2 100
3 300
4 100
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 1
2 1
3 2
4 1
DEPOT_SECTION
1
2
EOF
";

const PLAN: &str = "Route #1:\nRoute #2: 2\nRoute #3: 3\nRoute #4:\nCost: 1";

fn notes(text: &str, options: &ReadOptions) -> String {
    let reading = read_problem_with_notes(text.as_bytes(), options).unwrap();
    reading.notes.iter().map(ToString::to_string).collect()
}

#[test]
fn like_vehicles_in_a_row_become_one_kind() {
    let problem = read(FLEET);
    let fleet: Vec<_> = (problem.vehicles.iter())
        .map(|it| (it.id.as_str(), it.count, it.start, it.capacity, it.shift.close))
        .collect();
    assert_eq!(
        fleet,
        [("v1-2", 2, 0, 5.0, 500.0), ("v3", 1, 1, 9.0, 400.0), ("v4", 1, 0, 5.0, 500.0)]
    );
    let visits: Vec<_> =
        problem.visits.iter().map(|it| (it.id.as_str(), it.prize, &it.barred[..])).collect();
    assert_eq!(visits, [("2", None, &[][..]), ("3", None, &[0, 2]), ("4", Some(7.0), &[])]);
    assert_eq!(problem.vehicles[1].max_duration, 105.0);
}

#[test]
fn a_route_has_the_number_of_its_vehicle() {
    let problem = read(FLEET);
    for problem in [&problem, &read(&write_problem(&problem))] {
        for plan in [PLAN, "Route #3: 3\nRoute 4 : 02", "Route #1 (v3): 3\nRoute #2 (v1-2): 2"] {
            let verdict = verdict(problem, plan);
            assert_eq!(verdict.violations, []);
            assert_eq!(verdict.cost.objective, f64::from(100 + 20 + 300 + 2 * 20 + 7));
        }
    }
    assert!(!verdict(&problem, "Route #1: 3\nRoute #3: 2").is_feasible());
    for label in ["Route #5", "Route #0", "Route"] {
        let error = read_plan(format!("Route #1: 2\n{label}: 3").as_bytes(), &problem).unwrap_err();
        assert_says(&error.to_string(), &["line 2", "from 1 to 4"]);
    }
}

#[test]
fn each_type_has_the_rounding_and_objective_of_its_set() {
    for (name, rounding, objective) in [
        ("MDVRPTW", Rounding::Thousandths, Objective::DISTANCE),
        ("sdvrptw", Rounding::Thousandths, Objective::DISTANCE),
        ("PCVRPTW", Rounding::Dimacs, Objective::DISTANCE),
        ("HFVRP", Rounding::Exact, Objective::DISTANCE),
        ("CVRPTW (after Solomon)", Rounding::Exact, Objective::FLEET),
    ] {
        let problem = read(&VRPLIB.replace("CVRPTW", name));
        assert_eq!((problem.rounding, problem.objective), (rounding, objective), "{name}");
    }
    assert_eq!(read(&FLEET.replace("TYPE: MDVRPTW\n", "")).objective, Objective::DISTANCE);
    assert_eq!(read(&FLEET.replace("EUC_2D", "EXACT_2D")).rounding, Rounding::Exact);
}

#[test]
fn a_mixed_fleets_costs_are_hundredths() {
    let prizes = &FLEET[FLEET.find("PRIZE").unwrap()..FLEET.find("CAPACITY").unwrap()];
    let text = FLEET.replace("MDVRPTW", "HFVRP").replace(prizes, "");
    let van = &read(&text).vehicles[1];
    assert_eq!((van.fixed_cost, van.distance_cost), (3.0, 0.02));
    assert_says(&notes(&text, &options(|_| ())), &["hundredths"]);
    assert_eq!(read(&FLEET.replace("MDVRPTW", "HFVRP")).vehicles[1].fixed_cost, 300.0);
}

#[test]
fn distance_limits_a_route_with_its_service() {
    let round_trip = "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF";
    for (headers, is_feasible) in [
        ("DISTANCE: 10", true),
        ("DISTANCE: 9.9", false),
        ("DISTANCE: 0", true),
        ("DISTANCE: 12\nSERVICE_TIME: 2", true),
        ("DISTANCE: 11.9\nSERVICE_TIME: 2", false),
        ("VEHICLES_MAX_DISTANCE: 10\nSERVICE_TIME: 2", true),
        ("VEHICLES_MAX_DISTANCE: 9.9", false),
    ] {
        let problem = read(&format!("{headers}\n{round_trip}"));
        assert_eq!(verdict(&problem, "Route #1: 1").is_feasible(), is_feasible, "{headers}");
    }
    let with_windows = format!("DISTANCE: 20\n{VRPLIB}");
    assert_eq!(read(&with_windows).vehicles[0].max_distance, 20.0);
    assert_says(&notes(&with_windows, &options(|_| ())), &["line 1", "travel alone"]);
}

#[test]
fn the_options_that_give_published_costs_are_named() {
    let tour = "TYPE: TSP (a remark)\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n\
        NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 2 0\nEOF";
    let (problem, none) = (read(tour), options(|_| ()));
    assert_eq!((problem.fleet_size(), problem.rounding), (1, Rounding::Exact));
    for text in [tour, &VRPLIB.replace("CVRPTW", "CVRP")] {
        assert_says(&notes(text, &none), &["--rounding nearest --objective distance"]);
        assert_eq!(notes(text, &options(|set| set.rounding = Some(Rounding::Nearest))), "");
    }
    assert_eq!(notes(&tour.replace("2 1 1", "2 1.5 1"), &none) + &notes(VRPLIB, &none), "");
}

#[test]
fn damage_is_refused_with_its_line() {
    for (from, to, words) in [
        ("3 9\n", "", "line 33: CAPACITY_SECTION has no row for vehicle 3; VEHICLES is 4"),
        ("3 9\n", "5 9\n", "line 33: CAPACITY_SECTION names vehicle 5"),
        ("3 2\n4 1\nVEH", "3 3\n4 1\nVEH", "line 38: node 3 is not a depot"),
        ("3 3 4 5", "3 3 4 6", "line 43: the client is node 6, but nodes run from 1 to 5"),
        ("3 300\n4 100", "3 -3\n4 100", "line 48: cost: -3 is negative"),
        ("2 0\n3 0\n4 0", "2 1\n3 0\n4 0", "line 26: node 2 is a depot, so its prize must be 0"),
        ("1\n2\nEOF", "1\n1\nEOF", "line 57: DEPOT_SECTION names node 1 twice"),
        ("VEHICLES: 4", "COMMENT: none", "VEHICLES is missing"),
        ("VEHICLES: 4", "VEHICLES: four", "line 3: VEHICLES: \"four\" is not a number"),
        ("VEHICLES: 4", "VEHICLES: 1e9", "line 3: too many vehicles"),
        ("VEHICLES_MAX_DURATION", "CAPACITY", "line 4: give CAPACITY or CAPACITY_SECTION"),
        ("VEHICLES_MAX_DURATION", "VEHICLES_MAX_RELOADS", "line 4: \"VEHICLES_MAX_RELOADS\" is"),
    ] {
        assert!(FLEET.contains(from), "{from}");
        assert_says(&refusal(&FLEET.replace(from, to)), &[words]);
    }
    for name in ["SDVRPTW", "PCVRPTW", "HFVRP", "MDVRPTW"] {
        let head = &VRPLIB[..VRPLIB.find("DEPOT_SECTION").unwrap()];
        assert_says(&refusal(&head.replace("CVRPTW", name)), &["cut short"]);
    }
}

#[test]
fn unix_milliseconds_are_told_to_be_seconds() {
    let native = write_problem(&read(VRPLIB));
    for text in [VRPLIB, &native] {
        assert_says(&refusal(&text.replace("200", "1777885200000")), &["use seconds"]);
    }
}
