//! Stopping, budgets of work, and models that are too large.

use syncroute_exact::{Finding, Model, Settings, export, solve};
use syncroute_model::{Objective, Problem, Rounding, Stop, Window};

use crate::dense;
use crate::support::{MODELS, Run, ranked_plans};

/// Without windows or capacity, so that it has every arc.
fn open(visits: usize, vehicles: usize, objective: Objective) -> Problem {
    let mut parts = dense::parts(1, visits, vehicles);
    parts.visits.iter_mut().for_each(|visit| visit.window = Window::default());
    for vehicle in &mut parts.vehicles {
        (vehicle.capacity, vehicle.shift) = (f64::INFINITY, Window::default());
    }
    (parts.objective, parts.rounding) = (objective, Rounding::Dimacs);
    Problem::new(parts).unwrap()
}

#[test]
fn a_stop_is_heeded_while_the_model_is_built() {
    let problem = open(2000, 1, Objective::DISTANCE);
    for model in MODELS {
        let stop = Stop::default().within(std::time::Duration::from_millis(20));
        let run = Run::new(&problem, &Settings::new(model), &stop);
        assert!(!run.ending.is_finished && run.plans.is_empty());
    }
}

#[test]
fn a_stop_is_heeded_while_the_library_searches() {
    let problem = open(16, 3, Objective::new(false, 1.0, 0.0, 1.0));
    for model in MODELS {
        let stop = Stop::default();
        let ending = solve(&problem, &Settings::new(model), &stop, &mut |finding| {
            if matches!(finding, Finding::ObjectiveBound(bound) if bound.objective > 0.0) {
                stop.cancel();
            }
        });
        assert!(!ending.unwrap().is_finished, "{model:?}");
    }
}

#[test]
fn the_constraint_model_proves_nothing_false_wherever_it_is_stopped() {
    let problem = Problem::new(dense::parts(1, 5, 2)).unwrap();
    let ranked = ranked_plans(&problem);
    for micros in (0..60).map(|step| 200 + 10 * step * step) {
        let stop = Stop::default().within(std::time::Duration::from_micros(micros));
        let run = Run::new(&problem, &Settings::new(Model::Constraint), &stop);
        run.assert_sound(&problem, &ranked, &format!("after {micros} µs"));
    }
}

#[test]
fn a_budget_of_work_gives_the_same_run_every_time() {
    let problem = open(10, 2, Objective::new(false, 1.0, 0.0, 1.0));
    for model in MODELS {
        let mut settings = Settings::new(model);
        settings.most_nodes = Some(2);
        let [run, again] = [(); 2].map(|()| Run::new(&problem, &settings, &Stop::default()));
        assert!(!run.ending.is_finished && run.ending.nodes == 2, "{model:?}: {run:?}");
        assert_eq!(run, again);
    }
}

#[test]
fn bounds_are_whole_tenths_when_arcs_are() {
    let problem = open(8, 2, Objective::DISTANCE);
    for model in MODELS {
        let run = Run::new(&problem, &Settings::new(model), &Stop::default());
        assert!(run.bounds.len() > 1 && run.is_proved(&problem));
        for bound in run.bounds {
            assert!((bound.objective - (bound.objective * 10.0).round() / 10.0).abs() < 1e-9);
            assert_eq!(bound.tolerance, 0.0);
        }
    }
}

#[test]
fn a_model_too_large_is_refused_with_its_size() {
    let problem = open(300, 200, Objective::BALANCE);
    let mut causes = vec![export(&problem, Model::Classic, true).unwrap_err()];
    for model in MODELS {
        causes.extend(solve(&problem, &Settings::new(model), &Stop::default(), &mut |_| {}).err());
    }
    assert_eq!(causes.len(), 4);
    assert!(causes.iter().all(|cause| cause.to_string().contains("GiB of memory")));
}
