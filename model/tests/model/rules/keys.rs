//! Each key means what the manual says, and is written as it was read.

use serde_json::{Value, json};
use syncroute_model::feature::{Feature, Features};
use syncroute_model::generate::{some_features, tiny};
use syncroute_model::{Break, Objective, Problem, Rounding, Window, read_problem, write_problem};

use crate::support::{options, problem, read};

fn sample() -> Value {
    let walk: Vec<_> = (0..4).map(|from| [0, 1, 2, 3].map(|to| 10 * from + to)).collect();
    json!({
        "profiles": {"foot": {"time": walk}},
        "vehicles": [
            {"id": "ann", "start": "0", "capacity": {"crates": 4, "kg": null},
             "shifts": [["7:00", "12:00"], ["15:00", "20:00"]],
             "breaks": [{"duration": 15, "window": ["17:00", "18:00"]}],
             "max_duration": 700, "max_overtime": 20, "max_distance": 90, "max_visits": 3,
             "open_start": true, "fixed_cost": 7, "distance_cost": 0.5, "profile": "foot"},
            {"id": "bob", "start": "0", "capacity": {"kg": 50}, "open_end": true},
            {"id": "cy", "start": "0"},
        ],
        "visits": [
            {"id": "a", "location": "10", "windows": [["16:00", "17:00"], ["8:00", "9:00"]],
             "max_late": null, "priority": 7, "barred": ["cy", "bob"], "planned_vehicle": "ann"},
            {"id": "b", "location": "20", "prize": 0, "demand": {"kg": 30}, "collect": {"crates": 2}},
            {"id": "c", "location": "-10", "priority": 2, "demand": 0},
        ],
        "same_vehicle": [["a", "b"]],
        "different_vehicles": [["a", "c"]],
        "shipments": [{"pickup": "b", "delivery": "a", "load": {"kg": 5}}],
        "objective": {"lateness": 1, "max_lateness": 2, "duration": 3, "waiting": 4, "overtime": 5, "changes": 6},
    })
}

#[test]
fn vehicles_keys_are_read() {
    let day = problem(sample());
    let [ann, bob, cy] = &day.vehicles[..] else { panic!() };
    assert_eq!(day.load_names, ["crates", "kg"]);
    let room = [ann, bob, cy].map(|it| [it.capacity_of(0), it.capacity_of(1)]);
    assert_eq!(room, [[4.0, f64::INFINITY], [0.0, 50.0], [f64::INFINITY; 2]]);
    assert_eq!(
        (day.clock, ann.shift, ann.latest_return()),
        (true, Window::new(420.0, 1200.0), 1220.0)
    );
    let mut off = Break::new(180.0, Window::new(720.0, 720.0));
    off.is_off_duty = true;
    assert_eq!(ann.breaks, [off, Break::new(15.0, Window::new(1020.0, 1080.0))]);
    assert_eq!(ann.breaks.iter().map(Break::waived_from).collect::<Vec<_>>(), [900.0, 1080.0]);
    assert_eq!((ann.max_duration, ann.max_distance, ann.max_visits), (700.0, 90.0, Some(3)));
    assert_eq!([ann, bob].map(|it| [it.open_start, it.open_end]), [[true, false], [false, true]]);
    assert_eq!([ann, bob].map(|it| [it.fixed_cost, it.distance_cost]), [[7.0, 0.5], [0.0, 1.0]]);
    assert_eq!([ann, bob].map(|it| day.time_by(it.profile, 1, 2)), [12.0, 20.0]);
    assert_eq!(day.distance_by(ann.profile, 2, 1), 21.0);
}

#[test]
fn visits_keys_are_read() {
    let day = problem(sample());
    let [a, b, c] = &day.visits[..] else { panic!() };
    assert!(a.windows().eq([Window::new(480.0, 540.0), Window::new(960.0, 1020.0)]));
    assert_eq!((a.window, a.latest_start()), (Window::new(480.0, 1020.0), f64::INFINITY));
    assert_eq!((day.priority_ranks(), b.prize, c.prize), (vec![1, 2, 0], Some(0.0), None));
    assert_eq!(
        ([0, 1, 2].map(|it| day.may_serve(it, 0)), a.planned_vehicle),
        ([true, false, false], Some(0))
    );
    assert_eq!([0, 1].map(|it| [b.demand_of(it), b.collect_of(it)]), [[0.0, 2.0], [30.0, 0.0]]);
    let shipment = &day.shipments[0];
    assert_eq!((shipment.pickup, shipment.delivery, shipment.load_of(1)), (1, 0, 5.0));
    assert_eq!((&day.same_vehicle[0], &day.different_vehicles[0]), (&vec![0, 1], &vec![0, 2]));
    let weights = "lateness,max_lateness=2,duration=3,waiting=4,overtime=5,changes=6";
    assert_eq!(weights.parse(), Ok(day.objective));
}

#[test]
fn what_is_written_reads_back() {
    let text = write_problem(&problem(sample()));
    assert!(text.contains(r#""shifts": [["07:00", "12:00"], ["15:00", "20:00"]]"#), "{text}");
    let mut late = problem(sample()).into_parts();
    late.vehicles[0].shift.open = 800.0;
    let mixes = (0..200).map(|seed| tiny(some_features(seed), seed));
    for day in mixes.chain([problem(sample()), Problem::new(late).unwrap()]) {
        assert_eq!(read(&write_problem(&day)), day);
    }
    assert_eq!(
        json!(Objective::DISTANCE).as_object().unwrap().len(),
        4,
        "weights of 0 are left out"
    );
}

#[test]
fn fewer_customers_keep_their_rules_and_their_travel() {
    let text = write_problem(&problem(sample()));
    let day = read_problem(text.as_bytes(), &options(|it| it.customers = Some(2))).unwrap();
    assert_eq!(
        (day.same_vehicle.len(), day.different_vehicles.len(), day.shipments.len()),
        (1, 0, 1)
    );
    assert_eq!(day.time_by(Some(0), day.visits[0].location, day.visits[1].location), 13.0);
}

#[test]
fn thousandths_are_rounded_to_the_nearest() {
    assert_eq!(
        [2_f64.sqrt(), 3_f64.sqrt(), 5_f64.sqrt()].map(|it| Rounding::Thousandths.apply(it)),
        [1414, 1732, 2236].map(|it| f64::from(it) / 1e3)
    );
    assert_eq!(Rounding::Thousandths.apply(0.0017), 0.002);
    let features = problem(json!({"rounding": "thousandths"})).features();
    assert_eq!(features.missing_from(Features::BASIC), Some(Feature::Thousandths));
}

#[test]
fn one_visit_of_a_priority_outweighs_any_number_of_later_ones() {
    let cost = |ranks: &[usize]| {
        let mut cost = syncroute_model::Cost::default();
        (cost.unserved, cost.shortfall) = (ranks.len(), ranks.iter().copied().collect());
        cost
    };
    let order = [&[][..], &[100], &[2, 2, 100], &[1], &[1, 2], &[0]].map(cost);
    assert!(order.is_sorted_by(|a, b| Objective::DISTANCE.compare(a, b).is_lt()));
}
