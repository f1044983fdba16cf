//! The limits on a problem's size, however it is made.

use syncroute_model::limits::{GAPS, GROUP_SIZE, TEXT_BYTES, VEHICLE_KINDS, VISITS};
use syncroute_model::{Gap, Location, Problem, ProblemParts, Vehicle, Visit, write_problem};

use crate::support::{assert_says, read, refusal};

fn parts(visits: usize) -> ProblemParts {
    let mut parts = ProblemParts::default();
    parts.locations = vec![Location::new("here", Some([0.0, 0.0]))];
    parts.vehicles = vec![Vehicle::new("van", 0)];
    parts.visits = (0..visits).map(|number| Visit::new(number.to_string(), 0)).collect();
    parts
}

#[test]
fn a_file_may_reach_the_limit_on_visits_but_not_pass_it() {
    let text = write_problem(&Problem::new(parts(VISITS.most)).unwrap());
    assert_eq!(read(&text).visits.len(), VISITS.most);
    let one_more = text.replace("\"visits\": [", "\"visits\": [{},");
    assert_says(&refusal(&one_more), &["visits: too many visits; the limit is 100000"]);
}

#[test]
fn validation_holds_the_limits_for_problems_from_anywhere() {
    type Change = fn(&mut ProblemParts);
    let changes: [(Change, &str); 5] = [
        (|it| *it = parts(VISITS.most + 1), "visits: too many visits"),
        (
            |it| it.vehicles = vec![it.vehicles[0].clone(); VEHICLE_KINDS.most + 1],
            "kinds of vehicle",
        ),
        (|it| it.gaps = vec![Gap::new(0, 1, 0.0, 1.0); GAPS.most + 1], "gaps: too many gaps"),
        (|it| it.together = vec![(0..=GROUP_SIZE.most).collect()], "together[0]: too many visits"),
        (|it| it.visits[0].id = "x".repeat(TEXT_BYTES.most + 1), "visits: too many bytes"),
    ];
    for (change, words) in changes {
        let mut parts = parts(2_000);
        change(&mut parts);
        let refusal = Problem::new(parts).unwrap_err().to_string();
        assert_says(&refusal, &[words]);
        assert!(refusal.len() < 200, "{refusal}");
    }
}
