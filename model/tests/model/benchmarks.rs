//! Solomon and VRPLIB files.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use syncroute_model::{
    Objective, Rounding, Window, diagnose, read_plan, read_problem, read_problem_with_notes,
    write_problem,
};

use crate::dialects::FLEET;
use crate::hhcrsp::{HHCRSP, SOLUTION};
use crate::li_lim::LI_LIM;
use crate::support::{assert_says, faulty_lines, options, read, refusal};

pub(crate) const SOLOMON: &str = "trio

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      5    200      0
    1      3      4     10     20     60      9
    2     -6      8     15      0    100      9
";

pub(crate) const VRPLIB: &str = "NAME : trio
TYPE : CVRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 50
SERVICE_TIME : 9
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 -6 8
DEMAND_SECTION
1 0
2 10
3 15
TIME_WINDOW_SECTION
1 5 200
2 20 60
3 0 100
DEPOT_SECTION
1
-1
EOF
";

fn explicit(layout: &str, weights: &str) -> String {
    format!(
        "EDGE_WEIGHT_SECTION\n{weights}\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_TYPE: EXPLICIT\nDIMENSION: 4"
    )
}

#[test]
fn solomon_columns_mean_what_their_titles_say() {
    let problem = read(SOLOMON);
    let (vehicle, visit) = (&problem.vehicles[0], &problem.visits[0]);
    assert_eq!((problem.name.as_str(), problem.objective), ("trio", Objective::FLEET));
    assert_eq!(
        (vehicle.count, vehicle.capacity, vehicle.shift),
        (2, 50.0, Window::new(5.0, 200.0))
    );
    assert_eq!((visit.id.as_str(), visit.demand, visit.duration), ("1", 10.0, 9.0));
    assert_eq!(
        (visit.window, problem.distance(vehicle.start, visit.location)),
        (Window::new(20.0, 60.0), 5.0)
    );
}

#[test]
fn layouts_of_one_problem_read_the_same() {
    let (headers, sections) = VRPLIB.split_at(VRPLIB.find("NODE_COORD").unwrap());
    let reversed: Vec<_> = headers.lines().rev().collect();
    for text in [
        VRPLIB.into(),
        VRPLIB.to_lowercase().replace(" : ", ":\t"),
        sections.replace("EOF", &reversed.join("\n")),
        VRPLIB.replace("SERVICE_TIME : 9", "SERVICE_TIME_SECTION\n3 9\n2 9\n1 0"),
        SOLOMON.replace("NUMBER     CAPACITY\n  2         50", "NUMBER 2\nCAPACITY 50"),
        format!("Exported on Monday\n{}", SOLOMON.replace('\n', "\r")),
        format!("# id, x, y, demand, ready, due, service\n{SOLOMON}"),
        format!("Distance study of Monday\n{VRPLIB}"),
        format!("COMMENT : each row has a node, x, y\n{VRPLIB}"),
    ] {
        assert_eq!(read(&text), read(SOLOMON), "{text}");
    }
}

#[test]
fn what_a_file_lacks_is_asked_for() {
    let rows = &SOLOMON[SOLOMON.find("    0  ").unwrap()..];
    assert_says(&refusal(rows), &["--capacity"]);
    assert_says(&refusal(&format!("trio\n7 50\n{rows}")), &["line 2", "--vehicles"]);
    let problem = read_problem(rows.as_bytes(), &options(|set| set.capacity = Some(30.0))).unwrap();
    assert_eq!((problem.vehicles[0].capacity, problem.fleet_size()), (30.0, 2));
}

#[test]
fn every_matrix_layout_gives_the_same_arcs() {
    let full = read(&explicit("FULL_MATRIX", "1e99 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0"));
    assert_eq!(
        (full.time(0, 3), full.time(2, 1), full.visits[2].window),
        (3.0, 4.0, Window::default())
    );
    for (layout, weights) in [
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_ROW", "1 2 3 4\n5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
    ] {
        assert_eq!(read(&explicit(layout, weights)), full, "{layout}");
    }
    let one_way = read(&explicit("FULL_MATRIX", "0 1 2 3\n9 0 4 5\n2 4 0 6\n3 5 6 0"));
    assert_eq!((one_way.time(0, 1), one_way.time(1, 0)), (1.0, 9.0));
}

#[test]
fn any_node_may_be_the_depot() {
    let problem = read(&VRPLIB.replace("1 0\n2 10", "1 10\n2 0").replace("1\n-1", "2\n-1"));
    assert_eq!(
        (problem.vehicles[0].start, problem.vehicles[0].shift),
        (1, Window::new(20.0, 60.0))
    );
    let visits: Vec<_> =
        problem.visits.iter().map(|visit| (visit.id.as_str(), visit.location)).collect();
    assert_eq!(visits, [("1", 0), ("2", 2)]);
}

#[test]
fn a_stated_scale_sets_the_rounding_unless_overridden() {
    let scaled = VRPLIB.replace("EUC_2D", "FLOOR_2D\nSCALE : 10");
    assert_eq!(
        (read(&scaled).rounding, read(&scaled).visits[0].window.close),
        (Rounding::Dimacs, 60.0)
    );
    let exact = options(|set| set.rounding = Some(Rounding::Exact));
    assert_eq!(read_problem(scaled.as_bytes(), &exact), Ok(read(VRPLIB)));
}

#[test]
fn damage_is_refused_with_its_line() {
    for (sample, from, to, words) in [
        (SOLOMON, "60      9", "60", "line 11: expected 7 values"),
        (SOLOMON, "    2     -6", "    3     -6", "line 12: expected customer 2"),
        (
            SOLOMON,
            "    0      0      0      0      5    200      0\n",
            "",
            "line 10: the first row",
        ),
        (
            SOLOMON,
            "    0      0      0      0 ",
            "    0    n/a      0      0 ",
            "line 10: x: \"n/a\"",
        ),
        (SOLOMON, "15", "NaN", "line 12: demand: NaN"),
        (SOLOMON, "15", "1,5", "line 12: demand: \"1,5\" is not a number"),
        (SOLOMON, "20     60", "70     60", "line 11: the window opens at 70"),
        (SOLOMON, "  2         50", "  two 50", "line 5: expected the number of vehicles"),
        (SOLOMON, "DEMAND   READY TIME", "READY TIME DEMAND", "line 8: the columns"),
        (VRPLIB, "2 10\n", "", "line 14: DEMAND_SECTION has no row for node 2"),
        (VRPLIB, "3 15", "2 15", "line 15: DEMAND_SECTION names node 2 twice"),
        (VRPLIB, "DIMENSION : 3", "DIMENSION : 99999", "line 11: NODE_COORD_SECTION has no"),
        (
            VRPLIB,
            "DIMENSION : 3",
            "DIMENSION : 999999999999",
            "line 3: DIMENSION 999999999999: too many",
        ),
        (VRPLIB, "CAPACITY", "CAPACTY", "did you mean \"CAPACITY\"?"),
        (VRPLIB, "NAME : trio", "SALESMEN 2", "line 1: \"SALESMEN\" is not supported"),
        (VRPLIB, "DEPOT_SECTION", "BACKHAUL_SECTION", "line 20: \"BACKHAUL_SECTION\" is not"),
        (VRPLIB, "VEHICLES", "SALESMEN", "line 4: \"SALESMEN\" is not supported"),
        (VRPLIB, "CVRPTW", "PDPTW", "line 2: TYPE \"PDPTW\""),
        (VRPLIB, "EUC_2D", "GEO", "line 7: EDGE_WEIGHT_TYPE \"GEO\""),
        (VRPLIB, "EUC_2D", "CEIL_2D", "--rounding"),
        (VRPLIB, "1\n-1", "1\n2\n-1", "line 22: with several depots, VEHICLES_DEPOT_SECTION"),
    ] {
        assert!(sample.contains(from), "{from}");
        assert_says(&refusal(&sample.replace(from, to)), &[words]);
    }
    assert_says(&refusal(&VRPLIB[..VRPLIB.find("TIME_WINDOW").unwrap()]), &["cut short"]);
    let short_row = explicit("FULL_MATRIX", "0 1 2 3\n1 0 4\n2 4 0 6\n3 5 6 0");
    assert_says(&refusal(&short_row), &["line 3", "15 values"]);
    assert_says(&refusal(&short_row.replace(": 4", ": 9999")), &["15 values"]);
}

#[test]
fn all_of_a_files_faults_are_named_at_once() {
    let solomon = SOLOMON
        .replace("  2         50", "  2 lots")
        .replace("4     10", "y     -1")
        .replace("100      9", "100");
    assert_eq!(faulty_lines(&solomon), [5, 11, 11, 12]);
    let vrplib = VRPLIB
        .replace("VEHICLES : 2", "VEHICLES : two")
        .replace("2 3 4", "2 3")
        .replace("3 15", "3 -15")
        .replace("2 20 60", "2 60 20")
        .replace("EOF", "PICKUP_SECTION\n1 0\n2 5\nEOF");
    assert_eq!(faulty_lines(&vrplib), [4, 10, 15, 18, 23]);
    let hopeless = format!("{SOLOMON}{}", "3 3 3\n".repeat(500));
    assert_says(&refusal(&hopeless), &["line 112: ", "more faults than these 100"]);
}

#[test]
fn an_assumed_fleet_is_remarked_on() {
    let notes = |text: &str| {
        let reading =
            read_problem_with_notes(text.as_bytes(), &options(|set| set.capacity = Some(50.0)));
        reading.unwrap().notes.iter().map(ToString::to_string).collect::<String>()
    };
    let rows = &SOLOMON[SOLOMON.find("    0  ").unwrap()..];
    assert_eq!(notes(SOLOMON), "");
    assert_says(&notes(rows), &["no fleet", "--vehicles"]);
    assert_says(&notes(&format!("trio\n2 50\n{rows}")), &["line 2: 2 has no title", "--vehicles"]);
}

#[test]
fn other_files_are_refused_by_name() {
    assert_says(&refusal("Route #1: 1 2\nCost 5"), &["route file"]);
    assert_says(&refusal("Dear reader"), &["not a problem file"]);
}

#[test]
fn a_mangled_file_is_refused_or_is_a_problem_that_can_be_written() {
    let original = read(SOLOMON);
    let native = write_problem(&original);
    let matrix = explicit("LOWER_ROW", "1\n2 4\n3 5 6");
    let routes = "Instance name: trio\nSolution\nRoute #1 (\"vehicle\"): 1 \"2\"\nCost 20";
    let samples = [SOLOMON, VRPLIB, &native, &matrix, routes, FLEET, LI_LIM, HHCRSP, SOLUTION];
    let (mut random, mut accepted) = (Random::seed_from_u64(1), 0);
    for sample in samples.iter().cycle().take(20_000) {
        let mut bytes = sample.as_bytes().to_vec();
        for _ in 0..random.random_range(1..4) {
            let (at, from) =
                (random.random_range(0..bytes.len()), random.random_range(0..bytes.len()));
            match random.random_range(0..4) {
                0 => bytes[at] = random.random(),
                1 => bytes.insert(at, bytes[from]),
                2 => bytes.swap(at, from),
                _ => drop(bytes.drain(at..bytes.len().min(at + from % 20))),
            }
        }
        if let Ok(problem) = read_problem(&bytes, &Default::default()) {
            assert_eq!(diagnose(&read(&write_problem(&problem))), diagnose(&problem));
            accepted += 1;
        } else if let Ok(file) = read_plan(&bytes, &original) {
            assert!(file.check(&original).cost.unserved <= 2);
        }
    }
    assert!(accepted > 100, "{accepted}");
}
