//! Short runs do not collapse, and a population gains on every kind of problem.

use syncroute_model::generate::{self, HomeCare};
use syncroute_portfolio::SwarmSettings;

use super::*;

/// The small form of `bench sweep`: 100 iterations a visit, as 1,000 customers have in a second.
#[test]
fn a_short_run_stays_near_a_run_of_eight_times_the_length() {
    for seed in 1..=6 {
        let problem = deliveries(300, seed % 2 == 0, seed);
        let [short, long] =
            [0.3, 2.4].map(|it| cost(&solved(&problem, timed(it), &[Machine::PLAIN])));
        assert!(short.vehicles <= long.vehicles + 1, "problem {seed}");
        assert!(short.distance < 1.2 * long.distance, "problem {seed}: {short:?} for {long:?}");
    }
}

#[test]
fn a_run_that_is_stopped_at_a_tenth_is_about_as_good_as_one_given_that_time() {
    let excesses = [1, 2, 3, 4, 5, 6].map(|seed| {
        let problem = deliveries(300, seed % 2 == 0, seed);
        let mut simulation = Simulation::new(&problem, timed(6.0), vec![Machine::PLAIN]);
        simulation.run_until(0.6);
        let (early, short) =
            (cost(&simulation), cost(&solved(&problem, timed(0.6), &[Machine::PLAIN])));
        assert!(early.vehicles <= short.vehicles + 1, "problem {seed}");
        100.0 * (early.distance / short.distance - 1.0)
    });
    assert!(excesses.iter().all(|&excess| excess < 3.0), "{excesses:?}");
}

#[test]
fn a_large_plan_is_shortened_part_by_part() {
    let simulation = solved(&deliveries(4_500, false, 1), timed(3.0), &[Machine::PLAIN; 2]);
    let (first, last) = (simulation.portfolio.board().history()[0].cost(), cost(&simulation));
    assert!(last.vehicles <= first.vehicles && last.distance < 0.7 * first.distance, "{last:?}");
}

#[test]
fn auto_runs_every_method_on_a_long_job_and_crossovers_pay() {
    let swarms = Some(SwarmSettings { migrants: 2, elimination: true, share: None });
    let mut settings = Settings { search: Search::Auto, swarms, ..timed(5.0) };
    (settings.parameters.depth_per_member, settings.parameters.founding_depth) = (300.0, 0.0);
    settings.parameters.least_for_others = 0.02;
    let simulation = solved(
        &deliveries(200, false, 2),
        settings,
        &[Machine::PLAIN; 8].map(|it| Machine { speed: Some(20_000.0), ..it }),
    );
    let accounts = simulation.portfolio.board().accounts();
    for method in [
        "ruin-recreate",
        "parts",
        "edge-assembly",
        "route-exchange",
        "pso",
        "sa-ils",
        "set-covering",
    ] {
        assert!(
            accounts.get(method).is_some_and(|it| it.slot_seconds > 0.0),
            "{method}: {accounts:?}"
        );
    }
    assert!(accounts["edge-assembly"].improvements + accounts["route-exchange"].improvements > 0);
    assert!(accounts["pso"].slot_seconds < 0.25 * 40.0, "{accounts:?}");
}

#[test]
fn crossovers_pay_with_links_and_mixed_vehicles_too() {
    let mut day = HomeCare::default();
    day.visits = 130;
    let mut settings = timed(1.5);
    (settings.parameters.depth_per_member, settings.parameters.founding_depth) = (100.0, 0.0);
    let simulation =
        solved(&Arc::new(day.generate(1).unwrap().problem), settings, &[Machine::PLAIN]);
    let accounts = simulation.portfolio.board().accounts();
    assert_eq!(cost(&simulation).unserved, 0);
    assert!(
        accounts["edge-assembly"].improvements + accounts["route-exchange"].improvements > 0,
        "{accounts:?}"
    );
}

#[test]
fn tiny_problems_with_every_rule_get_the_complete_plan_that_brute_force_finds() {
    let mut complete = 0;
    for seed in 0..120 {
        let problem = Arc::new(match seed % 2 {
            0 => (seed..)
                .map(|draw| generate::tiny(generate::some_features(seed), draw))
                .find(|it| it.visits.len() <= 4)
                .unwrap(),
            _ => tiny::problem(seed, 5),
        });
        let verdicts = tiny::plans(&problem).into_iter().map(|plan| check(&problem, &plan));
        let costs = verdicts.filter(|verdict| verdict.is_complete()).map(|verdict| verdict.cost);
        let mut found = cost(&solved(&problem, timed(0.05), &[Machine::PLAIN; 2]));
        if let Some(best) = costs.min_by(|a, b| problem.objective.compare(a, b)) {
            found.objective -= 1e-6;
            assert!(problem.objective.compare(&found, &best).is_le(), "problem {seed}: {found:?}");
            complete += 1;
        }
    }
    assert!(complete > 24, "only {complete} problems can be served in full");
}
