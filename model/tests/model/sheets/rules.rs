//! The rules of the visits sheet, against the same day in JSON.

use serde_json::json;
use syncroute_model::{ReadError, Reading, Window, read_problem_with_notes};

use crate::exports::assert_refused;
use crate::support::{self, assert_says, options};

const STAFF: &str = "id,start\nann,o\nbob,o\n\"Cole, Di\",o";

pub(super) fn read(visits: &str, staff: &str) -> Result<Reading, ReadError> {
    let trips = "minutes,o,p\no,0,4\np,5,0";
    let options = options(|set| (set.staff, set.matrix) = (Some(staff.into()), Some(trips.into())));
    read_problem_with_notes(visits.as_bytes(), &options)
}

/// Three visits at `p`, with these cells under these titles.
fn with(titles: &str, [a, b, c]: [&str; 3]) -> Result<Reading, ReadError> {
    read(&format!("id,place,duration,{titles}\na,p,10,{a}\nb,p,20,{b}\nc,p,30,{c}"), STAFF)
}

#[test]
fn a_day_with_every_rule_is_the_one_in_json() {
    let visits = "id,place,duration,Time windows,Max late (min),Urgency,prize,Preferred carer,\
        Barred staff,Continuity,different carers,after,min gap,max gap,demand_crates,Demand (kg),\
        Collect (kg),picked up at\n\
        a,p,10,14:00-15:00; 8:00-9:00,any,high,,ANN=2,,yes,,,,,,,,\n\
        b,p,20,,15,1,,,\"Cole, Di\",yes,x1,a,4 h,5 h,2,30,,\n\
        c,o,30,,,,50,,,no,X1,,,,,,5,\n\
        d,p,5,,,,,,,,,,,,1,,,a\n";
    let staff = "id,start,shift,break,Max hours,Overtime (min),max km,max visits,fixed cost,\
        cost per km,open start,open end,capacity (kg),capacity (crates)\n\
        ann,o,7:00-11:00; 13:00-20:00,30 min in 15:00-17:00,7.5,30,80,3,40,1.5,,yes,100,4\n\
        \"Cole, Di\",o,,,,,,,,,TRUE,no,50,0\n";
    let same = json!({
        "version": 1, "clock": true, "locations": [{"id": "p"}, {"id": "o"}],
        "travel": {"time": [[0, 5], [4, 0]]},
        "objective": {"distance": 1, "preference": 10, "lateness": 2, "overtime": 1},
        "vehicles": [
            {"id": "ann", "start": "o", "shifts": [[420, 660], [780, 1200]], "max_duration": 450,
             "breaks": [{"duration": 30, "window": [900, 1020]}], "max_overtime": 30,
             "max_distance": 80, "max_visits": 3, "fixed_cost": 40, "distance_cost": 1.5,
             "open_end": true, "capacity": {"kg": 100, "crates": 4}},
            {"id": "Cole, Di", "start": "o", "open_start": true, "capacity": {"kg": 50}},
        ],
        "visits": [
            {"id": "a", "location": "p", "duration": 10, "windows": [[480, 540], [840, 900]],
             "max_late": null, "priority": 2, "preferences": {"ann": -2}},
            {"id": "b", "location": "p", "duration": 20, "max_late": 15, "priority": 1,
             "barred": ["Cole, Di"], "demand": {"kg": 30, "crates": 2}},
            {"id": "c", "location": "o", "duration": 30, "prize": 50, "collect": {"kg": 5}},
            {"id": "d", "location": "p", "duration": 5},
        ],
        "same_vehicle": [["a", "b"]], "different_vehicles": [["b", "c"]],
        "gaps": [{"first": "a", "then": "b", "min": 240, "max": 300}],
        "shipments": [{"pickup": "a", "delivery": "d", "load": {"crates": 1}}],
    });
    let Reading { problem, notes, .. } = read(visits, staff).unwrap();
    let written = syncroute_model::write_problem(&problem);
    assert_eq!(support::read(&written), support::read(&same.to_string()));
    assert_eq!(notes.len(), 1);
    assert_says(&notes[0].cause, &["distance=1,preference=10,lateness=2,overtime=1"]);
}

#[test]
fn windows_may_be_listed_or_have_more_columns() {
    let windows = |titles: &str, cells: &str| -> Vec<_> {
        with(titles, [cells, "", ""]).unwrap().problem.visits[0].windows().collect()
    };
    let both = [Window::new(480.0, 540.0), Window::new(840.0, 900.0)];
    assert_eq!(windows("window", "\"8:00-9:00, 2-3 PM\""), both);
    assert_eq!(windows("window,window 2", "8:00-9:00,14:00-15:00"), both);
    assert_eq!(windows("from,to,From 2,To 2", "8:00,9:00,14:00,15:00"), both);
    assert_eq!(windows("window,either side", "8:30 or 14:30,30"), both);
    assert_eq!(windows("window", "8:00-8:45; 8:30-9:00"), both[..1]);
    assert_refused(with("window", ["8:00; 9:00", "", ""]), &["line 2: window", "not a time"]);
}

#[test]
fn the_people_of_one_row_share_its_rules() {
    let cells = ["2,50,g,ann; bob", "2,,G,", "1,,g,"];
    let problem = with("people,prize,same carer,allowed", cells).unwrap().problem;
    assert_eq!(problem.same_vehicle, [vec![0, 2, 4], vec![1, 3]]);
    for half in &problem.visits[..2] {
        assert_eq!((half.prize, &half.barred[..]), (Some(25.0), &[2][..]));
    }
}

#[test]
fn a_group_or_a_gap_may_name_another_row() {
    let problem = with("together with,after", [",", "A,", ",a; b"]).unwrap().problem;
    let gaps = Vec::from_iter(problem.gaps.iter().map(|it| (it.first, it.then, it.min)));
    assert_eq!(
        (&problem.together[..], gaps),
        (&[vec![1, 0]][..], vec![(0, 2, 10.0), (1, 2, 20.0)])
    );
}

#[test]
fn a_rule_that_cannot_hold_as_written_is_refused_at_its_cell() {
    for (titles, cells, words) in [
        ("priority", "0", "line 3: priority: \"0\" is no priority"),
        ("max late", "yes", "line 3: max late: say how long"),
        ("barred", "anne", "line 3: barred: there is no carer \"anne\"; did you mean \"ann\""),
        ("preferred", "female", "line 3: preferred: there is no carer \"female\""),
        ("preferred,disliked", "ann,ann", "two wishes"),
        ("continuity", "ann", "\"ann\" is a carer"),
        ("continuity", "0", "may be a group or mean no"),
        ("after", "b", "its own row"),
        ("after", "z", "no visit \"z\""),
        ("min gap", "30", "under \"after\""),
        ("after,min gap,max gap", "a,30,20", "above the largest gap"),
        ("after,max gap", "a,5", "it lasts 10 minutes"),
        ("demand,demand (kg)", "1,2", "must name one"),
        ("demand (kg),Demand kg", "1,2", "mean the same"),
    ] {
        assert_refused(with(titles, ["", cells, ""]), &[words]);
    }
    assert_refused(with("picked up at", ["", "a", "a"]), &["line 4", "one shipment only"]);
    assert_refused(with("pickup id,collect,demand", [",3,", "a,,4", ""]), &["is not what"]);
    let two = "id,place,duration,demand (kg),demand (m3)\na,p,1,2,3";
    assert_refused(read(two, "id,start,capacity (kg)\nann,o,9"), &["no carer has room for \"m3\""]);
}

#[test]
fn one_load_has_no_name_whatever_its_titles_remark() {
    let visits = "id,place,duration,Demand (kg)\na,p,1,2";
    let problem = read(visits, "id,start,Capacity\nann,o,9").unwrap().problem;
    let plain = read(&visits.replace(" (kg)", ""), "id,start,capacity\nann,o,9").unwrap().problem;
    assert_eq!((problem.vehicles[0].capacity, &problem), (9.0, &plain));
}

#[test]
fn a_wish_that_has_no_effect_is_remarked_on() {
    let notes = with("preferred", ["ann", "zoe", ""]).unwrap().notes;
    assert_says(&notes[0].to_string(), &["line 3", "no carer \"zoe\"", "ignored"]);
    let visits = "id,x,y,duration,max late\na,1,1,5,10";
    let options =
        options(|set| (set.depot, set.objective) = (Some("a".into()), "fleet".parse().ok()));
    let reading = read_problem_with_notes(visits.as_bytes(), &options).unwrap();
    assert_eq!(reading.problem.objective.lateness, 0.0);
    assert_says(&reading.notes[0].cause, &["--objective gives lateness no weight"]);
}
