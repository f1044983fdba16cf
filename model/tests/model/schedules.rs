//! The checker's longest paths, against trying every whole start time.

use syncroute_model::{Plan, Problem, ViolationKind as Kind, check, check_timed};

use crate::tiny;

/// The rules on time, straight from their definitions.
fn is_on_time(problem: &Problem, plan: &Plan, starts: &[f64]) -> bool {
    let routes_hold = plan.routes.iter().all(|route| {
        let vehicle = &problem.vehicles[route.vehicle];
        let (mut place, mut free) = (vehicle.start, vehicle.shift.open);
        for &index in &route.visits {
            let (visit, start) = (&problem.visits[index], starts[index]);
            if start < free + problem.time(place, visit.location)
                || !(visit.window.open..=visit.window.close).contains(&start)
            {
                return false;
            }
            (place, free) = (visit.location, start + visit.duration);
        }
        free + problem.time(place, vehicle.end) <= vehicle.shift.close
    });
    let route_of =
        |visit: usize| plan.routes.iter().position(|route| route.visits.contains(&visit));
    let pair_holds =
        |a: usize, b: usize| a == b || starts[a] == starts[b] && route_of(a) != route_of(b);
    routes_hold
        && problem
            .together
            .iter()
            .all(|group| group.iter().all(|&a| group.iter().all(|&b| pair_holds(a, b))))
        && problem
            .gaps
            .iter()
            .all(|gap| (gap.min..=gap.max).contains(&(starts[gap.then] - starts[gap.first])))
}

fn timetables(count: usize) -> Vec<Vec<f64>> {
    let base = tiny::HORIZON + 1;
    let digits = |code: usize| {
        (0..count as u32).map(|digit| (code / base.pow(digit) % base) as f64).collect()
    };
    (0..base.pow(count as u32)).map(digits).collect()
}

fn is_about_time(kind: Kind) -> bool {
    !matches!(kind, Kind::Capacity | Kind::Skill)
}

#[test]
fn the_checker_finds_the_earliest_timetable_exactly_when_there_is_one() {
    let (mut feasible, mut deadlocked) = (0, 0);
    for seed in 0..300 {
        let problem = tiny::problem(seed, 3);
        let count = problem.visits.len();
        let timetables = timetables(count);
        for plan in tiny::plans(&problem).iter().filter(|plan| plan.served().count() == count) {
            let verdict = check(&problem, plan);
            let accepted =
                !verdict.violations.iter().any(|violation| is_about_time(violation.kind));
            let valid =
                timetables.iter().filter(|starts| is_on_time(&problem, plan, starts)).cloned();
            let earliest = valid.reduce(|a, b| a.iter().zip(b).map(|(a, b)| a.min(b)).collect());
            let found =
                accepted.then(|| verdict.starts.iter().flatten().copied().collect::<Vec<_>>());
            assert_eq!(found, earliest, "seed {seed}, {plan:?}");
            feasible += usize::from(accepted);
            deadlocked +=
                usize::from(verdict.violations.iter().any(|found| found.kind == Kind::Deadlock));
        }
    }
    assert!(feasible > 300 && deadlocked > 300, "{feasible} feasible, {deadlocked} deadlocked");
}

#[test]
fn stated_starts_are_accepted_exactly_when_they_keep_the_rules() {
    let mut accepted_count = 0;
    for seed in 0..150 {
        let problem = tiny::problem(seed, 2);
        for plan in tiny::plans(&problem).iter().filter(|plan| plan.served().count() == 2) {
            for starts in timetables(2) {
                let verdict = check_timed(&problem, plan, &[Some(starts[0]), Some(starts[1])]);
                let accepted =
                    !verdict.violations.iter().any(|violation| is_about_time(violation.kind));
                assert_eq!(
                    accepted,
                    is_on_time(&problem, plan, &starts),
                    "seed {seed}, {plan:?}, {starts:?}"
                );
                accepted_count += usize::from(accepted);
            }
        }
    }
    assert!(accepted_count > 500, "{accepted_count}");
}
