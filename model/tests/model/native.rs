//! The native problem file.

use serde_json::{Value, json};
use syncroute_model::{Objective, Window, problem_schema, read_problem, write_problem};

use crate::support::{assert_says, options, problem, read, refusal};
use crate::tiny;

const SAMPLE: &str = r#"{
  "version": 1,
  "locations": [{"id": "base"}, {"id": "café"}, {"id": "mill"}],
  "travel": {"time": [
    [0, 1, 2],
    [3, 0, 4],
    [5, 6, 0]]},
  "vehicles": [{"id": "van", "start": "base"}],
  "visits": [
    {"id": "a", "location": "mill", "window": [5, 9], "preferences": {"van": 1}},
    {"id": "b", "location": "mill", "window": [5, null]},
    {"id": "c", "location": "café"}
  ],
  "together": [["a", "b", "c"], ["b", "c"]],
  "gaps": [{"first": "a", "then": "c", "min": 1, "max": 2}]
}"#;

#[test]
fn written_problems_read_back_the_same() {
    for seed in 0..500 {
        let problem = tiny::problem(seed, 6);
        assert_eq!(read(&write_problem(&problem)), problem, "seed {seed}");
    }
}

#[test]
fn what_is_left_out_takes_its_default() {
    let sample = read(SAMPLE);
    let van = &sample.vehicles[0];
    assert_eq!(
        (van.count, van.end, van.capacity, van.shift),
        (1, 0, f64::INFINITY, Window::default())
    );
    assert_eq!(sample.visits[1].window, Window::new(5.0, f64::INFINITY));
    assert_eq!((sample.time(1, 2), sample.distance(2, 1)), (4.0, 6.0));
    assert_eq!(sample.objective, Objective::DISTANCE);
    assert_eq!(
        problem(json!({"version": 1.0, "vehicles": [{"id": "van", "start": "0", "count": 3.0}]}))
            .fleet_size(),
        3
    );
    assert_eq!(problem(json!({"objective": {"balance": 1}})).objective, Objective::BALANCE);
}

#[test]
fn an_error_has_its_line_path_and_cause() {
    for (from, to, words) in [
        ("\"version\": 1", "\"version\": 2", &["line 2: version:", "not 2"][..]),
        ("\"version\": 1,", "", &["line 1: version: this key is required"]),
        (
            "\"window\": [5, 9]",
            "\"windw\": [5, 9]",
            &["line 10: visits[0]", "unknown key \"windw\"; did you mean \"window\"?"],
        ),
        (
            "\"id\": \"b\"",
            "\"id\": \"b\", \"id\": \"d\"",
            &["line 11: visits[1]", "duplicate key \"id\""],
        ),
        ("\"van\": 1", "\"van\": 1, \"van\": 2", &["line 10: visits[0].preferences", "twice"]),
        ("\"van\": 1", "\"bus\": 1", &["line 10: visits[0].preferences", "\"bus\""]),
        (
            "\"location\": \"café\"",
            "\"location\": \"cafe\"",
            &["line 12: visits[2].location", "\"cafe\"; did you mean \"café\"?"],
        ),
        ("[\"b\", \"c\"]]", "[\"b\", \"z\"]]", &["line 14: together[1][1]", "\"z\""]),
        ("[5, 9]", "[9, 5]", &["line 10: visits[0].window", "opens at 9"]),
        ("[5, 9]", "[5, 9, 11]", &["line 10: visits[0].window", "[open, close]"]),
        (
            "\"min\": 1",
            "\"min\": 3",
            &["line 15: gaps[0]", "\"a\" to \"c\"", "min 3 is above max 2"],
        ),
        ("[3, 0, 4]", "[3, 0]", &["line 6: travel.time[1]", "2 values"]),
        ("[3, 0, 4]", "[3, 0, -4]", &["line 6: travel.time[1][2]", "negative"]),
        ("[3, 0, 4]", "[3, 0, 9223372036854775807]", &["line 6: travel.time[1][2]", "too large"]),
        ("[3, 0, 4]", "[3, 0, NaN]", &["line 6: travel.time[1][2]", "invalid JSON"]),
        ("{\"id\": \"base\"}", "[\"base\"]", &["line 3: locations[0]", "expected an object"]),
        (
            "{\"id\": \"base\"}",
            "{\"id\": \"base\", \"x\": 1}",
            &["line 3: locations[0]", "x and y"],
        ),
        (
            "\"start\": \"base\"",
            "\"start\": \"base\", \"count\": 0",
            &["line 8: vehicles", "no vehicles"],
        ),
        ("2}]\n}", "2}]", &["line 15", "ends before"]),
    ] {
        assert!(SAMPLE.contains(from), "{from}");
        let refusal = refusal(&SAMPLE.replace(from, to));
        assert_says(&refusal, words);
        // A location that has lost its id cannot be found by it, which is a second fault.
        assert_eq!(refusal.lines().count(), 1 + usize::from(to == "[\"base\"]"), "{refusal}");
    }
    assert_says(
        &refusal(r#"{"version": 1, "status": "feasible", "routes": []}"#),
        &["result file"],
    );
}

#[test]
fn faults_of_every_kind_are_named_at_once_and_each_only_once() {
    let text = SAMPLE
        .replace("[3, 0, 4]", "[3, 0, \"4\"]")
        .replace("\"start\"", "\"count\": 1.5, \"strat\"")
        .replace("[5, 9]", "[9, 5], \"colour\": 1")
        .replace("\"mill\", \"window\": [5, null]", "\"moon\", \"time_window\": [5, \"noon\"]")
        .replace(", \"location\": \"café\"", ", \"duration\": -1")
        .replace("\"max\": 2", "\"max\": true");
    let expected = [
        "line 6: travel.time[1][2]: expected a number, found the text \"4\"",
        "line 8: vehicles[0].count: 1.5 is not a whole number",
        "line 8: vehicles[0]: unknown key \"strat\"; did you mean \"start\"?",
        "line 10: visits[0].window: window of \"a\": it opens at 9, after it closes at 5",
        "line 10: visits[0]: unknown key \"colour\"; the keys here are id, location, duration",
        "line 11: visits[1].window[1]: \"noon\" is not a time",
        "line 11: visits[1].location: there is no location with the id \"moon\"",
        "line 11: visits[1]: unknown key \"time_window\"; did you mean \"window\"?",
        "line 12: visits[2].location: this key is required",
        "line 12: visits[2].duration: duration of \"c\": -1 is negative",
        "line 15: gaps[0].max: expected a number, found true",
    ];
    let refusal = refusal(&text);
    assert_says(&refusal, &expected);
    assert_eq!(refusal.lines().count(), expected.len(), "{refusal}");
}

#[test]
fn the_published_schema_is_that_of_the_types() {
    let schema = problem_schema();
    assert!(
        schema == include_str!("../../../schema/problem.schema.json"),
        "run `syncroute schema > schema/problem.schema.json`"
    );
    let schema: Value = serde_json::from_str(&schema).unwrap();
    assert_eq!(schema["required"], json!(["version", "locations", "vehicles", "visits"]));
    assert_eq!(schema["$defs"]["Visit"]["required"], json!(["id", "location"]));
    assert_eq!(schema["$defs"]["Visit"]["additionalProperties"], false);
    assert_eq!(
        read(&SAMPLE.replacen('{', "{\"$schema\": \"problem.schema.json\",", 1)),
        read(SAMPLE)
    );
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let marked = format!("\u{feff}{}\r\n\u{1a}", SAMPLE.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 5] = [
        marked.clone().into(),
        SAMPLE.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SAMPLE, u16::to_le_bytes),
    ];
    for bytes in variants {
        assert_eq!(read_problem(&bytes, &Default::default()), Ok(read(SAMPLE)));
    }
    let latin: Vec<u8> = SAMPLE.chars().map(|c| c as u8).collect();
    assert_says(
        &read_problem(&latin, &Default::default()).unwrap_err().to_string(),
        &["line 3", "UTF-8", "--encoding"],
    );
    let named = options(|set| set.encoding = "cp1252".parse().ok());
    assert_eq!(read_problem(&latin, &named), Ok(read(SAMPLE)));
    assert_eq!(read_problem(SAMPLE.as_bytes(), &named), Ok(read(SAMPLE)));
}

#[test]
fn a_cut_keeps_the_links_and_travel_among_the_visits_left() {
    let cut = |count| read_problem(SAMPLE.as_bytes(), &options(|set| set.customers = Some(count)));
    let two = cut(2).unwrap();
    assert_eq!((&two.together, two.gaps.len(), two.locations.len()), (&vec![vec![0, 1]], 0, 2));
    let mill = two.visits[0].location;
    assert_eq!((two.time(0, mill), two.time(mill, 0)), (2.0, 5.0));
    assert!(cut(0).unwrap().visits.is_empty());
    assert_says(&cut(4).unwrap_err().to_string(), &["only 3"]);
}

#[test]
fn a_fleet_of_several_kinds_has_no_one_size() {
    let text = SAMPLE.replace("\"base\"}],", "\"base\"}, {\"id\": \"bus\", \"start\": \"base\"}],");
    let error = read_problem(text.as_bytes(), &options(|set| set.vehicles = Some(3))).unwrap_err();
    assert_says(&error.to_string(), &["--vehicles"]);
}
