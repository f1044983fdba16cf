//! The checker's violations and figures, worked out by hand.

use syncroute_model::{Matrix, Profile, Shipment, Travel, Vehicle, ViolationKind as Kind, check};

use super::support::{at, line, messages, pause, plan, window};
use crate::support::kinds;

#[test]
fn lateness_and_overtime_are_priced_up_to_their_limits() {
    let problem = line(&[10.0, 20.0], |parts| {
        parts.visits.iter_mut().for_each(|it| (it.window, it.max_late) = (window(0, 15), 10.0));
        (parts.vehicles[0].shift, parts.vehicles[0].max_overtime) = (window(0, 40), 5.0);
        parts.objective = "lateness=1,max_lateness=10,overtime=100".parse().unwrap();
    });
    let cost = at(&problem, &[15, 25]).cost;
    assert_eq!([cost.lateness, cost.max_lateness, cost.overtime], [10.0, 10.0, 5.0]);
    assert_eq!(cost.objective, 610.0);
    let late = at(&problem, &[16, 26]);
    assert_eq!((late.cost.lateness, late.cost.max_lateness), (12.0, 11.0));
    assert_eq!(
        messages(&late),
        [
            "visit \"b\" starts at 26, more than 10 after its window closes at 15",
            "route 1 (\"van\") is back at 46, more than 5 after its shift ends at 40"
        ]
    );
}

#[test]
fn a_visit_starts_in_one_of_its_windows() {
    let problem = line(&[10.0], |it| it.visits[0].set_windows(&[window(0, 20), window(50, 60)]));
    let allowed = [20, 21, 49, 50, 61].map(|start| at(&problem, &[start]).is_complete());
    assert_eq!(allowed, [true, false, false, true, false]);
}

#[test]
fn a_break_is_taken_at_a_stop_or_a_base_unless_the_route_misses_it() {
    let problem = line(&[10.0], |parts| {
        parts.visits[0].duration = 20.0;
        parts.vehicles[0].breaks = vec![pause(30, 100, 110)];
    });
    let day = |start| {
        let verdict = at(&problem, &[start]);
        verdict.is_complete().then_some([verdict.cost.duration, verdict.cost.waiting])
    };
    assert_eq!(day(70), Some([40.0, 0.0]), "back as the window opens");
    assert_eq!(day(71), Some([70.0, 0.0]), "at the base, after the way home");
    assert_eq!(day(90), Some([70.0, 0.0]), "at the stop, before the way home");
    assert_eq!(day(120), Some([40.0, 0.0]), "leaves as the window closes");
    assert_eq!([day(91), day(119)], [None, None]);
    assert_eq!(
        messages(&at(&problem, &[91])),
        ["route 1 (\"van\") has no time for its break of 30, to start from 100 to 110"]
    );
}

#[test]
fn a_break_is_not_taken_in_mid_leg() {
    let problem = line(&[0.0, 20.0], |parts| parts.vehicles[0].breaks = vec![pause(5, 10, 10)]);
    assert_eq!(kinds(&at(&problem, &[0, 25])), [Kind::Break]);
    let waits = at(&problem, &[0, 35]);
    assert_eq!((waits.is_complete(), waits.cost.waiting), (true, 10.0));
}

#[test]
fn no_route_begins_between_two_shifts() {
    let problem = line(&[10.0], |it| it.vehicles[0].set_shifts(&[window(0, 50), window(90, 150)]));
    assert_eq!(
        messages(&at(&problem, &[70])),
        ["route 1 (\"van\") works between its shifts, from 50 to 90"]
    );
    assert_eq!(at(&problem, &[100]).cost.duration, 20.0);
}

#[test]
fn routes_keep_to_their_limits() {
    let problem = line(&[10.0, 20.0], |parts| {
        let van = &mut parts.vehicles[0];
        (van.max_duration, van.max_distance, van.max_visits) = (45.0, 39.0, Some(1));
        parts.visits[1].barred = vec![0];
        parts.vehicles.push(Vehicle::new("other", 0));
    });
    let broken = [Kind::Barred, Kind::MaxVisits, Kind::MaxDistance, Kind::MaxDuration];
    assert_eq!(kinds(&at(&problem, &[50, 66])), broken);
    assert_eq!(kinds(&at(&problem, &[50, 65])), broken[..3]);
}

#[test]
fn a_vehicle_has_its_own_travel_and_costs() {
    let problem = line(&[10.0, 20.0, 30.0], |parts| {
        let time = Matrix::new(4, vec![7.0; 16]).unwrap();
        parts.profiles.push(Profile::new("foot", Travel::Matrices { time, distance: None }));
        let van = &mut parts.vehicles[0];
        (van.profile, van.open_start, van.fixed_cost, van.distance_cost) =
            (Some(0), true, 100.0, 2.0);
        parts.vehicles.push(Vehicle::new("other", 0));
        (parts.visits[0].planned_vehicle, parts.visits[1].planned_vehicle) = (Some(0), Some(1));
        (parts.visits[2].prize, parts.objective.changes) = (Some(1000.0), 0.5);
    });
    let verdict = check(&problem, &plan(&[&[0, 1]]));
    assert_eq!(verdict.starts, [Some(0.0), Some(7.0), None]);
    let cost = verdict.cost;
    assert_eq!((cost.distance, cost.changes, cost.skipped, cost.unserved), (14.0, 1, 1, 0));
    assert_eq!((cost.objective, verdict.is_complete()), (1128.5, true));
}

#[test]
fn one_visit_of_the_first_priority_outweighs_all_others() {
    let problem = line(&[1.0, 2.0, 3.0], |parts| parts.visits[2].priority = Some(7));
    let [urgent, others] = [&[2][..], &[0, 1]].map(|visits| check(&problem, &plan(&[visits])).cost);
    assert!(problem.objective.compare(&urgent, &others).is_lt());
}

#[test]
fn the_load_is_within_capacity_after_each_visit() {
    let problem = line(&[1.0, 2.0, 3.0, 4.0], |parts| {
        parts.load_names = vec!["crates".into(), "kg".into()];
        parts.vehicles[0].more_capacity = vec![10.0];
        parts.visits[0].more_demand = vec![6.0];
        parts.visits[1].more_collect = vec![5.0];
        parts.shipments.push(Shipment::new(2, 3, vec![0.0, 5.0]));
    });
    assert!(check(&problem, &plan(&[&[0, 1, 2, 3]])).is_complete());
    assert_eq!(
        messages(&check(&problem, &plan(&[&[2, 3, 0, 1]]))),
        ["route 1 (\"van\") carries 11 of \"kg\" after visit \"c\", over its capacity 10"]
    );
    assert_eq!(kinds(&check(&problem, &plan(&[&[1, 0, 3, 2]]))), [Kind::Capacity, Kind::Shipment]);
}

#[test]
fn groups_and_shipments_bind_routes_and_not_kinds_of_vehicle() {
    let problem = line(&[1.0; 6], |parts| {
        parts.vehicles[0].count = 2;
        parts.visits.iter_mut().for_each(|visit| visit.prize = Some(1.0));
        (parts.same_vehicle, parts.different_vehicles) = (vec![vec![0, 1]], vec![vec![2, 3]]);
        parts.shipments.push(Shipment::new(4, 5, Vec::new()));
    });
    let faults = |routes: &[&[usize]]| kinds(&check(&problem, &plan(routes)));
    assert_eq!(faults(&[&[0, 2], &[3, 4, 5]]), []);
    assert_eq!(faults(&[&[0], &[1]]), [Kind::SameVehicle]);
    assert_eq!(faults(&[&[2, 3]]), [Kind::DifferentVehicles]);
    assert_eq!([faults(&[&[4], &[5]]), faults(&[&[4]]), faults(&[&[5]])], [[Kind::Shipment]; 3]);
}
