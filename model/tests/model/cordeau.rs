//! Cordeau's layout.

use syncroute_model::Window;

use crate::benchmarks::SOLOMON;
use crate::support::{assert_says, faulty_lines, read, refusal, verdict};

pub(crate) const CORDEAU: &str = "4 2 2 1
0 50
0 0 0 0 0 0 0 5 200
1 3 4 9 10 1 1 1 20 60
2 -6 8 9 15 1 1 1 0 100
";

#[test]
fn it_says_what_solomons_layout_does() {
    assert_eq!(read(CORDEAU), read(&SOLOMON.replace("trio", "")));
    assert_eq!(read(&CORDEAU.replace("0 50", "195 50")), read(CORDEAU));
}

#[test]
fn several_depots_come_last_and_each_has_its_vehicles() {
    let problem = read("2 3 1 2\n0 50\n80 60\n1 3 4 9 10 1 2 1 2\n2 0 0 0 0 0 0\n3 6 8 0 0 0 0");
    let fleet: Vec<_> = (problem.vehicles.iter())
        .map(|kind| (kind.id.as_str(), kind.count, kind.start, kind.capacity, kind.shift))
        .collect();
    assert_eq!(
        fleet,
        [
            ("vehicle-1", 3, 1, 50.0, Window::default()),
            ("vehicle-2", 3, 2, 60.0, Window::new(0.0, 80.0))
        ]
    );
    let visit = &problem.visits[0];
    assert_eq!((visit.id.as_str(), visit.duration, visit.demand), ("1", 9.0, 10.0));
}

#[test]
fn a_vehicle_may_leave_late_to_keep_to_the_longest_route() {
    // The way out takes 5, the visit 9 and the way back 5, and the visit cannot start before 100.
    let is_feasible = |longest: &str| {
        let text = format!(
            "6 1 1 2\n0 50\n{longest} 50\n1 3 4 9 10 1 2 1 2 100 160\n\
             2 50 50 0 0 0 0 0 200\n3 0 0 0 0 0 0 0 200"
        );
        verdict(&read(&text), "Route #1 (vehicle-2): 1").is_complete()
    };
    assert_eq!(["19", "18.9"].map(is_feasible), [true, false]);
    assert_eq!(read(&CORDEAU.replace("0 50", "100 50")).vehicles[0].max_duration, 100.0);
}

#[test]
fn what_would_change_the_problem_is_refused() {
    for (from, to, words) in [
        ("4 2 2 1", "5 2 2 4", "line 1: Cordeau's type 5, periodic routing"),
        ("4 2 2 1", "4 2 1000000000 1", "line 1: too many visits"),
        ("4 2 2 1", "4 2 3 1", "line 5: line 1 calls for 4 rows"),
        ("4 2 2 1", "4 2 1 1", "line 5: line 1 calls for 2 rows"),
        ("10 1 1 1", "10 2 1 1", "line 4: a frequency above 1"),
    ] {
        assert_says(&refusal(&CORDEAU.replace(from, to)), &[words]);
    }
    assert_eq!(faulty_lines(&CORDEAU.replace(" 20 60", " 20").replace("15", "x")), [4, 5]);
}
