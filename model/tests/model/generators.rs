//! Generated problems are feasible, as asked for, and the same for a seed.

use syncroute_model::generate::{Generated, Homberger, HomeCare, Layout};
use syncroute_model::{Window, check, diagnose};

#[track_caller]
fn assert_feasible(Generated { problem, plan, .. }: &Generated, visits: usize) {
    assert_eq!(problem.visits.len(), visits);
    assert_eq!(check(problem, plan).violations, [], "{}", problem.name);
    assert_eq!(diagnose(problem).impossible(), [], "{}", problem.name);
}

#[test]
fn homberger_problems_are_feasible() {
    for seed in 0..120_usize {
        let mut settings = Homberger::default();
        settings.customers = [1, 2, 30, 200, 1000][seed % 5];
        settings.layout = [Layout::Clustered, Layout::Random, Layout::Mixed][seed % 3];
        settings.long_routes = seed % 8 < 4;
        settings.window_share = [0.0, 0.5, 1.0, 1.0][seed % 4];
        let generated = settings.generate(seed as u64).unwrap();
        assert_feasible(&generated, settings.customers);
        let windows =
            generated.problem.visits.iter().filter(|visit| visit.window != Window::default());
        let expected = settings.window_share * settings.customers as f64;
        assert!((windows.count() as f64 - expected).abs() <= 2.0 * expected.sqrt() + 1.0);
    }
}

#[test]
fn home_care_problems_are_feasible() {
    for seed in 0..200_usize {
        let mut settings = HomeCare::default();
        settings.visits = [1, 2, 7, 40, 300][seed % 5];
        (settings.together_share, settings.gap_share) =
            [(0.2, 0.1), (1.0, 0.0), (0.0, 1.0), (0.5, 0.5)][seed % 4];
        assert_feasible(&settings.generate(seed as u64).unwrap(), settings.visits);
    }
    let problem = HomeCare::default().generate(1).unwrap().problem;
    assert_eq!((problem.together.len(), problem.gaps.len()), (4, 2));
    assert!(problem.visits.iter().any(|visit| !visit.skills.is_empty()));
}

#[test]
fn the_largest_problems_are_feasible() {
    let (mut deliveries, mut care) = (Homberger::default(), HomeCare::default());
    (deliveries.customers, care.visits) = (20_000, 20_000);
    assert_feasible(&deliveries.generate(1).unwrap(), 20_000);
    assert_feasible(&care.generate(1).unwrap(), 20_000);
}

#[test]
fn a_seed_names_one_problem() {
    let visits = |seed| HomeCare::default().generate(seed).unwrap().problem.visits.clone();
    assert_eq!(visits(3), visits(3));
    assert_ne!(visits(3), visits(4));
}
