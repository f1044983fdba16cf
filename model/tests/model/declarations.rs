//! The formats and the diagnosis do with each feature what they declare.

use serde_json::json;
use syncroute_model::feature::{Features, Format, Support};
use syncroute_model::generate::{some_features, tiny};
use syncroute_model::{
    Problem, Report, TimedPlan, check, diagnose, write_problem, write_routes, write_schedule,
};

use crate::support::{problem, read, verdict};
use crate::tiny::plans;

/// Small problems with any mix of what `format` treats.
fn problems(format: Format) -> impl Iterator<Item = Problem> {
    let treated = move |seed| -> Features {
        some_features(seed).iter().filter(|&it| format.support(it) == Support::Treats).collect()
    };
    (0..300).map(move |seed| tiny(treated(seed), seed)).filter(|it| it.visits.len() <= 4)
}

#[test]
fn the_native_file_holds_every_feature() {
    assert_eq!(Features::ALL.declined_by(|it| Format::Native.support(it)), None);
    for problem in problems(Format::Native) {
        assert_eq!(read(&write_problem(&problem)), problem);
    }
}

#[test]
fn a_reader_gives_no_feature_that_it_declines() {
    let solomon = "a\nVEHICLE\nNUMBER CAPACITY\n2 10\nCUSTOMER\n\
        0 0 0 0 0 200 0\n1 1 1 10 0 60 9\n2 -6 8 5 0 100 9\n";
    let cordeau = "2 1 2 2\n0 9\n0 9\n1 1 1 0 5\n2 2 2 0 5\n3 0 0 0 0\n4 5 5 0 0\n";
    let vrplib = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n\
        EDGE_WEIGHT_SECTION\n0 1\n2 0\nEOF\n";
    let timed = "4 2 1 1\n50 9\n0 0 0 0 0 0 0 5 200\n1 3 4 9 5 1 1 1 20 60\n";
    for (format, text) in [
        (Format::Solomon, solomon),
        (Format::Cordeau, cordeau),
        (Format::Cordeau, timed),
        (Format::Vrplib, vrplib),
        (Format::Vrplib, crate::dialects::FLEET),
        (Format::LiLim, crate::li_lim::LI_LIM),
        (Format::Hhcrsp, crate::hhcrsp::HHCRSP),
    ] {
        let features = read(text).features();
        assert_ne!(features, Features::NONE);
        assert_eq!(features.declined_by(|it| format.support(it)), None, "{format:?}");
    }
}

#[test]
fn plan_files_keep_what_the_checker_needs() {
    let mut put_off = 0;
    for problem in problems(Format::TimedPlan) {
        let mut verdicts = plans(&problem).into_iter().map(|plan| check(&problem, &plan));
        let Some(earliest) = verdicts.rfind(|it| it.is_complete()) else { continue };
        let report = |verdict| Report::new(&problem, verdict, &Default::default());
        if problem.features().declined_by(|it| Format::Routes.support(it)).is_none() {
            assert_eq!(verdict(&problem, &write_routes(&problem, &report(&earliest))), earliest);
        }
        let later = earliest.plan.served().map(|it| (it, earliest.starts[it].unwrap() + 0.25));
        let later = TimedPlan::new(earliest.plan.clone(), later.collect()).check(&problem);
        assert!(later.has_own_times && earliest.timed_plan().starts.is_empty());
        assert_eq!(later.timed_plan().check(&problem), later);
        for text in [json!(report(&later)).to_string(), write_schedule(&problem, &report(&later))] {
            assert_eq!(verdict(&problem, &text).starts, later.starts);
        }
        put_off += 1;
    }
    assert!(put_off > 50, "{put_off}");
}

#[test]
fn a_visit_that_a_schedule_puts_off_starts_on_the_minute() {
    let start = |close: f64| {
        let visit = json!({"id": "a", "location": "10", "window": [480, close]});
        let day = problem(json!({"clock": true, "visits": [visit]}));
        verdict(&day, "route,vehicle,visit,start\n1,van,a,09:00\n").starts[0]
    };
    assert_eq!([start(600.0), start(539.75)], [Some(540.0), Some(539.5)]);
}

#[test]
fn no_mix_of_features_gets_a_false_diagnosis() {
    let infeasible: Vec<_> =
        problems(Format::Native).filter(|it| diagnose(it).is_infeasible()).collect();
    assert!(!infeasible.is_empty());
    for problem in infeasible {
        assert!(!plans(&problem).iter().any(|plan| check(&problem, plan).is_complete()));
    }
}
