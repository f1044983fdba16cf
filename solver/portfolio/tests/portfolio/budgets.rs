//! Budgets of iterations, and when a job ends by itself.

use syncroute_portfolio::{Conclusion, Slot, SwarmSettings};

use super::*;

#[test]
fn iterations_give_one_plan_whatever_the_workers() {
    let machine = |speed, round_trip| Machine {
        speed: Some(speed),
        slot: Slot { round_trip, can_improve: true, can_price: false },
        ..Machine::PLAIN
    };
    let clusters = [
        vec![machine(1e5, 0.0)],
        vec![machine(1e5, 0.0), machine(1e3, 0.0), machine(1e6, 0.3)],
        vec![machine(3e4, 0.01); 7],
    ];
    for (search, customers, iterations) in
        [(Search::Auto, 400, 90_000), (Search::Swarms, 60, 20_000)]
    {
        let problem = deliveries(customers, false, 4);
        let swarms = Some(SwarmSettings { migrants: 2, elimination: true, share: None });
        let mut settings = Settings {
            search,
            swarms,
            iterations: Some(iterations),
            threads: Some(3),
            ..Settings::default()
        };
        (settings.parameters.depth_per_member, settings.parameters.founding_depth) = (40.0, 0.0);
        let plans = clusters.each_ref().map(|machines| {
            let portfolio = solved(&problem, settings.clone(), machines).portfolio;
            assert_eq!(portfolio.conclusion(), Some(Conclusion::Iterations));
            portfolio.board().best().unwrap().plan.clone()
        });
        assert!(plans[0] == plans[1] && plans[1] == plans[2], "{search:?}");
    }
}

#[test]
fn any_budget_of_iterations_ends_with_a_plan() {
    let problem = deliveries(60, false, 1);
    for iterations in [0, 1, 2, 7, 100, 1_001] {
        let settings =
            Settings { iterations: Some(iterations), threads: Some(2), ..Settings::default() };
        let simulation = solved(&problem, settings, &[Machine::PLAIN; 2]);
        assert_eq!(simulation.portfolio.conclusion(), Some(Conclusion::Iterations), "{iterations}");
        assert_eq!(cost(&simulation).unserved, 0);
    }
}

#[test]
fn a_small_job_converges_and_a_larger_one_far_from_its_bound_does_not() {
    for (customers, conclusion) in [(12, Some(Conclusion::Converged)), (130, None)] {
        let mut settings = timed(2.0);
        settings.parameters.patience = 0.1;
        let simulation = solved(&deliveries(customers, false, 1), settings, &[Machine::PLAIN]);
        assert_eq!(simulation.portfolio.conclusion(), conclusion);
    }
}
