//! Days that are planned again, with brute force as the search.

use serde_json::json;
use syncroute_model::generate::{optimum, some_features, tiny};
use syncroute_model::{
    Diagnosis, Problem, ProblemParts, Replan, ReplanEffect as Effect, ReplanOptions, Report,
    Shipment, Status, Vehicle, Verdict, read_plan,
};

use super::support::{line, pause, window};
use crate::support::assert_says;

fn replan_by(
    search: impl FnOnce(&Replan<'_>) -> Verdict,
    (problem, old): (&Problem, &str),
    now: f64,
    absent: &[&str],
) -> Result<Report, String> {
    let (old, mut options) = (read_plan(old.as_bytes(), problem).unwrap(), ReplanOptions::new(now));
    options.absent = absent.iter().map(|&id| id.into()).collect();
    let replan = Replan::new(problem, &old, &options).map_err(|cause| cause.to_string())?;
    let found = search(&replan);
    let searched = Report::new(replan.problem(), &found, &Diagnosis::default());
    let report = replan.report(&found.timed_plan(), searched);
    assert_eq!(report.violations, None);
    Ok(report)
}

fn replan(day: (&Problem, &str), now: f64, absent: &[&str]) -> Result<Report, String> {
    replan_by(|replan| optimum(replan.problem()), day, now, absent)
}

/// Each served visit's id, vehicle and start.
fn bookings(report: &Report) -> Vec<(&str, &str, f64)> {
    let routes = report.routes.iter();
    routes
        .flat_map(|route| route.visits.iter().map(|it| (&*it.id, &*route.vehicle, it.start)))
        .collect()
}

fn effects(report: &Report) -> Vec<(&str, Effect)> {
    report.replan.iter().flat_map(|it| &it.affected).map(|it| (&*it.visit, it.effect)).collect()
}

/// The van has "a" at 10 and "b" at 100, and the car "c" at 20. Each takes 10.
fn day(change: impl FnOnce(&mut ProblemParts)) -> (Problem, String) {
    let problem = line(&[10.0, 30.0, 20.0], |parts| {
        parts.vehicles.push(Vehicle::new("car", 0));
        parts.visits.iter_mut().for_each(|visit| visit.duration = 10.0);
        change(parts);
    });
    let at = |id: &str, start: i32| json!({"id": id, "start": start});
    let van = json!({"vehicle": "van", "visits": [at("a", 10), at("gone", 60), at("b", 100)]});
    (problem, json!({"routes": [van, {"vehicle": "car", "visits": [at("c", 20)]}]}).to_string())
}

#[test]
fn the_others_take_over_from_where_they_are() {
    let (problem, old) = day(|_| {});
    let report = replan((&problem, &old), 50.0, &["van"]).unwrap();
    assert_eq!(bookings(&report), [("a", "van", 10.0), ("c", "car", 20.0), ("b", "car", 60.0)]);
    assert_eq!(effects(&report), [("b", Effect::Reassigned), ("gone", Effect::Cancelled)]);
    assert_eq!((report.changes, report.objective, report.waiting), (1, 80.0, 20.0));
}

#[test]
fn a_small_saving_is_not_worth_a_change_unless_changes_are_cheap() {
    let vehicle_of_b = |weight: f64| {
        let (problem, old) = day(|parts| parts.objective.changes = weight);
        let report = replan((&problem, &old), 50.0, &[]).unwrap();
        (bookings(&report).iter().find(|it| it.0 == "b").unwrap().1.to_owned(), report.objective)
    };
    assert_eq!([0.0, 5.0].map(vehicle_of_b), [("van".into(), 100.0), ("car".into(), 85.0)]);
}

#[test]
fn a_vehicle_that_has_set_off_keeps_its_visit() {
    let (problem, old) = day(|parts| parts.visits[1].window = window(100, 100));
    let report = replan((&problem, &old), 95.0, &[]).unwrap();
    assert_eq!(
        (bookings(&report)[1], report.replan.as_ref().unwrap().under_way),
        (("b", "van", 100.0), 1)
    );
    let report = replan((&problem, &old), 95.0, &["van"]).unwrap();
    assert_eq!(report.unserved[0].remedies[0].text, "a start 5 later");
}

#[test]
fn a_break_that_has_begun_is_finished_and_not_taken_again() {
    let (problem, old) = day(|parts| parts.vehicles[1].breaks = vec![pause(30, 35, 35)]);
    let report = replan((&problem, &old), 50.0, &["van"]).unwrap();
    assert_eq!((bookings(&report)[2], report.routes[1].breaks.len()), (("b", "car", 75.0), 1));
}

#[test]
fn the_hours_worked_so_far_count() {
    let is_served = |hours: f64| {
        let (problem, old) = day(|parts| parts.vehicles[1].max_duration = hours);
        replan((&problem, &old), 50.0, &["van"]).unwrap().unserved.is_empty()
    };
    assert_eq!([55.0, 99.0, 100.0].map(is_served), [false, false, true]);
}

#[test]
fn a_shipment_on_board_is_delivered() {
    let (problem, old) = day(|parts| parts.shipments.push(Shipment::new(0, 1, Vec::new())));
    let report = replan((&problem, &old), 50.0, &["van"]).unwrap();
    assert_eq!((bookings(&report)[1].0, bookings(&report)[1].1), ("b", "van"));
}

#[test]
fn a_window_that_has_passed_makes_a_visit_late_or_lost() {
    let with_lateness = |most: f64| {
        let (problem, _) =
            day(|it| (it.visits[2].window, it.visits[2].max_late) = (window(0, 30), most));
        replan((&problem, "Route 1 (van): a b"), 70.0, &[]).unwrap()
    };
    let (late, lost) = (with_lateness(100.0), with_lateness(0.0));
    assert_eq!((effects(&late), late.lateness), (vec![("c", Effect::Added)], 50.0));
    assert_eq!(lost.status, Status::Infeasible);
    assert_eq!(lost.unserved[0].reason, "it had to start by 30, and it is 70");
    assert_eq!(lost.unserved[0].remedies[0].text, "a start 50 later");
}

#[test]
fn one_of_several_vehicles_can_be_absent() {
    let (problem, _) = day(|parts| (parts.vehicles[0].count, parts.vehicles[1].count) = (2, 0));
    let report =
        replan((&problem, "Route 1 (van): a b\nRoute 2 (van): c"), 15.0, &["van#1"]).unwrap();
    let affected = &report.replan.as_ref().unwrap().affected[0];
    let vehicles = [&affected.old_vehicle, &affected.vehicle].map(|it| it.as_deref().unwrap());
    assert_eq!((vehicles, report.changes), (["van #1", "van #2"], 1));
}

#[test]
fn what_cannot_be_is_refused_with_its_cause() {
    let (problem, old) = day(|parts| parts.visits[0].window = window(15, 20));
    let refusal =
        |old: &str, now, absent: &[&str]| replan((&problem, old), now, absent).unwrap_err();
    assert_says(&refusal(&old, 50.0, &[]), &["has begun", "\"a\" starts at 10, before its window"]);
    assert_says(&refusal(&old, 5.0, &["bus"]), &["\"bus\" cannot be absent"]);
    assert_says(&refusal("Route 1 (bus): a", 5.0, &[]), &["\"bus\"", "call it absent"]);
    assert_eq!(bookings(&replan((&problem, &old), 5.0, &[]).unwrap()).len(), 3);
}

#[test]
fn under_any_rules_the_past_stays_and_the_rest_is_feasible() {
    let mut reassigned = 0;
    for seed in 0..250 {
        let problem = tiny(some_features(seed), seed);
        if problem.visits.len() > 4 {
            continue;
        }
        let old = Report::new(
            &problem,
            &optimum(&problem).with_best_times(&problem),
            &Diagnosis::default(),
        );
        let (file, before) = (serde_json::to_string(&old).unwrap(), bookings(&old));
        let Some(first) = before.first() else { continue };
        for now in [first.2 - 0.5, first.2 + 1.5, first.2 + 9.5].map(|now| now.max(0.0)) {
            let as_it_was = |replan: &Replan<'_>| replan.initial().check(replan.problem());
            let same = replan_by(as_it_was, (&problem, &file), now, &[]).unwrap();
            assert_eq!(effects(&same), [], "seed {seed} at {now}");
            let new = match replan((&problem, &file), now, &[first.1]) {
                Ok(new) => new,
                Err(cause) => {
                    // The direct way home may be too long, or a delivery on board need an absent partner.
                    let may_fail = !problem.is_surely_metric() || !problem.shipments.is_empty();
                    assert!(may_fail, "seed {seed} at {now}: {cause}");
                    continue;
                }
            };
            let after = bookings(&new);
            assert!(
                before.iter().all(|it| it.2 >= now || after.contains(it)),
                "seed {seed} at {now}"
            );
            assert!(
                after.iter().all(|it| it.2 >= now || before.contains(it)),
                "seed {seed} at {now}"
            );
            let is_spared = after.iter().all(|it| it.2 < now || it.1 != first.1);
            assert!(is_spared || !problem.shipments.is_empty(), "seed {seed} at {now}");
            reassigned += new.changes;
        }
    }
    assert!(reassigned > 30, "{reassigned}");
}
