//! The changes that would let a visit in.

use syncroute_model::generate::{optimum, some_features, tiny};
use syncroute_model::{Diagnosis, Objective, Problem, ProblemParts, Report, Vehicle, check};

use super::support::{line, pause, plan, window};

/// The remedies for "b". The van serves "a", 10 away, from 9:00 to 10:00, and "b" is next door.
fn remedies(change: impl FnOnce(&mut ProblemParts)) -> Vec<String> {
    let problem = line(&[10.0, 10.0, 10.0], |parts| {
        parts.clock = true;
        parts.vehicles[0].shift = window(530, 720);
        (parts.visits[0].window, parts.visits[0].duration) = (window(540, 540), 60.0);
        (parts.visits[1].duration, parts.visits[2].prize) = (30.0, Some(1.0));
        change(parts);
    });
    let report = Report::new(&problem, &check(&problem, &plan(&[&[0]])), &Diagnosis::default());
    report.unserved[0].remedies.iter().map(|remedy| remedy.text.clone()).collect()
}

#[test]
fn the_least_change_comes_before_one_more_vehicle() {
    assert_eq!(
        remedies(|parts| parts.visits[1].window = window(570, 585)),
        ["a start 15 minutes later", "one more vehicle like \"van\" from 09:20 to 10:10"]
    );
    assert_eq!(remedies(|_| {}), ["no change, on \"van\""]);
}

#[test]
fn each_kind_of_obstacle_has_its_change() {
    let least = |change: fn(&mut ProblemParts)| remedies(change).remove(0);
    let van = |words: &str| format!("\"van\" {words}");
    assert_eq!(least(|it| it.vehicles[0].shift.close = 630.0), van("finishing 10 minutes later"));
    assert_eq!(
        least(|it| it.visits[1].window = window(0, 520)),
        van("starting 30 minutes earlier")
    );
    let early = |it: &mut ProblemParts| {
        (it.visits[1].window, it.vehicles[0].shift.open) = (window(545, 560), 0.0)
    };
    assert_eq!(least(early), "a start 35 minutes earlier");
    assert_eq!(least(|it| it.vehicles[0].max_duration = 100.0), van("working 10 minutes longer"));
    assert_eq!(least(|it| it.vehicles[0].max_visits = Some(1)), van("making 1 more of the visits"));
    assert_eq!(
        least(|it| it.visits[1].skills = vec!["hoist".into()]),
        van("having the skill \"hoist\"")
    );
    assert_eq!(least(|it| it.visits[1].barred = vec![0]), van("not barred from \"b\""));
    assert_eq!(
        least(|it| (it.visits[1].demand, it.vehicles[0].capacity) = (7.0, 5.0)),
        van("carrying 2 more")
    );
    let with_break = |it: &mut ProblemParts| {
        (it.visits[1].window, it.vehicles[0].breaks) =
            (window(600, 610), vec![pause(30, 600, 600)]);
    };
    assert_eq!(least(with_break), "a start 20 minutes later");
}

#[test]
fn a_crew_gets_only_the_vehicles_that_it_lacks() {
    let found = remedies(|parts| {
        parts.together.push(vec![1, 2]);
        parts.visits[1].skills = vec!["hoist".into()];
        parts.visits[1..]
            .iter_mut()
            .for_each(|it| (it.window, it.prize) = (window(550, 560), None));
        parts.vehicles.push(Vehicle::new("car", 0));
    });
    assert_eq!(found, ["one more vehicle like \"van\" with \"hoist\" from 09:00 to 09:50"]);
}

#[test]
fn brute_force_serves_the_visit_under_each_remedy() {
    let (mut left_out, mut helped) = (0, 0);
    for seed in 0..400 {
        let problem = tiny(some_features(seed), seed);
        if problem.visits.len() > 4 {
            continue;
        }
        let mut parts = problem.into_parts();
        parts.objective = Objective::new(false, 0.0, 0.0, 0.0);
        parts.visits.iter_mut().for_each(|visit| visit.max_late = visit.max_late.min(5.0));
        let problem = Problem::new(parts.clone()).unwrap();
        let verdict = optimum(&problem);
        for unserved in Report::new(&problem, &verdict, &Diagnosis::default()).unserved {
            (left_out, helped) =
                (left_out + 1, helped + usize::from(!unserved.remedies.is_empty()));
            for remedy in &unserved.remedies {
                let mut parts = parts.clone();
                remedy.changes.iter().for_each(|change| change.apply(&mut parts));
                for (visit, start) in parts.visits.iter_mut().zip(&verdict.starts) {
                    visit.prize = (start.is_none() && visit.id != unserved.id).then_some(0.0);
                }
                let changed = optimum(&Problem::new(parts).unwrap());
                assert!(changed.is_complete() && !remedy.changes.is_empty(), "{seed}: {remedy:?}");
            }
        }
    }
    assert!(left_out >= 30 && 10 * helped >= 7 * left_out, "{helped} of {left_out}");
}
