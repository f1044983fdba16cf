//! Latitudes, longitudes and times of day in the native format.

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};
use syncroute_model::{Globe, Position, Window, read_problem, write_problem};

use crate::support::{assert_says, file, options, problem, read, refusal, verdict};

const RADIUS: f64 = 6_371.008_8;

fn cities(travel: Value) -> Value {
    json!({
        "locations": [
            {"id": "0", "lat": 51.5074, "lon": -0.1278},
            {"id": "paris", "lat": 48.8566, "lon": 2.3522},
        ],
        "travel": travel,
        "visits": [{"id": "a", "location": "paris", "window": ["1:30 AM", "03:00:30"]}],
    })
}

/// The textbook haversine formula.
fn haversine(from: Position, to: Position) -> f64 {
    let half_versine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let narrowing = from.latitude.to_radians().cos() * to.latitude.to_radians().cos();
    let share = half_versine(to.latitude - from.latitude)
        + narrowing * half_versine(to.longitude - from.longitude);
    2.0 * RADIUS * share.sqrt().asin()
}

#[test]
fn great_circles_agree_with_the_haversine_formula_and_allow_no_short_cut() {
    let mut random = Random::seed_from_u64(1);
    let mut draw =
        || Position::new(random.random_range(-90.0..=90.0), random.random_range(-180.0..=180.0));
    for _ in 0..2_000 {
        let (from, via) = (draw(), draw());
        // Every way to the far side is equally long, so rounding alone decides.
        let far =
            Position::new(-from.latitude, from.longitude - 180.0_f64.copysign(from.longitude));
        let globe = Globe::new([from, via, far], 60.0);
        assert!((globe.kilometres(0, 1) - haversine(from, via)).abs() < 1e-6);
        assert_eq!((globe.kilometres(1, 0), globe.kilometres(1, 1)), (globe.kilometres(0, 1), 0.0));
        assert!((globe.kilometres(0, 2) - PI * RADIUS).abs() < 1e-9);
        assert!(globe.kilometres(0, 2) <= globe.kilometres(0, 1) + globe.kilometres(1, 2) + 1e-10);
    }
}

#[test]
fn a_speed_gives_kilometres_and_minutes_and_survives_writing() {
    let problem = problem(cities(json!({"speed": 120})));
    assert!((problem.distance(0, 1) - 343.56).abs() < 0.01, "{}", problem.distance(0, 1));
    assert_eq!(problem.time(0, 1), problem.distance(0, 1) / 2.0);
    assert_eq!((problem.clock, problem.visits[0].window), (true, Window::new(90.0, 180.5)));
    let written = write_problem(&problem);
    assert_says(&written, &[r#""travel": {"speed": 120}"#, r#"["01:30", 180.5]"#]);
    assert_eq!(read(&written), problem);
    let [east, north] = problem.map_point(1).unwrap();
    assert!(east > 0.0 && north < 0.0 && (east.hypot(north) - 343.56).abs() < 5.0);
}

#[test]
fn violations_are_told_in_clock_times() {
    let slow = problem(cities(json!({"speed": 60})));
    let message = &verdict(&slow, "Route 1: a").violations[0].message;
    assert_says(message, &["starts at 05:43:33", "closes at 03:00:30"]);
}

#[test]
fn coordinates_and_travel_must_suit_each_other() {
    let unhurried = file(cities(Value::Null)).to_string();
    assert_says(&refusal(&unhurried), &["travel.speed", "--speed"]);
    let hurried = options(|set| set.speed = Some(120.0));
    assert_eq!(
        read_problem(unhurried.as_bytes(), &hurried),
        Ok(problem(cities(json!({"speed": 120}))))
    );
    let flat = read_problem(file(json!({})).to_string().as_bytes(), &hurried);
    assert_says(&flat.unwrap_err().to_string(), &["--speed is for latitudes"]);
    assert_eq!(problem(cities(json!({"time": [[0, 7], [8, 0]]}))).distance(0, 1), 7.0);
    let sample = file(cities(json!({"speed": 120}))).to_string();
    for (from, to, words) in [
        ("48.8566", "98", "locations[1].lat: lat of \"paris\": 98 is not between -90 and 90"),
        ("\"speed\":120", "\"speed\":0", "travel.speed: 0 is not between 1 and 1000"),
        ("\"speed\":120", "\"speed\":9,\"time\":[[0,1],[1,0]]", "not both"),
        ("\"lat\":48.8566,\"lon\"", "\"x\":48.8566,\"y\"", "\"paris\" needs lat and lon"),
        ("\"lat\":48", "\"latitude\":48", "did you mean \"lat\"?"),
    ] {
        assert_says(&refusal(&sample.replace(from, to)), &[words]);
    }
}
