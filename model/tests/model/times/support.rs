//! Problems on a line, built from their parts.

use syncroute_model::{
    Break, Location, Plan, Problem, ProblemParts, Route, Vehicle, Verdict, Visit, Window,
    check_timed,
};

/// A vehicle "van" at 0, and visits "a", "b" and so on at `places`.
pub(super) fn line(places: &[f64], change: impl FnOnce(&mut ProblemParts)) -> Problem {
    let mut parts = ProblemParts::default();
    for (index, &x) in [0.0].iter().chain(places).enumerate() {
        parts.locations.push(Location::new(format!("p{index}"), Some([x, 0.0])));
    }
    parts.vehicles.push(Vehicle::new("van", 0));
    let visits = ('a'..).zip(1..=places.len()).map(|(id, place)| Visit::new(id, place));
    parts.visits.extend(visits);
    change(&mut parts);
    Problem::new(parts).unwrap()
}

pub(super) fn window(open: i32, close: i32) -> Window {
    Window::new(open.into(), close.into())
}

pub(super) fn pause(duration: i32, open: i32, close: i32) -> Break {
    Break::new(duration.into(), window(open, close))
}

/// Routes of the first vehicle.
pub(super) fn plan(routes: &[&[usize]]) -> Plan {
    Plan::new(routes.iter().map(|visits| Route { vehicle: 0, visits: visits.to_vec() }))
}

/// One route through all visits, with these starts.
pub(super) fn at(problem: &Problem, starts: &[i32]) -> Verdict {
    let stated: Vec<_> = starts.iter().map(|&start| Some(start.into())).collect();
    check_timed(problem, &plan(&[&Vec::from_iter(0..starts.len())]), &stated)
}

pub(super) fn messages(verdict: &Verdict) -> Vec<&str> {
    verdict.violations.iter().map(|violation| violation.message.as_str()).collect()
}

pub(super) fn starts(verdict: &Verdict) -> Vec<f64> {
    verdict.starts.iter().flatten().copied().collect()
}
