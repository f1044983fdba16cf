//! The new figures in a result and in a schedule.

use serde_json::json;
use syncroute_model::generate::{optimum, some_features, tiny};
use syncroute_model::{Diagnosis, Problem, Report, check, read_plan, write_schedule};

use super::support::{line, messages, pause, plan, window};

#[test]
fn a_result_has_breaks_lateness_loads_and_skipped_visits() {
    let problem = line(&[10.0, 20.0, 30.0], |parts| {
        (parts.clock, parts.load_names) = (true, vec!["crates".into(), "kg".into()]);
        parts.vehicles[0].breaks = vec![pause(30, 725, 725)];
        (parts.visits[0].window, parts.visits[0].duration) = (window(660, 660), 60.0);
        (parts.visits[1].window, parts.visits[1].max_late) = (window(720, 750), 60.0);
        (parts.visits[1].more_collect, parts.visits[2].prize) = (vec![8.0], Some(5.0));
    });
    let report = Report::new(&problem, &check(&problem, &plan(&[&[0, 1]])), &Diagnosis::default());
    let result = serde_json::to_value(&report).unwrap();
    let keys = ["status", "lateness", "duration", "waiting", "prizes", "unserved", "skipped"];
    assert_eq!(
        json!(keys.map(|key| &result[key])),
        json!(["feasible", 15.0, 135.0, 5.0, 5.0, [], [{"id": "c", "prize": 5.0}]])
    );
    assert_eq!(result["routes"][0]["loads"], json!({"crates": 0.0, "kg": 8.0}));
    assert_eq!(serde_json::from_value::<Report>(result).unwrap(), report);
    assert_eq!(
        write_schedule(&problem, &report).replace('"', "").lines().collect::<Vec<_>>(),
        [
            "route,vehicle,visit,place,start,end,travel,wait,together with,unserved,lateness,break,skipped",
            "1,van,a,p1,11:00,12:00,10,0,,,,,",
            "1,van,,p1,12:05,12:35,0,5,,,,break,",
            "1,van,b,p2,12:45,12:45,10,0,,,15,,",
            ",,c,p3,,,,,,,,,optional, with a prize of 5",
        ]
    );
}

#[test]
fn a_schedule_to_the_minute_reads_back_at_its_cost() {
    for seed in 0..300 {
        let mut parts = tiny(some_features(seed), seed).into_parts();
        if parts.visits.len() > 4 {
            continue;
        }
        parts.clock = true;
        let problem = Problem::new(parts).unwrap();
        let verdict = optimum(&problem).with_best_times(&problem);
        let report = Report::new(&problem, &verdict, &Diagnosis::default());
        let file = write_schedule(&problem, &report);
        let again = read_plan(file.as_bytes(), &problem).unwrap().check(&problem);
        assert_eq!(messages(&again), messages(&verdict), "seed {seed}");
        assert!((again.cost.objective - verdict.cost.objective).abs() < 1e-3, "seed {seed}");
        let waits =
            report.routes.iter().flat_map(|it| it.activities()).map(|it| it.place_and_times().1[2]);
        assert!((waits.sum::<f64>() - report.waiting).abs() < 1e-6, "seed {seed}");
    }
}
