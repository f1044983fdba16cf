//! Numbers and shapes that trip a model up.

use syncroute_model::{
    Gap, Location, Matrix, Objective, Problem, ProblemParts, Rounding, Travel, Vehicle, Visit,
    Window,
};

use crate::support::{assert_all_prove, seeds, try_all};
use crate::{dense, tiny};

/// One vehicle at 0, and visits along a line.
fn line(places: &[f64]) -> ProblemParts {
    let mut parts = ProblemParts::default();
    let all = [0.0].iter().chain(places).enumerate();
    parts.locations = all.map(|(id, &x)| Location::new(id.to_string(), Some([x, 0.0]))).collect();
    parts.visits = (1..=places.len()).map(|at| Visit::new(at.to_string(), at)).collect();
    parts.vehicles = vec![Vehicle::new("van", 0)];
    parts
}

fn has_plan(parts: &ProblemParts, name: &str) -> bool {
    assert_all_prove(&Problem::new(parts.clone()).unwrap(), name)
}

fn with_travel(mut parts: ProblemParts, change: impl Fn(f64) -> f64) -> ProblemParts {
    let (problem, size) = (Problem::new(parts.clone()).unwrap(), parts.locations.len());
    let matrix = |cell: fn(&Problem, usize, usize) -> f64| {
        let cells = (0..size * size).map(|at| change(cell(&problem, at / size, at % size)));
        Matrix::new(size, cells.collect()).unwrap()
    };
    parts.travel =
        Travel::Matrices { time: matrix(Problem::time), distance: Some(matrix(Problem::distance)) };
    parts.rounding = Rounding::Exact;
    parts
}

fn with_times(mut parts: ProblemParts, change: impl Fn(f64) -> f64) -> ProblemParts {
    let shifts = parts.vehicles.iter_mut().map(|vehicle| &mut vehicle.shift);
    for window in parts.visits.iter_mut().map(|visit| &mut visit.window).chain(shifts) {
        *window = Window::new(change(window.open), change(window.close));
    }
    parts
}

fn scaled(parts: ProblemParts, by: f64) -> ProblemParts {
    let mut parts = with_times(with_travel(parts, |it| it * by), |it| it * by);
    for visit in &mut parts.visits {
        (visit.duration, visit.demand) = (visit.duration * by, visit.demand * by);
    }
    parts.vehicles.iter_mut().for_each(|vehicle| vehicle.capacity *= by);
    parts.gaps.iter_mut().for_each(|gap| (gap.min, gap.max) = (gap.min * by, gap.max * by));
    parts
}

#[test]
fn no_visits_and_one_visit() {
    assert!(has_plan(&line(&[]), "none") && has_plan(&line(&[3.0]), "one"));
}

#[test]
fn visits_at_one_place_that_take_no_time_form_no_subtour() {
    assert!(has_plan(&line(&[50.0, 50.0, 50.0, 1.0]), "subtour"));
}

#[test]
fn a_group_that_takes_no_time_still_needs_a_vehicle_each() {
    let mut parts = line(&[5.0, 5.0, 5.0]);
    parts.together = vec![vec![0, 2]];
    assert!(!has_plan(&parts, "one vehicle"));
    parts.vehicles[0].count = 2;
    assert!(has_plan(&parts, "two vehicles"));
}

#[test]
fn limits_are_missed_by_just_what_the_checker_allows() {
    for (excess, is_allowed) in [(9e-8, true), (2e-7, false)] {
        let mut late = line(&[1.0 / 3.0, 7.0 + excess]);
        late.visits[1].window.close = 7.0;
        let mut heavy = line(&[1.0, 2.0, 3.0]);
        heavy.vehicles[0].capacity = 3.0;
        heavy.visits.iter_mut().for_each(|visit| visit.demand = 1.0 + excess / 3.0);
        let mut slow = line(&[1.0, 4.0 + excess / 4.0]);
        slow.gaps = vec![Gap::new(0, 1, 0.0, 3.0)];
        for (parts, name) in [(late, "window"), (heavy, "capacity"), (slow, "gap")] {
            assert_eq!(has_plan(&parts, name), is_allowed, "{name}");
        }
    }
}

#[test]
fn other_units_and_far_off_times_are_proved_all_the_same() {
    for seed in seeds(12) {
        let parts = || tiny::problem(seed, 4).into_parts();
        let mut endless = parts();
        endless.vehicles[0].shift.close = 1e12;
        let mut closed_roads = with_travel(parts(), |it| if it == 20.0 { 2e9 } else { it });
        closed_roads.vehicles[0].count = 1;
        for (parts, name) in [
            (scaled(parts(), 0.1), "tenths"),
            (scaled(parts(), 3600.0), "seconds"),
            (with_times(parts(), |time| time + 1.8e9), "epoch"),
            (endless, "endless"),
            (closed_roads, "closed roads"),
        ] {
            let problem = Problem::new(parts).unwrap();
            try_all(&problem, &format!("{name} {seed}"), |run, case| {
                let is_huge = run.cost(&problem).is_some_and(|cost| cost.objective > 1e6);
                assert!(run.is_proved(&problem) || is_huge, "{case}: {run:?}");
            });
        }
    }
}

#[test]
#[ignore = "the CP model takes minutes on one of these"]
fn sevenths_are_proved_all_the_same() {
    for seed in seeds(12) {
        let parts = scaled(tiny::problem(seed, 4).into_parts(), 1.0 / 7.0);
        assert_all_prove(&Problem::new(parts).unwrap(), &format!("seed {seed}"));
    }
}

#[test]
fn nothing_false_is_claimed_of_numbers_too_far_apart_for_a_solver() {
    for seed in seeds(6) {
        let parts = || dense::parts(seed, 4, 2);
        let mut faint = parts();
        faint.objective = Objective::new(false, 1e-10, 1.0, 1e-11);
        let mut far = with_travel(parts(), |it| 1e11 + it.round());
        far = with_times(far, |time| if time.is_finite() && time > 0.0 { 1e12 } else { time });
        for (parts, name) in [
            (faint, "faint"),
            (far, "far"),
            (scaled(parts(), 1e9), "huge"),
            (scaled(parts(), 1e-9), "minute"),
        ] {
            let problem = Problem::new(parts).unwrap();
            try_all(&problem, &format!("{name} {seed}"), |run, case| {
                assert!(!run.plans.is_empty() || run.is_proved(&problem), "{case}");
            });
        }
    }
}
